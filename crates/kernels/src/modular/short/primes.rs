//! The short primes, and the constants that lead to them and back.
//!
//! With M the product of the primes q, the left factor is scaled so that the product's residues are
//! the y of x = Σ y·M/q − k·M. As x/M is in [0, 0.99], k is the floor of Σ y/q + 0.005.

use std::sync::OnceLock;

use crate::word::Modulus;

/// The largest primes for which [`RUN`] pairs of terms and a folded sum fit an `i32`: a residue is
/// at most 0.512·q, and a folded sum 2^15·(q/2 + 1).
const PRIMES: [i32; MOST_PRIMES] =
    [10799, 10789, 10781, 10771, 10753, 10739, 10733, 10729, 10723, 10711, 10709];
pub(super) const MOST_PRIMES: usize = 11;
pub(super) const RUN: usize = 32;
/// The unit of Σ y/q, in which each 1/q is a half lane.
pub(super) const FRACTION_BITS: u32 = 28;
/// The four digits of a sum, and its fraction.
pub(super) const PARTS: usize = 5;
const SIGN_BITS: u64 = 0x8000_8000_8000_8000;

fn pair(low: i32, high: i32) -> i32 {
    low & 0xffff | high << 16
}

/// Takes a word, as four digits that are each 2^15 too low, to a sum under 2^29.5 of its class.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub weights: [i32; 2],
    pub offset: i32,
}

#[derive(Clone, Copy)]
pub(super) struct Prime {
    /// The prime in both halves.
    pub twice: i32,
    pub reciprocal: f32,
    /// 1 and 2^16.
    pub fold: i32,
    /// For the left factor, and for the right one.
    pub scales: [Scale; 2],
}

impl Prime {
    fn new(q: i32, all: &[i32]) -> Self {
        let ring = Modulus::new(q as u64);
        let centred = |a: u64| a as i32 - if a as i32 > q / 2 { q } else { 0 };
        let scale = |factor: u64| {
            let [a, b, c, d] =
                [0, 16, 32, 48].map(|at| centred(ring.mul(factor, ring.reduce(1 << at))));
            let offset = centred(ring.mul(factor, ring.reduce(SIGN_BITS)));
            Scale { weights: [pair(a, b), pair(c, d)], offset }
        };
        let others = all.iter().filter(|&&other| other != q);
        let cofactor =
            others.fold(1, |product, &other| ring.mul(product, ring.reduce(other as u64)));
        Self {
            twice: pair(q, q),
            reciprocal: 1.0 / q as f32,
            fold: pair(1, centred(ring.reduce(1 << 16))),
            scales: [ring.inverse(cofactor).expect("the primes differ"), 1].map(scale),
        }
    }
}

/// The primes that hold any sum of `depth` products of residues, for a depth of up to 2^18.
pub fn count(modulus: Modulus, depth: usize) -> usize {
    let (largest, mut room) = ((modulus.get() as f64).powi(2) * depth as f64, 0.99);
    let is_enough = |&q: &i32| {
        room *= f64::from(q);
        room >= largest
    };
    1 + PRIMES.iter().position(is_enough).expect("the depth is bounded")
}

pub(super) struct Basis {
    pub modulus: Modulus,
    pub primes: &'static [Prime],
    /// For two primes at a time: the signed digits of M/q modulo the modulus, and then 1/q.
    pub weights: [[i32; PARTS]; MOST_PRIMES.div_ceil(2)],
    /// M modulo the modulus.
    pub product: u64,
}

impl Basis {
    pub fn new(modulus: Modulus, depth: usize) -> Self {
        static KEPT: [OnceLock<Vec<Prime>>; MOST_PRIMES] = [const { OnceLock::new() }; _];
        let all = &PRIMES[..count(modulus, depth)];
        let primes =
            KEPT[all.len() - 1].get_or_init(|| all.iter().map(|&q| Prime::new(q, all)).collect());
        let times = |product: u64, &q: &i32| modulus.reduce_wide(u128::from(product) * q as u128);
        let (mut weights, mut before) = ([[0; _]; _], modulus.reduce(1));
        for (i, q) in all.iter().enumerate() {
            let weight = all[i + 1..].iter().fold(before, times);
            let signed =
                if weight > !SIGN_BITS { weight.wrapping_sub(modulus.get()) } else { weight };
            let digits = signed.wrapping_add(SIGN_BITS) ^ SIGN_BITS;
            let [a, b, c, d] = [0, 16, 32, 48].map(|at| (digits >> at) as i32 & 0xffff);
            let parts = [a, b, c, d, ((1 << FRACTION_BITS) + q / 2) / q];
            let pairs: &mut [i32; PARTS] = &mut weights[i / 2];
            pairs.iter_mut().zip(parts).for_each(|(pair, part)| *pair |= part << (i % 2 * 16));
            before = times(before, q);
        }
        Self { modulus, primes, weights, product: before }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stated_bounds_fit_a_lane() {
        let (q, half, lane) = (f64::from(PRIMES[0]), 32768.0, f64::from(i32::MAX));
        // An `f32` quotient errs by three roundings.
        let residue = |sum: f64| q / 2.0 + 3.0 * sum / f64::from(1 << 24);
        let factor = residue(4.0 * half * q / 2.0 + q);
        assert!(factor <= 0.512 * q);
        assert!(2.0 * RUN as f64 * factor * factor + half * (q / 2.0 + 2.0) < lane);
        assert!(MOST_PRIMES as f64 * residue(lane) * half < lane);
        assert!(MOST_PRIMES as f64 * residue(lane) / 2.0 < 0.004 * f64::from(1 << FRACTION_BITS));
    }
}
