//! The map a ↦ a^p modulo a polynomial: a power if p is small, and else a composition with x^p.

use reseau_rings::{Integer, Result, Ring};

use crate::Coefficients;
use crate::modular::{Composer, Quotient};
use crate::polynomials::Over;

pub(super) enum Frobenius<'a, R: Coefficients> {
    Power(&'a Quotient<'a, R>, Integer),
    Composition(Composer<'a, R>),
}

/// x^p.
pub(crate) fn image_of_x<R: Coefficients>(quotient: &Quotient<'_, R>) -> Result<Over<R>> {
    let ring = quotient.ring;
    quotient.power(&quotient.reduce(&ring.polynomial([0, 1]))?, &ring.characteristic())
}

impl<'a, R: Coefficients> Frobenius<'a, R> {
    /// For about `uses` images, given that of x.
    pub fn new(quotient: &'a Quotient<'a, R>, image: &Over<R>, uses: usize) -> Result<Self> {
        let (p, n) = (quotient.ring.characteristic(), quotient.degree());
        // In products: those of the powers, against those of a table and of its uses.
        if uses * (p.bits() as usize - 1) * 3 / 2 <= (n * uses).isqrt() + uses * n.isqrt() / 4 {
            return Ok(Self::Power(quotient, p));
        }
        Composer::new(quotient, image, n, uses).map(Self::Composition)
    }

    pub fn apply(&self, a: &Over<R>) -> Result<Over<R>> {
        match self {
            Self::Power(quotient, p) => quotient.power(a, p),
            Self::Composition(composer) => composer.compose(a),
        }
    }
}
