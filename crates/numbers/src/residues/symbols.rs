use reseau_rings::{Control, Error, Integer, IntegerExt, Result};

use crate::options::check_modulus;
use crate::primes::check_prime;

/// The Kronecker symbol (a/n), which extends the Jacobi symbol to every n.
///
/// # Cost
/// That of a gcd.
pub fn kronecker(a: &Integer, n: &Integer) -> i8 {
    a.kronecker(n)
}

/// The Jacobi symbol (a/n): the product of the Legendre symbols over the primes of n.
///
/// # Errors
/// [`Error::Invalid`] unless n is positive and odd; [`Error::Limit`] past 2^22 bits.
pub fn jacobi(a: &Integer, n: &Integer) -> Result<i8> {
    check_modulus(n)?;
    if !n.bit(0) {
        let message = "this symbol needs an odd modulus; the Kronecker symbol takes an even one";
        return Err(Error::Invalid(message.into()));
    }
    Ok(a.kronecker(n))
}

/// The Legendre symbol (a/p): 0 if p divides a, 1 if a is another square modulo p, and else −1.
///
/// # Errors
/// As for [`jacobi`] and [`is_prime`](crate::is_prime), and [`Error::Invalid`] unless p is prime.
pub fn legendre(a: &Integer, p: &Integer, control: &Control) -> Result<i8> {
    let symbol = jacobi(a, p)?;
    check_prime(p, control).map(|()| symbol)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_definition(a: i64, n: i64) -> i8 {
        match (2..n).find(|d| n % d == 0) {
            Some(d) => by_definition(a, d) * by_definition(a, n / d),
            None if n < 0 => by_definition(a, -n) * if a < 0 { -1 } else { 1 },
            None if n == 0 => (a.abs() == 1).into(),
            None if n == 1 => 1,
            None if n == 2 => [0, 1, 0, -1, 0, -1, 0, 1][a.rem_euclid(8) as usize],
            None => (0..n).filter(|x| (x * x - a) % n == 0).count() as i8 - 1,
        }
    }

    #[test]
    fn agree_with_their_definitions() {
        for (a, n) in (-40..40).flat_map(|a| (-40..60).map(move |n| (a, n))) {
            let (wanted, is_odd) = (by_definition(a, n), n > 0 && n % 2 == 1);
            let is_odd_prime = is_odd && crate::is_word_prime(n as u64);
            let (a, n) = (&a.into(), &n.into());
            assert_eq!(kronecker(a, n), wanted);
            assert_eq!(jacobi(a, n).ok(), is_odd.then_some(wanted));
            assert_eq!(legendre(a, n, &Control::new()).ok(), is_odd_prime.then_some(wanted));
        }
    }
}
