//! Non-singular systems by p-adic lifting (Dixon), stopped as soon as the solution shows.
//!
//! If A·N ≡ d·B modulo P, and both sides are under P/2 in size, then they are equal. So a
//! solution is proven without a product, and the work follows its true length, not a bound on it.

mod digits;

use digits::{Digits, LongDigits, WordDigits, from_radix, squares};
use reseau_numbers::rational_reconstruction;
use reseau_rings::{
    Control, ControlExt, Integer, IntegerExt, Random, Rational, Result, longest_bits,
};

use super::{centred, divided, tabulate};
use crate::{Matrix, MatrixExt, shape};

/// The bits of a weight in a random sum of entries, and of the factor that its denominator may lack.
const SLACK_BITS: u64 = 32;
/// The digits grow by one part in this many between two looks for the solution.
const GROWTH: usize = 6;

/// A matrix of fractions over their least common denominator.
#[derive(Clone, Debug)]
pub struct Fractions {
    /// The entries times the denominator.
    pub numerators: Matrix<Integer>,
    /// Positive.
    pub denominator: Integer,
}

impl Fractions {
    /// The entries, in lowest terms.
    pub fn to_rationals(&self, control: &Control) -> Result<Matrix<Rational>> {
        tabulate(shape(&self.numerators), self.denominator.bits(), control, |i, j| {
            Rational::new(self.numerators[(i, j)].clone(), self.denominator.clone())
                .expect("the denominator is positive")
        })
    }

    /// The same fractions, once what all numerators share with `denominator` is taken out.
    pub fn new(
        numerators: Matrix<Integer>,
        denominator: Integer,
        control: &Control,
    ) -> Result<Self> {
        let mut common = denominator.clone();
        for entry in numerators.entries() {
            if common == Integer::ONE {
                return Ok(Self { numerators, denominator });
            }
            control.check()?;
            common = common.gcd(entry);
        }
        let numerators = divided(&numerators, &common, control)?;
        Ok(Self { numerators, denominator: denominator.div_exact(&common) })
    }
}

/// The X with `a`·X = `b`. The caller must know that `a` is square and not singular.
///
/// It takes O(n³ + n²·k·s) operations on words, for k columns whose solutions have s words.
pub fn solve_nonsingular(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    control: &Control,
) -> Result<Fractions> {
    if b.entries().is_empty() {
        return Ok(Fractions { numerators: b.clone(), denominator: Integer::ONE });
    }
    control.report("lifting a solution", None);
    let row_sum = |row: &[Integer]| row.iter().fold(Integer::ZERO, |sum, x| sum + x.abs());
    let norm_bits = a.rows().map(|row| row_sum(row).bits()).max().unwrap_or(0);
    let mut digits: Box<dyn Digits> = match WordDigits::new(a, b, norm_bits, control)? {
        Some(digits) => Box::new(digits),
        None => Box::new(LongDigits::new(a, b, control)?),
    };
    let right_bits = longest_bits(b.entries());
    let mut search =
        Search { norm_bits, right_bits, shape: shape(b), random: Random::new(0), control };
    let mut wanted =
        (3 * SLACK_BITS + norm_bits.max(right_bits)).div_ceil(digits.base().bits()) as usize;
    loop {
        while digits.count() < wanted {
            control.check()?;
            digits.advance(control)?;
        }
        if let Some(solution) = search.attempt(digits.as_ref())? {
            return Ok(solution);
        }
        wanted += wanted.div_ceil(GROWTH);
    }
}

struct Search<'a> {
    /// Bounds the sum of the absolute values in a row of A.
    norm_bits: u64,
    right_bits: u64,
    shape: (usize, usize),
    random: Random,
    control: &'a Control,
}

impl Search<'_> {
    /// A guess at a random sum of the entries, whose denominator is nearly that of them all.
    fn probe(&mut self, digits: &dyn Digits) -> Result<Option<Rational>> {
        let count = self.shape.0 * self.shape.1;
        let weights = Vec::from_iter((0..count).map(|_| self.random.word() >> (64 - SLACK_BITS)));
        let mut sums = Vec::new();
        for place in 0..digits.count() {
            self.control.check()?;
            sums.push(digits.weighted_sum(place, &weights));
        }
        let modulus = digits.base().pow(sums.len() as u64);
        let powers = squares(digits.base().clone(), sums.len());
        let sum = centred(&from_radix(sums, &powers), &modulus);
        if sum.bits() + SLACK_BITS < modulus.bits() {
            return Ok(Some(sum.into()));
        }
        let bound = power_of_two(modulus.bits().saturating_sub(SLACK_BITS) / 2);
        rational_reconstruction(&sum, &modulus, Some((&bound, &bound)), self.control)
    }

    /// The solution, if these digits prove it.
    fn attempt(&mut self, digits: &dyn Digits) -> Result<Option<Fractions>> {
        let Some(probe) = self.probe(digits)? else { return Ok(None) };
        let (mut denominator, control) = (probe.denominator(), self.control);
        // Once the denominator is known, the numerators need only their own length.
        let top_bits = probe.numerator().bits() + SLACK_BITS / 2;
        let sides = (top_bits + self.norm_bits).max(denominator.bits() + self.right_bits);
        let count = ((sides + SLACK_BITS + 3) as f64 / digits.base().log2()).ceil() as usize;
        if count > digits.count() {
            return Ok(None);
        }
        let (modulus, value) = (digits.base().pow(count as u64), digits.values(count));
        let mut numerators = tabulate(self.shape, modulus.bits(), control, |i, j| {
            centred(&(value(j * self.shape.0 + i) * &denominator), &modulus)
        })?;
        let bounds = (power_of_two(top_bits), power_of_two(SLACK_BITS));
        while let Some(long) = numerators.entries().iter().find(|x| x.bits() > top_bits) {
            let found =
                rational_reconstruction(long, &modulus, Some((&bounds.0, &bounds.1)), control)?;
            let Some(factor) = found.filter(|x| !x.is_integer()).map(|x| x.denominator()) else {
                return Ok(None);
            };
            denominator *= &factor;
            if denominator.bits() + self.right_bits + 2 > modulus.bits() {
                return Ok(None);
            }
            numerators = tabulate(self.shape, modulus.bits(), control, |i, j| {
                centred(&(&numerators[(i, j)] * &factor), &modulus)
            })?;
        }
        Fractions::new(numerators, denominator, control).map(Some)
    }
}

fn power_of_two(exponent: u64) -> Integer {
    Integer::ONE.times_power_of_two(exponent as i64)
}
