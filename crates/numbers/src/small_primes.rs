//! Word-sized primes, and remainders by them.

use reseau_rings::{Integer, IntegerExt};

/// The odd primes below `bound`, by the sieve of Eratosthenes.
pub(crate) fn odd_primes_below(bound: usize) -> Vec<u64> {
    let mut composite = vec![false; bound];
    let mut primes = Vec::new();
    for p in (3..bound).step_by(2) {
        if !composite[p] {
            primes.push(p as u64);
            (p.saturating_mul(p)..bound).step_by(2 * p).for_each(|i| composite[i] = true);
        }
    }
    primes
}

/// `|n| mod modulus`.
pub(crate) fn remainder(n: &Integer, modulus: u64) -> u64 {
    n.limbs().iter().rev().fold(0, |high, &limb| {
        ((u128::from(high) << 64 | u128::from(limb)) % u128::from(modulus)) as u64
    })
}
