//! Sieving the interval of one polynomial.

mod candidates;

use std::hint::select_unpredictable;
use std::ops::Range;

use candidates::Estimate;
use reseau_kernels::Simd;
use reseau_rings::IntegerExt;

use super::base::{BLOCK, FactorBase, GROUP};
use super::polynomial::Polynomial;
use super::relations::Relation;

/// One prime in this many, from the least, is not sieved with: it hits often and adds little.
const UNSIEVED_SHARE: usize = 12;
/// The bits that those primes, and 2, are hoped to give to a smooth value.
const UNSIEVED_BITS: f64 = 25.0;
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
}
