//! Factoring the values that stand out in the sieve.

use reseau_rings::{Integer, IntegerExt};

use super::{FactorBase, GROUP, Polynomial, Relation, Sieve};
use crate::arithmetic::word_inverse;
use crate::factor::split::split_word;
use crate::is_word_prime;

/// What prime powers and rounding may hide from a sum of logarithms.
const TOLERANCE_BITS: f64 = 2.0;

impl Sieve<'_> {
    /// For each prime of a group, 1 if it divides the value at `place`.
    #[inline(always)]
    fn divides(&self, group: usize, place: u32, polynomial: &Polynomial) -> [u32; GROUP] {
        let (base, [first, second]) = (self.base, &polynomial.roots);
        let (primes, inverses, limits) =
            (nth(&base.primes, group), nth(&base.inverses, group), nth(&base.limits, group));
        let (first, second, mut flags) = (nth(first, group), nth(second, group), [0; GROUP]);
        for i in 0..GROUP {
            let ahead = place.wrapping_add(primes[i]);
            let one = ahead.wrapping_sub(first[i]).wrapping_mul(inverses[i]);
            let other = ahead.wrapping_sub(second[i]).wrapping_mul(inverses[i]);
            flags[i] = u32::from(one.min(other) <= limits[i]);
        }
        flags
    }

    /// Whether the cofactor still looks short once the unsieved primes are counted.
    #[inline(always)]
    pub(super) fn is_promising(
        &self,
        place: usize,
        polynomial: &Polynomial,
        estimate: &Estimate,
    ) -> bool {
        let mut known = u32::from(self.counters[place] - self.start_value);
        for group in 0..self.medium.start.div_ceil(GROUP) {
            let (flags, logs) =
                (self.divides(group, place as u32, polynomial), nth(&self.logs, group));
            for i in 0..GROUP {
                let is_counted = flags[i] != 0 && GROUP * group + i < self.medium.start;
                known = known.wrapping_add(if is_counted { logs[i].into() } else { 0 });
            }
        }
        estimate.odd_bits(self.abscissa(place)) - f64::from(known)
            <= self.cofactor_bits + TOLERANCE_BITS
    }

    /// The indices of the primes whose roots meet `place`.
    #[inline(always)]
    pub(super) fn divisors(&self, place: u32, polynomial: &Polynomial) -> Vec<usize> {
        let mut divisors = Vec::with_capacity(GROUP);
        for group in 0..self.base.primes.len() / GROUP {
            let (flags, mut mask) = (self.divides(group, place, polynomial), 0);
            for i in 0..GROUP {
                mask |= flags[i] << i;
            }
            while mask != 0 {
                divisors.push(GROUP * group + mask.trailing_zeros() as usize);
                mask &= mask - 1;
            }
        }
        divisors
    }

    fn abscissa(&self, place: usize) -> i64 {
        place as i64 - self.base.interval() as i64 / 2
    }

    #[inline(never)]
    pub(super) fn factor(
        &self,
        place: usize,
        polynomial: &Polynomial,
        divisors: &[usize],
    ) -> Option<Relation> {
        let base = self.base;
        let root = &polynomial.a * Integer::from(2 * self.abscissa(place)) + &polynomial.b;
        let value = (root.pow(2) - &base.kn).div_exact(&polynomial.a);
        let twos = value.trailing_zeros()?;
        let mut rest = value.times_power_of_two(-(twos as i64)).limbs().to_vec();
        let mut columns = Vec::with_capacity(2 * GROUP);
        for &index in divisors.iter().chain(&polynomial.factors) {
            while divide(&mut rest, base.primes[index].into()) {
                columns.push(index as u32);
            }
        }
        let [cofactor] = rest[..] else { return None };
        let large = self.large_primes(cofactor)?;
        columns.extend(polynomial.factors.iter().map(|&index| index as u32));
        columns.extend((0..twos).map(|_| base.column_of_two()));
        columns.extend(value.is_negative().then(|| base.column_of_sign()));
        Some(Relation { root: root.abs(), columns: columns.as_slice().into(), large })
    }

    /// The cofactor as two numbers that are 1 or a large prime.
    fn large_primes(&self, cofactor: u64) -> Option<[u32; 2]> {
        if cofactor < self.large_bound {
            return Some([1, cofactor as u32]);
        }
        let last = u64::from(self.base.primes[self.base.primes.len() - 1]);
        if cofactor >> self.base.sizes.pair_bits != 0
            || cofactor < last * last
            || is_word_prime(cofactor)
        {
            return None;
        }
        let one = split_word(&cofactor.into()).to_u64()?;
        (one.max(cofactor / one) < self.large_bound).then(|| [one as u32, (cofactor / one) as u32])
    }
}

#[inline(always)]
fn nth<T>(list: &[T], group: usize) -> &[T; GROUP] {
    &list.as_chunks().0[group]
}

/// Divides a number of at most four limbs by the odd number `p`, if that leaves no remainder.
fn divide(limbs: &mut Vec<u64>, p: u64) -> bool {
    let (inverse, mut quotient, mut borrow) = (word_inverse(p), [0; 4], 0);
    for (digit, &limb) in quotient.iter_mut().zip(limbs.iter()) {
        let (difference, wrapped) = limb.overflowing_sub(borrow);
        *digit = difference.wrapping_mul(inverse);
        borrow = ((u128::from(*digit) * u128::from(p)) >> 64) as u64 + u64::from(wrapped);
    }
    if borrow == 0 {
        limbs.iter_mut().zip(quotient).for_each(|(limb, digit)| *limb = digit);
        limbs.pop_if(|top| *top == 0);
    }
    borrow == 0
}

/// The coefficients of g, rounded and modulo 2^32: enough to tell the length of a value's odd part.
pub(super) struct Estimate {
    rounded: [f64; 3],
    low: [u32; 3],
}

impl Estimate {
    pub fn new(base: &FactorBase, Polynomial { a, b, .. }: &Polynomial) -> Self {
        let c = (b.pow(2) - &base.kn).div_exact(a).times_power_of_two(-2);
        let low = |value: &Integer| {
            let size = value.limbs().first().map_or(0, |&limb| limb as u32);
            if value.is_negative() { size.wrapping_neg() } else { size }
        };
        Self { rounded: [a, b, &c].map(|value| value.to_scaled_f64(0)), low: [a, b, &c].map(low) }
    }

    #[inline(always)]
    fn odd_bits(&self, x: i64) -> f64 {
        let rounded = self.rounded.iter().fold(0.0, |sum, term| sum * x as f64 + term);
        let low =
            self.low.iter().fold(0u32, |sum, &term| sum.wrapping_mul(x as u32).wrapping_add(term));
        // The bits of a float are nearly its logarithm.
        let log = (rounded.abs().to_bits() >> 48) as f64 / 16.0 - 1023.0;
        log - f64::from(low.trailing_zeros())
    }
}
