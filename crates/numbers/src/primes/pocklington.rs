//! Proofs from a factored part F of n − 1: Pocklington's for F > √n, and that of Brillhart, Lehmer
//! and Selfridge for F > ∛n.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use super::{Primality, PrimalityTest, Witness, is_probable_prime, prove_prime};
use crate::factor::trial_division;
use crate::integers::{exact_sqrt, pow_mod, powers_without_each, prime_powers, product, remove};
use crate::{Options, factor};

const TEST: PrimalityTest = PrimalityTest::Pocklington;
/// n − 1 is searched for primes up to this times its length.
const TRIAL_RATIO: u64 = 32;

/// The verdict, if small primes, known factors and a prime rest make up enough of n − 1.
pub(super) fn if_easy(n: &Integer, options: &Options) -> Result<Option<Primality>> {
    let (mut rest, mut factors) = (n - Integer::ONE, Vec::new());
    trial_division(&mut rest, TRIAL_RATIO * n.bits(), &mut factors, &options.control)?;
    // Zero stands for the whole rest.
    for known in options.factors.iter().chain([&Integer::ZERO]) {
        let p = known.gcd(&rest);
        if !is_enough(n, &factors) && is_probable_prime(&p, &options.control)? {
            factors.push((p.clone(), remove(&mut rest, &p)));
        }
    }
    if is_enough(n, &factors) { decide(n, factors, options) } else { Ok(None) }
}

/// The verdict, however long n − 1 takes to factor.
pub(super) fn by_factoring(n: &Integer, options: &Options) -> Result<Primality> {
    let verdict = super::is_prime(n, &options.control)?;
    if !verdict.prime {
        return Ok(verdict);
    }
    let verdict = match if_easy(n, options)? {
        None => decide(n, factor(&(n - Integer::ONE), options)?.complete()?, options)?,
        easy => easy,
    };
    verdict.map_or_else(|| super::apr_cl::apr_cl(n, &options.control), Ok)
}

fn is_enough(n: &Integer, factors: &[(Integer, u64)]) -> bool {
    product(&prime_powers(factors)).pow(3) >= *n
}

/// `None` if one of the probable primes in `factors` turns out composite.
fn decide(
    n: &Integer,
    factors: Vec<(Integer, u64)>,
    options: &Options,
) -> Result<Option<Primality>> {
    for (p, _) in factors.iter().filter(|(p, _)| p.bits() > 64) {
        if !prove_prime(p, options)?.prime {
            return Ok(None);
        }
    }
    let part = product(&prime_powers(&factors));
    let primes = factors.into_iter().map(|(p, _)| p).collect();
    let witness = find_witness(n, primes, &options.control)?.or_else(|| two_factors(n, &part));
    Ok(Some(Primality::settled(TEST, witness)))
}

/// Finds for each of these primes q a base of order dividing n − 1 but, modulo each prime of n,
/// not (n − 1)/q. Every prime of n is then 1 modulo F.
fn find_witness(
    n: &Integer,
    mut primes: Vec<Integer>,
    control: &Control,
) -> Result<Option<Witness>> {
    if let Some(root) = exact_sqrt(n) {
        return Ok(Some(Witness::Divisor(root)));
    }
    let mut base = Integer::ONE;
    while !primes.is_empty() {
        control.report("proving from n - 1", None);
        base += Integer::ONE;
        // A square cannot serve q = 2, which goes first.
        if base.kronecker(n) == 1 && !primes[0].bit(0) {
            continue;
        }
        let start = pow_mod(&base, &(n - Integer::ONE).div_exact(&product(&primes)), n, control)?;
        let powers = powers_without_each(&start, &primes, n, control)?;
        if pow_mod(&powers[0], &primes[0], n, control)? != Integer::ONE {
            return Ok(Some(Witness::Base(base)));
        }
        let mut open = Vec::new();
        for (q, power) in primes.into_iter().zip(powers) {
            control.check()?;
            match (power - Integer::ONE).gcd(n) {
                common if common == *n => open.push(q),
                common if common != Integer::ONE => return Ok(Some(Witness::Divisor(common))),
                _ => {}
            }
        }
        primes = open;
    }
    Ok(None)
}

/// With F ≥ ∛n, a composite n is (aF + 1)(bF + 1), and its digits in base F are a + b and ab.
fn two_factors(n: &Integer, part: &Integer) -> Option<Witness> {
    let (product, sum) = (n - Integer::ONE).div_exact(part).div_rem_euclid(part);
    let gap =
        exact_sqrt(&(sum.pow(2) - product.times_power_of_two(2))).filter(|_| !product.is_zero())?;
    Some(Witness::Divisor((sum - gap).times_power_of_two(-1) * part + Integer::ONE))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decides_composites_too_from_the_least_part_that_is_enough() {
        for n in (5..12_000u64).step_by(2).map(Integer::from) {
            let mut factors = factor(&(&n - Integer::ONE), &Options::new()).unwrap().factors;
            while is_enough(&n, &factors[..factors.len() - 1]) {
                factors.pop();
            }
            let verdict = decide(&n, factors, &Options::new()).unwrap().unwrap();
            assert_eq!(Ok(verdict.prime), is_probable_prime(&n, &Control::new()), "{n}");
        }
        let found = two_factors(&(101 * 301).into(), &100.into());
        assert_eq!(found, Some(Witness::Divisor(101.into())));
    }
}
