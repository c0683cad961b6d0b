//! Greatest common divisors, cofactors, resultants and discriminants.

mod half;
mod images;
pub(crate) mod integers;
pub(crate) mod rationals;
pub(crate) mod residues;
#[cfg(test)]
mod tests;

pub use half::HalfGcd;
pub(crate) use images::centred;
use reseau_rings::{Bezout, Result};

use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

impl<R: Coefficients> Polynomials<R> {
    /// The greatest common divisor: monic, or over Z with a positive leading coefficient. That of 0
    /// and 0 is 0.
    ///
    /// # Cost
    /// O(M(n) log n) modulo a number, by the half-gcd. Over Z and Q, that for about one prime for
    /// each 49 bits of the result.
    ///
    /// # Errors
    /// [`Error::NotInvertible`](reseau_rings::Error::NotInvertible), with a factor of the modulus,
    /// if the leading coefficient of a remainder is no unit.
    pub fn gcd(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[a, b])?;
        R::gcd(self, a, b)
    }

    /// The [`gcd`](Self::gcd), and the s and t of least degree with s·a + t·b = gcd.
    ///
    /// # Errors
    /// Those of [`Self::gcd`], and [`Error::Invalid`](reseau_rings::Error::Invalid) over Z, where s
    /// and t need not exist.
    ///
    /// # Example
    /// ```
    /// use reseau::WordResidues;
    /// use reseau::poly::Polynomials;
    ///
    /// let ring = Polynomials::new(WordResidues::new(7)?);
    /// let found = ring.bezout(&ring.polynomial([-1, 0, 0, 1]), &ring.polynomial([-1, 0, 1]))?;
    /// assert_eq!(format!("{}, {}, {}", found.gcd, found.s, found.t), "x + 6, 1, 6*x");
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn bezout(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<Bezout<Polynomial<R::Element>>> {
        self.admit(&[a, b])?;
        R::bezout(self, a, b)
    }

    /// The determinant of Sylvester's matrix of a and b; 0 if either is zero. It needs no inverse,
    /// so any modulus will do.
    ///
    /// # Cost
    /// That of a gcd modulo a prime; over Z and Q, one for each 49 bits of Hadamard's bound.
    pub fn resultant(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<R::Element> {
        self.admit(&[a, b])?;
        if a.is_zero() || b.is_zero() { Ok(self.base.zero()) } else { R::resultant(self, a, b) }
    }

    /// c^(2n − 2) times the squared differences of the roots, for degree n and leading coefficient
    /// c; 0 for a constant. It costs a [`resultant`](Self::resultant).
    pub fn discriminant(&self, f: &Polynomial<R::Element>) -> Result<R::Element> {
        self.admit(&[f])?;
        if f.len() < 2 { Ok(self.base.zero()) } else { R::discriminant(self, f) }
    }

    /// The degree is positive, and the leading coefficient can be divided by.
    fn discriminant_by_resultant(&self, f: &Over<R>) -> Result<R::Element> {
        let (base, degree, derivative) = (&self.base, f.len() - 1, self.derivative(f));
        // The derivative counts as having degree n − 1, even where its top terms vanish.
        let lost = base.pow(&f[degree], &(degree - derivative.len()).into());
        let size = base.divider(&f[degree])?(&base.mul(&self.resultant(f, &derivative)?, &lost))?;
        Ok(if degree % 4 < 2 { size } else { base.neg(&size) })
    }
}
