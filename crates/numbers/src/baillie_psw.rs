//! The Baillie-PSW test: a strong test to base 2, then a strong Lucas test.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::small_primes::remainder;

const TRIAL_DIVISORS: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` passes the Baillie-PSW test.
///
/// Every prime passes. No composite below 2^64 does, and no larger one is known to. Numbers
/// below 2 fail.
///
/// # Cost
/// One modular product for each bit of `n` to reject most composites, and about four to accept.
///
/// # Errors
/// The [`Stop`], if `control` ends the work.
///
/// # Example
/// ```
/// use reseau_numbers::is_probable_prime;
/// use reseau_rings::Control;
///
/// assert_eq!(is_probable_prime(&i128::MAX.into(), &Control::new()), Ok(true));
/// ```
pub fn is_probable_prime(n: &Integer, control: &Control) -> Result<bool, Stop> {
    if *n <= Integer::ONE {
        return Ok(false);
    }
    if let Some(&divisor) = TRIAL_DIVISORS.iter().find(|&&p| remainder(n, p) == 0) {
        return Ok(*n == divisor.into());
    }
    Ok(passes_base_two(n, control)? && passes_lucas(n, control)?)
}

/// With n − 1 = odd·2^s: whether 2^odd is 1, or one of it and its next s − 1 squares is −1.
fn passes_base_two(n: &Integer, control: &Control) -> Result<bool, Stop> {
    let minus_one = n - Integer::ONE;
    let (odd, twos) = split_twos(&minus_one);
    let mut power = Integer::ONE;
    for bit in bits_from_top(&odd) {
        control.check()?;
        power = modulo(power.pow(2).times_power_of_two(bit.into()), n);
    }
    if power == Integer::ONE {
        return Ok(true);
    }
    for _ in 0..twos {
        control.check()?;
        if power == minus_one {
            return Ok(true);
        }
        power = modulo(power.pow(2), n);
    }
    Ok(false)
}

/// With n + 1 = odd·2^s and Selfridge's parameters P = 1, Q = (1 − D)/4: whether U(odd) is 0,
/// or V(odd·2^r) is for some r < s.
fn passes_lucas(n: &Integer, control: &Control) -> Result<bool, Stop> {
    let Some(discriminant) = selfridge_discriminant(n) else { return Ok(false) };
    let q = Integer::from((1 - discriminant) / 4);
    let (odd, twos) = split_twos(&(n + Integer::ONE));
    let doubled = |v: &Integer, q_power: &Integer| modulo(v.pow(2) - q_power - q_power, n);

    // V(k), V(k + 1) and Q^k, as k takes on the bits of `odd`.
    let (mut v, mut next, mut q_power) = (Integer::from(2), Integer::ONE, Integer::ONE);
    for bit in bits_from_top(&odd) {
        control.check()?;
        let middle = modulo(&v * &next - &q_power, n);
        let factor = if bit { &q_power * &q } else { q_power.clone() };
        (v, next) =
            if bit { (middle, doubled(&next, &factor)) } else { (doubled(&v, &factor), middle) };
        q_power = modulo(q_power * factor, n);
    }
    // D·U(k) = 2·V(k + 1) − V(k), and D is a unit.
    if modulo(&next + &next - &v, n).is_zero() {
        return Ok(true);
    }
    for _ in 0..twos {
        control.check()?;
        if v.is_zero() {
            return Ok(true);
        }
        v = doubled(&v, &q_power);
        q_power = modulo(q_power.pow(2), n);
    }
    Ok(false)
}

/// The first D of 5, −7, 9, −11, … with Jacobi symbol (D/n) = −1. A square has none.
fn selfridge_discriminant(n: &Integer) -> Option<i64> {
    if n.sqrt_floor().pow(2) == *n {
        return None;
    }
    // Each D is 1 mod 4, so reciprocity gives (D/n) = (n/|D|).
    let size = (5..).step_by(2).find(|&size| jacobi(remainder(n, size), size) == -1)? as i64;
    Some(if size % 4 == 1 { size } else { -size })
}

/// The Jacobi symbol (a/n), for odd n.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

fn modulo(mut value: Integer, modulus: &Integer) -> Integer {
    let quotient = value.div_floor(modulus);
    value.sub_product(&quotient, modulus);
    value
}

/// The odd part of a positive number, and its exponent of 2.
fn split_twos(n: &Integer) -> (Integer, u64) {
    let twos = n.trailing_zeros().unwrap_or(0);
    (n.times_power_of_two(-(twos as i64)), twos)
}

fn bits_from_top(n: &Integer) -> impl Iterator<Item = bool> {
    (0..n.bits()).rev().map(|i| n.limbs()[(i / 64) as usize] >> (i % 64) & 1 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_trial_division(n: i64) -> bool {
        n > 1 && (2..=n.isqrt()).all(|divisor| n % divisor != 0)
    }

    fn passes(n: impl Into<Integer>) -> bool {
        is_probable_prime(&n.into(), &Control::new()).unwrap()
    }

    #[test]
    fn agrees_with_trial_division() {
        for n in (-5..30_000).chain((1 << 32) - 500..(1 << 32) + 500) {
            assert_eq!(passes(n), by_trial_division(n), "{n}");
        }
    }

    #[test]
    fn each_half_has_its_known_pseudoprimes() {
        let fooled = |test: fn(&Integer, &Control) -> Result<bool, Stop>| {
            let composites = (3..17_000).step_by(2).filter(|&n| !by_trial_division(n));
            composites.filter(|&n| test(&n.into(), &Control::new()).unwrap()).collect::<Vec<_>>()
        };
        assert_eq!(fooled(passes_base_two), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(fooled(passes_lucas), [5459, 5777, 10877, 16109]);
    }

    #[test]
    fn rejects_squares_that_pass_base_two() {
        assert!(!passes(1093 * 1093) && !passes(3511 * 3511));
    }

    #[test]
    fn finds_the_mersenne_primes() {
        // For prime p, every composite 2^p − 1 passes the test to base 2.
        let mersenne = |p| Integer::ONE.times_power_of_two(p) - Integer::ONE;
        let exponents: Vec<_> = (0..620).filter(|&p| passes(mersenne(p))).collect();
        assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
    }
}
