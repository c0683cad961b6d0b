//! The polynomials with one leading coefficient a, and their roots modulo the base.
//!
//! With a = q₁⋯qₛ, each b is a sum of terms ±γⱼ·a/qⱼ. A Gray code changes one sign at a time,
//! which moves every root by a step known in advance.

use reseau_kernels::word::Modulus;
use reseau_kernels::{Fma, Simd};
use reseau_rings::{Integer, IntegerExt};

use super::base::{FactorBase, GROUP};
use crate::integers::{product, remainder};

/// g(x) = ax² + bx + c.
pub(super) struct Polynomial {
    pub a: Integer,
    pub b: Integer,
    /// The indices of the primes of a.
    pub factors: Vec<usize>,
    /// For each prime, the first two places of the interval where it divides g. They mean nothing
    /// for the primes of a.
    pub roots: [Vec<u32>; 2],
    /// Twice each term of b.
    terms: Vec<Integer>,
    /// γⱼ/qⱼ modulo each prime.
    steps: Vec<Vec<u32>>,
    index: usize,
}

impl Polynomial {
    pub fn first(base: &FactorBase, factors: Vec<usize>, simd: Simd) -> Self {
        let primes: Vec<u64> = factors.iter().map(|&i| base.primes[i].into()).collect();
        let a = product(&primes.iter().map(|&q| q.into()).collect::<Vec<_>>());
        let (mut b, mut terms, mut fractions) = (Integer::ZERO, Vec::new(), Vec::new());
        for (j, (&q, &index)) in primes.iter().zip(&factors).enumerate() {
            let (others, modulus) = (a.div_exact(&q.into()), Modulus::new(q));
            let gamma =
                modulus.mul(base.roots[index].into(), modulus.pow(remainder(&others, q), q - 2));
            // Only the first term is odd, so that b is odd and b² ≡ kn mod 4a.
            let gamma = if (gamma % 2 == 1) == (j == 0) { gamma } else { q - gamma };
            let term = others * Integer::from(gamma);
            terms.push(term.times_power_of_two(1));
            b += term;
            fractions.push([gamma as f64, q as f64]);
        }
        let blank = vec![0; base.primes.len()];
        let (roots, steps) = ([blank.clone(), blank.clone()], vec![blank; factors.len()]);
        let mut polynomial = Self { a, b, factors, roots, terms, steps, index: 0 };
        simd.run(
            #[inline(always)]
            |fma| polynomial.find_roots(base, &fractions, fma),
        );
        polynomial
    }

    /// `fractions` holds each γⱼ and qⱼ.
    #[inline(always)]
    fn find_roots(&mut self, base: &FactorBase, fractions: &[[f64; 2]], fma: Fma) {
        let (mut partial, centre) =
            (vec![[0.0; GROUP]; fractions.len()], (base.interval() / 2) as f64);
        for (group, primes) in base.primes.as_chunks::<GROUP>().0.iter().enumerate() {
            let (fields, place) = (Fields::new(primes, fma), GROUP * group..GROUP * (group + 1));
            // One inversion of a gives every 1/qⱼ.
            let mut all = [1.0; GROUP];
            for j in 0..fractions.len() {
                partial[j] = fields.mul(&all, &[fractions[j][0]; GROUP]);
                all = fields.mul(&all, &[fractions[j][1]; GROUP]);
            }
            let inverse = fields.inverse(&all);
            let (mut rest, mut b_over_a) = (inverse, [0.0; GROUP]);
            for j in (0..fractions.len()).rev() {
                let step = fields.mul(&rest, &partial[j]);
                rest = fields.mul(&rest, &[fractions[j][1]; GROUP]);
                fields.store(&step, &mut self.steps[j][place.clone()]);
                for i in 0..GROUP {
                    b_over_a[i] += step[i];
                }
            }
            let (mut root, mut half) = ([0.0; GROUP], [0.0; GROUP]);
            for i in 0..GROUP {
                root[i] = f64::from(base.roots[place.start + i] as i32);
                half[i] = (fields.primes[i] + 1.0) / 2.0;
            }
            let root_over_a = fields.mul(&root, &inverse);
            for (roots, sign) in self.roots.iter_mut().zip([1.0, -1.0]) {
                for i in 0..GROUP {
                    root[i] = sign * root_over_a[i] - b_over_a[i] + 2.0 * centre;
                }
                fields.store(&fields.mul(&root, &half), &mut roots[place.clone()]);
            }
        }
    }

    /// Moves on to the next b, if there is one.
    pub fn advance(&mut self, base: &FactorBase, simd: Simd) -> bool {
        self.index += 1;
        // The first sign stays, since −b gives the same values as b.
        let j = self.index.trailing_zeros() as usize + 1;
        let Some(term) = self.terms.get(j) else { return false };
        let lowers = self.index >> j & 1 == 0;
        self.b = if lowers { &self.b - term } else { &self.b + term };
        simd.run(
            #[inline(always)]
            |_| {
                for roots in &mut self.roots {
                    for ((root, &step), &p) in
                        roots.iter_mut().zip(&self.steps[j]).zip(&base.primes)
                    {
                        let sum =
                            root.wrapping_add(if lowers { step } else { p.wrapping_sub(step) });
                        *root = sum.min(sum.wrapping_sub(p));
                    }
                }
            },
        );
        true
    }
}

type Residues = [f64; GROUP];

/// Arithmetic modulo a group of primes under 2^23 at once. A residue is a whole number of size at
/// most about p/2, and one factor may be as large as 2^28, so that every product is exact.
struct Fields<'a> {
    words: &'a [u32; GROUP],
    primes: Residues,
    reciprocals: Residues,
    fma: Fma,
}

impl<'a> Fields<'a> {
    #[inline(always)]
    fn new(words: &'a [u32; GROUP], fma: Fma) -> Self {
        let (mut primes, mut reciprocals) = ([0.0; GROUP], [0.0; GROUP]);
        for i in 0..GROUP {
            primes[i] = f64::from(words[i] as i32);
            reciprocals[i] = 1.0 / primes[i];
        }
        Self { words, primes, reciprocals, fma }
    }

    #[inline(always)]
    fn mul(&self, a: &Residues, b: &Residues) -> Residues {
        let mut result = [0.0; GROUP];
        for i in 0..GROUP {
            let product = a[i] * b[i];
            let quotient = self.fma.round(product * self.reciprocals[i]);
            result[i] = self.fma.mul_add(-quotient, self.primes[i], product);
        }
        result
    }

    /// By Fermat's theorem, so 0 gives 0.
    #[inline(always)]
    fn inverse(&self, a: &Residues) -> Residues {
        let (mut power, mut factor) = ([1.0; GROUP], [0.0; GROUP]);
        for bit in (0..=self.words[GROUP - 1].ilog2()).rev() {
            for i in 0..GROUP {
                factor[i] = if self.words[i].wrapping_sub(2) >> bit & 1 == 1 { a[i] } else { 1.0 };
            }
            power = self.mul(&self.mul(&power, &power), &factor);
        }
        power
    }

    /// Writes the representatives in `0..p`.
    #[inline(always)]
    fn store(&self, a: &Residues, target: &mut [u32]) {
        // Adding this leaves a whole number in the low bits, which is quicker than a conversion.
        const SHIFT: f64 = (3u64 << 51) as f64;
        for ((word, a), p) in target.iter_mut().zip(a).zip(self.words) {
            let signed = (a + SHIFT).to_bits() as u32;
            *word = signed.min(signed.wrapping_add(*p));
        }
    }
}
