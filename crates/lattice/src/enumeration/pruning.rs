//! Pruning (Gama, Nguyen and Regev, 2010): the top levels may take only a share of the radius.
//!
//! Levels go in pairs. For a point drawn from a ball, the squared norms of the pairs are spread
//! like the gaps between uniform points of an interval. So the share of a ball that survives is the
//! chance that at least i such points lie under the i-th bound, for every i. That is a sum of
//! positive terms, and so is its gradient, which the optimiser follows.

use super::Shape;

/// The most levels that are pruned; the volumes of more would leave the range of `f64`.
pub(super) const MOST_LEVELS: usize = 200;
const ROUNDS: usize = 40;
/// The optimiser stops once a round gains less than this share.
const LEAST_GAIN: f64 = 0.004;

/// Where the wanted vector is taken to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Metric {
    /// At the radius: the worst case for one given vector.
    Sphere,
    /// Anywhere within it: right where any of several vectors will do.
    Ball,
}

#[derive(Clone, Debug)]
pub(crate) struct Pruning {
    /// For each level from the lowest, the share of the squared radius for it and those above.
    pub shares: Vec<f64>,
    /// For each depth, the share of the nodes that is left.
    survivors: Vec<f64>,
    /// The chance that a vector at the radius is left.
    pub probability: f64,
    /// The chance that the wanted vector is, by the metric.
    pub yield_per_try: f64,
}

impl Pruning {
    pub fn none(levels: usize) -> Self {
        Self {
            shares: vec![1.0; levels],
            survivors: vec![1.0; levels],
            probability: 1.0,
            yield_per_try: 1.0,
        }
    }

    /// The pruning with the most successes for its cost, if each try costs `overhead` nodes more.
    pub fn optimal(shape: Shape<'_>, overhead: f64, metric: Metric) -> Self {
        let (nodes, levels) = (shape.nodes_by_depth(), shape.profile.len());
        let unpruned = overhead + nodes.iter().sum::<f64>();
        if levels < 6 || unpruned < 1.25 * overhead {
            return Self::none(levels);
        }
        let problem = Problem { nodes: &nodes, overhead, metric };
        let (mut best, mut pace) = (problem.evaluate(vec![1.0; levels.div_ceil(2)]), 2.0);
        let mut direction = problem.direction(&best);
        for _ in 0..ROUNDS {
            let moved = best
                .gaps
                .iter()
                .zip(&direction)
                .map(|(gap, d)| gap * (pace * d).clamp(-1.0, 1.0).exp());
            let next = problem.evaluate(moved.collect());
            let gain = 1.0 - next.price() / best.price();
            if gain > 0.0 {
                (best, pace) = (next, pace * 1.5);
                if gain < LEAST_GAIN {
                    break;
                }
                direction = problem.direction(&best);
            } else {
                pace /= 3.0;
            }
        }
        if unpruned <= best.price() {
            return Self::none(levels);
        }
        let shares = (0..levels).rev().map(|depth| best.bounds[depth / 2]).collect();
        let probability = best.survivors[2 * best.gaps.len() - 3].min(1.0);
        Self { shares, probability, yield_per_try: best.probability, survivors: best.survivors }
    }

    /// The nodes at each depth.
    pub fn nodes_by_depth(&self, shape: Shape<'_>) -> Vec<f64> {
        shape
            .nodes_by_depth()
            .iter()
            .zip(&self.survivors)
            .map(|(nodes, share)| nodes * share)
            .collect()
    }

    pub fn nodes(&self, shape: Shape<'_>) -> f64 {
        self.nodes_by_depth(shape).iter().sum()
    }
}

struct Problem<'a> {
    nodes: &'a [f64],
    overhead: f64,
    metric: Metric,
}

/// Bounds on the pairs, and what they give.
struct Candidate {
    /// The differences of the bounds. They add up to 1.
    gaps: Vec<f64>,
    bounds: Vec<f64>,
    /// `weights[i][j]`: the volume of the ways to have j points under bound i, all bounds so far
    /// being met.
    weights: Vec<Vec<f64>>,
    survivors: Vec<f64>,
    cost: f64,
    probability: f64,
}

impl Candidate {
    fn price(&self) -> f64 {
        self.cost / self.probability
    }
}

/// gap^m / m!, for m up to `count`.
fn poisson_terms(gap: f64, count: usize) -> Vec<f64> {
    let mut term = 1.0;
    let next = |m: usize| {
        // Subnormal numbers would be slow.
        term = if m == 0 {
            1.0
        } else if term < 1e-120 {
            0.0
        } else {
            term * gap / m as f64
        };
        term
    };
    (0..=count).map(next).collect()
}

impl Problem<'_> {
    fn evaluate(&self, mut gaps: Vec<f64>) -> Candidate {
        let (pairs, total) = (gaps.len(), gaps.iter().sum::<f64>());
        gaps.iter_mut().for_each(|gap| *gap /= total);
        let mut bounds: Vec<f64> = gaps
            .iter()
            .scan(0.0, |sum, gap| {
                *sum += gap;
                Some(sum.min(1.0))
            })
            .collect();
        bounds[pairs - 1] = 1.0;
        // Lengths are stretched by `pairs`, which keeps the weights near 1.
        let mut weights = vec![vec![0.0; pairs + 1]; pairs + 1];
        weights[0][0] = 1.0;
        let (mut survivors, mut scale, mut before) = (Vec::new(), 1.0, 1.0);
        for i in 1..=pairs {
            let terms = poisson_terms(gaps[i - 1] * pairs as f64, pairs);
            let [previous, current] = &mut weights[i - 1..=i] else { unreachable!() };
            for j in i - 1..=pairs {
                current[j..]
                    .iter_mut()
                    .zip(&terms)
                    .for_each(|(sum, term)| *sum += previous[j] * term);
            }
            current[i - 1] = 0.0;
            scale *= i as f64 / pairs as f64;
            let share = current[i] * scale;
            survivors.extend([f64::sqrt(share) * f64::sqrt(before), share]);
            before = share;
        }
        let probability = survivors[2 * self.decisive_pair(pairs) - 1];
        survivors.truncate(self.nodes.len());
        let cost =
            self.overhead + self.nodes.iter().zip(&survivors).map(|(a, b)| a * b).sum::<f64>();
        Candidate { gaps, bounds, weights, survivors, cost, probability }
    }

    /// The pair whose share of survivors is the probability. On a sphere the last one is fixed.
    fn decisive_pair(&self, pairs: usize) -> usize {
        pairs - usize::from(self.metric == Metric::Sphere)
    }

    /// For each gap, how much widening it at the expense of the others lowers the log of the price.
    fn direction(&self, at: &Candidate) -> Vec<f64> {
        let (pairs, weights) = (at.gaps.len(), &at.weights);
        // The derivatives of −log price by the logs of the pairs' volumes.
        let mut pulls = vec![0.0; pairs + 1];
        for (depth, (nodes, share)) in self.nodes.iter().zip(&at.survivors).enumerate() {
            let half = nodes * share / at.cost / 2.0;
            pulls[depth.div_ceil(2)] -= half;
            pulls[depth / 2 + 1] -= half;
        }
        pulls[self.decisive_pair(pairs)] += 1.0;
        let (mut adjoint, mut slopes) = (vec![0.0; pairs + 1], vec![0.0; pairs]);
        for i in (1..=pairs).rev() {
            adjoint[i] += pulls[i] / weights[i][i].max(f64::MIN_POSITIVE);
            let terms = poisson_terms(at.gaps[i - 1] * pairs as f64, pairs);
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            let earlier: Vec<f64> = (0..=pairs)
                .map(|j| if j + 1 < i { 0.0 } else { dot(&adjoint[j..], &terms) })
                .collect();
            // Widening a gap admits one more point.
            slopes[i - 1] = dot(&weights[i - 1], &earlier[1..]);
            adjoint = earlier;
        }
        let mean: f64 = slopes.iter().zip(&at.gaps).map(|(slope, gap)| slope * gap).sum();
        slopes.iter().map(|slope| slope - mean).collect()
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    fn reduced_profile(levels: usize) -> Vec<f64> {
        (0..levels).map(|i| -0.04 * i as f64).collect()
    }

    #[test]
    fn linear_pruning_keeps_one_vector_in_as_many_as_there_are_pairs() {
        let problem = Problem { nodes: &[1.0; 60], overhead: 1.0, metric: Metric::Sphere };
        assert!((problem.evaluate(vec![1.0; 30]).probability * 30.0 - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_probability_is_that_of_random_points_on_the_sphere() {
        let (profile, mut random) = (reduced_profile(50), Random::new(0));
        let shape = Shape { profile: &profile, radius: 0.0, is_symmetric: true };
        let pruning = Pruning::optimal(
            Shape { radius: shape.gaussian_heuristic(), ..shape },
            1e5,
            Metric::Sphere,
        );
        let mut survives = || {
            let mut uniform = || (random.word() >> 11) as f64 / (1u64 << 53) as f64;
            let mut normal = || {
                (-2.0 * (1.0 - uniform()).ln()).sqrt() * (std::f64::consts::TAU * uniform()).cos()
            };
            let squares: Vec<f64> = (0..50).map(|_| normal().powi(2)).collect();
            let total = squares.iter().sum::<f64>() * (1.0 + 1e-9);
            (0..50)
                .all(|level| squares[level..].iter().sum::<f64>() <= pruning.shares[level] * total)
        };
        let seen = (0..20_000).filter(|_| survives()).count() as f64 / 20_000.0;
        assert!(
            seen > 0.05 && (seen / pruning.probability - 1.0).abs() < 0.1,
            "{seen} {pruning:?}"
        );
    }

    #[test]
    fn the_optimiser_beats_linear_pruning_and_none() {
        for (levels, overhead, gain) in
            [(41, 1e4, 1.2), (60, 1e6, 1.5), (90, 1e8, 10.0), (200, 1e9, 10.0)]
        {
            let profile = reduced_profile(levels);
            let shape = Shape { profile: &profile, radius: 0.0, is_symmetric: true };
            let shape = Shape { radius: shape.gaussian_heuristic(), ..shape };
            let pruning = Pruning::optimal(shape, overhead, Metric::Ball);
            let price = (overhead + pruning.nodes(shape)) / pruning.yield_per_try;
            let problem =
                Problem { nodes: &shape.nodes_by_depth(), overhead, metric: Metric::Ball };
            let linear = problem.evaluate(vec![1.0; levels.div_ceil(2)]).price();
            assert!(gain * price < linear.min(shape.nodes()), "{levels}: {price} {linear}");
        }
    }
}
