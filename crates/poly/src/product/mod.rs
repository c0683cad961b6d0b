//! Products: whole, truncated and middle.

mod convolution;
pub(crate) mod integers;
pub(crate) mod plain;
#[cfg(test)]
mod tests;
pub(crate) mod words;

use std::ops::Range;

pub use convolution::{Convolution, Image};
use reseau_rings::{Result, Ring};

use crate::limits::{allow_degree, size};
use crate::polynomial::{high, low, raised, trimmed};
use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

/// A way to multiply polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Each coefficient by each: m·n products for lengths m and n.
    Schoolbook,
    /// Three products of half the length: O(n^1.585).
    Karatsuba,
    /// Number-theoretic transforms: O(n log n).
    Fft,
}

impl<R: Coefficients> Polynomials<R> {
    /// a·b, by the algorithm that is fastest for the lengths of the polynomials and of their
    /// coefficients. It costs M(n).
    pub fn product(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[a, b])?;
        self.times(a, b)
    }

    /// a·b, by a given algorithm.
    pub fn product_by(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
        algorithm: Algorithm,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[a, b])?;
        self.window_by(a, b, 0..length(a, b), Some(algorithm)).map(Polynomial::new)
    }

    /// a·b modulo x^`order`.
    pub fn truncated_product(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
        order: usize,
    ) -> Result<Polynomial<R::Element>> {
        self.middle_product(a, b, 0..order)
    }

    /// The polynomial made of the coefficients in `range` of a·b. The middle n coefficients, for
    /// lengths n and 2n − 1, cost only as much as a product of lengths n and n.
    pub fn middle_product(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
        range: Range<usize>,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[a, b])?;
        self.window(a, b, range.start..range.end.min(length(a, b))).map(Polynomial::new)
    }

    /// f to the power `exponent`, at the cost of a product of the result's length.
    ///
    /// # Errors
    /// [`Error::Limit`](reseau_rings::Error::Limit) if the degree would pass 2^24.
    pub fn power(
        &self,
        f: &Polynomial<R::Element>,
        exponent: u64,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[f])?;
        let count = usize::try_from(exponent).unwrap_or(usize::MAX);
        allow_degree("degree", f.degree().unwrap_or(0).saturating_mul(count))?;
        let zeros = f.iter().take_while(|c| self.base.is_zero(c)).count();
        let f = &f[zeros..];
        if let Some(growth) = self.growth(f) {
            let length = f.len().saturating_sub(1) * count + 1;
            self.allow(size(length, growth.saturating_mul(exponent)))?;
        }
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.times(&power, f)?;
            }
        }
        Ok(Polynomial::new(raised(&power, zeros * count)))
    }

    /// Over Z and Q, about the bits that each factor f adds to the coefficients of a power.
    pub(crate) fn growth(&self, f: &[R::Element]) -> Option<u64> {
        let terms = f.iter().filter(|c| !self.base.is_zero(c)).count();
        let longest = f.iter().map(|c| self.base.bits(c)).max()?;
        R::GROWS.then(|| longest.saturating_sub(1).max(terms.max(1).ilog2().into()))
    }
}

/// For the workspace. The inputs may have zeros at the top.
#[doc(hidden)]
impl<R: Coefficients> Polynomials<R> {
    /// a·b.
    pub fn times(&self, a: &[R::Element], b: &[R::Element]) -> Result<Over<R>> {
        self.window(a, b, 0..length(a, b)).map(Polynomial::new)
    }

    /// The coefficients in `range` of a·b, zero or not.
    pub fn window(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        range: Range<usize>,
    ) -> Result<Vec<R::Element>> {
        self.window_by(a, b, range, None)
    }

    fn window_by(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        range: Range<usize>,
        algorithm: Option<Algorithm>,
    ) -> Result<Vec<R::Element>> {
        let (a, b) = (trimmed(low(a, range.end)), trimmed(low(b, range.end)));
        // A low coefficient of one factor may not reach the range, even with the other's highest.
        let unused = [b, a].map(|other| (range.start + 1).saturating_sub(other.len()));
        let end = range.end.min(length(a, b));
        let mut window = if range.start < end {
            let skipped = unused[0] + unused[1];
            let (a, b) = (high(a, unused[0]), high(b, unused[1]));
            self.check()?;
            R::product(self, a, b, range.start - skipped..end - skipped, algorithm)?
        } else {
            Vec::new()
        };
        window.resize(range.len(), self.base.zero());
        Ok(window)
    }

    /// The product of all of these, by a balanced tree.
    pub fn product_of(&self, factors: &[&[R::Element]]) -> Result<Over<R>> {
        match factors {
            [] => Ok(self.one()),
            [only] => Ok(Polynomial::new(only.to_vec())),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.times(&self.product_of(left)?, &self.product_of(right)?)
            }
        }
    }
}

/// The length of a·b, unless zero divisors shorten it.
pub(crate) fn length<E>(a: &[E], b: &[E]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}
