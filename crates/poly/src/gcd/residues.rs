//! Euclid's algorithm modulo a number.

use reseau_rings::{Bezout, Error, Integer, Integers, Residues, Result};

use super::HalfGcd;
use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

pub(crate) fn gcd<R: Coefficients>(
    ring: &Polynomials<R>,
    a: &[R::Element],
    b: &[R::Element],
) -> Result<Over<R>> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    ring.monic(&ring.last_remainder(a, b, None)?)
}

pub(crate) fn bezout<R: Coefficients>(
    ring: &Polynomials<R>,
    a: &Over<R>,
    b: &Over<R>,
) -> Result<Bezout<Over<R>>> {
    if a.len() < b.len() {
        let Bezout { gcd, s, t, .. } = bezout(ring, b, a)?;
        return Ok(Bezout::new(gcd, t, s));
    }
    let HalfGcd { remainders: [gcd, _], cofactors: [[s, t], _] } = ring.half_gcd(a, b, 0)?;
    let unit = gcd.last().map_or(Ok(ring.base.zero()), |last| ring.base.inverse(last))?;
    Ok(Bezout::new(ring.scaled(&gcd, &unit), ring.scaled(&s, &unit), ring.scaled(&t, &unit)))
}

pub(crate) fn resultant<R: Coefficients + Residues>(
    ring: &Polynomials<R>,
    a: &Over<R>,
    b: &Over<R>,
) -> Result<R::Element> {
    or_over_integers(ring, by_remainders(ring, a, b), |integers| {
        integers.resultant(&lifted(ring, a), &lifted(ring, b))
    })
}

pub(crate) fn discriminant<R: Coefficients + Residues>(
    ring: &Polynomials<R>,
    f: &Over<R>,
) -> Result<R::Element> {
    or_over_integers(ring, ring.discriminant_by_resultant(f), |integers| {
        integers.discriminant(&lifted(ring, f))
    })
}

pub(crate) fn lifted<R: Residues>(ring: &Polynomials<R>, f: &Over<R>) -> Polynomial<Integer> {
    f.map(|c| ring.base.lift(c))
}

/// A determinant that met a zero divisor is taken over Z instead.
fn or_over_integers<R: Coefficients>(
    ring: &Polynomials<R>,
    outcome: Result<R::Element>,
    again: impl FnOnce(&Polynomials<Integers>) -> Result<Integer>,
) -> Result<R::Element> {
    match outcome {
        Err(Error::NotInvertible { .. }) => Ok(ring.base.element(&again(&ring.over(Integers))?)),
        other => other,
    }
}

/// With r = a mod b, res(a, b) = (−1)^(deg a·deg b) · lc(b)^(deg a − deg r) · res(b, r).
fn by_remainders<R: Coefficients>(
    ring: &Polynomials<R>,
    a: &Over<R>,
    b: &Over<R>,
) -> Result<R::Element> {
    let base = &ring.base;
    let (mut flips, mut degree) = (0, a.len().max(b.len()) - 1);
    let (a, b) = if a.len() < b.len() {
        flips = (a.len() - 1) & (b.len() - 1);
        (b, a)
    } else {
        (a, b)
    };
    // A quotient's degree is part of the exponents of its divisor's and its dividend's leading
    // coefficients, but for the first dividend's.
    let (mut product, mut previous) = (base.one(), base.one());
    let mut visitor = |quotient: &[_], leading: &R::Element| {
        let (drop, both) = (quotient.len() - 1, base.mul(&previous, leading));
        product = base.mul(&product, &if drop == 1 { both } else { base.pow(&both, &drop.into()) });
        flips ^= degree & (degree - drop);
        (degree, previous) = (degree - drop, leading.clone());
    };
    if ring.last_remainder(a, b, Some(&mut visitor))?.len() > 1 {
        return Ok(base.zero());
    }
    Ok(if flips & 1 == 0 { product } else { base.neg(&product) })
}
