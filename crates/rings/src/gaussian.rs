//! Z\[i\].

mod half_gcd;

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::{Bezout, Control, Error, Euclidean, Integer, IntegerExt, Result, Ring, Sealed};

/// A Gaussian integer. It prints as `2-3i`, `1+i`, `-i` or `5`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Gaussian {
    /// The real part.
    pub re: Integer,
    /// The imaginary part.
    pub im: Integer,
}

/// The ring Z\[i\].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GaussianIntegers;

impl Gaussian {
    /// The number `re` + `im`·i.
    pub fn new(re: impl Into<Integer>, im: impl Into<Integer>) -> Self {
        Self { re: re.into(), im: im.into() }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The complex conjugate.
    #[must_use]
    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Integer {
        self.re.pow(2) + self.im.pow(2)
    }

    /// The length in binary of the longer part.
    #[doc(hidden)]
    pub fn bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }
}

impl<T: Into<Integer>> From<T> for Gaussian {
    fn from(value: T) -> Self {
        Self::new(value, 0)
    }
}

/// Defines an operator on references, and forwards it for owned operands.
macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $re:expr, $im:expr) => {
        impl $trait for &Gaussian {
            type Output = Gaussian;
            fn $method(self, $b: Self) -> Gaussian {
                let $a = self;
                Gaussian { re: $re, im: $im }
            }
        }

        impl $trait for Gaussian {
            type Output = Gaussian;
            fn $method(self, other: Self) -> Gaussian {
                (&self).$method(&other)
            }
        }
    };
}
operator!(Add, add, |a, b| &a.re + &b.re, &a.im + &b.im);
operator!(Sub, sub, |a, b| &a.re - &b.re, &a.im - &b.im);
operator!(Mul, mul, |a, b| &a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re);

impl Neg for &Gaussian {
    type Output = Gaussian;
    fn neg(self) -> Gaussian {
        -self.clone()
    }
}

impl Neg for Gaussian {
    type Output = Gaussian;
    fn neg(self) -> Gaussian {
        Gaussian { re: -self.re, im: -self.im }
    }
}

impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.im.is_zero() {
            return self.re.fmt(f);
        }
        let (real, plus) =
            if self.re.is_zero() { (String::new(), "") } else { (self.re.to_string(), "+") };
        let sign = if self.im.is_negative() { "-" } else { plus };
        let size = if self.im.bits() == 1 { String::new() } else { self.im.abs().to_string() };
        f.pad_integral(true, "", &format!("{real}{sign}{size}i"))
    }
}

impl fmt::Debug for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Sealed for GaussianIntegers {}

impl Ring for GaussianIntegers {
    crate::exact_rings::by_operators!(Gaussian);

    fn inverse(&self, a: &Gaussian) -> Result<Gaussian> {
        if a.re.bits() + a.im.bits() == 1 {
            return Ok(a.conjugate());
        }
        Err(Error::Invalid("only 1, -1, i and -i are invertible in Z[i]".into()))
    }
}

impl Euclidean for GaussianIntegers {
    fn div_rem(&self, a: &Gaussian, b: &Gaussian) -> (Gaussian, Gaussian) {
        let (scaled, norm) = (a * &b.conjugate(), b.norm());
        // Ties always go up, so that the remainder depends on the class alone.
        let half = norm.times_power_of_two(-1);
        let nearest = |part: Integer| (part + &half).div_floor(&norm);
        let quotient = Gaussian { re: nearest(scaled.re), im: nearest(scaled.im) };
        let rest = a - &(&quotient * b);
        (quotient, rest)
    }

    fn is_smaller(&self, a: &Gaussian, b: &Gaussian) -> bool {
        a.norm() < b.norm()
    }

    fn normalising_unit(&self, a: &Gaussian) -> Gaussian {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match (a.re.cmp(&Integer::ZERO), a.im.cmp(&Integer::ZERO)) {
            (Less | Equal, Greater) => Gaussian::new(0, -1),
            (Less, Less | Equal) => Gaussian::new(-1, 0),
            (Equal | Greater, Less) => Gaussian::new(0, 1),
            _ => Gaussian::new(1, 0),
        }
    }

    fn any_gcd(&self, a: &Gaussian, b: &Gaussian, control: &Control) -> Result<Gaussian> {
        half_gcd::gcd(a, b, control)
    }

    fn any_bezout(
        &self,
        a: &Gaussian,
        b: &Gaussian,
        control: &Control,
    ) -> Result<Bezout<Gaussian>> {
        half_gcd::bezout(a, b, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::axioms::assert_euclidean;

    #[test]
    fn obeys_the_laws_and_normalises_to_the_first_quadrant() {
        let samples: Vec<_> = (0..25).map(|i| Gaussian::new(i / 5 - 2, i % 5 - 2)).collect();
        assert_euclidean(&GaussianIntegers, &samples);
        for a in samples.iter().filter(|a| !a.is_zero()) {
            let normal = &GaussianIntegers.normalising_unit(a) * a;
            assert!(normal.re > Integer::ZERO && !normal.im.is_negative());
        }
    }

    #[test]
    fn prints_as_people_write() {
        let parts = [(0, 0), (-5, 0), (0, 1), (0, -1), (0, 7), (1, 1), (-2, -1), (2, -3)];
        let printed = parts.map(|(re, im)| Gaussian::new(re, im).to_string());
        assert_eq!(printed, ["0", "-5", "i", "-i", "7i", "1+i", "-2-i", "2-3i"]);
    }
}
