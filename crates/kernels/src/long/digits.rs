//! From limbs to digits of any width, and back.

use super::Entry;
use crate::Simd;
use crate::tile::TILE_ROWS;

/// The 64 bits of a magnitude from `position` on.
#[inline(always)]
pub(super) fn bits_from(limbs: &[u64], position: usize) -> u64 {
    let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
    ((limb(position / 64 + 1) << 64 | limb(position / 64)) >> (position % 64)) as u64
}

/// The number of balanced digits of an integer of `bits` bits.
#[inline(always)]
pub(super) fn digit_count(bits: usize, width: usize) -> usize {
    if bits == 0 { 0 } else { bits / width + 1 }
}

/// The digits in base 2^`width` from digit `first` on, without end. Each lies within
/// ±2^(`width` − 1): a digit whose top bit is set borrows from the next.
#[inline(always)]
pub(super) fn balanced_digits(
    (negative, limbs): (bool, &[u64]),
    width: usize,
    first: usize,
) -> impl Iterator<Item = f64> {
    let sign = if negative { -1.0 } else { 1.0 };
    let mut position = first * width;
    let mut lent = if first == 0 { 0 } else { (bits_from(limbs, position - 1) & 1) as i64 };
    std::iter::repeat_with(move || {
        let signed = (bits_from(limbs, position) << (64 - width)) as i64 >> (64 - width);
        let digit = signed + lent;
        lent = i64::from(signed < 0);
        position += width;
        digit as f64 * sign
    })
}

/// Sums digits of up to 54 bits, each `width` ≤ 64 bits above the last, into an integer.
#[derive(Default)]
pub(super) struct Assembler {
    limbs: Vec<u64>,
    /// What lies above `limbs`: under 2^118, as `position` is under 64.
    pending: i128,
    position: usize,
}

impl Assembler {
    #[inline(always)]
    pub fn extend(&mut self, width: usize, digits: impl Iterator<Item = i64>) {
        let (mut pending, mut position) = (self.pending, self.position);
        for digit in digits {
            pending += i128::from(digit) << (position % 64);
            position += width;
            if position >= 64 {
                self.limbs.push(pending as u64);
                pending >>= 64;
                position -= 64;
            }
        }
        (self.pending, self.position) = (pending, position);
    }

    /// Appends `rows × columns` entries to `out`, from one tile of exact digits after another.
    pub fn tile<T: Entry>(
        &mut self,
        simd: Simd,
        width: usize,
        digits: &[f64],
        (rows, columns): (usize, usize),
        out: &mut Vec<T>,
    ) {
        let stride = simd.tile_columns();
        let area = TILE_ROWS * stride;
        simd.run(
            #[inline(always)]
            |_| {
                for i in 0..rows {
                    for place in i * stride..i * stride + columns {
                        out.push(if digits.len() == area {
                            T::from_word(digits[place] as i64)
                        } else {
                            self.extend(
                                width,
                                digits.chunks_exact(area).map(|tile| tile[place] as i64),
                            );
                            self.finish()
                        });
                    }
                }
            },
        );
    }

    /// The sum; the assembler starts again from zero.
    #[inline(always)]
    pub fn finish<T: Entry>(&mut self) -> T {
        let negative = self.pending < 0;
        self.limbs.extend([self.pending as u64, (self.pending >> 64) as u64]);
        if negative {
            let mut carry = true;
            for limb in &mut self.limbs {
                (*limb, carry) = (!*limb).overflowing_add(carry.into());
            }
        }
        let sum = T::from_sign_and_limbs(negative, &self.limbs);
        self.limbs.clear();
        (self.pending, self.position) = (0, 0);
        sum
    }
}
