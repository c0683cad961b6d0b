//! Z/n as ring objects.

use reseau_kernels::word::Modulus;

use crate::{Error, Integer, IntegerExt, Residues, Result, Ring, Sealed};

/// Z/n for n under 2^64. An element is a `u64` in `0..n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordResidues(Modulus);

/// Z/n for any n. An element is an [`Integer`] in `0..n`. [`WordResidues`] is much faster.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LongResidues(Integer);

impl Sealed for WordResidues {}
impl Sealed for LongResidues {}

fn not_positive() -> Error {
    Error::Invalid("the modulus must be positive, not zero or negative".into())
}

impl WordResidues {
    /// The integers modulo `n`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `n` is zero.
    pub fn new(n: u64) -> Result<Self> {
        if n == 0 { Err(not_positive()) } else { Ok(Self(Modulus::new(n))) }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn kernel(&self) -> Modulus {
        self.0
    }
}

#[doc(hidden)]
impl From<Modulus> for WordResidues {
    fn from(modulus: Modulus) -> Self {
        Self(modulus)
    }
}

impl Ring for WordResidues {
    type Element = u64;

    #[inline]
    fn element(&self, value: &Integer) -> u64 {
        let magnitude = match *value.limbs() {
            [limb] => self.0.reduce(limb),
            _ => self.0.reduce_limbs(value.limbs()),
        };
        if value.is_negative() { self.0.neg(magnitude) } else { magnitude }
    }

    fn characteristic(&self) -> Integer {
        self.0.get().into()
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    fn inverse(&self, a: &u64) -> Result<u64> {
        self.0.inverse(self.0.reduce(*a)).map_err(|factor| Error::NotInvertible {
            factor: factor.into(),
            modulus: self.characteristic(),
        })
    }

    #[inline(always)]
    fn one(&self) -> u64 {
        u64::from(self.0.get() > 1)
    }

    #[inline(always)]
    fn canonicalise(&self, a: &mut u64) {
        *a = self.0.reduce(*a);
    }

    #[inline(always)]
    fn is_canonical(&self, a: &u64) -> bool {
        *a < self.0.get()
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        self.0.dot(a, b)
    }

    #[inline]
    fn add_multiple(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        self.0.add_multiple(target, *factor, source);
    }
}

impl Residues for WordResidues {
    #[inline]
    fn lift(&self, a: &u64) -> Integer {
        (*a).into()
    }
}

impl LongResidues {
    /// The integers modulo `n`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `n` is positive.
    pub fn new(n: impl Into<Integer>) -> Result<Self> {
        let n = n.into();
        if n > Integer::ZERO { Ok(Self(n)) } else { Err(not_positive()) }
    }

    #[doc(hidden)]
    pub fn modulus(&self) -> &Integer {
        &self.0
    }
}

impl Ring for LongResidues {
    type Element = Integer;

    fn element(&self, value: &Integer) -> Integer {
        value.modulo(&self.0)
    }

    fn characteristic(&self) -> Integer {
        self.0.clone()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum < self.0 { sum } else { sum - &self.0 }
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        let difference = a - b;
        if difference.is_negative() { difference + &self.0 } else { difference }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        (a * b).modulo(&self.0)
    }

    fn inverse(&self, a: &Integer) -> Result<Integer> {
        match a.extended_gcd(&self.0) {
            (factor, inverse, _) if factor == Integer::ONE => Ok(inverse.modulo(&self.0)),
            (factor, ..) => Err(Error::NotInvertible { factor, modulus: self.0.clone() }),
        }
    }

    #[inline]
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn canonicalise(&self, a: &mut Integer) {
        if !self.is_canonical(a) {
            *a = a.modulo(&self.0);
        }
    }

    fn is_canonical(&self, a: &Integer) -> bool {
        !a.is_negative() && *a < self.0
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_product(a, b);
        self.canonicalise(sum);
    }

    fn dot(&self, a: &[Integer], b: &[Integer]) -> Integer {
        crate::Integers.dot(a, b).modulo(&self.0)
    }

    fn pow(&self, base: &Integer, exponent: &Integer) -> Integer {
        base.pow_mod(exponent, &self.0)
    }
}

impl Residues for LongResidues {
    fn lift(&self, a: &Integer) -> Integer {
        a.clone()
    }
}
