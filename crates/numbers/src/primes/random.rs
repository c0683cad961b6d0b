use reseau_rings::{Control, Error, Integer, IntegerExt, Random, Result};

use super::is_probable_prime;
use super::sieve::{divisors_worth_sieving, unsieved_offsets};

/// A probable prime of exactly `bits` bits: the first after a random odd number.
///
/// Primes after long gaps are favoured, and [`Random`] is predictable: this is not for keys.
///
/// # Cost
/// A sieve leaves about `bits / 30` candidates for [`is_probable_prime`].
///
/// # Errors
/// [`Error::Invalid`] if `bits` is below 2; [`Error::Stopped`] if `control` ends the work.
pub fn random_prime(bits: u64, random: &mut Random, control: &Control) -> Result<Integer> {
    if bits < 2 {
        return Err(Error::Invalid(format!("a prime has at least 2 bits, not {bits}")));
    }
    let divisors = divisors_worth_sieving(bits);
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
            let primes = crate::primes::sieved_primes(3, 1 << bits).map(Integer::from);
            assert_eq!(drawn, primes.filter(|p| p.bits() == bits).collect());
        }
    }

    #[test]
    fn refuses_and_stops() {
        let (mut random, control) = (Random::new(0), Control::new());
        assert!(matches!(random_prime(1, &mut random, &control), Err(Error::Invalid(_))));
        control.cancel();
        assert_eq!(random_prime(4000, &mut random, &control), Err(Stop::Cancelled.into()));
    }
}
