//! K\[x\] for a field K, which is Euclidean.

use std::ops::Deref;

use reseau_numbers::is_probable_prime;
use reseau_rings::{Bezout, Control, Error, Euclidean, Integer, IntegerExt, Result, Ring, Sealed};

use crate::polynomials::Over;
use crate::{Coefficients, Polynomials};

/// The polynomials over a ring that is known to be a field.
#[derive(Clone, Debug)]
pub struct FieldPolynomials<R>(Polynomials<R>);

impl<R: Coefficients> FieldPolynomials<R> {
    /// Checks that the coefficients are Q or Z/p. `work` names what needs that, for the error.
    pub fn new(ring: Polynomials<R>, work: &str) -> Result<Self> {
        ring.require_field(work)?;
        Ok(Self(ring))
    }
}

impl<R: Coefficients> Polynomials<R> {
    pub(crate) fn require_field(&self, work: &str) -> Result<()> {
        let n = self.characteristic();
        if n.is_zero() {
            let fault = || Error::Invalid(format!("{work} needs a field: work over Q, not Z"));
            return self.base.inverse(&self.base.element(&2.into())).map(drop).map_err(|_| fault());
        } else if is_probable_prime(&n, &self.watcher())? {
            return Ok(());
        }
        Err(Error::Invalid(format!("{work} needs a prime modulus, and {} is not prime", n.brief())))
    }
}

impl<R> Deref for FieldPolynomials<R> {
    type Target = Polynomials<R>;

    fn deref(&self) -> &Polynomials<R> {
        &self.0
    }
}

impl<R> Sealed for FieldPolynomials<R> {}

impl<R: Coefficients> Ring for FieldPolynomials<R> {
    type Element = Over<R>;

    fn element(&self, value: &Integer) -> Over<R> {
        self.0.element(value)
    }

    fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }

    fn add(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.0.add(a, b)
    }

    fn sub(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.0.sub(a, b)
    }

    fn mul(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.0.mul(a, b)
    }

    fn inverse(&self, a: &Over<R>) -> Result<Over<R>> {
        self.0.inverse(a)
    }

    fn canonicalise(&self, a: &mut Over<R>) {
        self.0.canonicalise(a);
    }

    fn is_canonical(&self, a: &Over<R>) -> bool {
        self.0.is_canonical(a)
    }
}

impl<R: Coefficients> Euclidean for FieldPolynomials<R> {
    fn div_rem(&self, a: &Over<R>, b: &Over<R>) -> (Over<R>, Over<R>) {
        self.unwatched().quotient_and_rest(a, b).expect("the divisor is not zero")
    }

    fn any_gcd(&self, a: &Over<R>, b: &Over<R>, control: &Control) -> Result<Over<R>> {
        self.0.clone().control(control.clone()).gcd(a, b)
    }

    fn any_bezout(&self, a: &Over<R>, b: &Over<R>, control: &Control) -> Result<Bezout<Over<R>>> {
        if a.is_zero() && b.is_zero() {
            return Ok(Bezout::new(self.zero(), self.one(), self.zero()));
        }
        self.0.clone().control(control.clone()).bezout(a, b)
    }

    fn is_smaller(&self, a: &Over<R>, b: &Over<R>) -> bool {
        a.len() < b.len()
    }

    fn normalising_unit(&self, a: &Over<R>) -> Over<R> {
        let inverse = |last| self.constant(self.base.inverse(last).expect("it is a field"));
        a.last().map_or_else(|| self.one(), inverse)
    }
}
