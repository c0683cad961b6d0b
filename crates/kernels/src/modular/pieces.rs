//! How residues are cut so that `f64` multiplies them exactly.
//!
//! A residue is first centred, then cut into signed digits, which are read as a polynomial in
//! 2^`shift`. Each plane holds its value at one point, and the product is interpolated.

use super::bands::MOST_DEPTH;
use crate::Fma;
use crate::word::Modulus;

/// The inverse of 3 modulo 2^64, for exact divisions.
const THIRD: i64 = 0xaaaa_aaaa_aaaa_aaab_u64 as i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    /// Up to 24 bits: one plane.
    Whole,
    /// Up to 31 bits: two digits on the left, and whole residues on the right.
    Halves,
    /// Up to 46 bits: two digits, at 0, 1 and ∞.
    Karatsuba,
    /// Three digits, at 0, 1, −1, 2 and ∞.
    Toom,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pieces {
    scheme: Scheme,
    modulus: Modulus,
    shift: u32,
}

impl Pieces {
    pub fn new(modulus: Modulus) -> Self {
        let (scheme, digits) = match modulus.bits() {
            ..=24 => (Scheme::Whole, 1),
            25..=31 => (Scheme::Halves, 2),
            32..=46 => (Scheme::Karatsuba, 2),
            _ => (Scheme::Toom, 3),
        };
        Self { scheme, modulus, shift: modulus.bits().div_ceil(digits).max(1) }
    }

    /// The number of planes, and so of `f64` products.
    pub fn count(self) -> usize {
        match self.scheme {
            Scheme::Whole => 1,
            Scheme::Halves => 2,
            Scheme::Karatsuba => 3,
            Scheme::Toom => 5,
        }
    }

    /// The most terms whose absolute values add up to at most 2^53, with room for a residue that
    /// is carried over and for the multiple that `fold` takes off; at least 127.
    pub fn exact_depth(self) -> usize {
        let (whole, digit) = (self.modulus.get() / 2, 1u64 << (self.shift - 1));
        let top = |digits: u32| (whole >> ((digits - 1) * self.shift)) + 1;
        let term = match self.scheme {
            Scheme::Whole => whole * whole,
            Scheme::Halves => digit.max(top(2)) * whole,
            Scheme::Karatsuba => (digit + top(2)).pow(2),
            Scheme::Toom => (3 * digit + 4 * top(3)).pow(2),
        };
        let room = if self.is_float() { 2 * self.modulus.get() } else { 0 };
        (((1 << 53) - room) / term.max(1)).min(MOST_DEPTH as u64) as usize
    }

    /// Cuts `row` into `planes[e * stride..]`, for each plane `e`.
    #[inline(always)]
    pub fn cut(self, row: &[u64], is_left: bool, planes: &mut [f64], stride: usize) {
        let (n, shift) = (self.modulus.get(), self.shift);
        let centred = |a: u64| a.wrapping_sub(if a > n / 2 { n } else { 0 }) as i64;
        let split = |a: i64| {
            let low = (a.wrapping_add(1 << (shift - 1)) & ((1 << shift) - 1)) - (1 << (shift - 1));
            (low, (a >> shift) + i64::from(low < 0))
        };
        let mut planes = planes.chunks_mut(stride);
        let mut next = || &mut planes.next().expect("a plane")[..row.len()];
        match self.scheme {
            Scheme::Whole => {
                next().iter_mut().zip(row).for_each(|(x, &a)| *x = float(centred(a)));
            }
            Scheme::Halves => {
                let (first, second) = (next(), next());
                for j in 0..row.len() {
                    let a = centred(row[j]);
                    let (low, high) = if is_left { split(a) } else { (a, a) };
                    (first[j], second[j]) = (float(low), float(high));
                }
            }
            Scheme::Karatsuba => {
                let (zero, one, infinity) = (next(), next(), next());
                for j in 0..row.len() {
                    let (low, high) = split(centred(row[j]));
                    (zero[j], one[j], infinity[j]) = (float(low), float(low + high), float(high));
                }
            }
            Scheme::Toom => {
                let (zero, one, minus, two, infinity) = (next(), next(), next(), next(), next());
                for j in 0..row.len() {
                    let (low, rest) = split(centred(row[j]));
                    let (middle, high) = split(rest);
                    let (a, b, c) = (float(low), float(middle), float(high));
                    (zero[j], one[j], minus[j]) = (a, a + c + b, a + c - b);
                    (two[j], infinity[j]) = (a + 2.0 * b + 4.0 * c, c);
                }
            }
        }
    }

    /// Whether the modulus is short enough for the sums to be reduced as floats.
    pub fn is_float(self) -> bool {
        matches!(self.scheme, Scheme::Whole | Scheme::Halves)
    }

    /// Takes from each of `sums` a nearest multiple of the modulus.
    #[inline(always)]
    pub fn fold(self, fma: Fma, sums: &mut [f64]) {
        let n = self.modulus.get() as f64;
        let reciprocal = 1.0 / n;
        for sum in sums {
            *sum = fma.mul_add(fma.round(*sum * reciprocal), -n, *sum);
        }
    }

    /// The residues for the folded sums `planes[e * stride..]`.
    #[inline(always)]
    pub fn join_floats(self, fma: Fma, planes: &[f64], stride: usize, residues: &mut [u64]) {
        const MAGIC: f64 = (1u64 << 52) as f64;
        let (n, length) = (self.modulus.get() as f64, residues.len());
        let (low, high) = (&planes[..length], &planes[(self.count() - 1) * stride..][..length]);
        let scale = if self.scheme == Scheme::Halves { f64::from(1 << self.shift) } else { 0.0 };
        let reciprocal = 1.0 / n;
        for j in 0..length {
            let sum = fma.mul_add(high[j], scale, low[j]);
            let rest = fma.mul_add(fma.round(sum * reciprocal), -n, sum);
            residues[j] =
                (rest + if rest < 0.0 { n + MAGIC } else { MAGIC }).to_bits() - MAGIC.to_bits();
        }
    }

    /// The residues for the sums `planes[e * stride..]`.
    #[inline(always)]
    pub fn join(self, planes: &[i64], stride: usize, residues: &mut [u64]) {
        let (modulus, shift, n) = (self.modulus, self.shift, self.modulus.get());
        let plane = |e: usize| &planes[e * stride..][..residues.len()];
        // A multiple of the modulus makes each value positive, and keeps it under n · 2^64.
        let reduce = |value: i128| {
            let positive = (value as u128).wrapping_add(u128::from(n) << 63);
            modulus.reduce_pair((positive >> 64) as u64, positive as u64)
        };
        let join_two = |low: i64, high: i64| i128::from(low) + (i128::from(high) << shift);
        match self.scheme {
            Scheme::Whole | Scheme::Halves => unreachable!("their sums stay floats"),
            Scheme::Karatsuba => {
                let (zero, one, infinity) = (plane(0), plane(1), plane(2));
                for j in 0..residues.len() {
                    let middle = one[j] - zero[j] - infinity[j];
                    let top = i128::from(infinity[j]) << (2 * shift);
                    residues[j] = reduce(join_two(zero[j], middle) + top);
                }
            }
            Scheme::Toom => {
                let (zero, one, minus, two, infinity) =
                    (plane(0), plane(1), plane(2), plane(3), plane(4));
                // Centred powers of 2^shift, so that one reduction serves all five coefficients.
                let powers = [1, 2, 3, 4].map(|k| {
                    let power = modulus.reduce_wide(1 << (k * shift));
                    power.wrapping_sub(if power > n / 2 { n } else { 0 }) as i64
                });
                for j in 0..residues.len() {
                    let (c0, c4) = (zero[j], infinity[j]);
                    let (c2, odd) =
                        (((one[j] + minus[j]) >> 1) - c0 - c4, (one[j] - minus[j]) >> 1);
                    let c3 = (((two[j] - c0 - 4 * c2 - 16 * c4) >> 1) - odd).wrapping_mul(THIRD);
                    let terms = [odd - c3, c2, c3, c4].into_iter().zip(powers);
                    let sum: i128 = terms.map(|(c, power)| i128::from(c) * i128::from(power)).sum();
                    residues[j] = reduce(sum + i128::from(c0));
                }
            }
        }
    }
}

/// A number under 2^51 as a float, in a way that every tier has vector instructions for.
#[inline(always)]
fn float(small: i64) -> f64 {
    const MAGIC: f64 = (3u64 << 51) as f64;
    f64::from_bits(MAGIC.to_bits().wrapping_add_signed(small)) - MAGIC
}
