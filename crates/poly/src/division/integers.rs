//! Pseudo-division and trial division over Z.

use reseau_rings::{Error, Integer, Integers, Result, Ring, WordResidues};

use super::quotient_length;
use crate::limits::size;
use crate::{Polynomial, Polynomials};

/// A prime, modulo which nearly every trial division that is going to fail does so cheaply.
const TRIAL_PRIME: u64 = 0x1_fffe_0000_0001;

impl Polynomials<Integers> {
    /// The q and r with c^k·a = q·b + r and deg r < deg b, where c is the leading coefficient of b
    /// and k = max(deg a − deg b + 1, 0).
    ///
    /// # Errors
    /// [`Error::Invalid`] if b is zero.
    pub fn pseudo_divide(
        &self,
        a: &Polynomial<Integer>,
        b: &Polynomial<Integer>,
    ) -> Result<(Polynomial<Integer>, Polynomial<Integer>)> {
        let exponent = quotient_length(a, b)? as u64;
        let leading = &b[b.len() - 1];
        self.allow(size(a.len(), (leading.bits() - 1).saturating_mul(exponent)))?;
        self.quotient_and_rest(&self.times(a, &[leading.pow(exponent)])?, b)
    }

    /// a / b, if b divides a; b is not zero.
    #[doc(hidden)]
    pub fn exact_quotient(
        &self,
        a: &[Integer],
        b: &[Integer],
    ) -> Result<Option<Polynomial<Integer>>> {
        let words = self.over(WordResidues::new(TRIAL_PRIME)?);
        let divisor = words.reduced(b);
        if !divisor.is_zero() && !words.rest(&words.reduced(a), &divisor)?.is_zero() {
            return Ok(None);
        }
        match self.quotient_and_rest(a, b) {
            Ok((quotient, rest)) => Ok(rest.is_zero().then_some(quotient)),
            Err(Error::Invalid(_)) => Ok(None),
            Err(other) => Err(other),
        }
    }
}

impl<R: crate::Coefficients> Polynomials<R> {
    /// The image of a polynomial over Z.
    #[doc(hidden)]
    pub fn reduced(&self, f: &[Integer]) -> <Self as Ring>::Element {
        Polynomial::new(f.iter().map(|c| self.base.element(c)).collect())
    }
}
