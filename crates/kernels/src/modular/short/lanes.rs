//! Vectors of 32-bit lanes, each also read as a pair of signed 16-bit halves.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// The lanes of the widest vector.
pub(super) const MOST_LANES: usize = 16;

/// A value of this type proves that the CPU has the tier's instructions. All sums wrap.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    const WIDTH: usize = size_of::<Self::Vector>() / size_of::<i32>();

    fn splat(self, lane: i32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum`, plus the product of the low halves, plus that of the high ones.
    fn add_dot(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The nearest integer to `a · factor`, in `f32`.
    fn scaled(self, a: Self::Vector, factor: f32) -> Self::Vector;
    /// The low halves of two vectors, side by side.
    fn pair(self, low: Self::Vector, high: Self::Vector) -> Self::Vector;
    /// `a − b·c`, half by half.
    fn sub_halves(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// The even lanes of two vectors, and the odd ones.
    fn unzip(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2];

    /// The first bytes of `values`, which must fill a vector.
    #[inline(always)]
    fn load<T: Plain>(self, values: &[T]) -> Self::Vector {
        assert!(size_of_val(values) >= size_of::<Self::Vector>());
        // SAFETY: the bytes are there, and any bits are a vector.
        unsafe { values.as_ptr().cast::<Self::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, lanes: &mut [i32], a: Self::Vector) {
        // SAFETY: the lanes are there, and any bits are an `i32`.
        unsafe { lanes[..Self::WIDTH].as_mut_ptr().cast::<Self::Vector>().write_unaligned(a) }
    }
}

/// A type without padding.
pub(super) trait Plain: Copy {}
impl Plain for i32 {}
impl Plain for u64 {}

#[cfg(target_arch = "x86_64")]
macro_rules! x86_lanes {
    ($name:ident, $vector:ty, $(fn $method:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name(());

        impl $name {
            /// # Safety
            /// The CPU has the tier's instructions.
            pub unsafe fn new() -> Self {
                Self(())
            }
        }

        impl Lanes for $name {
            type Vector = $vector;
            $(
                #[inline(always)]
                fn $method(self, $($argument: $type),*) -> $result {
                    // SAFETY: `self` proves the instructions.
                    unsafe { $body }
                }
            )*
        }
    };
}

#[cfg(target_arch = "x86_64")]
x86_lanes! { Avx2, __m256i,
    fn splat(lane: i32) -> __m256i { _mm256_set1_epi32(lane) }
    fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
    fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
    fn add_dot(sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        _mm256_add_epi32(sum, _mm256_madd_epi16(a, b))
    }
    fn scaled(a: __m256i, factor: f32) -> __m256i {
        _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(a), _mm256_set1_ps(factor)))
    }
    fn pair(low: __m256i, high: __m256i) -> __m256i {
        _mm256_blend_epi16::<0xaa>(low, _mm256_slli_epi32::<16>(high))
    }
    fn sub_halves(a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        _mm256_sub_epi16(a, _mm256_mullo_epi16(b, c))
    }
    fn unzip(first: __m256i, second: __m256i) -> [__m256i; 2] {
        let (a, b) = (_mm256_castsi256_ps(first), _mm256_castsi256_ps(second));
        [
            _mm256_permute4x64_epi64::<0xd8>(_mm256_castps_si256(_mm256_shuffle_ps::<0x88>(a, b))),
            _mm256_permute4x64_epi64::<0xd8>(_mm256_castps_si256(_mm256_shuffle_ps::<0xdd>(a, b))),
        ]
    }
}

#[cfg(target_arch = "x86_64")]
x86_lanes! { Avx512, __m512i,
    fn splat(lane: i32) -> __m512i { _mm512_set1_epi32(lane) }
    fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
    fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
    fn add_dot(sum: __m512i, a: __m512i, b: __m512i) -> __m512i { _mm512_dpwssd_epi32(sum, a, b) }
    fn scaled(a: __m512i, factor: f32) -> __m512i {
        _mm512_cvtps_epi32(_mm512_mul_ps(_mm512_cvtepi32_ps(a), _mm512_set1_ps(factor)))
    }
    fn pair(low: __m512i, high: __m512i) -> __m512i {
        _mm512_mask_blend_epi16(0xaaaa_aaaa, low, _mm512_slli_epi32::<16>(high))
    }
    fn sub_halves(a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        _mm512_sub_epi16(a, _mm512_mullo_epi16(b, c))
    }
    fn unzip(first: __m512i, second: __m512i) -> [__m512i; 2] {
        let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
        let odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
        [_mm512_permutex2var_epi32(first, even, second), _mm512_permutex2var_epi32(first, odd, second)]
    }
}

/// The widest vectors in software, so that every CPU tests the loops at their width.
#[cfg(test)]
#[derive(Clone, Copy)]
pub(super) struct Model;

#[cfg(test)]
impl Lanes for Model {
    type Vector = [i32; MOST_LANES];

    fn splat(self, lane: i32) -> Self::Vector {
        [lane; _]
    }

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        std::array::from_fn(|i| a[i] ^ b[i])
    }

    /// Here an overflow panics, since the loops rely on there being none.
    fn add_dot(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let low = |x: i32| i32::from(x as i16);
        std::array::from_fn(|i| sum[i] + low(a[i]) * low(b[i]) + (a[i] >> 16) * (b[i] >> 16))
    }

    fn scaled(self, a: Self::Vector, factor: f32) -> Self::Vector {
        a.map(|x| (x as f32 * factor).round_ties_even() as i32)
    }

    fn pair(self, low: Self::Vector, high: Self::Vector) -> Self::Vector {
        std::array::from_fn(|i| low[i] & 0xffff | high[i] << 16)
    }

    fn sub_halves(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        let half = |shift: u32| {
            std::array::from_fn(|i| {
                (a[i] >> shift).wrapping_sub((b[i] >> shift).wrapping_mul(c[i] >> shift))
            })
        };
        self.pair(half(0), half(16))
    }

    fn unzip(self, first: Self::Vector, second: Self::Vector) -> [Self::Vector; 2] {
        let both = [first, second];
        [0, 1].map(|odd| std::array::from_fn(|i| both.as_flattened()[2 * i + odd]))
    }
}
