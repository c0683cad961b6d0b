//! Simple continued fractions of real numbers.

mod surd;

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Rational, Result};
pub use surd::{negative_pell, pell};

use crate::half_gcd::Remainders;
use crate::integers::exact_sqrt;
use crate::options::{check_length, check_list};

/// A real number, as far as it is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Real {
    /// A fraction.
    Fraction(Rational),
    /// x + y·√d, given as x, y and d.
    Surd(Rational, Rational, Integer),
    /// Some number strictly between these two, such as a decimal stands for.
    Between(Rational, Rational),
}

/// a₀ + 1/(a₁ + 1/(a₂ + …)), where all terms but a₀ are positive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContinuedFraction {
    /// The terms before the period. Those of a fraction do not end in 1, unless it is 1.
    pub terms: Vec<Integer>,
    /// The terms that then repeat for ever. It starts as early, and is as short, as can be.
    pub period: Vec<Integer>,
    /// Whether these are all the terms.
    pub complete: bool,
}

/// The continued fraction of `x`, cut off after `most_terms` unless it has ended or repeated by
/// then. That of [`Real::Between`] has the terms that all numbers of the interval share.
///
/// # Cost
/// Quasi-linear for a fraction or an interval. The period of √d has up to about √d terms.
///
/// # Errors
/// [`Error::Invalid`] for a negative d or an empty interval; [`Error::Limit`] past 2^22 bits or 10^7
/// terms; [`Error::Stopped`] if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::numbers::{Real, continued_fraction};
/// use reseau::{Control, Integer};
///
/// let root = Real::Surd(0.into(), 1.into(), 7.into());
/// let expansion = continued_fraction(&root, None, &Control::new())?;
/// assert_eq!(expansion.terms, [2.into()]);
/// assert_eq!(expansion.period, [1, 1, 1, 4].map(Integer::from));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn continued_fraction(
    x: &Real,
    most_terms: Option<usize>,
    control: &Control,
) -> Result<ContinuedFraction> {
    let most_terms = most_terms.unwrap_or(usize::MAX);
    let (mut terms, complete) = match x {
        Real::Fraction(x) => (of_fraction(x, control)?, true),
        Real::Between(low, high) => (of_interval(low, high, control)?, false),
        Real::Surd(x, y, d) => match exact_sqrt(d).or(y.is_zero().then_some(Integer::ZERO)) {
            Some(root) => (of_fraction(&(x + y * Rational::from(root)), control)?, true),
            None => return surd::expand(x, y, d, most_terms, control),
        },
    };
    let complete = complete && terms.len() <= most_terms;
    terms.truncate(most_terms);
    Ok(ContinuedFraction { terms, period: Vec::new(), complete })
}

fn of_fraction(x: &Rational, control: &Control) -> Result<Vec<Integer>> {
    check_length(&x.denominator())?;
    let (whole, rest) = x.numerator().div_rem_euclid(&x.denominator());
    let mut terms = vec![whole];
    Remainders::new(x.denominator(), rest).advance_to(&Integer::ZERO, &mut terms, control)?;
    Ok(terms)
}

fn of_interval(low: &Rational, high: &Rational, control: &Control) -> Result<Vec<Integer>> {
    if low >= high {
        return Err(Error::Invalid("the interval is empty".into()));
    }
    // A fraction has two expansions. Numbers just above it continue the one of odd length.
    let inside = |end: &Rational, parity: usize| -> Result<Vec<Integer>> {
        let mut terms = of_fraction(end, control)?;
        if terms.len() % 2 != parity
            && let Some(last) = terms.pop()
        {
            terms.extend([last - Integer::ONE, Integer::ONE]);
        }
        Ok(terms)
    };
    let pairs = inside(low, 1)?.into_iter().zip(inside(high, 0)?);
    Ok(pairs.map_while(|(a, b)| (a == b).then_some(a)).collect())
}

impl ContinuedFraction {
    /// The value after each term, up to the end of the first period, as numerator and denominator
    /// in lowest terms; or the first `most` of them.
    ///
    /// # Errors
    /// [`Error::Limit`] past 2^30 bits in all; [`Error::Stopped`] if `control` ends the work.
    pub fn convergents(&self, most: Option<usize>, control: &Control) -> Result<Vec<[Integer; 2]>> {
        let terms = self.terms.iter().chain(&self.period).take(most.unwrap_or(usize::MAX));
        check_list(
            &terms.clone().count().into(),
            terms.clone().map(Integer::bits).sum(),
            "convergents",
        )?;
        let (mut older, mut newer) = ([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]);
        let convergents = terms.map(|term| {
            control.check()?;
            (0..2).for_each(|i| older[i].add_product(term, &newer[i]));
            std::mem::swap(&mut older, &mut newer);
            Ok(newer.clone())
        });
        convergents.collect()
    }
}

#[cfg(test)]
mod tests;
