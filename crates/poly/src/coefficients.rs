//! The rings that polynomials may have their coefficients in, and the algorithms that each takes.

use std::fmt::Display;
use std::ops::Range;

use reseau_kernels::word::Modulus;
use reseau_linalg::MatrixRing;
use reseau_rings::{
    Bezout, Error, Integer, IntegerExt, Integers, LongResidues, Rational, Rationals, Result,
    WordResidues,
};

use crate::factor::Depth;
use crate::polynomials::Over;
use crate::{Algorithm, Factorisation, Polynomials, factor, gcd, product, roots};

/// Divides by a fixed element.
pub(crate) type Divider<'a, E> = Box<dyn Fn(&E) -> Result<E> + 'a>;

/// Shows generic code that its elements are words.
pub struct Words<E> {
    pub modulus: Modulus,
    pub view: fn(&[E]) -> &[u64],
    pub own: fn(Vec<u64>) -> Vec<E>,
}

impl<E> Clone for Words<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Words<E> {}

/// A ring of coefficients: [`Integers`], [`Rationals`], [`WordResidues`] or [`LongResidues`].
pub trait Coefficients: MatrixRing<Element: Display + Ord> {
    /// Whether the elements have no bounded length.
    #[doc(hidden)]
    const GROWS: bool;

    /// The length of an element; 0 where that is bounded.
    #[doc(hidden)]
    fn bits(&self, _a: &Self::Element) -> u64 {
        0
    }

    #[doc(hidden)]
    fn words(&self) -> Option<Words<Self::Element>> {
        None
    }

    /// The image of a fraction.
    #[doc(hidden)]
    fn fraction(&self, value: Rational) -> Result<Self::Element> {
        let numerator = self.element(&value.numerator());
        if value.is_integer() {
            return Ok(numerator);
        }
        Ok(self.mul(&numerator, &self.inverse(&self.element(&value.denominator()))?))
    }

    #[doc(hidden)]
    fn divider(&self, divisor: &Self::Element) -> Result<Divider<'_, Self::Element>> {
        if *divisor == self.one() {
            return Ok(Box::new(|a| Ok(a.clone())));
        }
        let inverse = self.inverse(divisor)?;
        Ok(Box::new(move |a| Ok(self.mul(a, &inverse))))
    }

    /// The coefficients in `range` of a·b. Neither factor is empty or longer than `range.end`, and
    /// the product is not shorter.
    #[doc(hidden)]
    fn product(
        ring: &Polynomials<Self>,
        a: &[Self::Element],
        b: &[Self::Element],
        range: Range<usize>,
        algorithm: Option<Algorithm>,
    ) -> Result<Vec<Self::Element>>;

    #[doc(hidden)]
    fn gcd(
        ring: &Polynomials<Self>,
        a: &[Self::Element],
        b: &[Self::Element],
    ) -> Result<Over<Self>>;

    #[doc(hidden)]
    fn bezout(
        ring: &Polynomials<Self>,
        a: &Over<Self>,
        b: &Over<Self>,
    ) -> Result<Bezout<Over<Self>>>;

    /// Neither polynomial is zero.
    #[doc(hidden)]
    fn resultant(ring: &Polynomials<Self>, a: &Over<Self>, b: &Over<Self>)
    -> Result<Self::Element>;

    #[doc(hidden)]
    fn discriminant(ring: &Polynomials<Self>, f: &Over<Self>) -> Result<Self::Element>;

    /// The factors, in any order, of a polynomial that is not zero.
    #[doc(hidden)]
    fn factor(
        ring: &Polynomials<Self>,
        f: &Over<Self>,
        depth: Depth,
    ) -> Result<Factorisation<Self::Element>>;

    /// The distinct roots, in any order.
    #[doc(hidden)]
    fn roots(ring: &Polynomials<Self>, f: &Over<Self>) -> Result<Vec<Self::Element>>;
}

/// The methods that only name an algorithm: the product's function, and the modules of the rest.
macro_rules! algorithms {
    ($product:path, $kind:ident) => {
        fn product(
            ring: &Polynomials<Self>,
            a: &[Self::Element],
            b: &[Self::Element],
            range: Range<usize>,
            algorithm: Option<Algorithm>,
        ) -> Result<Vec<Self::Element>> {
            $product(ring, a, b, range, algorithm)
        }

        fn gcd(
            ring: &Polynomials<Self>,
            a: &[Self::Element],
            b: &[Self::Element],
        ) -> Result<Over<Self>> {
            gcd::$kind::gcd(ring, a, b)
        }

        fn bezout(
            ring: &Polynomials<Self>,
            a: &Over<Self>,
            b: &Over<Self>,
        ) -> Result<Bezout<Over<Self>>> {
            gcd::$kind::bezout(ring, a, b)
        }

        fn resultant(
            ring: &Polynomials<Self>,
            a: &Over<Self>,
            b: &Over<Self>,
        ) -> Result<Self::Element> {
            gcd::$kind::resultant(ring, a, b)
        }

        fn discriminant(ring: &Polynomials<Self>, f: &Over<Self>) -> Result<Self::Element> {
            gcd::$kind::discriminant(ring, f)
        }

        fn factor(
            ring: &Polynomials<Self>,
            f: &Over<Self>,
            depth: Depth,
        ) -> Result<Factorisation<Self::Element>> {
            factor::$kind::factor(ring, f, depth)
        }

        fn roots(ring: &Polynomials<Self>, f: &Over<Self>) -> Result<Vec<Self::Element>> {
            roots::$kind::roots(ring, f)
        }
    };
}

impl Coefficients for WordResidues {
    const GROWS: bool = false;
    algorithms!(product::words::product, residues);

    fn words(&self) -> Option<Words<u64>> {
        Some(Words { modulus: self.kernel(), view: |words| words, own: |words| words })
    }
}

impl Coefficients for LongResidues {
    const GROWS: bool = false;
    algorithms!(product::integers::long_product, residues);
}

impl Coefficients for Integers {
    const GROWS: bool = true;
    algorithms!(product::integers::product, integers);

    fn bits(&self, a: &Integer) -> u64 {
        a.bits()
    }

    fn divider(&self, divisor: &Integer) -> Result<Divider<'_, Integer>> {
        let divisor = divisor.clone();
        Ok(Box::new(move |a| match a.div_rem_euclid(&divisor) {
            (quotient, rest) if rest.is_zero() => Ok(quotient),
            _ => Err(Error::Invalid(format!(
                "the quotient has fractions, since {} is not invertible in Z; work over Q, or \
                 use pseudo-division",
                divisor.brief()
            ))),
        }))
    }
}

impl Coefficients for Rationals {
    const GROWS: bool = true;
    algorithms!(product::integers::rational_product, rationals);

    fn bits(&self, a: &Rational) -> u64 {
        a.numerator().bits() + a.denominator().bits() - 1
    }

    fn fraction(&self, value: Rational) -> Result<Rational> {
        Ok(value)
    }
}
