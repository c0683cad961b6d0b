//! Euclid's algorithm, once for every ring with a division.

use crate::{Control, ControlExt, Euclidean, Result};

/// A greatest common divisor of a and b, with s·a + t·b = gcd.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bezout<T> {
    /// The greatest common divisor.
    pub gcd: T,
    /// The cofactor of a.
    pub s: T,
    /// The cofactor of b.
    pub t: T,
}

impl<T> Bezout<T> {
    #[doc(hidden)]
    pub fn new(gcd: T, s: T, t: T) -> Self {
        Self { gcd, s, t }
    }
}

/// The greatest common divisor: non-negative over Z, in the first quadrant over Z\[i\], and monic
/// over K\[x\]. That of 0 and 0 is 0.
///
/// # Cost
/// Quasi-linear over Z and Z\[i\].
///
/// # Errors
/// [`Error::Stopped`](crate::Error::Stopped) if `control` ends the work.
pub fn gcd<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<R::Element> {
    Ok(normalised(ring, &ring.any_gcd(a, b, control)?))
}

/// The [`gcd`], and small cofactors that express it.
///
/// # Errors
/// As for [`gcd`].
pub fn bezout<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<Bezout<R::Element>> {
    let Bezout { gcd, s, t } = ring.any_bezout(a, b, control)?;
    let unit = ring.normalising_unit(&gcd);
    Ok(Bezout::new(ring.mul(&unit, &gcd), ring.mul(&unit, &s), ring.mul(&unit, &t)))
}

/// The least common multiple, normalised as the [`gcd`] is. It is 0 if `a` or `b` is.
///
/// # Errors
/// As for [`gcd`].
pub fn lcm<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<R::Element> {
    if ring.is_zero(a) || ring.is_zero(b) {
        return Ok(ring.zero());
    }
    let (cofactor, _) = ring.div_rem(a, &ring.any_gcd(a, b, control)?);
    Ok(normalised(ring, &ring.mul(&cofactor, b)))
}

fn normalised<R: Euclidean>(ring: &R, a: &R::Element) -> R::Element {
    ring.mul(&ring.normalising_unit(a), a)
}

/// The last non-zero remainder, by one division after another.
pub fn plain_gcd<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<R::Element> {
    let (mut a, mut b) = (a.clone(), b.clone());
    while !ring.is_zero(&b) {
        control.check()?;
        let (_, rest) = ring.div_rem(&a, &b);
        a = std::mem::replace(&mut b, rest);
    }
    Ok(a)
}

/// As [`plain_gcd`], with the cofactors.
pub fn plain_bezout<R: Euclidean>(
    ring: &R,
    a: &R::Element,
    b: &R::Element,
    control: &Control,
) -> Result<Bezout<R::Element>> {
    let mut older = Bezout::new(a.clone(), ring.one(), ring.zero());
    let mut newer = Bezout::new(b.clone(), ring.zero(), ring.one());
    while !ring.is_zero(&newer.gcd) {
        control.check()?;
        let (quotient, rest) = ring.div_rem(&older.gcd, &newer.gcd);
        let less = |x, y| ring.sub(x, &ring.mul(&quotient, y));
        let next = Bezout::new(rest, less(&older.s, &newer.s), less(&older.t, &newer.t));
        older = std::mem::replace(&mut newer, next);
    }
    Ok(older)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Gaussian, GaussianIntegers, Integer, Integers, Random, Stop};

    fn assert_agrees_with_plain<R: Euclidean>(ring: &R, a: &R::Element, b: &R::Element) {
        let control = &Control::new();
        let wanted = normalised(ring, &plain_gcd(ring, a, b, control).unwrap());
        assert_eq!(gcd(ring, a, b, control).unwrap(), wanted);
        let found = bezout(ring, a, b, control).unwrap();
        assert_eq!(found.gcd, wanted);
        let plain = plain_bezout(ring, a, b, control).unwrap();
        for Bezout { gcd, s, t } in [found, plain] {
            assert_eq!(ring.add(&ring.mul(&s, a), &ring.mul(&t, b)), gcd);
            assert!(ring.is_zero(b) || !ring.is_smaller(b, &s));
        }
        let product = ring.mul(&lcm(ring, a, b, control).unwrap(), &wanted);
        assert_eq!(normalised(ring, &product), normalised(ring, &ring.mul(a, b)));
    }

    #[test]
    fn small_integers_by_brute_force() {
        for (a, b) in (-12..=12).flat_map(|a| (-12..=12).map(move |b| (a, b))) {
            let greatest = (1..=12).rfind(|d| a % d == 0 && b % d == 0 && (a, b) != (0, 0));
            let (a, b) = (Integer::from(a), Integer::from(b));
            assert_eq!(gcd(&Integers, &a, &b, &Control::new()), Ok(greatest.unwrap_or(0).into()));
            assert_agrees_with_plain(&Integers, &a, &b);
        }
    }

    #[test]
    fn gaussian_integers_of_every_length() {
        let mut random = Random::new(0);
        let mut draw = |bits| Gaussian::new(random.signed_bits(bits), random.signed_bits(bits));
        let lengths = [0, 1, 3, 60, 130, 300, 1500];
        for (first, second) in lengths.into_iter().flat_map(|a| lengths.map(|b| (a, b))) {
            for common in [2, 200].map(&mut draw) {
                let (a, b) = (&draw(first) * &common, &draw(second) * &common);
                assert_agrees_with_plain(&GaussianIntegers, &a, &b);
            }
        }
        let stopped = Control::new();
        stopped.cancel();
        let outcome = gcd(&GaussianIntegers, &draw(900), &draw(900), &stopped);
        assert_eq!(outcome, Err(Stop::Cancelled.into()));
    }
}
