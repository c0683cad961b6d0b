//! Primes under 2^64.

use reseau_kernels::word::Modulus;

pub(super) const FIRST_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
/// No composite under 2^32 is a strong probable prime to all of these (Jaeschke).
const HALF_WORD_BASES: &[u64] = &[2, 7, 61];
/// Nor one under 2^64 to all of these (Sinclair).
const WORD_BASES: &[u64] = &[2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022];

/// Whether `n` is prime, with certainty.
pub fn is_word_prime(n: u64) -> bool {
    if let Some(&divisor) = FIRST_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == divisor;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    let bases = if n >> 32 == 0 { HALF_WORD_BASES } else { WORD_BASES };
    bases.iter().all(|&base| {
        let power = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(power), |&x| Some(modulus.mul(x, x)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes from `start` on, `start` included, ascending to the last one under 2^64.
pub fn word_primes_from(start: u64) -> impl Iterator<Item = u64> + Clone {
    (start..=u64::MAX).filter(|&n| is_word_prime(n))
}

/// The primes under `bound`, descending to 2.
pub fn word_primes_below(bound: u64) -> impl Iterator<Item = u64> + Clone {
    (0..bound).rev().filter(|&n| is_word_prime(n))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primes::sieved_primes;

    #[test]
    fn agrees_with_the_sieve() {
        for (low, high) in [(0, 200_000), ((1 << 32) - 70_000, (1 << 32) + 70_001), (9, 9), (2, 2)]
        {
            let tested = word_primes_from(low).take_while(|&p| p <= high);
            assert!(tested.eq(sieved_primes(low, high)), "{low}");
        }
    }

    #[test]
    fn both_ends_and_strong_pseudoprimes() {
        assert!(word_primes_from(u64::MAX - 60).eq([u64::MAX - 58]));
        assert!(word_primes_below(11).eq([7, 5, 3, 2]));
        for n in [3_215_031_751, 4_759_123_141, 341_550_071_728_321, 3_825_123_056_546_413_051] {
            assert!(!is_word_prime(n));
        }
    }
}
