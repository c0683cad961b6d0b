//! Z and Q as ring objects.

use crate::{
    Bezout, Control, Error, Euclidean, Integer, IntegerExt, Rational, Result, Ring, Sealed,
};

/// The ring Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

/// The field Q.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

impl Sealed for Integers {}
impl Sealed for Rationals {}

/// The methods that the operators of the element already give.
macro_rules! by_operators {
    ($element:ty) => {
        type Element = $element;

        fn element(&self, value: &Integer) -> $element {
            value.clone().into()
        }

        fn characteristic(&self) -> Integer {
            Integer::ZERO
        }

        #[inline]
        fn add(&self, a: &$element, b: &$element) -> $element {
            a + b
        }

        #[inline]
        fn sub(&self, a: &$element, b: &$element) -> $element {
            a - b
        }

        #[inline]
        fn mul(&self, a: &$element, b: &$element) -> $element {
            a * b
        }

        #[inline]
        fn is_zero(&self, a: &$element) -> bool {
            a.is_zero()
        }
    };
}

pub(crate) use by_operators;

impl Ring for Integers {
    by_operators!(Integer);

    fn inverse(&self, a: &Integer) -> Result<Integer> {
        if a.bits() == 1 {
            return Ok(a.clone());
        }
        Err(Error::Invalid(format!("{} is not invertible in Z", a.brief())))
    }

    #[inline]
    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
    }
}

impl Euclidean for Integers {
    fn div_rem(&self, a: &Integer, b: &Integer) -> (Integer, Integer) {
        a.div_rem_euclid(b)
    }

    fn is_smaller(&self, a: &Integer, b: &Integer) -> bool {
        a.cmp_abs(b).is_lt()
    }

    fn normalising_unit(&self, a: &Integer) -> Integer {
        if a.is_negative() { -Integer::ONE } else { Integer::ONE }
    }

    fn any_gcd(&self, a: &Integer, b: &Integer, _: &Control) -> Result<Integer> {
        Ok(a.gcd(b))
    }

    fn any_bezout(&self, a: &Integer, b: &Integer, _: &Control) -> Result<Bezout<Integer>> {
        let (gcd, s, t) = a.extended_gcd(b);
        Ok(Bezout::new(gcd, s, t))
    }
}

impl Ring for Rationals {
    by_operators!(Rational);

    fn inverse(&self, a: &Rational) -> Result<Rational> {
        Rational::new(a.denominator(), a.numerator())
            .map_err(|_| Error::Invalid("zero is not invertible".into()))
    }
}
