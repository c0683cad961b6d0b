//! The sieve of Eratosthenes, a segment at a time.

use reseau_rings::Integer;

use crate::integers::remainder;

/// The odd numbers in a segment: they fit the first-level cache.
const SEGMENT: u64 = 1 << 15;
/// Past this, building the sieve takes longer than the tests that it saves.
const LARGEST_DIVISOR: u64 = 1 << 22;

/// The primes from `low` to `high`, both included. It holds the primes up to √`high`.
pub(crate) fn sieved_primes(low: u64, high: u64) -> Box<dyn Iterator<Item = u64>> {
    let divisors: Vec<u64> =
        if high < 9 { Vec::new() } else { sieved_primes(3, high.isqrt()).collect() };
    let length = SEGMENT.max(high.isqrt());
    let starts = (low.max(3) | 1..=high).step_by(2 * length as usize);
    let odd = starts.flat_map(move |start| {
        let count = length.min((high - start) / 2 + 1) as usize;
        unsieved_offsets(&start.into(), count, &divisors).into_iter().map(move |i| start + i as u64)
    });
    Box::new((low <= 2 && 2 <= high).then_some(2).into_iter().chain(odd))
}

/// The odd primes whose multiples are worth striking out before testing numbers of this length.
pub(super) fn divisors_worth_sieving(bits: u64) -> Vec<u64> {
    sieved_primes(3, (bits.saturating_mul(bits) / 8).min(LARGEST_DIVISOR)).collect()
}

/// Those of the first `count` even offsets that take the odd number `start` to no proper multiple
/// of a divisor.
pub(super) fn unsieved_offsets(start: &Integer, count: usize, odd_divisors: &[u64]) -> Vec<usize> {
    let mut struck = vec![false; count];
    let small_start = start.to_i64().map_or(u64::MAX, |start| start as u64);
    for &p in odd_divisors {
        let gap =
            if small_start <= p { 3 * p - small_start } else { (p - remainder(start, p)) % p };
        let even_gap = gap + gap % 2 * p;
        (even_gap as usize / 2..count).step_by(p as usize).for_each(|i| struck[i] = true);
    }
    // Primes come at random, so this must not branch on them.
    let (mut offsets, mut kept) = (vec![0; count], 0);
    for (i, is_struck) in struck.into_iter().enumerate() {
        offsets[kept] = 2 * i;
        kept += usize::from(!is_struck);
    }
    offsets.truncate(kept);
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strikes_exactly_the_multiples() {
        let (start, divisors) = ((1u128 << 100) + 1, sieved_primes(3, 50).collect::<Vec<_>>());
        let coprime =
            |&i: &usize| divisors.iter().all(|&p| !(start + i as u128).is_multiple_of(p.into()));
        let wanted: Vec<_> = (0..600).step_by(2).filter(coprime).collect();
        assert_eq!(unsieved_offsets(&start.into(), 300, &divisors), wanted);
    }
}
