use reseau_rings::{Integer, IntegerExt, Random, Result};

use super::bases::root_of_one;
use crate::{Options, factor, is_prime};

/// Each base splits a Carmichael number with odds of at least a half.
const ROUNDS: usize = 24;

/// Whether `n` is composite, and yet aⁿ⁻¹ ≡ 1 for every a coprime to it.
///
/// # Cost
/// A few modular powers. They refute most numbers, and split the others, so that Korselt's
/// criterion needs little factoring.
///
/// # Errors
/// As for [`is_prime`].
pub fn is_carmichael(n: &Integer, options: &Options) -> Result<bool> {
    if *n <= Integer::ONE || !n.bit(0) || is_prime(n, &options.control)?.prime {
        return Ok(false);
    }
    let (mut random, mut options) = (Random::new(options.seed), options.clone());
    for _ in 0..ROUNDS {
        let base = random.below(n);
        let common = base.gcd(n);
        options.factors.push(match root_of_one(n, &base, &options.control)? {
            Some(root) => root - Integer::ONE,
            None if common == Integer::ONE => return Ok(false),
            None => common,
        });
    }
    let divides = |p: &Integer| (n - Integer::ONE).modulo(&(p - Integer::ONE)).is_zero();
    Ok(factor(n, &options)?.complete()?.iter().all(|(p, exponent)| *exponent == 1 && divides(p)))
}
