//! Schoolbook products on planes of 52-bit digits, with AVX-512's integer multiply-add.
//!
//! The instruction is unsigned, so an entry of `l` digits is stored with 2^(52·l − 1) added. With
//! those offsets α and β, Σ a·b = Σ a'·b' − α·Σ b' − β·Σ a' + depth·α·β. Each half of a digit
//! product is under 2^52, so `MOST_TERMS` of them fit a 64-bit lane.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::ops::Range;

use super::digits::{Assembler, bits_from};
use super::operand::Sizes;
use super::panels::{Side, Tiled, padded_digits};
use super::{Entry, Job, Operand};
use crate::Simd;
use crate::simd::Tier;
use crate::tile::TILE_ROWS;

const WIDTH: usize = 52;
const MASK: u64 = (1 << WIDTH) - 1;
const MOST_TERMS: usize = 1 << (64 - WIDTH);
const LANES: usize = 8;
const COLUMNS: usize = 2 * LANES;

/// The sums of the low halves and of the high halves of a tile's digit products.
type Halves = [[[u64; COLUMNS]; TILE_ROWS]; 2];

/// Proof that the tier has the multiply-add.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ifma(Simd);

fn digit_count(bits: usize) -> usize {
    bits / WIDTH + 1
}

impl Ifma {
    pub fn plan(simd: Simd, sizes: &Sizes) -> Option<(Self, f64)> {
        let planes = digit_count(sizes.left_bits().min(sizes.right_bits()));
        if simd.lanes() != LANES || sizes.depth() * planes > MOST_TERMS {
            return None;
        }
        let (rows, columns) = (sizes.left_rows.len() as f64, sizes.right_columns.len() as f64);
        let left_digits = padded_digits(&sizes.left_rows, TILE_ROWS, digit_count);
        let right_digits = padded_digits(&sizes.right_columns, COLUMNS, digit_count);
        let depth = sizes.depth() as f64;
        // Two instructions for a digit product, at one a cycle.
        let cycles = left_digits * right_digits * depth * 2.2 / LANES as f64
            + 7.0 * depth * (left_digits + right_digits)
            + 14.0 * (left_digits * columns + right_digits * rows)
            + 80.0 * rows * columns;
        Some((Self(simd), cycles))
    }

    fn digit_tile(self, left: &[u64], right: &[u64]) -> Halves {
        // SAFETY: a `Simd` holds only tiers whose features were detected.
        unsafe {
            match self.0.tier() {
                #[cfg(target_arch = "x86_64")]
                Tier::Avx512 => digit_tile_avx512(left, right),
                _ => digit_tile::<[u64; LANES]>(left, right),
            }
        }
    }
}

/// Some rows as planes of `terms × lanes` digits. The left factor's planes are in falling order,
/// so that the terms of one digit of the product are contiguous in both factors.
pub(super) struct Packed {
    rows: usize,
    planes: usize,
    digits: Vec<u64>,
    /// For each plane, lowest first, and each lane, the sum over the terms.
    totals: Vec<u64>,
}

impl Tiled for Ifma {
    type Packed = Packed;
    type Scratch = Vec<Halves>;

    fn pack<T: Entry>(
        &self,
        side: Side,
        matrix: Operand<'_, T>,
        rows: Range<usize>,
        lanes: usize,
    ) -> Packed {
        let depth = matrix.columns;
        let bits = rows.clone().flat_map(|i| (0..depth).map(move |k| matrix.bits(i, k))).max();
        let planes = digit_count(bits.unwrap_or(0));
        let (mut digits, mut totals) = (vec![0; planes * depth * lanes], vec![0; planes * lanes]);
        for k in 0..depth {
            for (lane, i) in rows.clone().enumerate() {
                // Two's complement with the sign bit flipped.
                let (negative, limbs) = matrix.at(i, k);
                let (flip, mut carry) = if negative { (MASK, 1) } else { (0, 0) };
                for p in 0..planes {
                    let sum = (bits_from(limbs, p * WIDTH) & MASK ^ flip) + carry;
                    carry = sum >> WIDTH;
                    let digit = sum & MASK ^ u64::from(p + 1 == planes) << (WIDTH - 1);
                    let plane = if side == Side::Left { planes - 1 - p } else { p };
                    digits[(plane * depth + k) * lanes + lane] = digit;
                    totals[p * lanes + lane] += digit;
                }
            }
        }
        Packed { rows: rows.len(), planes, digits, totals }
    }

    fn tile<T: Entry>(
        &self,
        job: &Job<'_, T>,
        (left, right): (&Packed, &Packed),
        (sums, assembler): (&mut Vec<Halves>, &mut Assembler),
        out: &mut Vec<T>,
    ) -> Option<()> {
        let (depth, count) = (job.left.columns, left.planes + right.planes - 1);
        job.go_on()?;
        sums.clear();
        sums.extend((0..count).map(|s| {
            let right_planes = (s + 1).saturating_sub(left.planes)..right.planes.min(s + 1);
            let left_plane = left.planes - 1 - (s - right_planes.start);
            let terms = right_planes.len() * depth;
            self.digit_tile(
                &left.digits[left_plane * depth * TILE_ROWS..][..terms * TILE_ROWS],
                &right.digits[right_planes.start * depth * COLUMNS..][..terms * COLUMNS],
            )
        }));
        for i in 0..left.rows {
            for j in 0..right.rows {
                // Every term added here is under 2^117.
                let mut carry = 0i128;
                let digits = sums.iter().enumerate().map(|(s, [low, high])| {
                    carry += i128::from(low[i][j]) + (i128::from(high[i][j]) << WIDTH);
                    if let Some(q) = (s + 1).checked_sub(left.planes) {
                        carry -= i128::from(right.totals[q * COLUMNS + j]) << (WIDTH - 1);
                    }
                    if let Some(p) = (s + 1).checked_sub(right.planes) {
                        carry -= i128::from(left.totals[p * TILE_ROWS + i]) << (WIDTH - 1);
                    }
                    if s + 1 == count {
                        carry += (depth as i128) << (2 * WIDTH - 2);
                    }
                    let digit = carry as u64 & MASK;
                    carry >>= WIDTH;
                    digit as i64
                });
                assembler.extend(WIDTH, digits);
                let top = [(carry as u64 & MASK) as i64, (carry >> WIDTH) as i64];
                assembler.extend(WIDTH, top.into_iter());
                out.push(assembler.finish());
            }
        }
        Some(())
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512ifma")]
unsafe fn digit_tile_avx512(left: &[u64], right: &[u64]) -> Halves {
    unsafe { digit_tile::<__m512i>(left, right) }
}

/// # Safety
/// The CPU has the instructions of `V`.
#[inline(always)]
unsafe fn digit_tile<V: Words>(left: &[u64], right: &[u64]) -> Halves {
    unsafe {
        let mut sums = [[[V::splat(0); 2]; TILE_ROWS]; 2];
        let panel = right.as_chunks::<LANES>().0.as_chunks::<2>().0;
        for (factors, halves) in left.as_chunks::<TILE_ROWS>().0.iter().zip(panel) {
            let halves = [V::from_lanes(halves[0]), V::from_lanes(halves[1])];
            for i in 0..TILE_ROWS {
                let factor = V::splat(factors[i]);
                for half in 0..2 {
                    sums[0][i][half] = sums[0][i][half].add_low(factor, halves[half]);
                    sums[1][i][half] = sums[1][i][half].add_high(factor, halves[half]);
                }
            }
        }
        // Both implementations of `Words` are eight plain lanes.
        std::mem::transmute_copy(&sums)
    }
}

/// A register of eight 64-bit lanes. Its methods need the CPU to have its instructions.
trait Words: Copy {
    unsafe fn from_lanes(lanes: [u64; LANES]) -> Self;
    unsafe fn splat(word: u64) -> Self;
    /// Adds the low 52 bits of the product of two 52-bit digits.
    unsafe fn add_low(self, a: Self, b: Self) -> Self;
    /// Adds the high 52 bits of that product.
    unsafe fn add_high(self, a: Self, b: Self) -> Self;
}

#[cfg(target_arch = "x86_64")]
impl Words for __m512i {
    #[inline(always)]
    unsafe fn from_lanes(lanes: [u64; LANES]) -> Self {
        unsafe { std::mem::transmute(lanes) }
    }

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    unsafe fn add_low(self, a: Self, b: Self) -> Self {
        unsafe { _mm512_madd52lo_epu64(self, a, b) }
    }

    #[inline(always)]
    unsafe fn add_high(self, a: Self, b: Self) -> Self {
        unsafe { _mm512_madd52hi_epu64(self, a, b) }
    }
}

/// The instructions in software, which tests run on CPUs that lack them.
impl Words for [u64; LANES] {
    unsafe fn from_lanes(lanes: [u64; LANES]) -> Self {
        lanes
    }

    unsafe fn splat(word: u64) -> Self {
        [word; LANES]
    }

    unsafe fn add_low(self, a: Self, b: Self) -> Self {
        std::array::from_fn(|i| self[i] + (a[i].wrapping_mul(b[i]) & MASK))
    }

    unsafe fn add_high(self, a: Self, b: Self) -> Self {
        let product = |i: usize| u128::from(a[i] & MASK) * u128::from(b[i] & MASK);
        std::array::from_fn(|i| self[i] + (product(i) >> WIDTH) as u64)
    }
}
