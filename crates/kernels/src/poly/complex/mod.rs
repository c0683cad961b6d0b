//! Products modulo a word through a complex transform, on AVX2. While its points are in cache, that
//! costs less than three primes do.
//!
//! A residue is four digits, one in each lane, and a coefficient of the product is seven. As in
//! [`crate::long`], a real polynomial modulo x^2n + 1 is a complex one modulo x^n − i, and the
//! digits are narrow enough for the result to be exact in the worst case.
#![allow(unsafe_code)]

mod digits;
mod walk;

use std::ops::Range;

use self::digits::Digits;
use self::walk::Point;
use super::Shape;
use super::buffer::Buffer;
use crate::Simd;
use crate::long::ERROR_PER_LEVEL;
use crate::simd::Tier;
use crate::word::Modulus;

/// The longest transform, in coefficients. Longer ones leave the first cache, and gain nothing.
const MOST_SIZE: usize = 1 << 11;
/// The cost of a coefficient, over that of a point modulo one prime.
const PRIMES_WORTH: f64 = 2.5;

// A digit of the product is a sum of up to four convolutions of digits up to 2^15. Their norms times
// the errors of three transforms and of the sum at each point stay under 1/2.
const _: () = {
    let roundings = 3.0 * ERROR_PER_LEVEL * (MOST_SIZE / 2).ilog2() as f64 + 12.0;
    assert!(((4 * MOST_SIZE as u64) << 30) as f64 * roundings * (f64::EPSILON / 2.0) < 0.5);
};

/// The coefficients in `range` of a product, if this method is cheaper than `shape` modulo so many
/// `primes`. What wraps around in that shape must lie outside the range.
pub(super) fn product(
    simd: Simd,
    modulus: Modulus,
    (shape, primes): (Shape, usize),
    factors: [&[u64]; 2],
    range: Range<usize>,
) -> Option<Vec<u64>> {
    let size = shape.size();
    let is_cheaper =
        size <= MOST_SIZE && PRIMES_WORTH * (size as f64) < (shape.points() * primes) as f64;
    if simd.tier() != Tier::Avx2 || !is_cheaper {
        return None;
    }
    let (digits, factors) = (Digits::new(modulus)?, factors.map(|f| &f[..f.len().min(size)]));
    // SAFETY: the tier has the instructions.
    Some(unsafe { multiply(&digits, size, factors, range) })
}

#[target_feature(enable = "avx2,fma")]
fn multiply(digits: &Digits, size: usize, factors: [&[u64]; 2], range: Range<usize>) -> Vec<u64> {
    let mut buffer = Buffer::new(size * size_of::<Point>() / size_of::<u64>());
    // SAFETY: any bits are a point. A buffer is aligned for them.
    let (a, b) = unsafe { buffer.align_to_mut::<Point>() }.1.split_at_mut(size / 2);
    digits.split(factors[0], a);
    digits.split(factors[1], b);
    walk::convolve(a, b);
    digits.join(a, b, range)
}
