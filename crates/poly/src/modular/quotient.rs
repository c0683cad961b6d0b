//! The ring of remainders by one polynomial f, of positive degree n.

use reseau_rings::{Integer, IntegerExt, Result, Ring};

use crate::division::Divisor;
use crate::polynomials::Over;
use crate::product::Image;
use crate::{Coefficients, Polynomial, Polynomials};

pub(crate) struct Quotient<'a, R: Coefficients> {
    pub ring: &'a Polynomials<R>,
    divisor: Divisor<'a, R>,
}

/// A remainder b, ready to multiply many others at half the cost. The quotient of a·b by f is the
/// top of a·b′, with b′ = (b·x^n) div f, so a·b itself is needed only modulo x^n − 1.
pub(crate) struct Multiplier<R: Coefficients> {
    value: Over<R>,
    /// Those of b′ and b, where transforms are in use.
    images: Option<[Image<R::Element>; 2]>,
}

impl<'a, R: Coefficients> Quotient<'a, R> {
    pub fn new(ring: &'a Polynomials<R>, modulus: &[R::Element]) -> Result<Self> {
        Ok(Self { ring, divisor: Divisor::for_products(ring, modulus)? })
    }

    pub fn degree(&self) -> usize {
        self.divisor.degree()
    }

    pub fn reduce(&self, a: &[R::Element]) -> Result<Over<R>> {
        Ok(self.divisor.divide(a)?.1)
    }

    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Result<Over<R>> {
        self.reduce(&self.ring.times(a, b)?)
    }

    /// Without `prepared` it is no faster than the remainder itself, and no larger.
    pub fn multiplier(&self, value: Over<R>, prepared: bool) -> Result<Multiplier<R>> {
        let Divisor { whole, wrapping, .. } = &self.divisor;
        if !prepared || whole.transform().is_none() {
            return Ok(Multiplier { value, images: None });
        }
        let images = [whole.image(&self.divisor.quotient_of_top(&value)?), wrapping.image(&value)];
        Ok(Multiplier { value, images: Some(images) })
    }

    /// The remainder `a` times the sum of one or two multipliers.
    pub fn mul_by(&self, a: &[R::Element], terms: &[&Multiplier<R>]) -> Result<Over<R>> {
        let Some(images) =
            terms.iter().map(|term| term.images.as_ref()).collect::<Option<Vec<_>>>()
        else {
            let sum =
                terms.iter().fold(self.ring.zero(), |sum, term| self.ring.plus(&sum, &term.value));
            return self.mul(a, &sum);
        };
        let (Divisor { whole, wrapping, opposite, .. }, n) = (&self.divisor, self.degree());
        let a = whole.image(a);
        let pairs = |part: usize| images.iter().map(|image| [&a, &image[part]]).collect::<Vec<_>>();
        let quotient = wrapping.image(&whole.sum(&pairs(0), n..2 * n - 1)?);
        let mut pairs = pairs(1);
        pairs.push([&quotient, opposite]);
        wrapping.sum(&pairs, 0..n).map(Polynomial::new)
    }

    /// 1, b, b², …: `count` of them, and the next one.
    pub fn powers(&self, base: &Over<R>, count: usize) -> Result<(Vec<Over<R>>, Over<R>)> {
        let (by, mut powers) =
            (self.multiplier(base.clone(), count > 2)?, Vec::with_capacity(count));
        let mut next = self.ring.one();
        for _ in 0..count {
            let after = self.mul_by(&next, &[&by])?;
            powers.push(std::mem::replace(&mut next, after));
        }
        Ok((powers, next))
    }

    /// The remainder `base` to the power |`exponent`|, by sliding windows.
    pub fn power(&self, base: &Over<R>, exponent: &Integer) -> Result<Over<R>> {
        let (ring, mut power, mut left) = (self.ring, self.ring.one(), exponent.bits());
        if base.len() <= 2 {
            // A linear factor rides along with the square's reduction.
            for bit in (0..left).rev() {
                let square = ring.times(&power, &power)?;
                power =
                    if exponent.bit(bit) { self.mul(&square, base) } else { self.reduce(&square) }?;
            }
            return Ok(power);
        }
        let width = u64::from((left / 8).max(2).ilog2()).min(4);
        let square = if width > 1 { self.mul(base, base)? } else { ring.zero() };
        let mut odd = vec![self.multiplier(base.clone(), true)?];
        for i in 1..1 << (width - 1) {
            odd.push(self.multiplier(self.mul_by(&square, &[&odd[i - 1]])?, true)?);
        }
        while left > 0 {
            let window = left.saturating_sub(width)..left;
            let end = window
                .into_iter()
                .find(|&bit| exponent.bit(bit))
                .filter(|_| exponent.bit(left - 1));
            for _ in end.unwrap_or(left - 1)..left {
                power = self.mul(&power, &power)?;
            }
            if let Some(end) = end {
                let index =
                    (end + 1..left).rev().fold(0, |i, bit| 2 * i + usize::from(exponent.bit(bit)));
                power = self.mul_by(&power, &[&odd[index]])?;
            }
            left = end.unwrap_or(left - 1);
        }
        Ok(power)
    }
}
