//! The choice of leading coefficients.

use std::collections::HashSet;

use reseau_rings::{IntegerExt, Random};

use super::base::FactorBase;

/// Smaller primes in a give more polynomials, but are missed more in the sieve.
const PREFERRED_PRIME: u32 = 2000;
/// How many primes on each side of the ideal one are drawn from at first.
const FIRST_REACH: usize = 24;

/// Draws products a of primes of the base, all different, near the size that keeps g smallest.
pub(super) struct Coefficients {
    /// The base-2 logarithm of that size.
    target: f64,
    count: usize,
    reach: usize,
    used: HashSet<Vec<usize>>,
    random: Random,
}

impl Coefficients {
    pub fn new(base: &FactorBase, seed: u64) -> Self {
        let target = (base.kn.log2() + 1.0) / 2.0 - (base.interval() as f64).log2();
        let preferred = PREFERRED_PRIME.min(base.primes[base.primes.len() / 2]);
        let count = (target / f64::from(preferred).log2()).ceil() as usize;
        Self { target, count, reach: FIRST_REACH, used: HashSet::new(), random: Random::new(seed) }
    }

    /// The indices of the primes of the next a, ascending.
    pub fn next(&mut self, base: &FactorBase) -> Vec<usize> {
        let size = base.primes.len();
        let nearest =
            |log: f64| base.primes.partition_point(|&p| f64::from(p) < log.exp2()).min(size - 1);
        loop {
            let centre = nearest(self.target / self.count as f64);
            let (low, high) =
                (centre.saturating_sub(self.reach).max(centre / 2), size.min(centre + self.reach));
            let mut factors: Vec<usize> =
                (1..self.count).map(|_| low + self.random.index(high - low)).collect();
            let so_far: f64 = factors.iter().map(|&i| f64::from(base.primes[i]).log2()).sum();
            factors.push(nearest(self.target - so_far));
            factors.sort_unstable();
            if !factors.is_sorted_by(|i, j| i < j) || factors.iter().any(|&i| base.roots[i] == 0) {
                continue;
            }
            if self.used.insert(factors.clone()) {
                return factors;
            }
            self.reach += 1;
            // Repeats even across the whole base mean that this count has run out.
            if self.reach > 2 * size {
                (self.count, self.reach) = (self.count + 1, FIRST_REACH);
            }
        }
    }
}
