//! Montgomery's arithmetic on a fixed number of limbs, with no allocation.

use std::hint::select_unpredictable;

use reseau_rings::{Integer, IntegerExt};

use super::Arithmetic;

/// An odd modulus n of at most `N` limbs. The residue x is held as x·2^(64·N) mod n.
pub(crate) struct Montgomery<const N: usize> {
    modulus: Integer,
    limbs: [u64; N],
    /// −1/n mod 2^64.
    negated_inverse: u64,
    /// 2^(128·N) mod n.
    radix_squared: [u64; N],
}

/// 1/n mod 2^64, for odd n.
pub(crate) fn word_inverse(n: u64) -> u64 {
    // n is its own inverse to three bits, and each Newton step doubles them.
    (0..5).fold(n, |x, _| x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x))))
}

fn padded<const N: usize>(value: &Integer) -> [u64; N] {
    std::array::from_fn(|i| value.limbs().get(i).copied().unwrap_or(0))
}

/// The low and high words of `a·b + c + d`, which cannot overflow.
#[inline(always)]
fn multiply_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a).wrapping_mul(b.into()).wrapping_add(c.into()).wrapping_add(d.into());
    (sum as u64, (sum >> 64) as u64)
}

/// Limb by limb with a carry; `step` is an overflowing sum or difference.
#[inline(always)]
fn ripple<const N: usize>(
    a: &[u64; N],
    b: &[u64; N],
    step: impl Fn(u64, u64) -> (u64, bool),
) -> ([u64; N], bool) {
    let (mut result, mut carry) = ([0; N], false);
    for i in 0..N {
        let (partial, first) = step(a[i], b[i]);
        let (limb, second) = step(partial, carry.into());
        (result[i], carry) = (limb, first | second);
    }
    (result, carry)
}

/// Chooses without a branch.
#[inline(always)]
fn select<const N: usize>(condition: bool, then: &[u64; N], mut otherwise: [u64; N]) -> [u64; N] {
    for i in 0..N {
        otherwise[i] = select_unpredictable(condition, then[i], otherwise[i]);
    }
    otherwise
}

impl<const N: usize> Montgomery<N> {
    pub fn new(n: &Integer) -> Self {
        let limbs = padded::<N>(n);
        let radix_squared = padded(&Integer::ONE.times_power_of_two(128 * N as i64).modulo(n));
        let negated_inverse = word_inverse(limbs[0]).wrapping_neg();
        Self { modulus: n.clone(), limbs, negated_inverse, radix_squared }
    }

    /// The residue of a number under 2n, whose top bit is `carry`.
    #[inline(always)]
    fn reduce_once(&self, value: [u64; N], carry: bool) -> [u64; N] {
        let (less, borrow) = ripple(&value, &self.limbs, u64::overflowing_sub);
        select(borrow & !carry, &value, less)
    }
}

impl<const N: usize> Arithmetic for Montgomery<N> {
    type Residue = [u64; N];

    fn modulus(&self) -> &Integer {
        &self.modulus
    }

    #[inline(never)]
    fn enter(&self, value: &Integer) -> [u64; N] {
        self.mul(&padded(&value.modulo(&self.modulus)), &self.radix_squared)
    }

    #[inline(never)]
    fn leave(&self, a: &[u64; N]) -> Integer {
        Integer::from_limbs(false, &self.mul(a, &padded(&Integer::ONE)))
    }

    #[inline(always)]
    fn held<'a>(&self, a: &'a [u64; N]) -> &'a [u64] {
        a
    }

    #[inline]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (sum, carry) = ripple(a, b, u64::overflowing_add);
        self.reduce_once(sum, carry)
    }

    #[inline]
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = ripple(a, b, u64::overflowing_sub);
        let mend = select(borrow, &self.limbs, [0; N]);
        ripple(&difference, &mend, u64::overflowing_add).0
    }

    #[inline]
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        // The sum stays under 2n, so one bit above its limbs is enough.
        let (mut sum, mut top) = ([0; N], false);
        for &digit in b {
            let (low, mut carry) = multiply_add(a[0], digit, sum[0], 0);
            let quotient = low.wrapping_mul(self.negated_inverse);
            let (_, mut second_carry) = multiply_add(quotient, self.limbs[0], low, 0);
            for j in 1..N {
                let limb;
                (limb, carry) = multiply_add(a[j], digit, sum[j], carry);
                (sum[j - 1], second_carry) =
                    multiply_add(quotient, self.limbs[j], limb, second_carry);
            }
            let (limb, overflow) = multiply_add(carry, 1, second_carry, top.into());
            (sum[N - 1], top) = (limb, overflow != 0);
        }
        self.reduce_once(sum, top)
    }
}
