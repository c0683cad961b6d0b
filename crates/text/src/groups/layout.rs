//! The order of the nodes within the levels of a Hasse diagram, for few crossings.

use reseau_groups::SubgroupLattice;
use reseau_rings::Random;

/// Sweeps of barycentres in one attempt, and the edges that all attempts may look at in a sweep.
const SWEEPS: usize = 12;
const EFFORT: usize = 20_000;
const MOST_ATTEMPTS: usize = 60;

/// The subgroups of each level, from left to right.
pub(super) fn rows(lattice: &SubgroupLattice) -> Vec<Vec<usize>> {
    let count = lattice.levels.len();
    let mut rows = vec![Vec::new(); lattice.levels.iter().max().map_or(0, |top| top + 1)];
    lattice.levels.iter().enumerate().for_each(|(node, &level)| rows[level].push(node));
    let mut sides = [vec![Vec::new(); count], vec![Vec::new(); count]];
    for &(lower, upper) in &lattice.edges {
        sides[0][upper].push(lower);
        sides[1][lower].push(upper);
    }
    let mut layout =
        Layout { best: (usize::MAX, Vec::new()), rows, sides, places: vec![0.0; count] };
    let mut random = Random::new(0);
    for _ in 0..(EFFORT / (lattice.edges.len() + 1)).clamp(1, MOST_ATTEMPTS) {
        (0..layout.rows.len()).for_each(|level| layout.number(level));
        (0..SWEEPS).for_each(|sweep| layout.sweep(sweep));
        layout.rows.iter_mut().for_each(|row| random.shuffle(row));
    }
    layout.best.1
}

struct Layout {
    rows: Vec<Vec<usize>>,
    /// The neighbours below each node, and those above.
    sides: [Vec<Vec<usize>>; 2],
    /// Of each node in its row, from 0 to 1.
    places: Vec<f64>,
    /// The fewest crossings so far, and their rows.
    best: (usize, Vec<Vec<usize>>),
}

impl Layout {
    fn number(&mut self, level: usize) {
        let row = &self.rows[level];
        row.iter()
            .enumerate()
            .for_each(|(i, &node)| self.places[node] = (i as f64 + 0.5) / row.len() as f64);
    }

    /// Sorts each row by its neighbours in the one before, upwards or downwards, and then exchanges
    /// neighbours while that helps.
    fn sweep(&mut self, sweep: usize) {
        let (side, levels) = (sweep % 2, self.rows.len());
        for level in (1..levels).map(|step| if side == 0 { step } else { levels - 1 - step }) {
            let centre = |&node: &usize| {
                let neighbours = &self.sides[side][node];
                // Positive floats are ordered as their bits are.
                (neighbours.iter().map(|&other| self.places[other]).sum::<f64>()
                    / neighbours.len() as f64)
                    .to_bits()
            };
            self.rows[level].sort_by_cached_key(centre);
            self.number(level);
        }
        for level in (0..levels).cycle().take(3 * levels) {
            for i in 1..self.rows[level].len() {
                let (left, right) = (self.rows[level][i - 1], self.rows[level][i]);
                if self.crossings_between(right, left) < self.crossings_between(left, right) {
                    self.rows[level].swap(i - 1, i);
                    self.places.swap(left, right);
                }
            }
        }
        let crossings = self.crossings();
        if crossings < self.best.0 {
            self.best = (crossings, self.rows.clone());
        }
    }

    /// Of the edges of two nodes in one row, if they stand in this order.
    fn crossings_between(&self, left: usize, right: usize) -> usize {
        let on = |side: &Vec<Vec<usize>>| {
            side[left]
                .iter()
                .map(|&a| side[right].iter().filter(|&&b| self.places[a] > self.places[b]).count())
                .sum::<usize>()
        };
        self.sides.iter().map(on).sum()
    }

    fn crossings(&self) -> usize {
        let mut total = 0;
        for row in &self.rows {
            // The sorted lower ends of the edges from the nodes so far.
            let mut ends: Vec<f64> = Vec::new();
            for below in row.iter().map(|&node| &self.sides[0][node]) {
                let beyond = |ends: &[f64], place: f64| ends.partition_point(|&end| end <= place);
                total += below
                    .iter()
                    .map(|&end| ends.len() - beyond(&ends, self.places[end]))
                    .sum::<usize>();
                below.iter().for_each(|&end| {
                    ends.insert(beyond(&ends, self.places[end]), self.places[end])
                });
            }
        }
        total
    }
}
