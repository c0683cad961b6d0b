//! The Baillie-PSW test: a strong test to base 2, then a strong Lucas test.

use reseau_rings::{Control, Integer, IntegerExt, Stop};

use super::verdict::{Primality, PrimalityTest, Witness};
use super::word::{FIRST_PRIMES, is_word_prime};
use crate::arithmetic::{Arithmetic, Chain, Lucas, with_arithmetic};
use crate::integers::{bits_from_top, exact_sqrt, remainder, split_twos};

/// Whether `n` passes the Baillie-PSW test.
///
/// Every prime passes. No composite below 2^64 does, and no larger one is known to. Numbers
/// below 2 fail.
///
/// # Cost
/// One modular product for each bit of `n` to reject most composites, and about three to accept.
///
/// # Errors
/// The [`Stop`], if `control` ends the work.
pub fn is_probable_prime(n: &Integer, control: &Control) -> Result<bool, Stop> {
    match n.to_u64() {
        Some(word) => Ok(is_word_prime(word)),
        None => Ok(!n.is_negative() && baillie_psw(n, control)?.prime),
    }
}

/// The test itself, for n ≥ 2.
pub(super) fn baillie_psw(n: &Integer, control: &Control) -> Result<Primality, Stop> {
    let (test, residue) = (PrimalityTest::BailliePsw, remainder(n, FIRST_PRIMES.iter().product()));
    if let Some(&p) = FIRST_PRIMES.iter().find(|&&p| residue.is_multiple_of(p)) {
        return Ok(Primality::settled(test, (*n != p.into()).then(|| Witness::Divisor(p.into()))));
    }
    let prime = with_arithmetic!(n, |ring| {
        if !passes_base_two(ring, control)? {
            return Ok(Primality::settled(test, Some(Witness::Base(2.into()))));
        }
        passes_lucas(ring, control)?
    });
    Ok(Primality { prime, proven: !prime || n.bits() <= 64, test, witness: None })
}

/// With n − 1 = odd·2^s: whether 2^odd is 1, or one of it and its next s − 1 squares is −1.
fn passes_base_two<A: Arithmetic>(ring: &A, control: &Control) -> Result<bool, Stop> {
    let (odd, twos) = split_twos(&(ring.modulus() - Integer::ONE));
    let (one, minus_one) = (ring.small(1), ring.small(-1));
    let mut power = one.clone();
    for (step, bit) in bits_from_top(&odd).enumerate() {
        ring.pace(step, control)?;
        power = ring.square(&power);
        if bit {
            power = ring.add(&power, &power);
        }
    }
    if power == one {
        return Ok(true);
    }
    for step in 0..twos as usize {
        ring.pace(step, control)?;
        if power == minus_one {
            return Ok(true);
        }
        power = ring.square(&power);
    }
    Ok(false)
}

/// With n + 1 = odd·2^s and Selfridge's parameters P = 1, Q = (1 − D)/4: whether U(odd) is 0,
/// or V(odd·2^r) is for some r < s.
///
/// It follows W(k) = V(2k)/Q^k, a Lucas sequence with Q = 1, which takes half the products.
fn passes_lucas<A: Arithmetic>(ring: &A, control: &Control) -> Result<bool, Stop> {
    let n = ring.modulus();
    let Some(discriminant) = selfridge_discriminant(n) else { return Ok(false) };
    let Ok(inverse) = ring.inverse(&ring.small((1 - discriminant) / 4)) else { return Ok(false) };
    let (odd, twos) = split_twos(&(n + Integer::ONE));
    let (lucas, zero, two) = (Lucas::new(ring), ring.small(0), ring.small(2));
    let first = ring.sub(&inverse, &two);
    let [low, high] = match odd.times_power_of_two(-1) {
        half if half.is_zero() => [two, first.clone()],
        half => lucas.ladder(&first, &half, control)?,
    };
    // Up to units, their difference is U(odd) and their sum V(odd).
    if low == high || ring.add(&low, &high) == zero {
        return Ok(true);
    }
    let mut w = lucas.add(&low, &high, &first);
    for step in 1..twos as usize {
        ring.pace(step, control)?;
        if w == zero {
            return Ok(true);
        }
        w = lucas.double(&w);
    }
    Ok(false)
}

/// The first D of 5, −7, 9, −11, … with Jacobi symbol (D/n) = −1. A square has none.
fn selfridge_discriminant(n: &Integer) -> Option<i64> {
    if exact_sqrt(n).is_some() {
        return None;
    }
    let mut signed = (5..).step_by(2).map(|size: i64| if size % 4 == 1 { size } else { -size });
    signed.find(|&discriminant| Integer::from(discriminant).kronecker(n) == -1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Montgomery;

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
            if n > 1 {
                assert_eq!(baillie_psw(&n.into(), &Control::new()).unwrap().prime, passes(n));
            }
        }
    }

    #[test]
    fn each_half_has_its_known_pseudoprimes() {
        let fooled = |test: fn(&Montgomery<1>, &Control) -> Result<bool, Stop>| {
            let composites = (3..17_000).step_by(2).filter(|&n| !by_trial_division(n));
            composites
                .filter(|&n| test(&Montgomery::new(&n.into()), &Control::new()).unwrap())
                .collect::<Vec<_>>()
        };
        assert_eq!(fooled(passes_base_two), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(fooled(passes_lucas), [5459, 5777, 10877, 16109]);
    }

    #[test]
    fn rejects_squares_that_pass_base_two() {
        for square in [1093 * 1093, 3511 * 3511] {
            assert_eq!(
                passes_lucas(&Montgomery::<1>::new(&square.into()), &Control::new()),
                Ok(false)
            );
        }
    }

    #[test]
    fn finds_the_mersenne_primes() {
        // For prime p, every composite 2^p − 1 passes the test to base 2.
        let mersenne = |p| Integer::ONE.times_power_of_two(p) - Integer::ONE;
        let exponents: Vec<_> = (0..620).filter(|&p| passes(mersenne(p))).collect();
        assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]);
    }
}
