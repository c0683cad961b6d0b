use std::str::FromStr;

use malachite_base::num::basic::traits::{One, Zero};
use malachite_nz::integer::Integer as Big;
use malachite_q::Rational as Fraction;

use crate::operators::forward_ring_operators;
use crate::{Error, Integer, Result};

/// A fraction in lowest terms. It prints as `a/b`, or as `a` when it is an integer.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(Fraction);

forward_ring_operators!(Rational);

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Fraction::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(Fraction::ONE);

    /// The fraction `numerator / denominator`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the denominator is zero.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self> {
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::Invalid("the denominator is zero".into()));
        }
        Ok(Self(Fraction::from_integers(numerator.into().0, denominator.0)))
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> Integer {
        Integer(Big::from_sign_and_abs_ref(!self.is_negative(), self.0.numerator_ref()))
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> Integer {
        Integer(self.0.denominator_ref().into())
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        *self.0.denominator_ref() == 1u64
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        *self.0.numerator_ref() == 0u64
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.0 < 0u64
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self(value.into().0.into())
    }
}

impl FromStr for Rational {
    type Err = Error;

    /// Reads `a` or `a/b`, both decimal integers.
    fn from_str(text: &str) -> Result<Self> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Self::new(numerator.parse::<Integer>()?, denominator.parse::<Integer>()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stays_in_lowest_terms() {
        let fraction = Rational::new(6, -4).unwrap();
        assert_eq!((fraction.numerator(), fraction.denominator()), ((-3).into(), 2.into()));
        assert_eq!(fraction.to_string(), "-3/2");
        assert_eq!("-3/2".parse(), Ok(fraction.clone()));
        assert!((fraction * Rational::from(2)).is_integer());
        assert!(Rational::new(1, 0).is_err());
    }
}
