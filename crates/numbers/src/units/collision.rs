//! Logarithms in a group of prime order: baby and giant steps, and Pollard's rho.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Random, Result, Stop};

use crate::Options;
use crate::arithmetic::{Arithmetic, with_arithmetic};
use crate::integers::{inverse_mod, pow_mod};
use crate::threads::{lock, race};

/// Up to this length of the order, a table of baby steps beats a walk.
const TABLE_BITS: u64 = 28;
/// A walk in a longer order would take years.
const MAX_ORDER_BITS: u64 = 96;
/// In such a group, logarithms up to this length are still looked for.
const SHORT_LOG_BITS: u64 = 40;
/// Shorter walks end before a second thread could help.
const PARALLEL_BITS: u64 = 36;
/// The factors among which a walk chooses. From about 20 on, it is as good as random.
const FACTORS: usize = 64;
/// The base-2 logarithm of the number of marked points that the walks are expected to pass.
const MARKS_BITS: u64 = 8;

/// The x in `0..q` with `base`ˣ ≡ `target` modulo the prime p, where both have the prime order q.
pub(super) fn log_in_prime_order(
    target: &Integer,
    base: &Integer,
    q: &Integer,
    p: &Integer,
    options: &Options,
) -> Result<Integer> {
    let (group, control) = (Group { target, base, q, p }, &options.control);
    if q.bits() > TABLE_BITS && q.bits() <= MAX_ORDER_BITS {
        return Ok(group.rho(options.seed, control)?);
    }
    let found = group.baby_giant(q.to_u64().unwrap_or(1 << SHORT_LOG_BITS).isqrt() + 1, control)?;
    found.ok_or_else(|| {
        Error::Limit(format!(
            "the order of the base has a prime factor of {} bits, past the limit of \
             {MAX_ORDER_BITS}, and the logarithm is not under 2^{SHORT_LOG_BITS}",
            q.bits()
        ))
    })
}

struct Group<'a> {
    target: &'a Integer,
    base: &'a Integer,
    q: &'a Integer,
    p: &'a Integer,
}

/// The point baseᵃ·targetᵇ, with a and b.
struct Point {
    value: Integer,
    exponents: [Integer; 2],
}

/// A word that looks random, and depends on the residue alone.
#[inline(always)]
fn scrambled<A: Arithmetic>(ring: &A, x: &A::Residue) -> u64 {
    let mix =
        |sum: u64, &limb: &u64| (sum.rotate_left(29) ^ limb).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ring.held(x).iter().fold(0, mix)
}

/// The scrambled words of `start` times each of the first `count` powers of `factor`.
fn powers(
    start: &Integer,
    factor: &Integer,
    count: u64,
    p: &Integer,
    control: &Control,
) -> Result<Vec<u64>, Stop> {
    with_arithmetic!(p, |ring| {
        let (mut x, factor, mut words) = (ring.enter(start), ring.enter(factor), Vec::new());
        for step in 0..count as usize {
            ring.pace(step, control)?;
            words.push(scrambled(ring, &x));
            x = ring.mul(&x, &factor);
        }
        Ok(words)
    })
}

impl Group<'_> {
    /// The logarithm, if it is under `side`².
    fn baby_giant(&self, side: u64, control: &Control) -> Result<Option<Integer>, Stop> {
        let mut babies: Vec<_> =
            powers(&Integer::ONE, self.base, side, self.p, control)?.into_iter().zip(0..).collect();
        babies.sort_unstable();
        let back = inverse_mod(&pow_mod(self.base, &side.into(), self.p, control)?, self.p)
            .unwrap_or_default();
        for (word, giant) in powers(self.target, &back, side, self.p, control)?.into_iter().zip(0..)
        {
            let first = babies.partition_point(|baby| baby.0 < word);
            for (_, baby) in babies[first..].iter().take_while(|baby| baby.0 == word) {
                let x = Integer::from(giant * side + baby);
                if pow_mod(self.base, &x, self.p, control)? == *self.target {
                    return Ok(Some(x));
                }
            }
        }
        Ok(None)
    }

    fn random_point(&self, random: &mut Random, control: &Control) -> Result<Point, Stop> {
        let [a, b] = [0, 1].map(|_| random.below(self.q));
        let value =
            pow_mod(self.base, &a, self.p, control)? * pow_mod(self.target, &b, self.p, control)?;
        Ok(Point { value, exponents: [a, b] })
    }

    /// Every thread walks, and notes the marked points that it passes. Two walks that meet stay
    /// together, so they note the same point with different exponents.
    fn rho(&self, seed: u64, control: &Control) -> Result<Integer, Stop> {
        let mut random = Random::new(seed);
        let factors = (0..FACTORS)
            .map(|_| self.random_point(&mut random, control))
            .collect::<Result<Vec<_>, _>>()?;
        let (noted, seeds) = (Mutex::new(HashMap::new()), AtomicU64::new(random.word()));
        let gap_bits = self.q.bits() / 2 - MARKS_BITS;
        let outcome = race(self.q.bits() >= PARALLEL_BITS, |is_over| {
            let mut random = Random::new(Random::new(seeds.fetch_add(1, Ordering::Relaxed)).word());
            let mut search = || {
                let mut point = self.random_point(&mut random, control)?;
                while !is_over() {
                    if !with_arithmetic!(self.p, |ring| walk(
                        ring, &mut point, &factors, gap_bits, control
                    ))? {
                        point = self.random_point(&mut random, control)?;
                        continue;
                    }
                    let Some([a, b]) =
                        lock(&noted).insert(point.value.clone(), point.exponents.clone())
                    else {
                        continue;
                    };
                    if let Ok(inverse) = inverse_mod(&(&point.exponents[1] - b), self.q) {
                        return Ok(Some(((a - &point.exponents[0]) * inverse).modulo(self.q)));
                    }
                    point = self.random_point(&mut random, control)?;
                }
                Ok(None)
            };
            search().transpose()
        });
        outcome.unwrap_or(Err(Stop::Cancelled))
    }
}

/// Walks to the next marked point, of which there is one in 2^`gap_bits`. It gives up in a cycle.
fn walk<A: Arithmetic>(
    ring: &A,
    point: &mut Point,
    factors: &[Point],
    gap_bits: u64,
    control: &Control,
) -> Result<bool, Stop> {
    control.check()?;
    control.report("walking to a collision", None);
    let values: Vec<_> = factors.iter().map(|factor| ring.enter(&factor.value)).collect();
    let (mut x, mut counts) = (ring.enter(&point.value), [0u64; FACTORS]);
    for step in 0..32u64 << gap_bits {
        ring.pace(step as usize, control)?;
        let word = scrambled(ring, &x);
        let choice = (word >> (64 - FACTORS.ilog2())) as usize;
        if step > 0 && (word << FACTORS.ilog2()) >> (64 - gap_bits) == 0 {
            point.value = ring.leave(&x);
            for (factor, count) in factors.iter().zip(counts) {
                (0..2).for_each(|i| {
                    point.exponents[i].add_product(&factor.exponents[i], &count.into())
                });
            }
            return Ok(true);
        }
        counts[choice] += 1;
        x = ring.mul(&x, &values[choice]);
    }
    Ok(false)
}
