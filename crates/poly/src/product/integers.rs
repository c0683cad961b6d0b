//! Products over Z, and through them over Q and modulo a long number.

use std::ops::Range;

use reseau_kernels::poly::{Kronecker, Shape};
use reseau_kernels::{Simd, map_if};
use reseau_linalg::multiplication_cycles;
use reseau_rings::{
    Integer, IntegerExt, Integers, LongResidues, Rational, Rationals, Result, Ring, longest_bits,
};

use super::plain::Plain;
use crate::content::{fraction, over_one_denominator};
use crate::limits::{fits, size, too_large};
use crate::{Algorithm, Polynomials};

/// Cycles: of a transform's point modulo one prime, of making one coefficient of the result, and
/// of starting.
const POINT_CYCLES: f64 = 22.0;
const COEFFICIENT_CYCLES: f64 = 80.0;
const START_CYCLES: f64 = 3000.0;
/// Cycles of the additions and copies that Karatsuba's method makes for each coefficient on each
/// level: a fixed part, and one for each limb.
const SUM_CYCLES: [f64; 2] = [500.0, 12.0];
/// The limbs of a result from which it is reduced by several threads, this many at a time.
const PARALLEL_LIMBS: usize = 1 << 13;

pub(crate) fn product(
    ring: &Polynomials<Integers>,
    a: &[Integer],
    b: &[Integer],
    range: Range<usize>,
    algorithm: Option<Algorithm>,
) -> Result<Vec<Integer>> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let longest = [short, long].map(longest_bits);
    let totals = [short, long].map(|f| f.iter().map(|c| c.limbs().len() as u64).sum::<u64>());
    let padded = size(range.len(), longest[0] + longest[1]);
    let spread = size(long.len(), 64 * totals[0]).saturating_add(size(short.len(), 64 * totals[1]));
    ring.allow(padded.min(spread))?;

    let limbs = [totals[0] as f64 / short.len() as f64, totals[1] as f64 / long.len() as f64];
    let term = multiplication_cycles(limbs[0], limbs[1]);
    // A level saves a quarter of the products.
    let cutoff = (4.0 * (SUM_CYCLES[0] + SUM_CYCLES[1] * (limbs[0] + limbs[1])) / term) as usize;
    let plain = Plain { ring: &Integers, cutoff: cutoff.max(1), check: &|| ring.check() };
    let kronecker = || Kronecker::new(longest.map(|bits| bits as usize), short.len());
    let algorithm = algorithm.unwrap_or_else(|| {
        let schoolbook = term * short.len() as f64 * long.len().min(range.len()) as f64;
        if schoolbook <= START_CYCLES {
            return Algorithm::Schoolbook;
        }
        let saving = (plain.cutoff as f64 / short.len() as f64).powf(2.0 - 3f64.log2());
        let karatsuba = 1.5 * saving * term * short.len() as f64 * long.len() as f64;
        let places = Shape::window(a.len() + b.len() - 1, &range).points().min(a.len() + b.len());
        let fft = START_CYCLES
            + POINT_CYCLES * kronecker().points_for_each() as f64 * places as f64
            + COEFFICIENT_CYCLES * range.len() as f64;
        if fft < schoolbook.min(karatsuba) && fits(padded) {
            Algorithm::Fft
        } else if karatsuba < schoolbook {
            Algorithm::Karatsuba
        } else {
            Algorithm::Schoolbook
        }
    });
    match algorithm {
        Algorithm::Schoolbook => plain.schoolbook(a, b, range),
        Algorithm::Karatsuba => plain.karatsuba_window(a, b, range),
        Algorithm::Fft if !fits(padded) => Err(too_large()),
        Algorithm::Fft => {
            let stopper = ring.stopper((padded / 64) as usize);
            ring.unless_stopped(kronecker().product(Simd::current(), [short, long], range, stopper))
        }
    }
}

pub(crate) fn long_product(
    ring: &Polynomials<LongResidues>,
    a: &[Integer],
    b: &[Integer],
    range: Range<usize>,
    algorithm: Option<Algorithm>,
) -> Result<Vec<Integer>> {
    let mut product = product(&ring.over(Integers), a, b, range, algorithm)?;
    let each_task = PARALLEL_LIMBS.div_ceil(2 * ring.base.modulus().limbs().len());
    let outcomes = map_if(product.len() > 2 * each_task, product.chunks_mut(each_task), |run| {
        ring.check().map(|()| run.iter_mut().for_each(|c| ring.base.canonicalise(c)))
    });
    outcomes.into_iter().collect::<Result<()>>().map(|()| product)
}

pub(crate) fn rational_product(
    ring: &Polynomials<Rationals>,
    a: &[Rational],
    b: &[Rational],
    range: Range<usize>,
    algorithm: Option<Algorithm>,
) -> Result<Vec<Rational>> {
    let integers = ring.over(Integers);
    let (a, b) = (over_one_denominator(&integers, a)?, over_one_denominator(&integers, b)?);
    let (product, denominator) = (product(&integers, &a.0, &b.0, range, algorithm)?, a.1 * b.1);
    product.into_iter().map(|c| ring.check().map(|()| fraction(c, &denominator))).collect()
}
