//! The equation as it was asked, and a monic one that has all its roots.

use reseau_rings::{Error, Integer, IntegerExt, Integers, LongResidues, Result, Ring};

use super::{Options, Root};
use crate::{Polynomial, Polynomials};

/// gcd(`f`(x), `modulus`) ≥ `least`.
#[derive(Clone)]
pub(super) struct Congruence {
    /// Its coefficients are residues.
    pub f: Polynomial<Integer>,
    pub modulus: Integer,
    pub least: Integer,
}

impl Congruence {
    pub fn new(f: &[Integer], modulus: &Integer, options: &Options) -> Result<Self> {
        let least = options.divisor.least(modulus)?;
        let f = Polynomial::new(f.iter().map(|c| c.modulo(modulus)).collect());
        if f.is_zero() {
            return Err(Error::Invalid(
                "the polynomial is zero modulo N, so every number is a root".into(),
            ));
        }
        Ok(Self { f, modulus: modulus.clone(), least })
    }

    pub fn degree(&self) -> usize {
        self.f.len().saturating_sub(1)
    }

    /// The residue of f(x).
    pub fn value(&self, x: &Integer) -> Integer {
        self.f.iter().rev().fold(Integer::ZERO, |sum, c| (sum * x + c).modulo(&self.modulus))
    }

    /// `x` with its divisor, unless that is 1.
    pub fn check(&self, x: Integer) -> Option<Root> {
        let divisor = self.value(&x.modulo(&self.modulus)).gcd(&self.modulus);
        (divisor > Integer::ONE).then_some(Root { value: x, divisor })
    }

    /// A congruence whose polynomial is monic, and that every solution of this one satisfies. Its
    /// `least` is 1 if every number may be a solution, and above its modulus if none is.
    ///
    /// A leading coefficient that is no unit splits the modulus. On each part the first coefficient
    /// that is a unit gives the degree, and the parts are joined again by Chinese remainders.
    pub fn monic(&self, ring: &Polynomials<Integers>) -> Result<Self> {
        let content = self.f.iter().fold(self.modulus.clone(), |gcd, c| gcd.gcd(c));
        let (f, mut rest) =
            (self.f.map(|c| c.div_exact(&content)), self.modulus.div_exact(&content));
        let (mut joined, mut modulus) = (Vec::<Integer>::new(), Integer::ONE);
        // What is left at the constant is a part where f is a unit, and so gives no divisor.
        for degree in (1..f.len()).rev() {
            ring.check()?;
            let part = coprime_part(&rest, &f[degree]);
            if part == Integer::ONE {
                continue;
            }
            rest = rest.div_exact(&part);
            let residues = ring.over(LongResidues::new(part.clone())?);
            let factor = monic_factor(&residues, &f, degree)?;
            joined.resize(joined.len().max(degree + 1), Integer::ZERO);
            let (inverse, padding) =
                (residues.base().inverse(&modulus)?, joined.len() - factor.len());
            for (power, c) in joined.iter_mut().enumerate() {
                let wanted =
                    power.checked_sub(padding).map_or(Integer::ZERO, |power| factor[power].clone());
                *c += ((wanted - &*c) * &inverse).modulo(&part) * &modulus;
            }
            modulus *= part;
        }
        let least = -(-&self.least).div_floor(&content);
        Ok(Self { f: Polynomial::new(joined), modulus, least })
    }

    /// The same congruence in x − `centre`.
    pub fn around(&self, centre: &Integer, ring: &Polynomials<Integers>) -> Result<Self> {
        let residues = ring.over(LongResidues::new(self.modulus.clone())?);
        Ok(Self { f: residues.shift(&self.f, &residues.base().element(centre))?, ..self.clone() })
    }
}

/// The largest divisor of `n` that is coprime to `a`.
fn coprime_part(n: &Integer, a: &Integer) -> Integer {
    let (mut part, mut shared) = (n.clone(), n.gcd(a));
    while shared > Integer::ONE {
        part = part.div_exact(&shared);
        shared = part.gcd(&shared.pow(2));
    }
    part
}

/// The monic g with f = u·g, where every value of u is a unit. The coefficient of f at `degree` is
/// a unit, and those above it are nilpotent, so each round makes the remainder more so.
fn monic_factor(
    ring: &Polynomials<LongResidues>,
    f: &[Integer],
    degree: usize,
) -> Result<Polynomial<Integer>> {
    let f = ring.with_coefficients(f.to_vec());
    let inverse = ring.base().inverse(&f[degree])?;
    let mut factor = ring.scaled(&f[..=degree], &inverse);
    loop {
        ring.check()?;
        let rest = ring.rest(&f, &factor)?;
        if rest.is_zero() {
            return Ok(factor);
        }
        factor = ring.plus(&factor, &ring.scaled(&rest, &inverse));
    }
}
