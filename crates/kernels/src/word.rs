//! Arithmetic modulo one word, without a division (Möller and Granlund, 2011).

/// A modulus from 1 to 2^64 − 1. Residues are plain numbers in `0..n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    n: u64,
    /// The shift that puts the top bit of `n` first.
    shift: u32,
    /// ⌊(2^128 − 1) / (n << shift)⌋ − 2^64.
    reciprocal: u64,
}

/// A residue prepared to multiply many others (Shoup).
#[derive(Clone, Copy, Debug)]
pub struct Multiplier {
    value: u64,
    /// ⌊value · 2^64 / n⌋.
    quotient: u64,
}

impl Modulus {
    /// Panics if `n` is zero.
    pub const fn new(n: u64) -> Self {
        let shift = n.leading_zeros();
        Self { n, shift, reciprocal: (u128::MAX / (n << shift) as u128) as u64 }
    }

    /// The modulus itself.
    #[inline(always)]
    pub const fn get(self) -> u64 {
        self.n
    }

    /// The length of the largest residue in binary.
    #[inline]
    pub const fn bits(self) -> u32 {
        64 - (self.n - 1).leading_zeros()
    }

    /// The sum of two residues.
    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n.wrapping_sub(b))
    }

    /// The difference of two residues.
    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    /// The opposite of a residue.
    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product of a residue and any word.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.divide_shifted(u128::from(a << self.shift) * u128::from(b)).1
    }

    /// The residue of any word.
    #[inline(always)]
    pub fn reduce(self, a: u64) -> u64 {
        if a < self.n { a } else { self.reduce_pair(0, a) }
    }

    /// The residue of `high · 2^64 + low`, where `high` is a residue.
    #[inline(always)]
    pub fn reduce_pair(self, high: u64, low: u64) -> u64 {
        self.divide_shifted((u128::from(high) << 64 | u128::from(low)) << self.shift).1
    }

    /// The residue of any double word.
    #[inline(always)]
    pub fn reduce_wide(self, a: u128) -> u64 {
        self.reduce_pair(self.reduce((a >> 64) as u64), a as u64)
    }

    /// The residue of the number with these limbs, least significant first.
    pub fn reduce_limbs(self, limbs: &[u64]) -> u64 {
        limbs.iter().rev().fold(0, |rest, &limb| self.reduce_pair(rest, limb))
    }

    /// Quotient and remainder of `shifted >> shift`, which must be under n · 2^64.
    #[inline(always)]
    fn divide_shifted(self, shifted: u128) -> (u64, u64) {
        let divisor = self.n << self.shift;
        let estimate = (u128::from(self.reciprocal) * (shifted >> 64)).wrapping_add(shifted);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (shifted as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let overshot = rest > estimate as u64;
        let mut rest = std::hint::select_unpredictable(overshot, rest.wrapping_add(divisor), rest);
        quotient = quotient.wrapping_sub(overshot.into());
        if rest >= divisor {
            (quotient, rest) = (quotient.wrapping_add(1), rest - divisor);
        }
        (quotient, rest >> self.shift)
    }

    /// Prepares a residue for [`Self::mul_by`].
    #[inline]
    pub fn multiplier(self, value: u64) -> Multiplier {
        Multiplier { value, quotient: self.divide_shifted(u128::from(value << self.shift) << 64).0 }
    }

    /// The product of any word and a prepared residue.
    #[inline(always)]
    pub fn mul_by(self, a: u64, by: Multiplier) -> u64 {
        // The estimate leaves a remainder under 2n, which must fit a word.
        if self.shift == 0 {
            return self.mul(by.value, a);
        }
        let quotient = ((u128::from(a) * u128::from(by.quotient)) >> 64) as u64;
        let rest = a.wrapping_mul(by.value).wrapping_sub(quotient.wrapping_mul(self.n));
        rest.min(rest.wrapping_sub(self.n))
    }

    /// A residue to the power `exponent`.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.reduce(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a residue, or else its common divisor with the modulus.
    pub fn inverse(self, a: u64) -> Result<u64, u64> {
        // The cofactors alternate in sign, so their sizes alone are kept.
        let (mut rests, mut cofactors, mut positive) = ((self.n, a), (0u64, 1u64), false);
        while rests.1 != 0 {
            let quotient = rests.0 / rests.1;
            rests = (rests.1, rests.0 - quotient * rests.1);
            cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
            positive = !positive;
        }
        match rests.0 {
            1 if positive => Ok(cofactors.0),
            1 => Ok(self.neg(cofactors.0)),
            divisor => Err(divisor),
        }
    }

    /// The dot product of residues, over the shorter slice, with one reduction.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut overflows) = (0u128, 0u64);
        for (&x, &y) in a.iter().zip(b) {
            let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            (sum, overflows) = (next, overflows + u64::from(carry));
        }
        let high = self.reduce_pair(self.reduce(overflows), (sum >> 64) as u64);
        self.reduce_pair(high, sum as u64)
    }

    /// `target += factor · source`, over the shorter slice.
    #[inline]
    pub fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        let factor = self.multiplier(factor);
        for (sum, &term) in target.iter_mut().zip(source) {
            *sum = self.add(*sum, self.mul_by(term, factor));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_wide_division_next_to_every_power_of_two() {
        let near = |bits: u32| [-1i128, 0, 1].map(|step| ((1 << bits) + step) as u64);
        for n in (1..64).flat_map(near).chain([u64::MAX, u64::MAX - 58, 0x9e37_79b9_7f4a_7c15]) {
            let (modulus, wide) = (Modulus::new(n), u128::from(n));
            let residues = [0, 1 % n, n / 3, n / 2, n - 1, 0xbf58_476d_1ce4_e5b9 % n];
            for (a, b) in residues.into_iter().flat_map(|a| residues.map(|b| (a, b))) {
                let (x, y) = (u128::from(a), u128::from(b));
                assert_eq!(u128::from(modulus.add(a, b)), (x + y) % wide);
                assert_eq!(u128::from(modulus.sub(a, b)), (x + wide - y) % wide);
                assert_eq!(u128::from(modulus.mul(a, !b)), x * u128::from(!b) % wide);
                assert_eq!(modulus.mul_by(!b, modulus.multiplier(a)), modulus.mul(a, !b));
                assert_eq!(u128::from(modulus.reduce_wide(!(x * y))), !(x * y) % wide);
                assert_eq!(u128::from(modulus.dot(&[a; 9], &[b; 9])), x * y % wide * 9 % wide);
            }
            for a in residues {
                match modulus.inverse(a) {
                    Ok(inverse) => assert!(inverse < n && modulus.mul(a, inverse) == 1 % n),
                    Err(divisor) => assert!(divisor > 1 && a % divisor == 0 && n % divisor == 0),
                }
            }
        }
    }
}
