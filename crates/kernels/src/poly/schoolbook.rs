//! Short products modulo a word, with one reduction for each coefficient.

use std::ops::Range;

use crate::Simd;
use crate::word::Modulus;

/// The length of the longer factor from which rows of 32-bit products are worth vectors.
const VECTOR_LENGTH: usize = 12;

/// The coefficients in `range` of a·b, which has at least `range.end` of them.
pub fn schoolbook(
    simd: Simd,
    modulus: Modulus,
    a: &[u64],
    b: &[u64],
    range: Range<usize>,
) -> Vec<u64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let bits = 2 * modulus.bits() + short.len().next_power_of_two().ilog2();
    if bits <= 64 && long.len() >= VECTOR_LENGTH {
        return by_rows(simd, modulus, short, long, range);
    }
    let coefficient = |k: usize| {
        let (first, end) = ((k + 1).saturating_sub(long.len()), short.len().min(k + 1));
        let terms = short[first..end].iter().zip(long[k + 1 - end..=k - first].iter().rev());
        let products = terms.map(|(&x, &y)| u128::from(x) * u128::from(y));
        if bits <= 128 {
            return modulus.reduce_wide(products.fold(0, u128::wrapping_add));
        }
        let (sum, overflows) = products.fold((0u128, 0), |(sum, overflows), product| {
            let (sum, carry) = sum.overflowing_add(product);
            (sum, overflows + u64::from(carry))
        });
        modulus.reduce_limbs(&[sum as u64, (sum >> 64) as u64, overflows])
    };
    range.map(coefficient).collect()
}

/// For sums that fit a word.
fn by_rows(
    simd: Simd,
    modulus: Modulus,
    short: &[u64],
    long: &[u64],
    range: Range<usize>,
) -> Vec<u64> {
    let mut sums = vec![0u64; range.len()];
    simd.run(
        #[inline(always)]
        |_| {
            for (i, &x) in short.iter().enumerate().take(range.end) {
                let terms = long.get(range.start.saturating_sub(i)..).unwrap_or_default();
                for (sum, &y) in sums[i.saturating_sub(range.start)..].iter_mut().zip(terms) {
                    *sum = sum.wrapping_add(u64::from(x as u32) * u64::from(y as u32));
                }
            }
        },
    );
    let one = modulus.multiplier(modulus.reduce(1));
    sums.iter_mut().for_each(|sum| *sum = modulus.mul_by(*sum, one));
    sums
}
