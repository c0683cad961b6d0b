use reseau_rings::{ControlExt, Integer, IntegerExt, Result};

use super::{Factors, factor_modulus, factor_units_modulo};
use crate::integers::{pow_mod, powers_without_each, prime_powers, product, remove};
use crate::options::check_modulus;
use crate::{Options, factor};

/// The least positive e with aᵉ ≡ 1 modulo n, or `None` if `a` is no unit.
///
/// # Cost
/// Factoring n, and p − 1 for each of its primes p. The latter is spared if the product of the
/// known factors is a multiple of the order.
///
/// # Errors
/// As for [`phi`](crate::phi).
pub fn order(a: &Integer, n: &Integer, options: &Options) -> Result<Option<Integer>> {
    check_modulus(n)?;
    if a.gcd(n) != Integer::ONE {
        return Ok(None);
    }
    factor_modulus(n, options)?
        .iter()
        .try_fold(Integer::ONE, |all, (p, k)| {
            Ok(all.lcm(&product(&prime_powers(&factored_order(a, p, *k, options)?))))
        })
        .map(Some)
}

/// The factors of the order of the unit `a` modulo pᵏ.
pub(super) fn factored_order(
    a: &Integer,
    p: &Integer,
    k: u64,
    options: &Options,
) -> Result<Factors> {
    let control = &options.control;
    let known = product(&options.factors).gcd(&(p - Integer::ONE));
    let multiple = if pow_mod(a, &known, p, control)? == Integer::ONE {
        factor(&known, options)?.complete()?
    } else {
        factor_units_modulo(p, 1, options)?
    };
    let powers = powers_without_each(a, &prime_powers(&multiple), p, control)?;
    let mut factors = Factors::new();
    for ((q, _), mut power) in multiple.into_iter().zip(powers) {
        let mut exponent = 0;
        while power != Integer::ONE {
            (power, exponent) = (pow_mod(&power, &q, p, control)?, exponent + 1);
        }
        factors.extend((exponent > 0).then_some((q, exponent)));
    }
    // From 1 modulo p, or modulo 4 for p = 2, each p-th power agrees with 1 in one more digit.
    let squares_first = !p.bit(0) && k > 1 && a.modulo(&4.into()).bit(1);
    let exponent = if squares_first { 2.into() } else { product(&prime_powers(&factors)) };
    let mut excess = pow_mod(a, &exponent, &p.pow(k), control)? - Integer::ONE;
    control.check()?;
    let missing = if excess.is_zero() { 0 } else { k - remove(&mut excess, p) };
    let exponent = missing + u64::from(squares_first);
    factors.extend((exponent > 0).then(|| (p.clone(), exponent)));
    Ok(factors)
}
