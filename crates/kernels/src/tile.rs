//! The register tile of `f64` multiply-adds under every product: 6 rows by 2 vectors.
//!
//! Each entry is a sum of products in some order. So it is exact while the absolute values of
//! integer products add up to at most 2^53, and otherwise obeys the usual bound γ_k·|A|·|B|.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use crate::simd::{Fma, Simd, Tier};

pub(crate) const TILE_ROWS: usize = 6;
/// The columns of the widest tier's tile.
pub(crate) const MOST_TILE_COLUMNS: usize = 16;

/// What a product does to its destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Store {
    /// `C = A·B`.
    Set,
    /// `C += A·B`.
    Add,
    /// `C -= A·B`.
    Subtract,
}

/// `depth` consecutive terms of the sum, which start at these offsets in the two factors.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub left: usize,
    pub right: usize,
    pub depth: usize,
}

/// The factors of a tile. Term `k` of row `i` is `left[i * row_stride + k * left_step]`, and its
/// row of the right factor starts at `right[k * right_step]`.
#[derive(Clone, Copy)]
pub(crate) struct Factors<'a> {
    pub left: &'a [f64],
    pub rows: usize,
    pub row_stride: usize,
    pub left_step: usize,
    pub right: &'a [f64],
    pub right_step: usize,
    pub runs: &'a [Run],
}

impl Simd {
    pub(crate) fn tile_columns(self) -> usize {
        2 * self.lanes()
    }

    /// Stores `factors.rows` rows of `tile_columns` entries, `stride` apart in `out`.
    #[inline(always)]
    pub(crate) fn tile(self, factors: &Factors<'_>, store: Store, out: &mut [f64], stride: usize) {
        let (last_row, width) = (factors.rows - 1, self.tile_columns());
        assert!(last_row < TILE_ROWS && last_row * stride + width <= out.len());
        for run in factors.runs.iter().filter(|run| run.depth > 0) {
            let last = run.depth - 1;
            let left_end = run.left + last_row * factors.row_stride + last * factors.left_step;
            assert!(left_end < factors.left.len());
            assert!(run.right + last * factors.right_step + width <= factors.right.len());
        }
        let out = out.as_mut_ptr();
        // SAFETY: every access was checked above, and a `Simd` holds only detected tiers.
        unsafe {
            match self.tier() {
                Tier::Portable => tile::<[f64; 2]>(factors, store, out, stride),
                #[cfg(target_arch = "x86_64")]
                Tier::Avx2 => tile_avx2(factors, store, out, stride),
                #[cfg(target_arch = "x86_64")]
                Tier::Avx512 => tile_avx512(factors, store, out, stride),
                #[cfg(test)]
                Tier::Modelled512 => tile::<[f64; 8]>(factors, store, out, stride),
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
unsafe fn tile_avx2(factors: &Factors<'_>, store: Store, out: *mut f64, stride: usize) {
    unsafe { tile::<__m256d>(factors, store, out, stride) }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
unsafe fn tile_avx512(factors: &Factors<'_>, store: Store, out: *mut f64, stride: usize) {
    unsafe { tile::<__m512d>(factors, store, out, stride) }
}

/// # Safety
/// The CPU has the instructions of `V`, and the bounds that `Simd::tile` checks hold.
#[inline(always)]
unsafe fn tile<V: Vector>(factors: &Factors<'_>, store: Store, out: *mut f64, stride: usize) {
    unsafe {
        // A short tile repeats its last row, which keeps the loop free of branches.
        let offsets: [usize; TILE_ROWS] =
            std::array::from_fn(|i| i.min(factors.rows - 1) * factors.row_stride);
        let mut sums = [[V::splat(0.0); 2]; TILE_ROWS];
        for run in factors.runs {
            let mut left = factors.left.as_ptr().wrapping_add(run.left);
            let mut right = factors.right.as_ptr().wrapping_add(run.right);
            for _ in 0..run.depth {
                let halves = [V::load(right), V::load(right.add(V::LANES))];
                for i in 0..TILE_ROWS {
                    let factor = V::splat(*left.add(offsets[i]));
                    sums[i][0] = factor.mul_add(halves[0], sums[i][0]);
                    sums[i][1] = factor.mul_add(halves[1], sums[i][1]);
                }
                left = left.wrapping_add(factors.left_step);
                right = right.wrapping_add(factors.right_step);
            }
        }
        let sign = V::splat(if store == Store::Subtract { -1.0 } else { 1.0 });
        for i in 0..TILE_ROWS {
            if i < factors.rows {
                for half in 0..2 {
                    let (place, sum) = (out.add(i * stride + half * V::LANES), sums[i][half]);
                    let set = store == Store::Set;
                    if set { sum } else { sign.mul_add(sum, V::load(place)) }.store(place);
                }
            }
        }
    }
}

/// A register of `f64` lanes. Its methods need the CPU to have its instructions.
trait Vector: Copy {
    const LANES: usize = size_of::<Self>() / size_of::<f64>();

    unsafe fn splat(x: f64) -> Self;
    unsafe fn mul_add(self, factor: Self, addend: Self) -> Self;

    #[inline(always)]
    unsafe fn load(place: *const f64) -> Self {
        unsafe { place.cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, place: *mut f64) {
        unsafe { place.cast::<Self>().write_unaligned(self) }
    }
}

impl<const N: usize> Vector for [f64; N] {
    #[inline(always)]
    unsafe fn splat(x: f64) -> Self {
        [x; N]
    }

    #[inline(always)]
    unsafe fn mul_add(self, factor: Self, addend: Self) -> Self {
        std::array::from_fn(|i| Fma::PORTABLE.mul_add(self[i], factor[i], addend[i]))
    }
}

macro_rules! x86_vector {
    ($register:ty, $splat:ident, $mul_add:ident) => {
        #[cfg(target_arch = "x86_64")]
        impl Vector for $register {
            #[inline(always)]
            unsafe fn splat(x: f64) -> Self {
                unsafe { $splat(x) }
            }

            #[inline(always)]
            unsafe fn mul_add(self, factor: Self, addend: Self) -> Self {
                unsafe { $mul_add(self, factor, addend) }
            }
        }
    };
}
x86_vector!(__m256d, _mm256_set1_pd, _mm256_fmadd_pd);
x86_vector!(__m512d, _mm512_set1_pd, _mm512_fmadd_pd);
