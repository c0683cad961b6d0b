//! Powers and compositions modulo a polynomial.

mod composition;
mod quotient;

pub(crate) use composition::Composer;
pub(crate) use quotient::{Multiplier, Quotient};
use reseau_rings::{Error, Integer, Result, Ring};

use crate::{Coefficients, Polynomial, Polynomials};

impl<R: Coefficients> Polynomials<R> {
    /// f to the power `exponent`, modulo `modulus`, at a cost of O(M(n)) for each bit of the
    /// exponent. A negative exponent gives a power of the inverse.
    ///
    /// # Errors
    /// Those of [`Self::divide`] by `modulus`, whose leading coefficient must be a unit. For a
    /// negative exponent, also those of [`Self::bezout`], and [`Error::Invalid`] if f has a factor
    /// in common with `modulus`.
    pub fn power_mod(
        &self,
        f: &Polynomial<R::Element>,
        exponent: &Integer,
        modulus: &Polynomial<R::Element>,
    ) -> Result<Polynomial<R::Element>> {
        let mut base = self.divide(f, modulus)?.1;
        if modulus.len() == 1 {
            return Ok(base);
        } else if exponent.is_negative() {
            let found = self.bezout(&base, modulus)?;
            if found.gcd != self.one() {
                return Err(Error::Invalid(
                    "the polynomial is not invertible: it shares a factor with the modulus".into(),
                ));
            }
            base = found.s;
        }
        Quotient::new(self, modulus)?.power(&base, exponent)
    }

    /// f(g) modulo `modulus`, by Brent and Kung's method: O(√n) products modulo it, and one product
    /// of matrices.
    ///
    /// # Errors
    /// Those of [`Self::divide`] by `modulus`, whose leading coefficient must be a unit.
    pub fn compose_mod(
        &self,
        f: &Polynomial<R::Element>,
        g: &Polynomial<R::Element>,
        modulus: &Polynomial<R::Element>,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[f])?;
        let inner = self.divide(g, modulus)?.1;
        if modulus.len() == 1 {
            return Ok(inner);
        }
        Composer::new(&Quotient::new(self, modulus)?, &inner, f.len(), 1)?.compose(f)
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Integers, Random};

    use super::*;
    use crate::testing::{PRIMES, long, monic, random, words};

    fn assert_as_plain<R: Coefficients>(ring: &Polynomials<R>, degrees: &[usize], bits: u64) {
        let mut source = Random::new(1);
        for (&degree, length) in degrees.iter().flat_map(|n| [0, 2, n + 3].map(|m| (n, m))) {
            let (modulus, g) =
                (monic(ring, degree, bits, &mut source), random(ring, length, bits, &mut source));
            let f = random(ring, if R::GROWS { 9 } else { 2 * degree + 30 }, bits, &mut source);
            let (mut power, mut sum) = (ring.rest(&ring.one(), &modulus).unwrap(), ring.zero());
            for (i, c) in f.iter().enumerate() {
                if i < 4 || i + 1 == f.len() {
                    assert!(
                        ring.power_mod(&g, &i.into(), &modulus).unwrap() == power,
                        "{degree} {i}"
                    );
                }
                sum = ring.add(&sum, &ring.scaled(&power, c));
                power = ring.rest(&ring.mul(&power, &g), &modulus).unwrap();
            }
            assert!(ring.compose_mod(&f, &g, &modulus).unwrap() == sum, "{degree} {length}");
        }
    }

    #[test]
    fn powers_and_compositions_match_repeated_products() {
        for ring in PRIMES.into_iter().chain([100]).map(words) {
            assert_as_plain(&ring, &[0, 1, 2, 16, 17, 33, 49, 64, 65, 130], 70);
        }
        assert_as_plain(&long(), &[1, 20], 130);
        assert_as_plain(&Polynomials::new(Integers), &[1, 6], 4);
    }

    #[test]
    fn long_and_negative_exponents_obey_the_group_law() {
        let (ring, mut source) = (words(PRIMES[4]), Random::new(2));
        let (modulus, f) = (monic(&ring, 70, 70, &mut source), monic(&ring, 69, 70, &mut source));
        let (a, b) = (source.bits(300), -source.bits(20));
        let power = |exponent: &Integer| ring.power_mod(&f, exponent, &modulus).unwrap();
        assert_eq!(
            ring.rest(&ring.mul(&power(&a), &power(&b)), &modulus).unwrap(),
            power(&(a + &b))
        );
        assert!(ring.power_mod(&f, &b, &ring.mul(&f, &modulus)).is_err());
    }
}
