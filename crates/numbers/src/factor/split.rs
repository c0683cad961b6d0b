//! The order in which the methods try to split a composite.

use std::sync::atomic::{AtomicU64, Ordering};

use reseau_rings::{Control, ControlExt, Integer, Random, Result, Stop};

use super::ecm::try_curve;
use super::p_minus_one::p_minus_one;
use super::rho::rho;
use super::siqs;
use super::stages::{Stages, proper};
use crate::Options;
use crate::arithmetic::{Montgomery, with_arithmetic};
use crate::threads::race;

/// Finds most factors of up to 22 bits; ECM is quicker on longer ones.
const RHO_LAP: usize = 1 << 10;
/// B2 over B1, at which the two stages take about the same time.
const SECOND_STAGE_RATIO: u64 = 64;
/// The p − 1 method gets this many times the B1 of a round's curves, up to that of the last.
const P_MINUS_ONE_RATIO: u64 = 8;
/// The p − 1 method joins the rounds from this B1.
const P_MINUS_ONE_FROM: u64 = 2000;
/// Rounds with a lower B1 times limbs squared are over before a second thread could help.
const PARALLEL_FROM: u64 = 10_000;

/// B1, the curves, and the bits of n from which they cost under a tenth of the sieve's time.
/// Each round looks for factors some 8 bits longer, from 30 bits to 150.
const ROUNDS: [(u64, u64, u64); 12] = [
    (150, 4, 104),
    (300, 8, 132),
    (700, 12, 156),
    (2000, 24, 186),
    (5000, 44, 214),
    (11_000, 80, 234),
    (25_000, 140, 258),
    (50_000, 250, 278),
    (250_000, 500, 312),
    (1_000_000, 1000, 348),
    (3_000_000, 2400, u64::MAX),
    (11_000_000, 5000, u64::MAX),
];

/// A proper divisor of the odd composite `n`, which is no perfect power. `effort` counts the
/// rounds spent on it, so that the cofactor does not repeat them.
pub(super) fn find_divisor(n: &Integer, effort: &mut usize, options: &Options) -> Result<Integer> {
    let control = &options.control;
    if n.bits() <= 64 {
        return Ok(split_word(n));
    }
    control.check()?;
    if *effort == 0 {
        if let Some(divisor) = with_arithmetic!(n, |ring| rho(ring, 1, RHO_LAP, control))? {
            return Ok(divisor);
        }
        *effort = 1;
    }
    loop {
        let (b1, curves, worth_from) = ROUNDS[(*effort - 1).min(ROUNDS.len() - 1)];
        if siqs::BITS.contains(&n.bits()) && n.bits() < worth_from {
            return siqs::find_divisor(n, options);
        }
        let wider = b1 * P_MINUS_ONE_RATIO;
        if b1 >= P_MINUS_ONE_FROM && wider <= ROUNDS[ROUNDS.len() - 1].0 {
            control.report("trying p - 1", None);
            let stages = Stages::new(wider, wider * SECOND_STAGE_RATIO / 4, control)?;
            if let Some(divisor) = proper(p_minus_one(n, &stages, control), n)? {
                return Ok(divisor);
            }
        }
        let seed = Random::new(options.seed).word() ^ (n.bits() << 32 | *effort as u64);
        if let Some(divisor) = try_curves(n, b1, curves, seed, control)? {
            return Ok(divisor);
        }
        *effort += 1;
    }
}

/// A proper divisor of an odd composite under 2^64.
pub(super) fn split_word(n: &Integer) -> Integer {
    let (ring, unwatched, mut increment) = (Montgomery::<1>::new(n), Control::new(), 0);
    loop {
        increment += 1;
        if let Ok(Some(divisor)) = rho(&ring, increment, usize::MAX, &unwatched) {
            return divisor;
        }
    }
}

fn try_curves(
    n: &Integer,
    b1: u64,
    curves: u64,
    seed: u64,
    control: &Control,
) -> Result<Option<Integer>, Stop> {
    let stages = Stages::new(b1, b1 * SECOND_STAGE_RATIO, control)?;
    // Far from 0, ±1, ±3 and ±5, whose curves are singular.
    let first_sigma = (Random::new(seed).word() >> 33) + 6;
    let started = AtomicU64::new(0);
    let outcome = race(b1 * n.bits().div_ceil(64).pow(2) >= PARALLEL_FROM, |is_over| {
        loop {
            let curve = started.fetch_add(1, Ordering::Relaxed);
            if curve >= curves || is_over() {
                return None;
            }
            control.report("trying elliptic curves", Some(curve as f64 / curves as f64));
            let attempt = try_curve(n, first_sigma + curve, &stages, control);
            if let Some(end) = proper(attempt, n).transpose() {
                return Some(end);
            }
        }
    });
    outcome.transpose()
}
