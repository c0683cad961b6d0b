//! Continued fractions of rational functions and of power series.

use reseau_rings::Result;

use crate::division::division_by_zero;
use crate::limits::allow_degree;
use crate::polynomial::{low, raised, resized};
use crate::{Coefficients, Polynomial, Polynomials};

impl<R: Coefficients> Polynomials<R> {
    /// The terms q₀, q₁, … with a/b = q₀ + 1/(q₁ + 1/(q₂ + …)), of which all but the first have
    /// positive degree. They are the quotients of Euclid's algorithm, and cost as much as a gcd.
    ///
    /// # Errors
    /// [`Error::Invalid`](reseau_rings::Error::Invalid) if b is zero, or the coefficients are
    /// neither Q nor Z/p.
    pub fn continued_fraction(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
    ) -> Result<Vec<Polynomial<R::Element>>> {
        self.first_terms(a, b, usize::MAX, usize::MAX)
    }

    /// The terms of the continued fraction of a power series that is known modulo x^`order`. They
    /// are polynomials in 1/x. Only those are given that all such series share: the degrees of
    /// those after the first add up to under half the order.
    ///
    /// # Errors
    /// Those of [`Self::continued_fraction`], and [`Error::Limit`](reseau_rings::Error::Limit) past
    /// an order of 2^24.
    pub fn series_continued_fraction(
        &self,
        series: &Polynomial<R::Element>,
        order: usize,
    ) -> Result<Vec<Polynomial<R::Element>>> {
        self.first_series_terms(series, order, usize::MAX)
    }

    /// At most `count` terms of [`Self::series_continued_fraction`].
    #[doc(hidden)]
    pub fn first_series_terms(
        &self,
        series: &[R::Element],
        order: usize,
        count: usize,
    ) -> Result<Vec<Polynomial<R::Element>>> {
        allow_degree("order", order)?;
        // In t = 1/x the series is its reversal over t^(order − 1).
        let mut top = resized(low(series, order), order);
        top.reverse();
        let (degree, count) = (order.saturating_sub(1), count.min(order));
        self.first_terms(
            &Polynomial::new(top),
            &raised(&[self.base.one()], degree),
            count,
            degree / 2,
        )
    }

    /// At most `count` terms of a/b, and only while the degrees of those after the first add up to
    /// at most `budget`.
    #[doc(hidden)]
    pub fn first_terms(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        count: usize,
        budget: usize,
    ) -> Result<Vec<Polynomial<R::Element>>> {
        self.admit(&[a, b])?;
        self.require_field("a continued fraction")?;
        let degree = b.len().checked_sub(1).ok_or_else(division_by_zero)?;
        let ((first, rest), budget) = (self.quotient_and_rest(a, b)?, budget.min(degree));
        // Terms nearly always have degree 1, so the first try is nearly always the last.
        let mut tried = count.clamp(1, budget.max(1));
        loop {
            let mut terms = vec![first.clone()];
            let mut visitor =
                |quotient: &[_], _: &_| terms.push(Polynomial::new(quotient.to_vec()));
            self.visit_quotients(b, &rest, tried.min(budget), &mut visitor)?;
            if terms.len() >= count || tried >= budget {
                terms.truncate(count);
                return Ok(terms);
            }
            tried *= 2;
        }
    }
}
