//! Residues as `f64` on AVX2, with R = 1. Sizes below are in units of p < 2^49.
//!
//! Loose means at most 1.8, and a root is at most 0.54. A product is exact in two halves by FMA.
//! Its quotient by p is rounded by adding 3·2^51, which holds while |a·b| < 4, and is off by at
//! most 1/2 + |a·b|/8: so that bounds the result. Sums are exact up to 16.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes::{Constants, GRAIN, LEAF, LINE, Lanes, Line};

const ROUNDER: f64 = (3u64 << 51) as f64;
const TWO_52: f64 = (1u64 << 52) as f64;
const TWO_84: f64 = (1u128 << 84) as f64;
/// The terms of a dot product between two reductions.
const RUN: usize = 16;

/// Two registers, since one chain of dependent instructions would leave the CPU half idle.
type Pair = [__m256d; 2];

/// Applies an instruction to both registers of its operands.
macro_rules! both {
    ($instruction:ident($($operand:expr),*)) => {
        // SAFETY: this is used only in the methods of `Floats`, which proves AVX2 and FMA.
        unsafe { [$instruction($($operand[0]),*), $instruction($($operand[1]),*)] }
    };
}

#[derive(Clone, Copy)]
pub(super) struct Floats {
    p: f64,
    reciprocal: f64,
}

/// The word that holds a residue in `0..p` as a root.
pub(super) fn encode(residue: u64, p: u64) -> u64 {
    ((residue as i64 - if residue > p / 2 { p as i64 } else { 0 }) as f64).to_bits()
}

/// Orders the roots of the last level as `Floats` reads them: of each 16, the even ones first.
pub(super) fn arrange(last_level: &mut [u64]) {
    for roots in last_level.as_chunks_mut::<16>().0 {
        *roots = std::array::from_fn(|i| roots[i % 8 * 2 + i / 8]);
    }
}

impl Floats {
    /// # Safety
    /// The CPU has AVX2 and FMA.
    #[inline(always)]
    pub unsafe fn new(constants: &Constants) -> Self {
        Self { p: constants.p as f64, reciprocal: constants.reciprocal }
    }

    #[inline(always)]
    fn all(self, x: f64) -> Pair {
        let x = [x; 2];
        both!(_mm256_set1_pd(x))
    }

    #[inline(always)]
    fn plus(self, a: Pair, b: Pair) -> Pair {
        both!(_mm256_add_pd(a, b))
    }

    #[inline(always)]
    fn minus(self, a: Pair, b: Pair) -> Pair {
        both!(_mm256_sub_pd(a, b))
    }

    /// The residue of size 1/2, and a rounding error more.
    #[inline(always)]
    fn reduce(self, a: Pair) -> Pair {
        let (p, reciprocal, rounder) =
            (self.all(self.p), self.all(self.reciprocal), self.all(ROUNDER));
        let quotient = self.minus(both!(_mm256_fmadd_pd(a, reciprocal, rounder)), rounder);
        both!(_mm256_fnmadd_pd(quotient, p, a))
    }

    /// Four lanes of each of two lines.
    #[inline(always)]
    fn load_across(self, lines: [&Line; 2], lane: usize) -> Pair {
        let places = [lines[0][lane..][..4].as_ptr().cast(), lines[1][lane..][..4].as_ptr().cast()];
        both!(_mm256_loadu_pd(places))
    }

    /// The roots of two neighbouring nodes and of their children, a node to a register.
    #[inline(always)]
    fn leaf_roots(self, roots: &[u64], node: usize) -> [Pair; 3] {
        let (own, below) = (&roots[node..node + 2], &roots[2 * node..2 * node + 4]);
        [
            [self.splat(own[0])[0], self.splat(own[1])[0]],
            [self.splat(below[0])[0], self.splat(below[2])[0]],
            [self.splat(below[1])[0], self.splat(below[3])[0]],
        ]
    }

    /// The roots of the last two levels under two neighbouring nodes, a node of length 4 to a lane.
    #[inline(always)]
    fn lane_roots(self, roots: &[u64], node: usize) -> [Pair; 3] {
        let last = &roots[8 * node..8 * node + 16];
        [self.load(&roots[4 * node..]), self.load(last), self.load(&last[8..])]
    }

    /// Transposes the first registers, and the second ones, as matrices of order 4.
    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Pair; 4]) -> [Pair; 4] {
        let (even_ab, odd_ab) = (both!(_mm256_unpacklo_pd(a, b)), both!(_mm256_unpackhi_pd(a, b)));
        let (even_cd, odd_cd) = (both!(_mm256_unpacklo_pd(c, d)), both!(_mm256_unpackhi_pd(c, d)));
        let (lows, highs) = (_mm256_permute2f128_pd::<0x20>, _mm256_permute2f128_pd::<0x31>);
        [
            both!(lows(even_ab, even_cd)),
            both!(lows(odd_ab, odd_cd)),
            both!(highs(even_ab, even_cd)),
            both!(highs(odd_ab, odd_cd)),
        ]
    }

    /// The quarters of two leaves, a leaf to a register.
    #[inline(always)]
    fn load_leaves(self, leaves: &[u64; GRAIN]) -> [Pair; 4] {
        // SAFETY: the sizes are equal, and any bits are an `f64`.
        let [a, b]: [[__m256d; 4]; 2] = unsafe { std::mem::transmute(*leaves) };
        [[a[0], b[0]], [a[1], b[1]], [a[2], b[2]], [a[3], b[3]]]
    }

    #[inline(always)]
    fn store_leaves(self, leaves: &mut [u64; GRAIN], [a, b, c, d]: [Pair; 4]) {
        let registers = [a[0], b[0], c[0], d[0], a[1], b[1], c[1], d[1]];
        // SAFETY: the sizes are equal, and any bits are a `u64`.
        *leaves = unsafe { std::mem::transmute::<[__m256d; 8], [u64; GRAIN]>(registers) };
    }
}

impl Lanes for Floats {
    type Vector = Pair;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        self.all(f64::from_bits(word))
    }

    #[inline(always)]
    fn load(self, words: &[u64]) -> Pair {
        let places = [words[..8].as_ptr().cast(), words[4..8].as_ptr().cast()];
        both!(_mm256_loadu_pd(places))
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], a: Pair) {
        let first: *mut f64 = words[..8].as_mut_ptr().cast();
        let places = [first, first.wrapping_add(4)];
        both!(_mm256_storeu_pd(places, a));
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        self.reduce(self.plus(a, b))
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        self.reduce(self.minus(a, b))
    }

    #[inline(always)]
    fn lazy_sub(self, a: Pair, b: Pair) -> Pair {
        self.minus(a, b)
    }

    #[inline(always)]
    fn tighten(self, a: Pair) -> Pair {
        self.reduce(a)
    }

    /// Loose factors give at most 0.91, and two roots of size 1/2 give at most 0.54.
    #[inline(always)]
    fn mul(self, a: Pair, b: Pair) -> Pair {
        let (p, reciprocal, rounder) =
            (self.all(self.p), self.all(self.reciprocal), self.all(ROUNDER));
        let high = both!(_mm256_mul_pd(a, b));
        let shifted = both!(_mm256_fmadd_pd(high, reciprocal, rounder));
        let low = both!(_mm256_fmsub_pd(a, b, high));
        let quotient = self.minus(shifted, rounder);
        self.plus(both!(_mm256_fnmadd_pd(quotient, p, high)), low)
    }

    #[inline(always)]
    fn of_small(self, integers: Pair) -> Pair {
        let offset = self.all(TWO_52);
        self.minus(both!(_mm256_or_pd(integers, offset)), offset)
    }

    /// The high half times 2^32 is an `f64` as it stands.
    #[inline(always)]
    fn of_words(self, words: Pair, signed: bool) -> Pair {
        let (mask, bits) = (self.splat(u32::MAX.into()), both!(_mm256_castpd_si256(words)));
        let shift = _mm256_srli_epi64::<32>;
        let high = both!(shift(bits));
        let high = both!(_mm256_castsi256_pd(high));
        // Its bit for 2^63 flips the sign bit, which adds 2^63 to a signed word.
        let offset = self.all(if signed { TWO_84 + (1u64 << 63) as f64 } else { TWO_84 });
        let high = self.minus(both!(_mm256_xor_pd(high, offset)), offset);
        self.plus(self.reduce(high), self.of_small(both!(_mm256_and_pd(words, mask))))
    }

    #[inline(always)]
    fn to_integers(self, a: Pair) -> Pair {
        let (zero, p, offset) = (self.all(0.0), self.all(self.p), self.all(TWO_52));
        let less = _mm256_cmp_pd::<_CMP_LT_OQ>;
        let negative = both!(less(a, zero));
        let shifted = self.plus(self.plus(a, both!(_mm256_and_pd(negative, p))), offset);
        both!(_mm256_xor_pd(shifted, offset))
    }

    /// At most 0.5 + 0.63.
    #[inline(always)]
    fn forward2(self, [a, b]: [Pair; 2], root: Pair) -> [Pair; 2] {
        let (a, term) = (self.reduce(a), self.mul(b, root));
        [self.plus(a, term), self.minus(a, term)]
    }

    #[inline(always)]
    fn inverse2(self, [a, b]: [Pair; 2], root: Pair) -> [Pair; 2] {
        [self.add(a, b), self.mul(self.minus(a, b), root)]
    }

    /// The first products are at most 0.622, and the second, of factors up to 2.43, at most 0.665.
    /// With the one reduced input that makes 1.79.
    #[inline(always)]
    fn forward4(self, x: [Pair; 4], roots: [Pair; 3]) -> [Pair; 4] {
        let (d, c) = (self.mul(x[3], roots[0]), self.mul(x[2], roots[0]));
        let (b, d) = (self.plus(x[1], d), self.minus(x[1], d));
        let (a, b, d) = (self.reduce(x[0]), self.mul(b, roots[1]), self.mul(d, roots[2]));
        let (a, c) = (self.plus(a, c), self.minus(a, c));
        [self.plus(a, b), self.minus(a, b), self.plus(c, d), self.minus(c, d)]
    }

    /// The largest factor is 7.2, which times a root stays under 4. The largest result is the sum
    /// of two products of 0.75.
    #[inline(always)]
    fn inverse4(self, x: [Pair; 4], roots: [Pair; 3]) -> [Pair; 4] {
        let b = self.mul(self.minus(x[0], x[1]), roots[1]);
        let d = self.mul(self.minus(x[2], x[3]), roots[2]);
        let (a, c) = (self.plus(x[0], x[1]), self.plus(x[2], x[3]));
        let [a, c] = self.inverse2([a, c], roots[0]);
        [a, self.plus(b, d), c, self.mul(self.minus(b, d), roots[0])]
    }

    /// Let P be the power of two above p. A run adds up to at most 4P², so a sum that starts at
    /// 24P² keeps its exponent. What it rounds off a term is at most P²/2^49, and those parts add up
    /// exactly beside it.
    #[inline(always)]
    fn dots(self, a: [&[Line]; 2], b: [&[Line]; 2]) -> [[Line; 2]; 2] {
        let (power, depth) = (2.0 * f64::from_bits(self.p.to_bits() >> 52 << 52), a[0].len());
        let (zero, offset) = (self.all(0.0), self.all(24.0 * power * power));
        let (a, b) = ([a[0], &a[1][..depth]], [&b[0][..depth], &b[1][..depth]]);
        let mut out = [[[0; LINE]; 2]; 2];
        for half in 0..2 {
            let (lane, mut sums, mut k) = (4 * half, [zero; 2], 0);
            while k < depth {
                let (mut high, mut low, end) = ([offset; 2], [zero; 2], depth.min(k + RUN));
                while k < end {
                    let x = self.load_across([&a[0][k], &a[1][k]], lane);
                    for j in 0..2 {
                        let (y, before) = (self.load_across([&b[j][k]; 2], lane), high[j]);
                        high[j] = both!(_mm256_fmadd_pd(x, y, before));
                        let taken = self.minus(before, high[j]);
                        low[j] = self.plus(low[j], both!(_mm256_fmadd_pd(x, y, taken)));
                    }
                    k += 1;
                }
                for j in 0..2 {
                    let sum = self.plus(sums[j], self.reduce(self.minus(high[j], offset)));
                    sums[j] = self.add(sum, self.reduce(low[j]));
                }
            }
            for j in 0..2 {
                let ([first, second], sum) = (&mut out[j], sums[j]);
                let places =
                    [first[lane..].as_mut_ptr().cast(), second[lane..].as_mut_ptr().cast()];
                both!(_mm256_storeu_pd(places, sum));
            }
        }
        out
    }

    #[inline(always)]
    fn finish_forward(self, data: &mut [u64], roots: &[u64], node: usize) {
        let grains = data.as_chunks_mut::<GRAIN>().0;
        for i in 0..grains.len() {
            let leaves = &mut grains[i];
            let roots = self.leaf_roots(roots, node + i * (GRAIN / LEAF));
            let quarters = self.forward4(self.load_leaves(leaves), roots);
            self.store_leaves(leaves, self.transpose(quarters));
        }
        for i in 0..grains.len() {
            let leaves = &mut grains[i];
            let roots = self.lane_roots(roots, node + i * (GRAIN / LEAF));
            let values = self.forward4(self.load_leaves(leaves), roots);
            self.store_leaves(leaves, values);
        }
    }

    #[inline(always)]
    fn start_inverse(self, data: &mut [u64], roots: &[u64], node: usize) {
        let grains = data.as_chunks_mut::<GRAIN>().0;
        for i in 0..grains.len() {
            let leaves = &mut grains[i];
            let roots = self.lane_roots(roots, node + i * (GRAIN / LEAF));
            let values = self.inverse4(self.load_leaves(leaves), roots);
            self.store_leaves(leaves, self.transpose(values));
        }
        for i in 0..grains.len() {
            let leaves = &mut grains[i];
            let roots = self.leaf_roots(roots, node + i * (GRAIN / LEAF));
            let quarters = self.inverse4(self.load_leaves(leaves), roots);
            self.store_leaves(leaves, quarters);
        }
    }
}
