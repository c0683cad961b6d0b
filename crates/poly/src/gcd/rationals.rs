//! Gcds and resultants over Q, from those of the primitive parts.

use reseau_rings::{Bezout, Integers, Rational, Rationals, Result};

use super::integers::{cofactors, primitive_gcd};
use crate::content::{fraction, monic_over_q};
use crate::{Polynomial, Polynomials};

type Fractions = Polynomial<Rational>;

pub(crate) fn gcd(
    ring: &Polynomials<Rationals>,
    a: &[Rational],
    b: &[Rational],
) -> Result<Fractions> {
    let (a, b) = (ring.split_content(a)?.1, ring.split_content(b)?.1);
    Ok(monic_over_q(&primitive_gcd(&ring.over(Integers), &a, &b)?[0]))
}

pub(crate) fn bezout(
    ring: &Polynomials<Rationals>,
    a: &Fractions,
    b: &Fractions,
) -> Result<Bezout<Fractions>> {
    if a.is_zero() || b.is_zero() {
        return super::residues::bezout(ring, a, b);
    }
    let ((a_content, a), (b_content, b)) = (ring.content(a)?, ring.content(b)?);
    let integers = ring.over(Integers);
    let [gcd, a, b] = primitive_gcd(&integers, &a, &b)?;
    let (resultant, [s, t]) = cofactors(&integers, &a, &b)?;
    let scale = resultant * &gcd[gcd.len() - 1];
    let [s, t] = [(s, a_content), (t, b_content)].map(|(cofactor, content)| {
        let (above, below) = (content.denominator(), content.numerator() * &scale);
        let terms = cofactor.iter().map(|c| ring.check().map(|()| fraction(c * &above, &below)));
        terms.collect::<Result<_>>().map(Polynomial::new)
    });
    Ok(Bezout::new(monic_over_q(&gcd), s?, t?))
}

pub(crate) fn resultant(
    ring: &Polynomials<Rationals>,
    a: &Fractions,
    b: &Fractions,
) -> Result<Rational> {
    let ((a_content, a), (b_content, b)) = (ring.content(a)?, ring.content(b)?);
    let [left, right] = [(a_content, b.len()), (b_content, a.len())]
        .map(|(content, length)| ring.power(&ring.constant(content), length as u64 - 1));
    Ok(&left?[0] * &right?[0] * Rational::from(ring.over(Integers).resultant(&a, &b)?))
}

pub(crate) fn discriminant(ring: &Polynomials<Rationals>, f: &Fractions) -> Result<Rational> {
    ring.discriminant_by_resultant(f)
}
