//! The few vector operations of a pass: eight `f32` lanes on AVX2, and one lane elsewhere.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ops::{Add, Mul, Sub};
use std::thread::LocalKey;

use super::walker::Batch;

/// `f32` or `f64`.
pub(super) trait Real:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Into<f64> + 'static
{
    fn near(x: f64) -> Self;
    /// A whole number under 2^16 as an index.
    fn index(self) -> usize;
    /// Batches that no walk on this thread is using.
    fn spare() -> &'static LocalKey<RefCell<Vec<Box<Batch<Self>>>>>;
}

/// Masks have a bit for each lane.
pub(super) trait Lanes: Copy {
    type Real: Real;
    const COUNT: usize;
    /// The number of each lane.
    const PLACES: Self;

    fn splat(x: Self::Real) -> Self;
    fn load(from: &[Self::Real]) -> Self;
    fn store(self, to: &mut [Self::Real]);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn round(self) -> Self;
    /// ±1, with the sign of `self`; +1 for +0.
    fn sign(self) -> Self;
    fn at_most(self, bound: Self) -> u32;
    /// `then` where `self` equals `other`, and else `otherwise`.
    fn if_equal(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// The lanes of `mask` moved to the front. The others mean nothing.
    fn compress(self, mask: u32) -> Self;
}

macro_rules! one_lane {
    ($real:ty) => {
        impl Real for $real {
            #[inline(always)]
            fn near(x: f64) -> Self {
                x as $real
            }

            #[inline(always)]
            fn index(self) -> usize {
                (self + 1.0 / <$real>::EPSILON).to_bits() as u16 as usize
            }

            fn spare() -> &'static LocalKey<RefCell<Vec<Box<Batch<Self>>>>> {
                thread_local!(static SPARE: RefCell<Vec<Box<Batch<$real>>>> = const { RefCell::new(Vec::new()) });
                &SPARE
            }
        }

        impl Lanes for $real {
            type Real = $real;
            const COUNT: usize = 1;
            const PLACES: Self = 0.0;

            #[inline(always)]
            fn splat(x: Self) -> Self {
                x
            }

            #[inline(always)]
            fn load(from: &[Self]) -> Self {
                from[0]
            }

            #[inline(always)]
            fn store(self, to: &mut [Self]) {
                to[0] = self;
            }

            #[inline(always)]
            fn add(self, other: Self) -> Self {
                self + other
            }

            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                self - other
            }

            #[inline(always)]
            fn mul(self, other: Self) -> Self {
                self * other
            }

            #[inline(always)]
            fn round(self) -> Self {
                self + 1.5 / <$real>::EPSILON - 1.5 / <$real>::EPSILON
            }

            #[inline(always)]
            fn sign(self) -> Self {
                <$real>::copysign(1.0, self)
            }

            #[inline(always)]
            fn at_most(self, bound: Self) -> u32 {
                (self <= bound).into()
            }

            #[inline(always)]
            fn if_equal(self, other: Self, then: Self, otherwise: Self) -> Self {
                if self == other { then } else { otherwise }
            }

            #[inline(always)]
            fn compress(self, _mask: u32) -> Self {
                self
            }
        }
    };
}
one_lane!(f32);
one_lane!(f64);

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::Lanes;

    /// Used only by a walk whose `Simd` has AVX2, which makes every intrinsic below safe.
    #[derive(Clone, Copy)]
    pub(in crate::tree) struct Avx2(__m256);

    /// For each mask, its lanes in order.
    static FRONTS: [[u8; 8]; 256] = {
        let (mut fronts, mut index) = ([[0; 8]; 256], 0);
        while index < 256 * 8 {
            let (mask, lane) = (index / 8, index % 8);
            if mask >> lane & 1 == 1 {
                fronts[mask][(mask & ((1 << lane) - 1)).count_ones() as usize] = lane as u8;
            }
            index += 1;
        }
        fronts
    };

    impl Lanes for Avx2 {
        type Real = f32;
        const COUNT: usize = 8;
        const PLACES: Self = Self(unsafe {
            std::mem::transmute::<[f32; 8], __m256>([0., 1., 2., 3., 4., 5., 6., 7.])
        });

        #[inline(always)]
        fn splat(x: f32) -> Self {
            Self(unsafe { _mm256_set1_ps(x) })
        }

        #[inline(always)]
        fn load(from: &[f32]) -> Self {
            Self(unsafe { _mm256_loadu_ps(from[..8].as_ptr()) })
        }

        #[inline(always)]
        fn store(self, to: &mut [f32]) {
            unsafe { _mm256_storeu_ps(to[..8].as_mut_ptr(), self.0) }
        }

        #[inline(always)]
        fn add(self, other: Self) -> Self {
            Self(unsafe { _mm256_add_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn sub(self, other: Self) -> Self {
            Self(unsafe { _mm256_sub_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn mul(self, other: Self) -> Self {
            Self(unsafe { _mm256_mul_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn round(self) -> Self {
            // As in one lane, so that zero never gets a sign.
            let shift = Self::splat(1.5 / f32::EPSILON);
            self.add(shift).sub(shift)
        }

        #[inline(always)]
        fn sign(self) -> Self {
            let (sign, one) = (Self::splat(-0.0), Self::splat(1.0));
            Self(unsafe { _mm256_or_ps(_mm256_and_ps(self.0, sign.0), one.0) })
        }

        #[inline(always)]
        fn at_most(self, bound: Self) -> u32 {
            unsafe { _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LE_OQ>(self.0, bound.0)) as u32 }
        }

        #[inline(always)]
        fn if_equal(self, other: Self, then: Self, otherwise: Self) -> Self {
            let equal = unsafe { _mm256_cmp_ps::<_CMP_EQ_OQ>(self.0, other.0) };
            Self(unsafe { _mm256_blendv_ps(otherwise.0, then.0, equal) })
        }

        #[inline(always)]
        fn compress(self, mask: u32) -> Self {
            let front = i64::from_le_bytes(FRONTS[mask as u8 as usize]);
            Self(unsafe {
                _mm256_permutevar8x32_ps(self.0, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(front)))
            })
        }
    }
}
