//! Residues to four balanced digits, and seven digits back to a residue.

use std::arch::x86_64::*;
use std::ops::Range;

use super::walk::Point;
use crate::word::Modulus;

/// Added to a float under 2^51, it rounds it to an integer and leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) struct Digits {
    modulus: Modulus,
    width: u32,
}

impl Digits {
    /// For moduli between 2^16 and 2^63: the weight of a low digit is then a residue, and a sign fits
    /// beside a residue.
    pub fn new(modulus: Modulus) -> Option<Self> {
        (1 << 16..1 << 63)
            .contains(&modulus.get())
            .then(|| Self { modulus, width: modulus.bits().div_ceil(4) })
    }

    /// Fills the real parts of the points, and then the imaginary ones.
    #[target_feature(enable = "avx2,fma")]
    pub fn split(&self, residues: &[u64], points: &mut [Point]) {
        let (width, half) = (i64::from(self.width), 1u64 << (self.width - 1));
        // Each digit will lose half its range, so the residue first gains as much.
        let gain = self.modulus.reduce((0..4).map(|j| half << (j * self.width)).sum());
        let shifts = _mm256_setr_epi64x(0, width, 2 * width, 3 * width);
        let digits = |residue: u64| {
            let sum = _mm256_add_epi64(splat(residue), splat(gain));
            let sum = made_positive(_mm256_sub_epi64(sum, splat(self.modulus.get())), sum);
            let digits = _mm256_and_si256(_mm256_srlv_epi64(sum, shifts), splat(2 * half - 1));
            let floats = _mm256_or_pd(_mm256_castsi256_pd(digits), _mm256_set1_pd(ROUNDER));
            _mm256_sub_pd(floats, _mm256_set1_pd(ROUNDER + half as f64))
        };
        let (real, imaginary) = residues.split_at(residues.len().min(points.len()));
        points[real.len()..].fill([_mm256_setzero_pd(); 2]);
        for (point, &residue) in points.iter_mut().zip(real) {
            *point = [digits(residue), _mm256_setzero_pd()];
        }
        for (point, &residue) in points.iter_mut().zip(imaginary) {
            point[1] = digits(residue);
        }
    }

    /// The residues in `range`, from digits that are times the number of points.
    ///
    /// The digits are under 2^44, so their sum's quotient by n is found in floats with an error
    /// under 1/8. What the rounded quotient leaves is between −n and n, and the low words give it.
    #[target_feature(enable = "avx2,fma")]
    pub fn join(&self, low: &[Point], high: &[Point], range: Range<usize>) -> Vec<u64> {
        let (n, points) = (self.modulus.get(), low.len());
        let mut weights = [1; 7];
        for j in 1..7 {
            weights[j] = self.modulus.mul(weights[j - 1], 1 << self.width);
        }
        let ratios = weights.map(|weight| weight as f64 / n as f64);
        // Each rounded float brings the bits of the rounder along.
        let total = weights.iter().fold(0u64, |sum, &weight| sum.wrapping_add(weight));
        let correction = n.wrapping_sub(total).wrapping_mul(ROUNDER.to_bits());
        let (scale, rounder) = (_mm256_set1_pd(1.0 / points as f64), _mm256_set1_pd(ROUNDER));
        let width = splat(self.width.into());

        let first = range.start / 4 * 4;
        let mut residues = vec![0; range.end.next_multiple_of(4) - first];
        for (i, out) in residues.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let (part, place) =
                (usize::from(first + 4 * i >= points), (first + 4 * i) & (points - 1));
            let (low, high) =
                (transposed(&low[place..][..4], part), transposed(&high[place..][..4], part));
            let (mut ratio, mut sum) = (_mm256_setzero_pd(), _mm256_setzero_si256());
            let mut rounded = |digit, j: usize| {
                let digit = _mm256_fmadd_pd(digit, scale, rounder);
                ratio = _mm256_fmadd_pd(
                    _mm256_sub_pd(digit, rounder),
                    _mm256_set1_pd(ratios[j]),
                    ratio,
                );
                _mm256_castpd_si256(digit)
            };
            for j in (0..4).rev() {
                sum = _mm256_add_epi64(_mm256_sllv_epi64(sum, width), rounded(low[j], j));
            }
            for j in 4..7 {
                sum = _mm256_add_epi64(sum, low_product(rounded(high[j - 4], j), weights[j]));
            }
            let quotient = _mm256_castpd_si256(_mm256_add_pd(ratio, rounder));
            let rest = _mm256_sub_epi64(
                _mm256_add_epi64(sum, splat(correction)),
                low_product(quotient, n),
            );
            let rest = made_positive(rest, _mm256_add_epi64(rest, splat(n)));
            // SAFETY: `out` is four words.
            unsafe { _mm256_storeu_si256(out.as_mut_ptr().cast(), rest) };
        }
        residues.truncate(range.end - first);
        residues.drain(..range.start - first);
        residues
    }
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn splat(word: u64) -> __m256i {
    _mm256_set1_epi64x(word as i64)
}

/// `value`, or `other` in the lanes where it is negative.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn made_positive(value: __m256i, other: __m256i) -> __m256i {
    let value = _mm256_castsi256_pd(value);
    _mm256_castpd_si256(_mm256_blendv_pd(value, _mm256_castsi256_pd(other), value))
}

/// The product modulo 2^64.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn low_product(a: __m256i, b: u64) -> __m256i {
    let across = _mm256_add_epi64(
        _mm256_mul_epu32(_mm256_srli_epi64::<32>(a), splat(b)),
        _mm256_mul_epu32(a, splat(b >> 32)),
    );
    _mm256_add_epi64(_mm256_mul_epu32(a, splat(b)), _mm256_slli_epi64::<32>(across))
}

/// Each lane of one part of four points, as a vector.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn transposed(points: &[Point], part: usize) -> [__m256d; 4] {
    let [a, b, c, d] = [points[0][part], points[1][part], points[2][part], points[3][part]];
    let (p, q) = (_mm256_permute2f128_pd::<0x20>(a, c), _mm256_permute2f128_pd::<0x20>(b, d));
    let (r, s) = (_mm256_permute2f128_pd::<0x31>(a, c), _mm256_permute2f128_pd::<0x31>(b, d));
    [
        _mm256_unpacklo_pd(p, q),
        _mm256_unpackhi_pd(p, q),
        _mm256_unpacklo_pd(r, s),
        _mm256_unpackhi_pd(r, s),
    ]
}
