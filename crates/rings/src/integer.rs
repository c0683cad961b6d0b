use std::cmp::Ordering;
use std::str::FromStr;

use malachite_base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivMod, DivRound, ExtendedGcd, FloorRoot, FloorSqrt, Gcd,
    KroneckerSymbol, Lcm, Mod, ModPow, Pow, ShrRound, SubMulAssign,
};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::FromStringBase;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer as Big;
use malachite_nz::natural::Natural;

use crate::operators::forward_ring_operators;
use crate::{Error, Result};

/// An integer of any size.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) Big);

forward_ring_operators!(Integer);

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self(Big::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(Big::ONE);

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.limbs().is_empty()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.0 < 0u64
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self(Big::from(self.magnitude()))
    }

    /// The length of the absolute value in binary; 0 for 0.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.magnitude().significant_bits()
    }

    /// This number to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        Self((&self.0).pow(exponent))
    }

    /// The value, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }

    #[inline]
    fn magnitude(&self) -> &Natural {
        self.0.unsigned_abs_ref()
    }
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self(Big::from(value))
            }
        }
    )*};
}
from_primitives!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl FromStr for Integer {
    type Err = Error;

    /// Reads decimal digits after an optional sign.
    fn from_str(text: &str) -> Result<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let value = Self::from_digits(digits, 10)
            .ok_or_else(|| Error::Invalid(format!("{text:?} is not a decimal integer")))?;
        Ok(if text.starts_with('-') { -value } else { value })
    }
}

/// Operations for the workspace alone. Divisors must not be zero.
pub trait IntegerExt: Sized {
    /// Reads digits of a base from 2 to 36, with no sign, prefix or separator.
    fn from_digits(digits: &str, base: u8) -> Option<Self>;
    /// The number with this sign and these limbs, least significant first.
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self;
    /// The limbs of the absolute value, least significant first, the last one non-zero.
    fn limbs(&self) -> &[u64];
    /// `self · 2^exponent`, rounded towards zero.
    fn times_power_of_two(&self, exponent: i64) -> Self;
    /// The number of zero bits at the low end; `None` for 0.
    fn trailing_zeros(&self) -> Option<u64>;
    /// The quotient of a division that is known to leave no remainder.
    fn div_exact(&self, divisor: &Self) -> Self;
    /// The quotient, rounded down.
    fn div_floor(&self, divisor: &Self) -> Self;
    /// The quotient, rounded to the nearest integer, ties to even.
    fn div_nearest(&self, divisor: &Self) -> Self;
    /// q and r with `self` = q·`divisor` + r and 0 ≤ r < |`divisor`|.
    fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self);
    /// The residue in `0..|modulus|`.
    fn modulo(&self, modulus: &Self) -> Self;
    /// `self` to the power |`exponent`|, in `0..|modulus|`.
    fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self;
    /// The non-negative gcd g, and small s and t with s·`self` + t·`other` = g.
    fn extended_gcd(&self, other: &Self) -> (Self, Self, Self);
    /// The `degree`-th root of the absolute value, rounded down.
    fn root_floor(&self, degree: u64) -> Self;
    /// Compares absolute values.
    fn cmp_abs(&self, other: &Self) -> Ordering;
    /// Bit `index` of the absolute value.
    fn bit(&self, index: u64) -> bool;
    /// The value, if it fits.
    fn to_u64(&self) -> Option<u64>;
    /// The number for a message: its digits, or its length if they would fill the screen.
    fn brief(&self) -> String;
    /// `self += a · b`.
    fn add_product(&mut self, a: &Self, b: &Self);
    /// `self -= a · b`.
    fn sub_product(&mut self, a: &Self, b: &Self);
    /// The non-negative greatest common divisor.
    fn gcd(&self, other: &Self) -> Self;
    /// The non-negative least common multiple.
    fn lcm(&self, other: &Self) -> Self;
    /// The Kronecker symbol (`self`/`n`).
    fn kronecker(&self, n: &Self) -> i8;
    /// The square root of the absolute value, rounded down.
    fn sqrt_floor(&self) -> Self;
    /// `self · 2^exponent` with relative error under 2^-52, if it lies between 2^-900 and 2^900.
    /// Smaller values give 0, and larger ones an infinity.
    fn to_scaled_f64(&self, exponent: i64) -> f64;
    /// The integer nearest to `value · 2^exponent`; `value` must be finite.
    fn from_scaled_f64(value: f64, exponent: i64) -> Self;
    /// The base-2 logarithm of the absolute value, to within 2^-50 of itself or of 1.
    fn log2(&self) -> f64;
}

impl IntegerExt for Integer {
    fn from_digits(digits: &str, base: u8) -> Option<Self> {
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(base.into())) {
            return None;
        }
        Natural::from_string_base(base, digits).map(|n| Self(n.into()))
    }

    #[inline]
    fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        let magnitude = match limbs[..length] {
            [] => return Self::ZERO,
            [limb] => Natural::from(limb),
            _ => Natural::from_limbs_asc(&limbs[..length]),
        };
        Self(Big::from_sign_and_abs(!negative, magnitude))
    }

    #[inline]
    fn limbs(&self) -> &[u64] {
        self.magnitude().as_limbs_asc()
    }

    #[inline]
    fn times_power_of_two(&self, exponent: i64) -> Self {
        let distance = exponent.unsigned_abs();
        if exponent >= 0 {
            Self(&self.0 << distance)
        } else if distance >= self.bits() {
            Self::ZERO
        } else {
            Self(Big::from_sign_and_abs(!self.is_negative(), self.magnitude() >> distance))
        }
    }

    #[inline]
    fn trailing_zeros(&self) -> Option<u64> {
        self.0.trailing_zeros()
    }

    fn div_exact(&self, divisor: &Self) -> Self {
        Self((&self.0).div_exact(&divisor.0))
    }

    fn div_floor(&self, divisor: &Self) -> Self {
        Self((&self.0).div_round(&divisor.0, RoundingMode::Floor).0)
    }

    fn div_nearest(&self, divisor: &Self) -> Self {
        Self((&self.0).div_round(&divisor.0, RoundingMode::Nearest).0)
    }

    fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self) {
        if divisor.is_negative() {
            let (quotient, rest) = self.div_rem_euclid(&-divisor);
            return (-quotient, rest);
        }
        let (quotient, rest) = (&self.0).div_mod(&divisor.0);
        (Self(quotient), Self(rest))
    }

    fn modulo(&self, modulus: &Self) -> Self {
        let rest = self.magnitude().mod_op(modulus.magnitude());
        let wraps = self.is_negative() && rest != 0u64;
        Self(if wraps { modulus.magnitude() - rest } else { rest }.into())
    }

    fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        let base = self.modulo(modulus);
        Self(base.magnitude().mod_pow(exponent.magnitude(), modulus.magnitude()).into())
    }

    fn extended_gcd(&self, other: &Self) -> (Self, Self, Self) {
        let (gcd, s, t) = (&self.0).extended_gcd(&other.0);
        (Self(gcd.into()), Self(s), Self(t))
    }

    fn root_floor(&self, degree: u64) -> Self {
        Self(self.magnitude().floor_root(degree).into())
    }

    #[inline]
    fn cmp_abs(&self, other: &Self) -> Ordering {
        self.magnitude().cmp(other.magnitude())
    }

    #[inline]
    fn bit(&self, index: u64) -> bool {
        self.limbs().get((index / 64) as usize).is_some_and(|limb| limb >> (index % 64) & 1 == 1)
    }

    #[inline]
    fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    fn brief(&self) -> String {
        match self.bits() {
            ..=4096 => self.to_string(),
            bits => format!("a number of {bits} bits"),
        }
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.0.add_mul_assign(&a.0, &b.0);
    }

    #[inline]
    fn sub_product(&mut self, a: &Self, b: &Self) {
        self.0.sub_mul_assign(&a.0, &b.0);
    }

    fn gcd(&self, other: &Self) -> Self {
        Self(self.magnitude().gcd(other.magnitude()).into())
    }

    fn lcm(&self, other: &Self) -> Self {
        Self(self.magnitude().lcm(other.magnitude()).into())
    }

    fn kronecker(&self, n: &Self) -> i8 {
        (&self.0).kronecker_symbol(&n.0)
    }

    fn sqrt_floor(&self) -> Self {
        Self(self.magnitude().floor_sqrt().into())
    }

    #[inline]
    fn to_scaled_f64(&self, exponent: i64) -> f64 {
        let (leading, bits) = leading_bits(self.limbs());
        let size = bits + exponent;
        let magnitude = if bits == 0 || size < -900 {
            return 0.0;
        } else if size > 900 {
            f64::INFINITY
        } else {
            leading as f64 * f64::from_bits(((size - 63 + 1023) as u64) << 52)
        };
        if self.is_negative() { -magnitude } else { magnitude }
    }

    #[inline]
    fn from_scaled_f64(value: f64, exponent: i64) -> Self {
        let whole = value as i64;
        if exponent == 0 && whole as f64 == value && whole != i64::MAX {
            return whole.into();
        }
        let (biased, fraction) = (value.to_bits() >> 52 & 0x7ff, value.to_bits() & ((1 << 52) - 1));
        let mantissa = (fraction | u64::from(biased != 0) << 52) as i64;
        let signed = Big::from(if value < 0.0 { -mantissa } else { mantissa });
        Self(signed.shr_round(1075 - biased.max(1) as i64 - exponent, RoundingMode::Nearest).0)
    }

    fn log2(&self) -> f64 {
        let (leading, bits) = leading_bits(self.limbs());
        (leading as f64 / (1u64 << 63) as f64).log2() + bits as f64
    }
}

/// The bits of the longest of these integers; 0 if there are none.
#[inline]
pub fn longest_bits(integers: &[Integer]) -> u64 {
    integers.iter().map(Integer::bits).max().unwrap_or(0)
}

/// The first 63 bits of a magnitude, left-aligned, and its length in bits.
#[inline]
fn leading_bits(limbs: &[u64]) -> (i64, i64) {
    let (high, low) = match *limbs {
        [] => return (0, 0),
        [high] => (high, 0),
        [.., low, high] => (high, low),
    };
    let zeros = high.leading_zeros();
    let leading = (u128::from(high) << 64 | u128::from(low)) << zeros >> 65;
    (leading as i64, 64 * limbs.len() as i64 - i64::from(zeros))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_and_prints_decimal() {
        let text = "-340282366920938463463374607431768211457";
        assert_eq!(text.parse::<Integer>().unwrap().to_string(), text);
        assert_eq!(format!("{:>4}|{:<3}|", Integer::from(-7), Integer::from(7)), "  -7|7  |");
        for bad in ["", "-", "--1", "1_000", "0x1", " 1", "+-1"] {
            assert!(bad.parse::<Integer>().is_err(), "{bad}");
        }
    }

    #[test]
    fn shifts_round_towards_zero() {
        for (value, exponent, wanted) in [(-7, -1, -3), (7, -1, 3), (-7, -9, 0), (-7, 2, -28)] {
            assert_eq!(Integer::from(value).times_power_of_two(exponent), wanted.into());
        }
    }

    #[test]
    fn scaled_floats_go_both_ways() {
        let long = Integer::from(-3).times_power_of_two(5000);
        assert_eq!(long.to_scaled_f64(-5002), -0.75);
        assert_eq!(long.to_scaled_f64(0), f64::NEG_INFINITY);
        assert_eq!(long.to_scaled_f64(-6000), 0.0);
        assert_eq!(Integer::from_scaled_f64(-0.75, 5002), long);
        assert_eq!(Integer::from_scaled_f64(-2.6, 0), (-3).into());
        assert_eq!(Integer::from_scaled_f64(0.0, 40), Integer::ZERO);
        assert_eq!(Integer::from_scaled_f64(2f64.powi(63), 0), (1u64 << 63).into());
        assert!((long.log2() - 5000.0 - 3f64.log2()).abs() < 1e-9);
    }
}
