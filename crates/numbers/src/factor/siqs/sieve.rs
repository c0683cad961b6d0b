//! Sieving the interval of one polynomial, and factoring the values that stand out.

use std::hint::select_unpredictable;
use std::ops::Range;

use reseau_kernels::Simd;
use reseau_rings::{Integer, IntegerExt};

use super::base::{BLOCK, FactorBase, GROUP};
use super::polynomial::Polynomial;
use super::relations::Relation;
use crate::factor::split::split_word;
use crate::is_word_prime;

/// One prime in this many, from the least, is not sieved with: it hits often and adds little.
const UNSIEVED_SHARE: usize = 12;
/// The bits that those primes, and 2, are hoped to give to a smooth value.
const UNSIEVED_BITS: f64 = 20.0;
/// What prime powers and rounding may hide from a sum of logarithms.
const TOLERANCE_BITS: f64 = 2.0;
/// The bytes past the interval, which take the hits that miss it.
const SPILL: usize = 64;
/// Counters start so that this bit marks a candidate.
const MARK: u8 = 0x80;

pub(super) struct Sieve<'a> {
    base: &'a FactorBase,
    /// For each place, the logarithms of the primes that hit it.
    counters: Vec<u8>,
    start_value: u8,
    /// As in the base, but 0 for the primes of a.
    logs: Vec<u8>,
    /// The primes that are sieved a block at a time. Larger ones cross the whole interval.
    medium: Range<usize>,
    /// How often a root is sure to hit a block, or for a larger prime the interval.
    hits: Vec<u16>,
    /// The roots of the medium primes in the next block.
    next: [Vec<u32>; 2],
    large_bound: u64,
    cofactor_bits: f64,
}

impl<'a> Sieve<'a> {
    pub fn new(base: &'a FactorBase) -> Self {
        let (primes, interval) = (&base.primes, base.interval());
        let unsieved = (primes.len() / UNSIEVED_SHARE).min(GROUP);
        let medium = unsieved..primes.partition_point(|&p| (p as usize) < BLOCK);
        let span = |p: usize| if p < BLOCK { BLOCK / p } else { interval / p };
        let large_bound = u64::from(primes[primes.len() - 1]) * u64::from(base.sizes.large_ratio);
        let cofactor_bits = (large_bound as f64).log2().max(base.sizes.pair_bits.into());
        let value_bits = (base.kn.log2() - 5.0) / 2.0 + (interval as f64).log2();
        let hoped = UNSIEVED_BITS * (0.5 + 0.5 * (unsieved.min(GROUP) as f64) / GROUP as f64);
        let threshold = value_bits - cofactor_bits - hoped;
        Self {
            base,
            counters: vec![0; interval + SPILL],
            start_value: MARK - (threshold as u8).clamp(1, MARK),
            logs: base.logs.clone(),
            hits: primes.iter().map(|&p| span(p as usize) as u16).collect(),
            next: [vec![0; medium.end], vec![0; medium.end]],
            medium,
            large_bound,
            cofactor_bits,
        }
    }

    /// Adds the relations of this polynomial to `found`.
    pub fn run(&mut self, polynomial: &Polynomial, simd: Simd, found: &mut Vec<Relation>) {
        polynomial.factors.iter().for_each(|&i| self.logs[i] = 0);
        self.counters.fill(self.start_value);
        self.sieve_large(polynomial);
        for (next, roots) in self.next.iter_mut().zip(&polynomial.roots) {
            next.copy_from_slice(&roots[..self.medium.end]);
        }
        let estimate = Estimate::new(self.base, polynomial);
        for block in 0..self.base.sizes.blocks as usize {
            self.sieve_medium(block);
            simd.run(
                #[inline(always)]
                |_| self.scan(block, polynomial, &estimate, found),
            );
        }
        polynomial.factors.iter().for_each(|&i| self.logs[i] = self.base.logs[i]);
    }

    #[inline(never)]
    fn sieve_medium(&mut self, block: usize) {
        let counters = &mut self.counters.as_chunks_mut::<BLOCK>().0[block];
        let mut add = |place: usize, log: u8| {
            counters[place % BLOCK] = counters[place % BLOCK].wrapping_add(log);
        };
        let end = self.medium.end;
        let (primes, logs, hits) = (&self.base.primes[..end], &self.logs[..end], &self.hits[..end]);
        let [first, second] = &mut self.next;
        let (first, second) = (&mut first[..end], &mut second[..end]);
        for i in self.medium.start..end {
            let (p, log) = (primes[i] as usize, logs[i]);
            let mut places = [first[i] as usize, second[i] as usize];
            for _ in 0..hits[i] {
                for place in &mut places {
                    add(*place, log);
                    *place = place.wrapping_add(p);
                }
            }
            // Whether there is one more hit is a toss of a coin, so this must not branch on it.
            for place in &mut places {
                add(*place, log & u8::from(*place < BLOCK).wrapping_neg());
                let beyond = place.wrapping_sub(BLOCK);
                *place = beyond.min(beyond.wrapping_add(p));
            }
            (first[i], second[i]) = (places[0] as u32, places[1] as u32);
        }
    }

    #[inline(never)]
    fn sieve_large(&mut self, polynomial: &Polynomial) {
        let (interval, end) = (self.base.interval(), self.base.primes.len());
        let (primes, logs, hits) = (&self.base.primes[..end], &self.logs[..end], &self.hits[..end]);
        let (first, second) = (&polynomial.roots[0][..end], &polynomial.roots[1][..end]);
        let counters = &mut self.counters[..];
        for i in self.medium.end..end {
            let (p, log) = (primes[i] as usize, logs[i]);
            let mut places = [first[i] as usize, second[i] as usize];
            for _ in 0..hits[i] {
                for place in &mut places {
                    counters[*place] = counters[*place].wrapping_add(log);
                    *place = place.wrapping_add(p);
                }
            }
            for &place in &places {
                let place =
                    select_unpredictable(place < interval, place, interval | (place % SPILL));
                counters[place] = counters[place].wrapping_add(log);
            }
        }
    }

    #[inline(always)]
    fn scan(
        &self,
        block: usize,
        polynomial: &Polynomial,
        estimate: &Estimate,
        found: &mut Vec<Relation>,
    ) {
        const RUN: usize = 128;
        let counters = &self.counters[block * BLOCK..(block + 1) * BLOCK];
        for (index, run) in counters.as_chunks::<RUN>().0.iter().enumerate() {
            let words = run.as_chunks::<8>().0;
            let marks = |word: &[u8; 8]| u64::from_le_bytes(*word) & u64::from_le_bytes([MARK; 8]);
            if words.iter().fold(0, |any, word| any | marks(word)) == 0 {
                continue;
            }
            for (offset, word) in words.iter().enumerate() {
                let mut marked = marks(word);
                while marked != 0 {
                    let place = block * BLOCK
                        + index * RUN
                        + 8 * offset
                        + marked.trailing_zeros() as usize / 8;
                    marked &= marked - 1;
                    if self.is_promising(place, polynomial, estimate) {
                        let divisors = self.divisors(place as u32, polynomial);
                        found.extend(self.factor(place, polynomial, &divisors));
                    }
                }
            }
        }
    }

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
    fn is_promising(&self, place: usize, polynomial: &Polynomial, estimate: &Estimate) -> bool {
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
    fn divisors(&self, place: u32, polynomial: &Polynomial) -> Vec<usize> {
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
    fn factor(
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
    let (inverse, mut quotient, mut borrow) = (crate::arithmetic::word_inverse(p), [0; 4], 0);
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
struct Estimate {
    rounded: [f64; 3],
    low: [u32; 3],
}

impl Estimate {
    fn new(base: &FactorBase, Polynomial { a, b, .. }: &Polynomial) -> Self {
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
