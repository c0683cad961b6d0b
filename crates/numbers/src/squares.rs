//! Sums of squares.

use reseau_rings::{
    Control, ControlExt, Error, Gaussian, GaussianIntegers, Integer, IntegerExt, Result, Ring,
};

use crate::factor::trial_division;
use crate::half_gcd::Remainders;
use crate::integers::{exact_sqrt, remainder, split_twos};
use crate::options::check_length;
use crate::primes::check_prime;
use crate::residues::sqrt_mod_prime;
use crate::{Options, factor, is_probable_prime};

/// The x ≥ 0 and y > 0 with x² + d·y² = p for a prime p, if there are any. For d = 1, x ≥ y.
///
/// There are just if p splits into factors in Z\[√−d\], as (x + y√−d)(x − y√−d).
///
/// # Cost
/// A square root modulo p, and a half-gcd.
///
/// # Errors
/// [`Error::Invalid`] unless d is positive and p is prime; else as for [`is_prime`](crate::is_prime).
pub fn cornacchia(d: &Integer, p: &Integer, control: &Control) -> Result<Option<[Integer; 2]>> {
    if *d <= Integer::ZERO {
        return Err(Error::Invalid("d must be positive in x^2 + d*y^2".into()));
    }
    check_prime(p, control)?;
    represent_prime(d, p, control)
}

fn represent_prime(d: &Integer, p: &Integer, control: &Control) -> Result<Option<[Integer; 2]>> {
    let Some(root) = sqrt_mod_prime(&-d, p, control)? else { return Ok(None) };
    let mut euclid = Remainders::new(p.clone(), root);
    euclid.advance_to(&p.sqrt_floor(), &mut Vec::new(), control)?;
    let [_, x] = euclid.pair;
    let (square, rest) = (p - x.pow(2)).div_rem_euclid(d);
    Ok(exact_sqrt(&square).filter(|_| rest.is_zero()).map(|y| [x, y]))
}

/// A Gaussian integer of the first quadrant whose norm is the prime p, unless p ≡ 3 mod 4.
pub(crate) fn gaussian_prime_above(p: &Integer, control: &Control) -> Result<Option<Gaussian>> {
    Ok(represent_prime(&Integer::ONE, p, control)?.map(|[x, y]| Gaussian::new(x, y)))
}

/// Two numbers, ascending from 0, whose squares sum to `n`, if there are any.
///
/// # Cost
/// Factoring `n`.
///
/// # Errors
/// [`Error::Limit`] past 2^22 bits; [`Error::Stopped`] if the work is stopped.
pub fn two_squares(n: &Integer, options: &Options) -> Result<Option<[Integer; 2]>> {
    check_length(n)?;
    if let Some(root) = exact_sqrt(n) {
        return Ok(Some([Integer::ZERO, root]));
    }
    if n.is_negative() || remainder(&split_twos(n).0, 4) == 3 {
        return Ok(None);
    }
    from_factors(&factor(n, options)?.complete()?, &options.control)
}

fn from_factors(factors: &[(Integer, u64)], control: &Control) -> Result<Option<[Integer; 2]>> {
    if rules_out_two(factors) {
        return Ok(None);
    }
    let mut z = GaussianIntegers.one();
    for (p, exponent) in factors {
        control.check()?;
        z = z * p.pow(exponent / 2).into();
        if exponent % 2 == 1
            && let Some(prime) = gaussian_prime_above(p, control)?
        {
            z = z * prime;
        }
    }
    Ok(Some(ascending([z.re.abs(), z.im.abs()])))
}

fn rules_out_two(factors: &[(Integer, u64)]) -> bool {
    factors.iter().any(|(p, exponent)| exponent % 2 == 1 && remainder(p, 4) == 3)
}

/// Three numbers, ascending from 0, whose squares sum to `n`, unless `n` is negative or of the
/// form 4ᵏ(8m + 7).
///
/// # Cost
/// No factoring: a search for a prime of half the length of `n`, among the numbers n − x².
///
/// # Errors
/// As for [`two_squares`].
pub fn three_squares(n: &Integer, control: &Control) -> Result<Option<[Integer; 3]>> {
    check_length(n)?;
    let (core, twos) = split_fours(n);
    if n.is_negative() || remainder(&core, 8) == 7 {
        return Ok(None);
    }
    let mut x = core.sqrt_floor();
    while !x.is_negative() {
        control.check()?;
        control.report("looking for a prime", None);
        if let Some([y, z]) = easy_two_squares(&core - x.pow(2), control)? {
            return Ok(Some(ascending([x, y, z].map(|term| term.times_power_of_two(twos)))));
        }
        x -= Integer::ONE;
    }
    Ok(None)
}

/// Four numbers, ascending from 0, whose squares sum to `n`, unless `n` is negative.
///
/// # Cost
/// That of [`three_squares`].
///
/// # Errors
/// As for [`two_squares`].
pub fn four_squares(n: &Integer, control: &Control) -> Result<Option<[Integer; 4]>> {
    let (core, twos) = split_fours(n);
    let first = Integer::from(u8::from(remainder(&core, 8) == 7)).times_power_of_two(twos);
    let rest = three_squares(&(n - first.pow(2)), control)?;
    Ok(rest.map(|[x, y, z]| ascending([first, x, y, z])))
}

/// As [`two_squares`], but it gives up on a number that is hard to factor.
fn easy_two_squares(mut n: Integer, control: &Control) -> Result<Option<[Integer; 2]>> {
    const TRIAL_RATIO: u64 = 8;
    if n.bits() <= 64 {
        return two_squares(&n, &Options::new());
    }
    if remainder(&split_twos(&n).0, 4) == 3 {
        return Ok(None);
    }
    let (mut factors, bound) = (Vec::new(), TRIAL_RATIO * n.bits());
    trial_division(&mut n, bound, &mut factors, control)?;
    if rules_out_two(&factors) || !is_probable_prime(&n, control)? {
        return Ok(None);
    }
    factors.push((n, 1));
    from_factors(&factors, control)
}

/// m and k with n = 4ᵏ·m, where 4 does not divide m unless it is 0.
fn split_fours(n: &Integer) -> (Integer, i64) {
    let k = n.trailing_zeros().unwrap_or(0) as i64 / 2;
    (n.times_power_of_two(-2 * k), k)
}

fn ascending<const N: usize>(mut terms: [Integer; N]) -> [Integer; N] {
    terms.sort();
    terms
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    fn sums_to<const N: usize>(terms: Result<Option<[Integer; N]>>, n: &Integer) -> bool {
        terms
            .unwrap()
            .inspect(|terms| {
                assert!(terms.is_sorted() && !terms[0].is_negative());
                assert_eq!(terms.iter().fold(Integer::ZERO, |sum, term| sum + term.pow(2)), *n);
            })
            .is_some()
    }

    fn exists(n: i64, count: u32) -> bool {
        n == 0 || n > 0 && count > 0 && (1..=n.isqrt()).rev().any(|x| exists(n - x * x, count - 1))
    }

    #[test]
    fn agree_with_brute_force() {
        let control = &Control::new();
        for small in -9..1500 {
            let n = &small.into();
            assert_eq!(sums_to(two_squares(n, &Options::new()), n), exists(small, 2));
            assert_eq!(sums_to(three_squares(n, control), n), exists(small, 3));
            assert_eq!(sums_to(four_squares(n, control), n), small >= 0);
        }
    }

    #[test]
    fn long_numbers_of_every_class() {
        let (start, control) = (Random::new(0).bits(400).times_power_of_two(7), &Control::new());
        for residue in 1..32 {
            let n = &(&start + Integer::from(residue));
            assert_eq!(sums_to(three_squares(n, control), n), residue % 8 != 7 && residue != 28);
            assert!(
                sums_to(four_squares(n, control), n)
                    && sums_to(three_squares(&n.pow(2), control), &n.pow(2))
            );
        }
    }

    #[test]
    fn cornacchia_agrees_with_brute_force() {
        for (d, p) in (0..40u64).flat_map(|d| (0..300u64).map(move |p| (d, p))) {
            let mut pairs = (1..18).flat_map(|y| (0..18).map(move |x| [x, y]));
            let wanted =
                pairs.find(|[x, y]| x * x + d * y * y == p).map(|pair| pair.map(Integer::from));
            let is_valid = d > 0 && crate::is_word_prime(p);
            assert_eq!(
                cornacchia(&d.into(), &p.into(), &Control::new()).ok(),
                is_valid.then_some(wanted)
            );
        }
    }
}
