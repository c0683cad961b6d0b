//! Inverses and quotients of power series.

use reseau_kernels::poly::Shape;
use reseau_rings::{Error, Result};

use crate::coefficients::Divider;
use crate::limits::allow_degree;
use crate::polynomial::{high, low, resized, reversed};
use crate::polynomials::{Over, subtract_from};
use crate::product::Convolution;
use crate::{Coefficients, Polynomial, Polynomials};

/// Up to this order, or this length of the divisor, each term is found from those before it.
pub(super) const RECURRENCE_LENGTH: usize = 32;

impl<R: Coefficients> Polynomials<R> {
    /// The g of degree under `order` with f·g = 1 modulo x^`order`, by Newton's iteration at a cost
    /// of O(M(`order`)).
    ///
    /// # Errors
    /// - [`Error::NotInvertible`] or [`Error::Invalid`] if the constant term is no unit.
    /// - [`Error::Limit`] past an order of 2^24.
    pub fn series_inverse(
        &self,
        f: &Polynomial<R::Element>,
        order: usize,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[f])?;
        allow_degree("order", order)?;
        let Some(constant) = f.first().filter(|c| !self.base.is_zero(c)) else {
            return Err(Error::Invalid(
                "a series whose constant term is zero is not invertible".into(),
            ));
        };
        self.base.inverse(constant)?;
        self.inverse_terms(f, order).map(Polynomial::new)
    }

    /// The rational function a/b as a series, modulo x^`order`.
    #[doc(hidden)]
    pub fn series_of(&self, a: &[R::Element], b: &[R::Element], order: usize) -> Result<Over<R>> {
        let zeros = |f: &[_]| f.iter().take_while(|c| self.base.is_zero(c)).count();
        let shared = if a.is_empty() { zeros(b) } else { zeros(a).min(zeros(b)) };
        let inverse = self.series_inverse(&Polynomial::new(b[shared..].to_vec()), order)?;
        self.window(high(a, shared), &inverse, 0..order).map(Polynomial::new)
    }

    /// The first `order` terms of 1/f, where f is not empty.
    pub(crate) fn inverse_terms(&self, f: &[R::Element], order: usize) -> Result<Vec<R::Element>> {
        if order.min(f.len()) <= RECURRENCE_LENGTH {
            let mut inverse = resized(&[self.base.one()], order);
            self.divide_series(&mut inverse, f)?;
            return Ok(inverse);
        }
        let (f, known) = (low(f, order), order.div_ceil(2));
        let mut inverse = self.inverse_terms(f, known)?;
        // The low terms of f·g are known to be 1, 0, 0, …, so its high terms may wrap onto them.
        let convolution =
            Convolution::new(self, Shape::wrapping(order, f.len() + known - 1), known);
        let image = convolution.image(&inverse);
        let error = convolution.sum(&[[&convolution.image(f), &image]], known..order)?;
        let change = convolution.sum(&[[&convolution.image(&error), &image]], 0..order - known)?;
        inverse.extend(change.iter().map(|c| self.base.neg(c)));
        Ok(inverse)
    }

    /// Divides a series in place by f, which is not empty, without inverting f.
    pub(crate) fn divide_series(&self, series: &mut [R::Element], f: &[R::Element]) -> Result<()> {
        let backwards = reversed(high(low(f, RECURRENCE_LENGTH), 1), RECURRENCE_LENGTH);
        let divide = self.base.divider(&f[0])?;
        Halves { ring: self, f, backwards, divide, bits: 0 }.solve(series)
    }
}

struct Halves<'a, R: Coefficients> {
    ring: &'a Polynomials<R>,
    f: &'a [R::Element],
    /// The first terms of f after the constant, the highest first.
    backwards: Vec<R::Element>,
    divide: Divider<'a, R::Element>,
    /// The size of the terms so far.
    bits: u64,
}

impl<R: Coefficients> Halves<'_, R> {
    fn solve(&mut self, series: &mut [R::Element]) -> Result<()> {
        let (ring, base) = (self.ring, &self.ring.base);
        if series.len().min(self.f.len()) > RECURRENCE_LENGTH {
            let (first, second) = series.split_at_mut(series.len() / 2);
            self.solve(first)?;
            let reach = second.len().min(self.f.len());
            subtract_from(
                base,
                second,
                &ring.window(first, self.f, first.len()..first.len() + reach)?,
            );
            return self.solve(second);
        }
        for i in 0..series.len() {
            let count = i.min(self.backwards.len());
            let sum =
                base.dot(&series[i - count..i], &self.backwards[self.backwards.len() - count..]);
            series[i] = (self.divide)(&base.sub(&series[i], &sum))?;
            self.bits += base.bits(&series[i]);
            ring.allow(self.bits)?;
            ring.check()?;
        }
        Ok(())
    }
}
