//! Ring objects. An object holds what its elements share, such as a modulus, and does their
//! arithmetic; the elements are plain values.

use std::fmt::Debug;

use crate::{Bezout, Control, Integer, IntegerExt, Result, plain_bezout, plain_gcd};

/// Keeps the set of rings ours, so that the traits can grow. `reseau` does not export it.
pub trait Sealed {}

/// A commutative ring with one. Only the rings of reseau implement it.
///
/// The arithmetic expects elements that the same ring made, by [`Ring::element`] or by other
/// arithmetic.
pub trait Ring: Sealed + Clone + Debug + Send + Sync + 'static {
    /// An element. Its default is zero, and equal elements compare equal.
    type Element: Clone + Debug + Default + PartialEq + Send + Sync + 'static;

    /// The image of an integer.
    fn element(&self, value: &Integer) -> Self::Element;

    /// The least positive n with n·1 = 0, or 0 if there is none.
    fn characteristic(&self) -> Integer;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// a · b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// 1 / a.
    ///
    /// # Errors
    /// If `a` is no unit: [`Error::NotInvertible`](crate::Error::NotInvertible) modulo n, and
    /// [`Error::Invalid`](crate::Error::Invalid) elsewhere.
    fn inverse(&self, a: &Self::Element) -> Result<Self::Element>;

    /// −a.
    #[inline]
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// 0.
    #[inline]
    fn zero(&self) -> Self::Element {
        Self::Element::default()
    }

    /// 1.
    #[inline]
    fn one(&self) -> Self::Element {
        self.element(&Integer::ONE)
    }

    /// Whether `a` is 0.
    #[inline]
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Brings a value that a caller made into the form that the arithmetic expects.
    #[doc(hidden)]
    #[inline]
    fn canonicalise(&self, _a: &mut Self::Element) {}

    /// Whether `canonicalise` would leave `a` as it is.
    #[doc(hidden)]
    #[inline]
    fn is_canonical(&self, _a: &Self::Element) -> bool {
        true
    }

    /// `sum += a · b`.
    #[doc(hidden)]
    #[inline]
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// The dot product, over the shorter slice.
    #[doc(hidden)]
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        a.iter().zip(b).for_each(|(x, y)| self.add_product(&mut sum, x, y));
        sum
    }

    /// `target += factor · source`, over the shorter slice.
    #[doc(hidden)]
    fn add_multiple(
        &self,
        target: &mut [Self::Element],
        factor: &Self::Element,
        source: &[Self::Element],
    ) {
        target.iter_mut().zip(source).for_each(|(sum, term)| self.add_product(sum, factor, term));
    }

    /// `base` to the power |`exponent`|.
    #[doc(hidden)]
    fn pow(&self, base: &Self::Element, exponent: &Integer) -> Self::Element {
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }
}

/// A ring with division with remainder: Z, Z\[i\], and the polynomials over a field.
pub trait Euclidean: Ring {
    /// q and r with a = q·b + r, where r is smaller than `b` and depends only on the class of `a`
    /// modulo `b`. Over Z, 0 ≤ r < |b|. `b` must not be zero.
    #[doc(hidden)]
    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> (Self::Element, Self::Element);

    /// Whether `a` is smaller than `b` in the measure that remainders lower. Zero is smallest.
    #[doc(hidden)]
    fn is_smaller(&self, a: &Self::Element, b: &Self::Element) -> bool;

    /// The unit u for which u·a is the chosen associate: positive, in the first quadrant, or
    /// monic. It is 1 for zero.
    #[doc(hidden)]
    fn normalising_unit(&self, a: &Self::Element) -> Self::Element;

    /// A greatest common divisor, not yet normalised. A ring overrides this with its fast path.
    #[doc(hidden)]
    fn any_gcd(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Self::Element> {
        plain_gcd(self, a, b, control)
    }

    /// As `any_gcd`, with small cofactors.
    #[doc(hidden)]
    fn any_bezout(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        control: &Control,
    ) -> Result<Bezout<Self::Element>> {
        plain_bezout(self, a, b, control)
    }
}

/// Z/n, for a word-sized or a long n. It is a field just if n is prime.
pub trait Residues: Ring {
    /// The representative in `0..n`.
    fn lift(&self, a: &Self::Element) -> Integer;
}
