//! Roots, without factoring.

pub(crate) mod integers;
mod prime;
pub(crate) mod residues;
#[cfg(test)]
mod tests;

pub(crate) mod rationals {
    pub(crate) use super::integers::rational_roots as roots;
}

use reseau_rings::{Error, Integer, Integers, Result};

use crate::{Coefficients, Polynomial, Polynomials};

impl<R: Coefficients> Polynomials<R> {
    /// The distinct roots of f in the ring of its coefficients, ascending. A composite modulus is
    /// factored first, which can take very long.
    ///
    /// # Cost
    /// O(M(n) log n log p) for each prime p of the modulus. Over Z and Q, that for one small prime,
    /// and the lifting of its roots.
    ///
    /// # Errors
    /// - [`Error::Invalid`] if f is zero over Z or Q.
    /// - [`Error::Limit`] if there are over 2^22 roots.
    ///
    /// # Example
    /// ```
    /// use reseau::WordResidues;
    /// use reseau::poly::Polynomials;
    ///
    /// let ring = Polynomials::new(WordResidues::new(24)?);
    /// assert_eq!(ring.roots(&ring.polynomial([-4, 0, 1]))?, [2, 10, 14, 22]);
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn roots(&self, f: &Polynomial<R::Element>) -> Result<Vec<R::Element>> {
        self.admit(&[f])?;
        self.report("finding roots", None);
        let mut roots = R::roots(self, f)?;
        roots.sort_unstable();
        Ok(roots)
    }
}

impl Polynomials<Integers> {
    /// The [`roots`](Self::roots) of size at most |`bound`|. They are lifted only that far, so long
    /// coefficients cost little more than their reading.
    ///
    /// # Errors
    /// [`Error::Invalid`] if f is zero.
    pub fn roots_within(&self, f: &Polynomial<Integer>, bound: &Integer) -> Result<Vec<Integer>> {
        let mut roots = integers::scaled_roots(self, f, &Integer::ONE, Some(bound))?;
        roots.sort_unstable();
        Ok(roots)
    }
}

fn every_number_is_a_root() -> Error {
    Error::Invalid("every number is a root of the zero polynomial".into())
}
