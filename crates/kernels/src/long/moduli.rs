//! Small primes, and the little multi-limb arithmetic that tables of residues need.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

/// The lengths of prime in use. Even the shortest has enough primes near its top.
pub(super) const PRIME_BITS: RangeInclusive<usize> = 19..=26;
pub(super) const MOST_PRIMES: usize = 400;
/// The primes lie within this distance of 2^bits, so each has over `bits` − 1/32 bits.
const SIEVE_LENGTH: usize = 10_000;

/// The largest `MOST_PRIMES` primes under 2^`bits`.
pub(super) fn primes(bits: usize) -> &'static [u64] {
    static PRIMES: [OnceLock<Vec<u64>>; *PRIME_BITS.end() + 1] = [const { OnceLock::new() }; _];
    PRIMES[bits].get_or_init(|| {
        let (start, mut is_prime) = ((1 << bits) - SIEVE_LENGTH, vec![true; SIEVE_LENGTH]);
        for divisor in 2..=1usize << bits.div_ceil(2) {
            let first = start.next_multiple_of(divisor) - start;
            is_prime.iter_mut().skip(first).step_by(divisor).for_each(|flag| *flag = false);
        }
        let offsets = (0..SIEVE_LENGTH).rev().filter(|&offset| is_prime[offset]);
        offsets.take(MOST_PRIMES).map(|offset| (start + offset) as u64).collect()
    })
}

/// The limbs of the product of `factors`, least significant first.
pub(super) fn product(factors: &[u64]) -> Vec<u64> {
    let mut limbs = vec![1];
    for &factor in factors {
        let mut carry = 0;
        for limb in &mut limbs {
            let wide = u128::from(*limb) * u128::from(factor) + carry;
            (*limb, carry) = (wide as u64, wide >> 64);
        }
        limbs.extend((carry > 0).then_some(carry as u64));
    }
    limbs
}

/// The quotient and the remainder by a divisor under 2^32.
pub(super) fn divide(limbs: &[u64], divisor: u64) -> (Vec<u64>, u64) {
    let (mut quotient, mut rest) = (limbs.to_vec(), 0);
    for limb in quotient.iter_mut().rev() {
        let high = rest << 32 | *limb >> 32;
        let low = (high % divisor) << 32 | *limb & u64::from(u32::MAX);
        (*limb, rest) = ((high / divisor) << 32 | (low / divisor), low % divisor);
    }
    (quotient, rest)
}

/// The inverse of a unit modulo a prime under 2^32, by Fermat's little theorem.
pub(super) fn inverse(unit: u64, prime: u64) -> u64 {
    let exponent = prime - 2;
    (0..=exponent.ilog2()).rev().fold(1, |power, bit| {
        let square = power * power % prime;
        if exponent >> bit & 1 == 1 { square * unit % prime } else { square }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_has_its_primes() {
        for bits in PRIME_BITS {
            let found = primes(bits);
            assert_eq!(found.len(), MOST_PRIMES);
            assert!((found[MOST_PRIMES - 1] as f64).log2() > bits as f64 - 1.0 / 32.0);
            assert!(found.iter().all(|&p| (2..=p.isqrt()).all(|divisor| p % divisor != 0)));
        }
    }
}
