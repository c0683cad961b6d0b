//! Small operations on integers that many methods share.

use reseau_kernels::word::Modulus;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

/// A power whose exponent's bits times the squared bits of its modulus stay under this takes
/// about a tenth of a second, and is not interrupted.
const UNWATCHED_POWER_COST: u128 = 1 << 38;

/// `|n| mod modulus`.
#[inline]
pub(crate) fn remainder(n: &Integer, modulus: u64) -> u64 {
    match *n.limbs() {
        [word] => word % modulus,
        _ => Modulus::new(modulus).reduce_limbs(n.limbs()),
    }
}

/// The odd part of a non-zero number, and its exponent of 2.
pub(crate) fn split_twos(n: &Integer) -> (Integer, u64) {
    let twos = n.trailing_zeros().unwrap_or(0);
    (n.times_power_of_two(-(twos as i64)), twos)
}

pub(crate) fn bits_from_top(n: &Integer) -> impl Iterator<Item = bool> {
    (0..n.bits()).rev().map(|i| n.bit(i))
}

/// The square root, if `n` is a square.
pub(crate) fn exact_sqrt(n: &Integer) -> Option<Integer> {
    Some(n.sqrt_floor()).filter(|root| root.pow(2) == *n)
}

/// Divides the highest power of `divisor` out of `n`, and gives its exponent. `n` must not be
/// zero, and |`divisor`| must exceed 1.
pub(crate) fn remove(n: &mut Integer, divisor: &Integer) -> u64 {
    let (quotient, rest) = n.div_rem_euclid(divisor);
    if !rest.is_zero() {
        return 0;
    }
    *n = quotient;
    let pairs = if 2 * divisor.bits() - 1 <= n.bits() { remove(n, &divisor.pow(2)) } else { 0 };
    let (quotient, rest) = n.div_rem_euclid(divisor);
    if rest.is_zero() {
        *n = quotient;
    }
    1 + 2 * pairs + u64::from(rest.is_zero())
}

/// The product, by a balanced tree.
pub(crate) fn product(factors: &[Integer]) -> Integer {
    match factors {
        [] => Integer::ONE,
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            product(left) * product(right)
        }
    }
}

/// 1/a modulo n, or else gcd(a, n).
pub(crate) fn inverse_mod(a: &Integer, n: &Integer) -> Result<Integer, Integer> {
    let (gcd, inverse, _) = a.modulo(n).extended_gcd(n);
    if gcd == Integer::ONE { Ok(inverse.modulo(n)) } else { Err(gcd) }
}

/// `base` to the power |`exponent`| modulo n.
pub(crate) fn pow_mod(
    base: &Integer,
    exponent: &Integer,
    n: &Integer,
    control: &Control,
) -> Result<Integer, Stop> {
    control.check()?;
    if u128::from(n.bits().max(512)).pow(2) * u128::from(exponent.bits()) <= UNWATCHED_POWER_COST {
        return Ok(base.pow_mod(exponent, n));
    }
    watched_pow_mod(&base.modulo(n), exponent, n, control)
}

fn watched_pow_mod(
    base: &Integer,
    exponent: &Integer,
    n: &Integer,
    control: &Control,
) -> Result<Integer, Stop> {
    bits_from_top(exponent).try_fold(Integer::ONE.modulo(n), |power, bit| {
        control.check()?;
        let square = power.pow(2).modulo(n);
        Ok(if bit { (square * base).modulo(n) } else { square })
    })
}

/// For each of the `parts`, `base` to the product of all the others, modulo n.
pub(crate) fn powers_without_each(
    base: &Integer,
    parts: &[Integer],
    n: &Integer,
    control: &Control,
) -> Result<Vec<Integer>, Stop> {
    if parts.len() <= 1 {
        return Ok(vec![base.modulo(n); parts.len()]);
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    let half = |kept, others| {
        powers_without_each(&pow_mod(base, &product(others), n, control)?, kept, n, control)
    };
    Ok([half(left, right)?, half(right, left)?].concat())
}

/// The powers that a factorisation lists.
pub(crate) fn prime_powers(factors: &[(Integer, u64)]) -> Vec<Integer> {
    factors.iter().map(|(p, exponent)| p.pow(*exponent)).collect()
}

/// The greatest divisor of the positive number n that has only primes of `a`, and the least t for
/// which it divides aᵗ.
pub(crate) fn shared_part(
    n: &Integer,
    a: &Integer,
    control: &Control,
) -> Result<(Integer, u64), Stop> {
    let common = a.gcd(n);
    let part = pow_mod(&common, &n.bits().into(), n, control)?.gcd(n);
    let (mut low, mut high) = (0, part.bits());
    while low < high {
        let middle = (low + high) / 2;
        if pow_mod(&common, &middle.into(), &part, control)?.is_zero() {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    Ok((part, low))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removes_every_power() {
        for (divisor, exponent) in
            [2, -3, 4, 10].into_iter().flat_map(|d| (0..40).map(move |e| (d, e)))
        {
            for cofactor in [1, -7].map(Integer::from) {
                let mut n = Integer::from(divisor).pow(exponent) * &cofactor;
                assert_eq!((remove(&mut n, &divisor.into()), n), (exponent, cofactor));
            }
        }
    }

    #[test]
    fn both_powers_agree() {
        for (exponent, n) in [(0i64, 1), (0, 9), (77, 1), (77, 1000), (1 << 40, i64::MAX)] {
            let (base, exponent, n) = (Integer::from(-5), exponent.into(), n.into());
            let watched = watched_pow_mod(&base, &exponent, &n, &Control::new());
            assert_eq!(watched, pow_mod(&base, &exponent, &n, &Control::new()));
        }
    }
}
