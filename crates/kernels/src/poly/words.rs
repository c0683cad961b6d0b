//! Transforms for polynomials modulo one word.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use rayon::prelude::*;

use super::buffer::in_pieces;
use super::passes::Input;
use super::prime::{PRIME_BITS, PRIMES};
use super::transform::{Shape, Spectrum, Stopper, Transform, primes_for};
use super::walk::TASK;
use crate::word::Modulus;
use crate::{Simd, in_pool_if};

/// The length from which one pass over words is shared among threads.
const PARALLEL_WORDS: usize = 1 << 18;

/// Multiplies polynomials modulo a word: in the modulus itself if it has the roots of unity, and
/// else over Z, modulo one to four primes.
///
/// Take [`forward`](Self::forward) of each input once, [`dot`](Transform::dot) for each output,
/// and [`recover`](Self::recover).
#[derive(Clone)]
pub struct WordTransform {
    transform: Transform,
    modulus: Modulus,
}

impl Deref for WordTransform {
    type Target = Transform;

    fn deref(&self) -> &Transform {
        &self.transform
    }
}

impl WordTransform {
    /// For results each of whose coefficients is a sum of at most `terms` products of residues.
    pub fn new(simd: Simd, modulus: Modulus, shape: Shape, terms: usize) -> Self {
        let transform = Transform::over_own(simd, shape, modulus.get()).unwrap_or_else(|| {
            Transform::over_fixed(simd, shape, Self::prime_count(modulus, terms))
        });
        Self { transform, modulus }
    }

    /// The number of primes that a modulus without roots of unity takes.
    fn prime_count(modulus: Modulus, terms: usize) -> usize {
        primes_for(f64::from(2 * modulus.bits() + terms.next_power_of_two().ilog2()))
    }

    /// The number of primes that `new` is likely to take, for estimates of cost.
    pub fn likely_primes(modulus: Modulus, terms: usize) -> usize {
        let has_roots = modulus.bits() <= PRIME_BITS && modulus.get() % (1 << 16) == 1;
        if has_roots { 1 } else { Self::prime_count(modulus, terms) }
    }

    /// Makes long transforms end early once `stopper` says so.
    #[must_use]
    pub fn stopped_by(mut self, stopper: Option<Stopper>) -> Self {
        self.transform.stopper = stopper;
        self
    }

    /// The same primes on fewer points, so that it can use this one's spectra.
    #[must_use]
    pub fn shortened(&self, shape: Shape) -> Self {
        assert!(shape.points() <= self.shape().points());
        Self { transform: self.with_shape(shape), modulus: self.modulus }
    }

    pub(super) fn input(&self) -> Input {
        if self.modulus.bits() <= PRIME_BITS { Input::Small } else { Input::Unsigned }
    }

    /// The polynomial modulo x^size − 1.
    pub(super) fn folded<'a>(&self, residues: &'a [u64]) -> Cow<'a, [u64]> {
        let size = self.shape().size();
        if residues.len() <= size {
            return residues.into();
        }
        let mut sums = residues[..size].to_vec();
        for piece in residues[size..].chunks(size) {
            sums.iter_mut().zip(piece).for_each(|(sum, &a)| *sum = self.modulus.add(*sum, a));
        }
        sums.into()
    }

    /// The spectrum of a polynomial of any length.
    pub fn forward(&self, residues: &[u64]) -> Spectrum {
        self.transform.forward(&self.folded(residues), self.input())
    }

    /// The coefficients in `range` of a sum of products; `None` if stopped.
    pub fn recover(&self, mut spectrum: Spectrum, range: Range<usize>) -> Option<Vec<u64>> {
        in_pool_if(self.is_parallel(), || {
            self.inverse(&mut spectrum);
            self.recombine(&spectrum, &Weights::new(self), range)
        })
    }

    /// The coefficients in `range` of one product, where none wraps around; `None` if stopped.
    pub fn product(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Option<Vec<u64>> {
        #[cfg(target_arch = "x86_64")]
        {
            let (simd, plan) = (self.primes()[0].simd, (self.shape(), self.primes().len()));
            if let found @ Some(_) =
                super::complex::product(simd, self.modulus, plan, [a, b], range.clone())
            {
                return found;
            }
        }
        in_pool_if(self.is_parallel(), || {
            let product = self.convolve(&self.folded(a), &self.folded(b), self.input());
            self.recombine(&product, &Weights::new(self), range)
        })
    }

    pub(super) fn recombine(
        &self,
        coefficients: &Spectrum,
        weights: &Weights,
        range: Range<usize>,
    ) -> Option<Vec<u64>> {
        if self.has_stopped() {
            return None;
        }
        let fill = |offset, mut out: &mut [u64]| {
            let start = range.start + offset;
            self.digits(coefficients, start..start + out.len(), &mut |digits| {
                let run = out.split_off_mut(..digits[0].len()).expect("the runs fill the range");
                match *digits {
                    [a] if weights.is_own => run.copy_from_slice(a),
                    [a] => weights.combine(run, [a]),
                    [a, b] => weights.combine(run, [a, b]),
                    [a, b, c] => weights.combine(run, [a, b, c]),
                    _ => weights.combine::<4>(run, std::array::from_fn(|i| digits[i])),
                }
            });
        };
        Some(in_pieces(range.len(), TASK, self.is_parallel(), &fill))
    }
}

/// Whether all the words are residues.
pub fn are_reduced(simd: Simd, modulus: Modulus, words: &[u64]) -> bool {
    if words.len() >= PARALLEL_WORDS {
        return words.par_chunks(PARALLEL_WORDS / 2).all(|part| are_reduced(simd, modulus, part));
    }
    simd.run(
        #[inline(always)]
        |_| {
            let mut excess = 0;
            for &word in words {
                excess |= u64::from(word >= modulus.get());
            }
            excess == 0
        },
    )
}

/// The weights w of Garner's digits modulo n.
pub(super) struct Weights {
    simd: Simd,
    modulus: Modulus,
    is_own: bool,
    values: [u64; PRIMES.len()],
}

impl Weights {
    pub fn new(transform: &WordTransform) -> Self {
        let (simd, modulus) = (transform.primes()[0].simd, transform.modulus);
        let is_own = transform.moduli().eq([modulus.get()]);
        let (mut values, mut weight) = ([0; _], modulus.reduce(1));
        for (value, prime) in values.iter_mut().zip(transform.moduli()) {
            (*value, weight) = (weight, modulus.mul(weight, prime));
        }
        Self { simd, modulus, is_own, values }
    }

    fn combine<const K: usize>(&self, out: &mut [u64], digits: [&[u64]; K]) {
        let n = self.modulus.get();
        if K > 3 || !(2..1 << 63).contains(&n) {
            for (i, out) in out.iter_mut().enumerate() {
                let term = |k: usize| u128::from(digits[k][i]) * u128::from(self.values[k]);
                let sum: u128 = (0..K).map(term).sum();
                *out = self.modulus.reduce_pair((sum >> 64) as u64, sum as u64);
            }
            return;
        }
        // With centred weights, each term of the quotient is under 2^48 and errs by under 0.11, and
        // each sum by 1/16. So what the rounded quotient leaves is between −n and n.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let weights = self.values.map(|w| w.wrapping_sub(if w > n / 2 { n } else { 0 }));
        let ratios = weights.map(|w| w as i64 as f64 / n as f64);
        self.simd.run(
            #[inline(always)]
            |fma| {
                let digits = digits.map(|row| &row[..out.len()]);
                for i in 0..out.len() {
                    let (mut ratio, mut sum) = (0.0, ROUNDER.to_bits().wrapping_mul(n));
                    for k in 0..K {
                        let digit = digits[k][i];
                        let float = f64::from_bits(ROUNDER.to_bits() | digit) - ROUNDER;
                        ratio = fma.mul_add(float, ratios[k], ratio);
                        sum = sum.wrapping_add(if k == 0 {
                            digit
                        } else {
                            digit.wrapping_mul(weights[k])
                        });
                    }
                    let rest = sum.wrapping_sub((ratio + ROUNDER).to_bits().wrapping_mul(n));
                    out[i] = rest.wrapping_add(if (rest as i64) < 0 { n } else { 0 });
                }
            },
        );
    }
}
