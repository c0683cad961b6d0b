use reseau_rings::{Control, Error, Integer, IntegerExt, Random, Result};

use crate::is_probable_prime;
use crate::small_primes::{odd_primes_below, remainder};

/// Past this, building the sieve takes longer than the tests that it saves.
const LARGEST_SIEVE_BOUND: u64 = 1 << 22;

/// A probable prime of exactly `bits` bits: the first after a random odd number.
///
/// Primes after long gaps are favoured, and [`Random`] is predictable: this is not for keys.
///
/// # Cost
/// A sieve leaves about `bits / 30` candidates for [`is_probable_prime`].
///
/// # Errors
/// [`Error::Invalid`] if `bits` is below 2; [`Error::Stopped`] if `control` ends the work.
///
/// # Example
/// ```
/// use reseau_numbers::random_prime;
/// use reseau_rings::{Control, Random};
///
/// assert_eq!(random_prime(100, &mut Random::new(0), &Control::new())?.bits(), 100);
/// # Ok::<(), reseau_rings::Error>(())
/// ```
pub fn random_prime(bits: u64, random: &mut Random, control: &Control) -> Result<Integer> {
    if bits < 2 {
        return Err(Error::Invalid(format!("a prime has at least 2 bits, not {bits}")));
    }
    // The divisors stay below 2^(bits − 1), so none strikes itself out.
    let divisors =
        odd_primes_below((bits.saturating_mul(bits) / 8).min(LARGEST_SIEVE_BOUND) as usize);
    let least = Integer::ONE.times_power_of_two(bits as i64 - 1) + Integer::ONE;
    loop {
        let start = &least + random.bits(bits - 2).times_power_of_two(1);
        for offset in unsieved_offsets(&start, bits as usize, &divisors) {
            let candidate = &start + Integer::from(offset);
            if candidate.bits() == bits && is_probable_prime(&candidate, control)? {
                return Ok(candidate);
            }
        }
    }
}

/// Those of the first `count` even offsets that take `start` to a multiple of no divisor.
fn unsieved_offsets(start: &Integer, count: usize, odd_divisors: &[u64]) -> Vec<usize> {
    let mut struck = vec![false; count];
    for &p in odd_divisors {
        let gap = (p - remainder(start, p)) % p;
        let even_gap = gap + gap % 2 * p;
        (even_gap as usize / 2..count).step_by(p as usize).for_each(|i| struck[i] = true);
    }
    (0..count).filter(|&i| !struck[i]).map(|i| 2 * i).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use reseau_rings::Stop;

    use super::*;

    #[test]
    fn reaches_every_short_odd_prime_and_nothing_else() {
        let mut random = Random::new(1);
        for bits in 2..=8 {
            let mut draw = || random_prime(bits, &mut random, &Control::new()).unwrap();
            let drawn: BTreeSet<_> = (0..600).map(|_| draw()).collect();
            let primes = odd_primes_below(1 << bits).into_iter().map(Integer::from);
            assert_eq!(drawn, primes.filter(|p| p.bits() == bits).collect());
        }
    }

    #[test]
    fn the_sieve_strikes_exactly_the_multiples() {
        let (start, divisors) = ((1u128 << 100) + 1, odd_primes_below(50));
        let coprime =
            |&i: &usize| divisors.iter().all(|&p| !(start + i as u128).is_multiple_of(p.into()));
        let wanted: Vec<_> = (0..600).step_by(2).filter(coprime).collect();
        assert_eq!(unsieved_offsets(&start.into(), 300, &divisors), wanted);
    }

    #[test]
    fn refuses_and_stops() {
        let (mut random, control) = (Random::new(0), Control::new());
        assert!(matches!(random_prime(1, &mut random, &control), Err(Error::Invalid(_))));
        control.cancel();
        assert_eq!(random_prime(4000, &mut random, &control), Err(Stop::Cancelled.into()));
    }
}
