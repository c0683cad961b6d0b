//! Van Hoeij's recombination (2002), fed one coefficient of f·g′/g at a time.
//!
//! For a true factor g, f·g′/g has small integer coefficients, and modulo the lifting's modulus it
//! is the sum of the same for its local factors. So the 0-1 vectors of the true factors are short
//! in a knapsack lattice. They stay in it when a last vector with a long Gram-Schmidt norm is
//! dropped, so local factors whose columns are equal belong to one true factor.

use std::collections::BTreeMap;

use reseau_lattice::{LllOptions, Status, lll, profile};
use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{ControlExt, Integer, IntegerExt, Integers, Result, Ring};

use super::hensel::Lifter;
use crate::gcd::centred;
use crate::polynomial::{resized, reversed};
use crate::{Polynomial, Polynomials};

/// The coefficients from each end that are used at first. Their number is doubled, with the
/// precision and the bits of a column, whenever they run out.
const FIRST_COEFFICIENTS: usize = 16;
/// The bits of a column at first: so many, and so many more for each vector of the basis.
const COLUMN_BITS: [usize; 2] = [40, 2];
/// A column whose entries are not this many bits over their bound tells too little.
const USEFUL_BITS: u64 = 16;

/// The irreducible factors. `pairs`, unless there are none, are all the local factors by index, and
/// f is known to be irreducible or the product of two factors that share each pair between them.
pub(super) fn recombine(
    mut lifter: Lifter<'_>,
    pairs: &[[usize; 2]],
) -> Result<Vec<Polynomial<Integer>>> {
    let (ring, f) = (lifter.ring, lifter.f);
    let (mut knapsack, mut effort) = (Knapsack::new(ring, lifter.factors().len(), pairs), 1);
    let logarithms: Vec<_> =
        f.iter().map(|c| if c.is_zero() { f64::NEG_INFINITY } else { c.log2() }).collect();
    loop {
        let count = f.len().min(FIRST_COEFFICIENTS * effort);
        let places = places(ring, &logarithms, count)?;
        let wanted = places[places.len() / 2].1 + knapsack.column_bits(effort);
        lifter.lift_to(wanted.max(2 * lifter.modulus.bits() as i64) as f64)?;
        ring.report("recombining the factors", None);
        if let Some(factors) = knapsack.try_classes(&lifter)? {
            return Ok(factors);
        }
        let ends = lifter
            .factors()
            .into_iter()
            .map(|g| ends(&lifter, g, count))
            .collect::<Result<Vec<_>>>()?;
        for (place, bound) in places {
            let column = ends
                .iter()
                .map(|[low, high]| low.get(place).unwrap_or_else(|| &high[f.len() - 2 - place]));
            let bound = bound.max(lifter.modulus.bits() as i64 - knapsack.column_bits(effort));
            if knapsack.feed(column, &lifter.modulus, bound)?
                && let Some(factors) = knapsack.try_classes(&lifter)?
            {
                return Ok(factors);
            }
        }
        effort *= 2;
    }
}

/// The places within `count` of either end of f·g′/g, each with the bits that bound its coefficient
/// for any factor g, by rising bound. `logarithms` are those of f's coefficients.
///
/// The coefficient is a sum over the roots α of g of Σ a(i)·α^(i − place − 1) for i > place, which
/// is also minus that sum for i ≤ place. For any radius, the first form bounds the roots inside it
/// and the second those outside.
fn places(
    ring: &Polynomials<Integers>,
    logarithms: &[f64],
    count: usize,
) -> Result<Vec<(usize, i64)>> {
    let degree = logarithms.len() - 1;
    let longest = logarithms.iter().fold(1.0f64, |longest, &a| longest.max(a));
    let bound = |place: usize| {
        let largest = |terms: std::ops::Range<usize>, radius: f64| {
            let term = |i: usize| logarithms[i] + (i as f64 - place as f64 - 1.0) * radius;
            terms.map(term).fold(f64::NEG_INFINITY, f64::max)
        };
        let (mut below, mut above) = (-longest, longest);
        while (above - below) * degree as f64 > 1.0 {
            let radius = (below + above) / 2.0;
            let is_past = largest(place + 1..degree + 1, radius) > largest(0..place + 1, radius);
            *(if is_past { &mut above } else { &mut below }) = radius;
        }
        (largest(0..degree + 1, above) + 2.0 * (degree as f64).log2()) as i64 + 2
    };
    // The leading coefficient only counts the degree.
    let near_an_end = (0..degree - 1).filter(|place| *place < count || degree - place <= count);
    let places = near_an_end.map(|place| ring.check().map(|()| (place, bound(place))));
    let mut places = places.collect::<Result<Vec<_>>>()?;
    places.sort_by_key(|&(_, bound)| bound);
    Ok(places)
}

/// The lowest `count` coefficients of f·g′/g, and the highest from the top down.
fn ends(lifter: &Lifter<'_>, g: &[Integer], count: usize) -> Result<[Vec<Integer>; 2]> {
    let (residues, f) = (lifter.residues(), lifter.f);
    let slope = resized(&residues.derivative(&Polynomial::new(g.to_vec())), g.len() - 1);
    let [low, high] = [false, true].map(|is_top| -> Result<_> {
        let end = |f: &[Integer]| {
            if is_top { reversed(f, count) } else { resized(f, count.min(f.len())) }
        };
        let mut series = residues.window(&residues.reduced(&end(f)), &end(&slope), 0..count)?;
        residues.divide_series(&mut series, &end(g)).map(|()| series)
    });
    Ok([low?, high?])
}

struct Knapsack<'a> {
    ring: &'a Polynomials<Integers>,
    /// A column for each local factor, and then one for each coefficient so far.
    basis: Matrix<Integer>,
    factors: usize,
    /// 1 is held as 2^`scale`, at least four times the number of factors. The rounding errors of a
    /// true factor's entry then add up to under 1/2.
    scale: i64,
}

impl<'a> Knapsack<'a> {
    fn new(ring: &'a Polynomials<Integers>, factors: usize, pairs: &[[usize; 2]]) -> Self {
        let scale = i64::from((4 * factors).next_power_of_two().ilog2());
        let rank = if pairs.is_empty() { factors } else { pairs.len() + 1 };
        let mut basis = Matrix::from_fn(rank, factors, |_, _| Integer::ZERO);
        let one = Integer::from(1u64 << scale);
        if pairs.is_empty() {
            (0..factors).for_each(|i| basis[(i, i)] = one.clone());
        }
        // The last row takes the second of each pair, and each other row exchanges one of them.
        for (i, &[first, second]) in pairs.iter().enumerate() {
            (basis[(i, first)], basis[(i, second)]) = (one.clone(), -&one);
            basis[(rank - 1, second)] = one.clone();
        }
        Self { ring, basis, factors, scale }
    }

    fn column_bits(&self, effort: usize) -> i64 {
        (effort * (COLUMN_BITS[0] + COLUMN_BITS[1] * self.basis.row_count())) as i64
    }

    /// Adds a column of residues whose sum for a true factor is under 2^`bound`. Tells whether that
    /// has lowered the rank.
    fn feed<'c>(
        &mut self,
        column: impl Iterator<Item = &'c Integer>,
        modulus: &Integer,
        bound: i64,
    ) -> Result<bool> {
        self.ring.check()?;
        let scaled = |a: Integer| a.times_power_of_two(self.scale - bound);
        let column: Vec<_> = column.map(|a| scaled(centred(a.clone(), modulus))).collect();
        let (modulus, useful) = (scaled(modulus.clone()), self.scale as u64 + USEFUL_BITS);
        if modulus.bits() <= useful {
            return Ok(false);
        }
        let entry = |row| {
            centred(
                Integers.dot(row, &column).times_power_of_two(-self.scale).modulo(&modulus),
                &modulus,
            )
        };
        let entries: Vec<_> = self.basis.rows().map(entry).collect();
        if entries.iter().all(|entry| entry.bits() < useful) {
            return Ok(false);
        }
        let (rank, width) = (self.basis.row_count(), self.basis.column_count());
        let basis = Matrix::from_fn(rank + 1, width + 1, |i, j| match (i, j == width) {
            (0, true) => modulus.clone(),
            (0, false) => Integer::ZERO,
            (_, true) => entries[i - 1].clone(),
            (_, false) => self.basis[(i - 1, j)].clone(),
        });
        let control = self.ring.watcher().silent();

        let reduction = lll(&basis, &LllOptions::new().control(control.clone()))?;
        if let Status::Unfinished(stop) = reduction.status {
            return Err(stop.into());
        }
        self.basis = reduction.basis;
        // A true factor has entries up to 1 in the first columns, and up to 3/2 in the others.
        let squared = self.factors as f64 + 2.25 * (width + 1 - self.factors) as f64;
        let longest = self.scale as f64 + squared.log2() / 2.0 + 0.01;
        let norms = profile(&self.basis, &control)?.log2_norms;
        let kept =
            norms.iter().rposition(|&norm| norm <= longest).expect("f itself is a factor") + 1;
        self.basis.split_off_rows(kept);

        Ok(kept < rank)
    }

    /// The factors, if each class of equal columns gives one. None of them can be split further.
    fn try_classes(&self, lifter: &Lifter<'_>) -> Result<Option<Vec<Polynomial<Integer>>>> {
        let mut classes = BTreeMap::<_, Vec<_>>::new();
        for (j, g) in lifter.factors().into_iter().enumerate() {
            classes
                .entry(Vec::from_iter(self.basis.rows().map(|row| &row[j])))
                .or_default()
                .push(g);
        }
        if classes.len() > self.basis.row_count() {
            return Ok(None);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort_by_key(|class| class.iter().map(|g| g.len() - 1).sum::<usize>());
        let (mut rest, mut factors) = (lifter.f.clone(), Vec::new());
        for class in &classes[..classes.len() - 1] {
            let Some([factor, cofactor]) = lifter.try_factor(&rest, class)? else {
                return Ok(None);
            };
            factors.push(factor);
            rest = cofactor;
        }
        factors.push(rest);
        Ok(Some(factors))
    }
}
