//! Primes next to a number, and in a range. Above 2^64 they are probable primes.

use reseau_kernels::map_if;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result, Stop};

use super::sieve::{divisors_worth_sieving, unsieved_offsets};
use super::{is_probable_prime, sieved_primes, word_primes_below, word_primes_from};
use crate::options::{check_length, check_list};

/// A range is sieved to the end if it ends under this, and is not short next to its divisors.
const SIEVED_BELOW: u64 = 1 << 48;
/// The odd numbers of a range that are sieved together.
const WINDOW: usize = 1 << 15;
/// From this length, a few tests repay waking the other threads.
const PARALLEL_BITS: u64 = 1024;

/// The least prime above `n`.
///
/// # Cost
/// A sieve leaves about one candidate for [`is_prime`](crate::is_prime) in 30 bits of `n`.
///
/// # Errors
/// As for [`is_prime`](crate::is_prime).
pub fn next_prime(n: &Integer, control: &Control) -> Result<Integer> {
    let start = (n + Integer::ONE).max(Integer::ZERO);
    match start.to_u64().and_then(|word| word_primes_from(word).next()) {
        Some(prime) => Ok(prime.into()),
        None => nearest(n, false, control),
    }
}

/// The greatest prime under `n`, if there is one.
///
/// # Errors
/// As for [`is_prime`](crate::is_prime).
pub fn previous_prime(n: &Integer, control: &Control) -> Result<Option<Integer>> {
    match n.to_u64() {
        Some(word) => Ok(word_primes_below(word).next().map(Integer::from)),
        None if n.is_negative() => Ok(None),
        None => nearest(n, true, control).map(Some),
    }
}

/// The first prime on one side of a long number.
fn nearest(n: &Integer, downward: bool, control: &Control) -> Result<Integer> {
    check_length(n)?;
    let (divisors, count) = (divisors_worth_sieving(n.bits()), n.bits() as usize);
    let (width, parallel) = (Integer::from(2 * count), n.bits() >= PARALLEL_BITS);
    let mut start = if downward { odd_from(n) - &width } else { odd_from(&(n + Integer::ONE)) };
    loop {
        let mut offsets = watched_offsets(&start, count, &divisors, control)?;
        if downward {
            offsets.reverse();
        }
        for batch in offsets.chunks(if parallel { rayon::current_num_threads() } else { 1 }) {
            control.report("testing candidates", None);
            if let Some(prime) = primes_at(&start, batch, parallel, control)?.into_iter().next() {
                return Ok(prime);
            }
        }
        start = if downward { start - &width } else { start + &width };
    }
}

/// The primes from `low` to `high`, both included, ascending.
///
/// # Cost
/// A segmented sieve; for long numbers or a short range, also a test of each survivor.
///
/// # Errors
/// As for [`is_prime`](crate::is_prime), and [`Error::Limit`](reseau_rings::Error::Limit) if more
/// than 10^7 primes, or 2^30 bits, are to be expected.
pub fn primes_between(low: &Integer, high: &Integer, control: &Control) -> Result<Vec<Integer>> {
    let low = low.clone().max(2.into());
    if low > *high {
        return Ok(Vec::new());
    }
    check_length(high)?;
    let width = high - &low;
    let mean_gap = (high.log2() * std::f64::consts::LN_2 - 1.0).max(1.0);
    check_list(
        &(&width * Integer::from(16)).div_floor(&((16.0 * mean_gap) as u64).into()),
        high.bits(),
        "primes",
    )?;
    let mut primes = Vec::from_iter((low == 2.into()).then(|| low.clone()));
    if let (Some(low), Some(high @ ..SIEVED_BELOW)) = (low.to_u64(), high.to_u64())
        && high - low >= high.isqrt() / 16
    {
        for p in sieved_primes(low.max(3), high) {
            if primes.len() % WINDOW == 0 {
                control.check()?;
            }
            primes.push(p.into());
        }
        return Ok(primes);
    }
    let (divisors, mut start) = (divisors_worth_sieving(high.bits()), odd_from(&low));
    while start <= *high {
        let left = (high - &start).to_u64().unwrap_or(u64::MAX);
        control.report(
            "testing candidates",
            Some(1.0 - left as f64 / width.to_scaled_f64(0).max(1.0)),
        );
        let count = (left / 2 + 1).min(WINDOW as u64) as usize;
        let offsets = watched_offsets(&start, count, &divisors, control)?;
        primes.extend(primes_at(
            &start,
            &offsets,
            count == WINDOW || high.bits() >= PARALLEL_BITS,
            control,
        )?);
        start += Integer::from(2 * count);
    }
    Ok(primes)
}

fn odd_from(n: &Integer) -> Integer {
    n + Integer::from(u8::from(!n.bit(0)))
}

/// As [`unsieved_offsets`], a share of the divisors at a time.
fn watched_offsets(
    start: &Integer,
    count: usize,
    divisors: &[u64],
    control: &Control,
) -> Result<Vec<usize>, Stop> {
    const LIMBS_BETWEEN_CHECKS: usize = 1 << 24;
    let mut kept: Vec<usize> = (0..2 * count).step_by(2).collect();
    for share in divisors.chunks(LIMBS_BETWEEN_CHECKS / start.limbs().len()) {
        control.check()?;
        let mut unsieved = unsieved_offsets(start, count, share);
        if kept.len() < count {
            unsieved.retain(|offset| kept.binary_search(offset).is_ok());
        }
        kept = unsieved;
    }
    Ok(kept)
}

fn primes_at(
    start: &Integer,
    offsets: &[usize],
    parallel: bool,
    control: &Control,
) -> Result<Vec<Integer>, Stop> {
    let tested = map_if(parallel, offsets, |&offset| {
        control.check()?;
        let candidate = start + Integer::from(offset);
        Ok(is_probable_prime(&candidate, control)?.then_some(candidate))
    });
    tested.into_iter().filter_map(Result::transpose).collect()
}
