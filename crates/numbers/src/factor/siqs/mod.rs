//! The self-initialising quadratic sieve, with one or two large primes.
//!
//! For a multiplier k with kn ≡ 1 mod 4, it looks for smooth values of
//! g(x) = ((2ax + b)² − kn)/4a, and multiplies some of them into a congruence of squares.

mod base;
mod coefficients;
mod dependencies;
mod lanczos;
mod polynomial;
mod relations;
mod sieve;

use std::ops::RangeInclusive;
use std::sync::Mutex;

use base::{FactorBase, Sizes};
use coefficients::Coefficients;
use polynomial::Polynomial;
use relations::Relations;
use reseau_kernels::Simd;
use reseau_rings::{Control, ControlExt, Integer, Random, Result, Stop};
use sieve::Sieve;

use crate::Options;
use crate::threads::{lock, race};

/// The lengths of n that the sieve takes. ECM is quicker below, and more hopeful above.
pub(super) const BITS: RangeInclusive<u64> = 88..=352;
/// Shorter numbers are done before a second thread could help.
const PARALLEL_BITS: u64 = 120;
/// The rows beyond the columns. Each gives a congruence, which splits n with even odds.
const SURPLUS: usize = 32;

/// A proper divisor of the odd composite `n`, which is no perfect power.
pub(super) fn find_divisor(n: &Integer, options: &Options) -> Result<Integer> {
    split(n, Sizes::new(n.bits()), Simd::current(), options)
}

fn split(n: &Integer, sizes: Sizes, simd: Simd, options: &Options) -> Result<Integer> {
    let (control, mut random) = (&options.control, Random::new(options.seed));
    let base = FactorBase::new(n, sizes, control)?;
    if let Some(divisor) = base.divisor_of(n) {
        return Ok(divisor);
    }
    let coefficients = Mutex::new(Coefficients::new(&base, random.word()));
    let (relations, mut wanted) = (Mutex::new(Relations::new()), base.columns());
    loop {
        wanted += SURPLUS;
        let job =
            Job { base: &base, coefficients: &coefficients, relations: &relations, wanted, simd };
        race(n.bits() >= PARALLEL_BITS, |_| job.gather(control).err()).map_or(Ok(()), Err)?;
        control.report("combining relations", None);
        if let Some(divisor) = lock(&relations).find_divisor(n, &base, &mut random, control)? {
            return Ok(divisor);
        }
    }
}

/// What the sieving threads share. Their order does not matter, since every divisor leads to the
/// same primes.
struct Job<'a> {
    base: &'a FactorBase,
    coefficients: &'a Mutex<Coefficients>,
    relations: &'a Mutex<Relations>,
    wanted: usize,
    simd: Simd,
}

impl Job<'_> {
    fn gather(&self, control: &Control) -> Result<(), Stop> {
        let (mut sieve, mut found) = (Sieve::new(self.base), Vec::new());
        loop {
            let factors = lock(self.coefficients).next(self.base);
            let mut polynomial = Polynomial::first(self.base, factors, self.simd);
            loop {
                control.check()?;
                sieve.run(&polynomial, self.simd, &mut found);
                let mut relations = lock(self.relations);
                found.drain(..).for_each(|relation| relations.add(relation));
                let rows = relations.rows();
                drop(relations);
                if rows >= self.wanted {
                    return Ok(());
                }
                control.report("sieving", Some(rows as f64 / self.wanted as f64));
                if !polynomial.advance(self.base, self.simd) {
                    break;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tier_splits_with_the_sizes_of_long_numbers() {
        let primes = [59_649_589_127_497_217u128, 5_704_689_200_685_129_054_721].map(Integer::from);
        let n = &primes[0] * &primes[1];
        // Primes past the block and past the interval, and two large primes.
        let wide = Sizes { primes: 4800, blocks: 2, large_ratio: 2, pair_bits: 0 };
        let paired = Sizes { primes: 256, blocks: 1, large_ratio: 60, pair_bits: 32 };
        for (simd, sizes) in Simd::available().into_iter().flat_map(|s| [(s, wide), (s, paired)]) {
            assert!(primes.contains(&split(&n, sizes, simd, &Options::new()).unwrap()));
        }
    }
}
