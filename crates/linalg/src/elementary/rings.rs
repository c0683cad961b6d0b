//! What elementary operations need of a ring.

use reseau_rings::{
    Euclidean, GaussianIntegers, Integer, IntegerExt, Integers, LongResidues, Rational, Rationals,
    Residues, Ring, WordResidues,
};

/// A ring in which a normalised entry leaves smaller remainders. Z/n is one, zero divisors and all.
pub trait Elementary: Ring {
    /// The measure that remainders lower. It is 1 for a unit, and `a` is not zero.
    #[doc(hidden)]
    fn size(&self, a: &Self::Element) -> Integer;

    /// The unit that takes `a`, which is not zero, to its chosen associate.
    #[doc(hidden)]
    fn unit(&self, a: &Self::Element) -> Self::Element;

    /// The quotient of `a` by a normalised `pivot` that leaves the chosen remainder.
    #[doc(hidden)]
    fn quotient(&self, a: &Self::Element, pivot: &Self::Element) -> Self::Element;

    /// A generator of the multiples that take the normalised `pivot` to zero.
    #[doc(hidden)]
    fn annihilator(&self, _pivot: &Self::Element) -> Self::Element {
        self.zero()
    }
}

macro_rules! by_division {
    ($ring:ty, $size:ident) => {
        impl Elementary for $ring {
            fn size(&self, a: &Self::Element) -> Integer {
                a.$size()
            }

            fn unit(&self, a: &Self::Element) -> Self::Element {
                self.normalising_unit(a)
            }

            fn quotient(&self, a: &Self::Element, pivot: &Self::Element) -> Self::Element {
                self.div_rem(a, pivot).0
            }
        }
    };
}
by_division!(Integers, abs);
by_division!(GaussianIntegers, norm);

impl Elementary for Rationals {
    fn size(&self, _: &Rational) -> Integer {
        Integer::ONE
    }

    fn unit(&self, a: &Rational) -> Rational {
        self.inverse(a).expect("it is not zero")
    }

    fn quotient(&self, a: &Rational, _one: &Rational) -> Rational {
        a.clone()
    }
}

macro_rules! by_divisors {
    ($ring:ty) => {
        impl Elementary for $ring {
            fn size(&self, a: &Self::Element) -> Integer {
                self.lift(a).gcd(&self.characteristic())
            }

            fn unit(&self, a: &Self::Element) -> Self::Element {
                self.element(&unit_to_divisor(&self.lift(a), &self.characteristic()))
            }

            fn quotient(&self, a: &Self::Element, pivot: &Self::Element) -> Self::Element {
                self.element(&self.lift(a).div_floor(&self.lift(pivot)))
            }

            fn annihilator(&self, pivot: &Self::Element) -> Self::Element {
                self.element(&self.characteristic().div_exact(&self.lift(pivot)))
            }
        }
    };
}
by_divisors!(WordResidues);
by_divisors!(LongResidues);

/// A unit u modulo `n` with u·`a` ≡ gcd(`a`, `n`).
fn unit_to_divisor(a: &Integer, n: &Integer) -> Integer {
    let (gcd, cofactor, _) = a.extended_gcd(n);
    // The cofactor is a unit modulo n / gcd, and a few steps of that length make it one modulo n.
    let step = n.div_exact(&gcd);
    let mut unit = cofactor.modulo(&step);
    while unit.gcd(n) != Integer::ONE {
        unit += &step;
    }
    unit
}
