//! Products over Z by Kronecker substitution. Each coefficient is cut into digits, with room after
//! them for those of a product, and one convolution of all the digits gives every coefficient.

use std::ops::Range;

use super::buffer::in_pieces;
use super::passes::Input;
use super::prime::{PRIME_BITS, PRIMES};
use super::transform::{Shape, Spectrum, Stopper, Transform};
use super::walk::TASK;
use crate::long::Entry;
use crate::{Simd, in_pool_if, map_if};

/// A digit and its sign fill a word.
const WIDEST_DIGIT: usize = 63;
/// A sum of products of digits fits three words.
const MOST_PRIMES: usize = 3;

/// How to cut the coefficients of two polynomials.
#[derive(Clone, Copy, Debug)]
pub struct Kronecker {
    primes: usize,
    width: usize,
    /// The digits of a coefficient of each factor.
    digits: [usize; 2],
}

impl Kronecker {
    /// The cheapest way for coefficients of these lengths, if the shorter factor has `terms`.
    pub fn new(bits: [usize; 2], terms: usize) -> Self {
        let bits = bits.map(|bits| bits.max(1));
        let widest = |primes: usize| {
            // One bit is for the sign, and one keeps it clear of the primes' shortfall.
            let room = primes * PRIME_BITS as usize - 2;
            let first = WIDEST_DIGIT.min(room - bits[0].min(bits[1]).min(room / 2));
            (1..=first).rev().find_map(|width| {
                let digits = bits.map(|bits| bits.div_ceil(width));
                let sums = (terms * digits[0].min(digits[1])).next_power_of_two().ilog2() as usize;
                let fits = bits[0].min(width) + bits[1].min(width) + sums <= room;
                fits.then_some(Self { primes, width, digits })
            })
        };
        let ways = (1..=MOST_PRIMES).filter_map(widest);
        ways.min_by_key(|way| way.points_for_each()).expect("three primes hold narrow digits")
    }

    fn stride(self) -> usize {
        self.digits[0] + self.digits[1] - 1
    }

    /// The points, over all primes, that each coefficient of the product takes.
    pub fn points_for_each(self) -> usize {
        self.primes * self.stride()
    }

    /// The coefficients in `range` of a·b; `None` if stopped. Neither factor is empty or longer
    /// than `range.end`, and the product is not shorter.
    pub fn product<T: Entry>(
        self,
        simd: Simd,
        [a, b]: [&[T]; 2],
        range: Range<usize>,
        stopper: Option<Stopper>,
    ) -> Option<Vec<T>> {
        let stride = self.stride();
        let places = range.start * stride..range.end * stride;
        let shape = Shape::window((a.len() + b.len() - 1) * stride, &places);
        let mut transform = Transform::over_fixed(simd, shape, self.primes);
        transform.stopper = stopper;
        let (parallel, each_task) = (transform.is_parallel(), TASK.div_ceil(stride));
        in_pool_if(parallel, || {
            let sums = {
                let left = self.cut(a, parallel);
                let right = (!std::ptr::eq(a, b)).then(|| self.cut(b, parallel));
                transform.convolve(&left, right.as_ref().unwrap_or(&left), Input::Signed)
            };
            if transform.has_stopped() {
                return None;
            }
            let runs = map_if(parallel, range.clone().step_by(each_task), |start| {
                self.join(&transform, &sums, start..range.end.min(start + each_task))
            });
            let mut product = Vec::with_capacity(range.len());
            runs.into_iter().for_each(|run| product.extend(run));
            Some(product)
        })
    }

    /// The digits, each with the sign of its coefficient.
    fn cut<T: Entry>(self, coefficients: &[T], parallel: bool) -> Vec<u64> {
        let (stride, width) = (self.stride(), self.width);
        let fill = |digits: &mut [u64], coefficient: &T| {
            let (negative, limbs) = coefficient.sign_and_limbs();
            let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
            let sign = u64::from(negative).wrapping_neg();
            for (digit, at) in digits.iter_mut().zip((0..64 * limbs.len()).step_by(width)) {
                let bits = ((limb(at / 64 + 1) << 64 | limb(at / 64)) >> (at % 64)) as u64;
                *digit = (bits & ((1 << width) - 1) ^ sign).wrapping_sub(sign);
            }
        };
        in_pieces(
            coefficients.len() * stride,
            TASK.next_multiple_of(stride),
            parallel,
            &|start, piece| {
                piece
                    .chunks_mut(stride)
                    .zip(&coefficients[start / stride..])
                    .for_each(|(digits, c)| fill(digits, c));
            },
        )
    }

    fn join<T: Entry>(self, transform: &Transform, sums: &Spectrum, range: Range<usize>) -> Vec<T> {
        let stride = self.stride();
        let (mut joined, mut place) = (Vec::with_capacity(range.len()), 0);
        let mut number = Number::new(self.width, stride);
        transform.digits(sums, range.start * stride..range.end * stride, &mut |digits| {
            // The last digit is taken between −p/2 and p/2, which gives the sum its sign.
            let last = PRIMES[digits.len() - 1];
            let signed = |d: u64| i128::from(d as i64 - i64::from(d > last / 2) * last as i64);
            for i in 0..digits[0].len() {
                match *digits {
                    [a] => number.push(signed(a[i]), 0),
                    [a, b] => number.push(i128::from(a[i]) + PRIMES[0] as i128 * signed(b[i]), 0),
                    _ => {
                        let upper =
                            i128::from(digits[1][i]) + PRIMES[1] as i128 * signed(digits[2][i]);
                        let low =
                            i128::from(digits[0][i]) + PRIMES[0] as i128 * i128::from(upper as u64);
                        number.push(low, PRIMES[0] as i128 * (upper >> 64));
                    }
                }
                place += 1;
                if place == stride {
                    joined.push(number.finish());
                    place = 0;
                }
            }
        });
        joined
    }
}

/// Adds up sums of digits, from the lowest, in two's complement.
struct Number {
    width: usize,
    limbs: Vec<u64>,
    /// The bits that are final.
    written: usize,
    /// The rest. Three primes come only with digits over 24 bits, so it stays under 2^124.
    carry: i128,
}

impl Number {
    fn new(width: usize, places: usize) -> Self {
        Self { width, limbs: vec![0; width * places / 64 + 3], written: 0, carry: 0 }
    }

    /// Adds `low + high·2^64` at the next place.
    #[inline(always)]
    fn push(&mut self, low: i128, high: i128) {
        let (low, width) = (low + self.carry, self.width % 64);
        let bits = u128::from(low as u64 & ((1 << width) - 1)) << (self.written % 64);
        self.limbs[self.written / 64] |= bits as u64;
        self.limbs[self.written / 64 + 1] = (bits >> 64) as u64;
        self.written += width;
        self.carry = (low >> width) + (high << ((64 - width) % 64));
    }

    fn finish<T: Entry>(&mut self) -> T {
        let (at, shift, negative) = (self.written / 64, self.written % 64, self.carry < 0);
        let upper = self.carry >> (64 - shift);
        self.limbs[at] |= (self.carry as u64) << shift;
        (self.limbs[at + 1], self.limbs[at + 2]) = (upper as u64, (upper >> 64) as u64);
        let (sign, mut carry) = (u64::from(negative).wrapping_neg(), negative);
        for limb in &mut self.limbs {
            (*limb, carry) = (*limb ^ sign).overflowing_add(carry.into());
        }
        let number = T::from_sign_and_limbs(negative, &self.limbs);
        (self.limbs[0], self.written, self.carry) = (0, 0, 0);
        number
    }
}
