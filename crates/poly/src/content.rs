//! Contents, primitive parts and denominators.

use reseau_rings::{Integer, IntegerExt, Integers, Rational, Rationals, Result};

use crate::limits::size;
use crate::{Polynomial, Polynomials};

impl Polynomials<Integers> {
    /// The content c and the primitive part g, with f = c·g. The coefficients of g have no common
    /// divisor, and the leading one is positive. Both are zero for zero.
    pub fn content(&self, f: &Polynomial<Integer>) -> Result<(Integer, Polynomial<Integer>)> {
        self.split_content(f)
    }

    pub(crate) fn split_content(&self, f: &[Integer]) -> Result<(Integer, Polynomial<Integer>)> {
        // The shortest coefficient goes first, so that every gcd is cheap.
        let shortest = f.iter().filter(|c| !c.is_zero()).min_by_key(|c| c.bits());
        let mut content = shortest.map_or(Integer::ZERO, Integer::abs);
        for c in f {
            if content == Integer::ONE {
                break;
            }
            self.check()?;
            content = content.gcd(c);
        }
        let content = if f.last().is_some_and(Integer::is_negative) { -content } else { content };
        let parts = f.iter().map(|c| self.check().map(|()| c.div_exact(&content)));
        let primitive = Polynomial::new(parts.collect::<Result<_>>()?);
        Ok((content, primitive))
    }
}

impl Polynomials<Rationals> {
    /// The content c and the primitive part g, with f = c·g. The coefficients of g are integers
    /// with no common divisor, and the leading one is positive. Both are zero for zero.
    pub fn content(&self, f: &Polynomial<Rational>) -> Result<(Rational, Polynomial<Integer>)> {
        self.split_content(f)
    }

    pub(crate) fn split_content(&self, f: &[Rational]) -> Result<(Rational, Polynomial<Integer>)> {
        let integers = self.over(Integers);
        let (numerators, denominator) = over_one_denominator(&integers, f)?;
        let (content, primitive) = integers.split_content(&numerators)?;
        Ok((fraction(content, &denominator), primitive))
    }
}

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn over_one_denominator(
    ring: &Polynomials<Integers>,
    f: &[Rational],
) -> Result<(Vec<Integer>, Integer)> {
    let (mut common, terms) = (Integer::ONE, f.iter().filter(|c| !c.is_zero()).count());
    for c in f.iter().rev().filter(|c| !c.is_integer()) {
        ring.check()?;
        common = common.lcm(&c.denominator());
        ring.allow(size(terms, common.bits()))?;
    }
    let numerator = |c: &Rational| c.numerator() * common.div_exact(&c.denominator());
    let numerators =
        f.iter().map(|c| ring.check().map(|()| numerator(c))).collect::<Result<_>>()?;
    Ok((numerators, common))
}

/// The denominator is not zero.
pub(crate) fn fraction(numerator: Integer, denominator: &Integer) -> Rational {
    Rational::new(numerator, denominator.clone()).expect("the denominator is not zero")
}

/// The monic polynomial over Q that is a multiple of f.
pub(crate) fn monic_over_q(f: &Polynomial<Integer>) -> Polynomial<Rational> {
    f.map(|c| fraction(c.clone(), &f[f.len() - 1]))
}
