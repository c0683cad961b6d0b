//! Roots modulo a prime, and their lifting to its powers.

use reseau_rings::{
    Integer, IntegerExt, Integers, LongResidues, Random, Residues, Result, Ring, WordResidues,
};

use crate::factor::equal_degree::split;
use crate::factor::frobenius::image_of_x;
use crate::modular::Quotient;
use crate::{Coefficients, Polynomials};

impl<R: Coefficients + Residues> Polynomials<R> {
    /// The distinct roots, in any order, of a polynomial that is not zero modulo a known prime.
    #[doc(hidden)]
    pub fn roots_in_field(&self, f: &[R::Element]) -> Result<Vec<R::Element>> {
        if f.len() < 2 {
            return Ok(Vec::new());
        }
        let (f, x) = (self.monic(f)?, self.polynomial([0, 1]));
        let linear = self.gcd(&f, &self.sub(&image_of_x(&Quotient::new(self, &f)?)?, &x))?;
        let factors = split(self, linear, &x, &mut Random::new(self.seed))?;
        Ok(factors.iter().filter(|g| g.len() == 2).map(|g| self.base.neg(&g[0])).collect())
    }
}

/// The simple and the multiple roots modulo a prime that does not divide all of f.
pub(super) fn roots_by_kind(
    ring: &Polynomials<Integers>,
    f: &[Integer],
    prime: &Integer,
) -> Result<[Vec<Integer>; 2]> {
    fn over<R: Coefficients + Residues>(
        field: &Polynomials<R>,
        f: &[Integer],
    ) -> Result<[Vec<Integer>; 2]> {
        let (f, mut kinds) = (field.reduced(f), [Vec::new(), Vec::new()]);
        let roots = field.roots_in_field(&f)?;
        for (root, slope) in roots.iter().zip(field.evaluate_many(&field.derivative(&f), &roots)?) {
            kinds[usize::from(field.base.is_zero(&slope))].push(field.base.lift(root));
        }
        Ok(kinds)
    }
    match prime.to_u64() {
        Some(word) => over(&ring.over(WordResidues::new(word)?), f),
        None => over(&ring.over(LongResidues::new(prime.clone())?), f),
    }
}

/// Newton's iteration: simple roots modulo a prime become roots modulo its power.
pub(super) fn lift(
    ring: &Polynomials<Integers>,
    f: &[Integer],
    roots: Vec<Integer>,
    prime: &Integer,
    exponent: u64,
) -> Result<Vec<Integer>> {
    if exponent == 1 || roots.is_empty() {
        return Ok(roots);
    }
    let [full, half] = [exponent, exponent.div_ceil(2)].map(|e| LongResidues::new(prime.pow(e)));
    let (full, half) = (ring.over(full?), ring.over(half?));
    let f = full.reduced(f);
    let roots = lift(ring, &f, roots, prime, exponent.div_ceil(2))?;
    let values = full.evaluate_many(&f, &roots)?;
    let slopes = half.evaluate_many(&half.derivative(&half.reduced(&f)), &roots)?;
    let improved = |((root, value), slope)| {
        ring.check()?;
        Ok(full.base.sub(root, &full.base.mul(value, &half.base.inverse(slope)?)))
    };
    roots.iter().zip(&values).zip(&slopes).map(improved).collect()
}
