//! Division with remainder.

mod divisor;
mod integers;
mod series;
#[cfg(test)]
mod tests;

pub(crate) use divisor::Divisor;
use reseau_rings::{Error, Result};

use crate::polynomial::{low, reversed};
use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

/// Newton's method is used when both the quotient and the divisor are longer than this.
const NEWTON_LENGTH: usize = 96;
/// A quotient of at most this length is subtracted a term at a time.
const SHORT_QUOTIENT: usize = 4;

impl<R: Coefficients> Polynomials<R> {
    /// The quotient q and the remainder r with a = q·b + r and deg r < deg b.
    ///
    /// # Cost
    /// O(M(n)) modulo a number, by Newton's iteration. Over Z and Q, where the inverse series would
    /// have longer coefficients than the quotient, O(M(n) log n) by halves.
    ///
    /// # Errors
    /// - [`Error::Invalid`] if b is zero, or over Z if the quotient is not integral.
    /// - [`Error::NotInvertible`], with a factor of the modulus, if b's leading coefficient is no
    ///   unit.
    ///
    /// # Example
    /// ```
    /// use reseau::Rationals;
    /// use reseau::poly::Polynomials;
    ///
    /// let ring = Polynomials::new(Rationals);
    /// let (q, r) = ring.divide(&ring.polynomial([1, 0, 1]), &ring.polynomial([1, 2]))?;
    /// assert_eq!(format!("{q} and {r}"), "1/2*x - 1/4 and 5/4");
    /// # Ok::<(), reseau::Error>(())
    /// ```
    #[allow(clippy::type_complexity)]
    pub fn divide(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<(Polynomial<R::Element>, Polynomial<R::Element>)> {
        self.admit(&[a, b])?;
        self.quotient_and_rest(a, b)
    }
}

/// For the workspace. The divisor has no zeros at the top.
#[doc(hidden)]
impl<R: Coefficients> Polynomials<R> {
    /// As [`Self::divide`].
    pub fn quotient_and_rest(
        &self,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Result<(Over<R>, Over<R>)> {
        let length = quotient_length(a, b)?;
        if !R::GROWS && length.min(b.len()) > NEWTON_LENGTH {
            return Divisor::for_one_quotient(self, b, length)?.divide(a);
        }
        let quotient = self.quotient_by_halves(a, b)?;
        let mut rest = low(a, b.len() - 1).to_vec();
        self.subtract_product(&mut rest, &quotient, b)?;
        Ok((quotient, Polynomial::new(rest)))
    }

    /// The remainder alone.
    pub fn rest(&self, a: &[R::Element], b: &[R::Element]) -> Result<Over<R>> {
        Ok(self.quotient_and_rest(a, b)?.1)
    }

    /// The quotient alone.
    pub fn quotient(&self, a: &[R::Element], b: &[R::Element]) -> Result<Over<R>> {
        let length = quotient_length(a, b)?;
        if R::GROWS || length.min(b.len()) <= NEWTON_LENGTH {
            return self.quotient_by_halves(a, b);
        }
        // Only as many coefficients of b count as the quotient has.
        let unused = b.len().saturating_sub(length);
        Ok(self.quotient_and_rest(&a[unused..], &b[unused..])?.0)
    }

    fn quotient_by_halves(&self, a: &[R::Element], b: &[R::Element]) -> Result<Over<R>> {
        let length = quotient_length(a, b)?;
        let mut series = reversed(a, length);
        self.divide_series(&mut series, &reversed(b, length.max(1)))?;
        series.reverse();
        Ok(Polynomial::new(series))
    }

    /// `rest -= q·b`, as far as `rest` reaches.
    pub(crate) fn subtract_product(
        &self,
        rest: &mut [R::Element],
        q: &[R::Element],
        b: &[R::Element],
    ) -> Result<()> {
        if q.len() > SHORT_QUOTIENT || R::GROWS {
            let product = self.window(q, b, 0..rest.len())?;
            crate::polynomials::subtract_from(&self.base, rest, &product);
            return Ok(());
        }
        for (i, c) in low(q, rest.len()).iter().enumerate() {
            self.base.add_multiple(&mut rest[i..], &self.base.neg(c), b);
        }
        self.check()
    }
}

fn quotient_length<E>(a: &[E], b: &[E]) -> Result<usize> {
    if b.is_empty() { Err(division_by_zero()) } else { Ok((a.len() + 1).saturating_sub(b.len())) }
}

pub(crate) fn division_by_zero() -> Error {
    Error::Invalid("division by the zero polynomial".into())
}
