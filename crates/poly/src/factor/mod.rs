//! Square-free and irreducible factors.

mod berlekamp;
mod cyclotomic;
mod distinct_degree;
pub(crate) mod equal_degree;
pub(crate) mod frobenius;
mod hensel;
pub(crate) mod integers;
pub(crate) mod rationals;
pub(crate) mod residues;
#[cfg(test)]
mod tests;
mod van_hoeij;
mod zassenhaus;

use reseau_rings::{Error, Result, Ring};

use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

/// Factoring takes more than quadratic time, so it has a lower limit than the other operations.
const MAX_DEGREE: usize = 1 << 20;

/// Polynomials and their exponents.
type Powers<R> = Vec<(Over<R>, u64)>;

/// A polynomial as a constant times powers of polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorisation<E> {
    /// The leading coefficient; over Z, the content with its sign.
    pub unit: E,
    /// Coprime factors of positive degree, and their exponents. They are monic, or over Z primitive
    /// with a positive leading coefficient. They ascend by degree, and then by their coefficients
    /// from the top.
    pub factors: Vec<(Polynomial<E>, u64)>,
}

/// How far to split a polynomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    SquareFree,
    Irreducible,
}

impl<R: Coefficients> Polynomials<R> {
    /// The irreducible factors of f.
    ///
    /// # Cost
    /// Modulo a prime p, about n + log p products modulo f and 2√n compositions. Over Z and Q,
    /// polynomial in the degree and in the length of the coefficients.
    ///
    /// # Errors
    /// - [`Error::Invalid`] if f is zero, or the modulus is not prime.
    /// - [`Error::Limit`] past degree 2^20.
    ///
    /// # Example
    /// ```
    /// use reseau::Integers;
    /// use reseau::poly::{Polynomials, read_polynomial};
    ///
    /// let ring = Polynomials::new(Integers);
    /// let found = ring.factor(&read_polynomial("-2x^5 + 2x^4 + 2x - 2", &ring)?)?;
    /// let powers: Vec<_> = found.factors.iter().map(|(f, e)| format!("({f})^{e}")).collect();
    /// assert_eq!(found.unit, (-2).into());
    /// assert_eq!(powers, ["(x - 1)^2", "(x + 1)^1", "(x^2 + 1)^1"]);
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn factor(&self, f: &Polynomial<R::Element>) -> Result<Factorisation<R::Element>> {
        allow_factoring(f)?;
        self.split(f, Depth::Irreducible)
    }

    /// For each exponent, the product of the irreducible factors that have it. By Yun's method this
    /// costs about two gcds.
    ///
    /// # Errors
    /// [`Error::Invalid`] if f is zero, or the modulus is not prime.
    pub fn square_free(&self, f: &Polynomial<R::Element>) -> Result<Factorisation<R::Element>> {
        self.split(f, Depth::SquareFree)
    }

    /// Whether f has a positive degree, and is no product of two such polynomials. Over Z the
    /// content does not count. Modulo a prime, the first factor ends the search.
    ///
    /// # Errors
    /// As for [`Self::factor`], but zero is simply not irreducible.
    pub fn is_irreducible(&self, f: &Polynomial<R::Element>) -> Result<bool> {
        self.admit(&[f])?;
        allow_factoring(f)?;
        if R::GROWS {
            return Ok(!f.is_zero() && matches!(self.factor(f)?.factors[..], [(_, 1)]));
        }
        residues::is_irreducible(self, f)
    }

    fn split(&self, f: &Over<R>, depth: Depth) -> Result<Factorisation<R::Element>> {
        self.admit(&[f])?;
        if f.is_zero() {
            return Err(Error::Invalid("zero has no factorisation".into()));
        }
        let mut found = R::factor(self, f, depth)?;
        found.factors.sort_by(|(a, _), (b, _)| {
            a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        });
        Ok(found)
    }

    /// Yun's method, for f monic or primitive: the products of the irreducible factors that have
    /// each exponent. Modulo p it sees exponents only modulo p, and misses the multiples of p.
    fn yun(&self, f: &Over<R>) -> Result<Powers<R>> {
        self.report("removing squares", None);
        let (mut rest, mut slope, mut powers) = (f.clone(), self.derivative(f), Vec::new());
        for exponent in 0.. {
            if rest.len() <= 1 {
                break;
            }
            let common = R::gcd(self, &rest, &slope)?;
            if exponent == 0 && common.len() == 1 {
                return Ok(vec![(rest, 1)]);
            }
            rest = self.quotient(&rest, &common)?;
            slope = self.sub(&self.quotient(&slope, &common)?, &self.derivative(&rest));
            if exponent > 0 && common.len() > 1 {
                powers.push((common, exponent));
            }
        }
        Ok(powers)
    }
}

fn allow_factoring<E>(f: &Polynomial<E>) -> Result<()> {
    if f.degree() > Some(MAX_DEGREE) {
        return Err(Error::Limit(format!(
            "the degree is past the limit of {MAX_DEGREE} for factoring"
        )));
    }
    Ok(())
}

/// Takes square-free parts to the depth that is asked for.
fn deepen<E>(
    unit: E,
    parts: Vec<(Polynomial<E>, u64)>,
    depth: Depth,
    irreducibles: impl Fn(Polynomial<E>) -> Result<Vec<Polynomial<E>>>,
) -> Result<Factorisation<E>> {
    let mut factors = Vec::new();
    for (part, exponent) in parts {
        let is_final = depth == Depth::SquareFree || part.len() == 2;
        let pieces = if is_final { vec![part] } else { irreducibles(part)? };
        factors.extend(pieces.into_iter().map(|piece| (piece, exponent)));
    }
    Ok(Factorisation { unit, factors })
}
