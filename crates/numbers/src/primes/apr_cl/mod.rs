//! The Jacobi sum test of Adleman, Pomerance and Rumely, as Cohen and Lenstra gave it.
//!
//! Take s > √n whose primes q all have q − 1 dividing t. If n behaves as a prime for a character
//! of each prime-power order modulo each q, then every divisor of n is a power of n modulo s, and
//! there are only t of those to try.

mod characters;
mod cyclotomic;
mod plan;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use characters::{Order, test_characters};
use plan::Plan;
use reseau_kernels::montgomery::LANES;
use reseau_kernels::word::Modulus;
use reseau_kernels::{Simd, map_if};
use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result, Stop};

use super::{Primality, PrimalityTest, Witness, is_word_prime};
use crate::arithmetic::{Arithmetic, with_arithmetic};
use crate::factor::perfect_power;
use crate::integers::{inverse_mod, pow_mod, remainder};
use crate::threads::{lock, race};

const MAX_BITS: u64 = 8192;
/// Shorter numbers are done before a second thread could help.
const PARALLEL_BITS: u64 = 200;
/// The powers of n that one task tries.
const POWERS_IN_TASK: u64 = 1 << 14;

/// For n ≥ 2.
pub(super) fn apr_cl(n: &Integer, control: &Control) -> Result<Primality> {
    if n.bits() > MAX_BITS {
        return Err(Error::Limit(format!(
            "a proof for this number of {} bits needs APR-CL, whose limit is {MAX_BITS} bits",
            n.bits()
        )));
    }
    let settled = |divisor: Option<Integer>| {
        Ok(Primality::settled(PrimalityTest::AprCl, divisor.map(Witness::Divisor)))
    };
    let plan = Plan::new(n.bits());
    if let Some(p) =
        plan.small_primes().chain(plan.primes.iter().copied()).find(|&p| remainder(n, p) == 0)
    {
        return settled(Some(p.into()).filter(|p| p != n));
    }
    if let (root, 2..) = perfect_power(n, 1, control)? {
        return settled(Some(root));
    }
    if !characters_agree(n, &plan, control)? {
        return Ok(Primality::proof(PrimalityTest::AprCl, false));
    }
    control.report("trying the last divisors", None);
    let starts = (0..plan.t).step_by(POWERS_IN_TASK as usize);
    let found = map_if(plan.t > POWERS_IN_TASK, starts, |start| {
        let first = pow_mod(n, &start.into(), &plan.s, control)?;
        let count = POWERS_IN_TASK.min(plan.t - start);
        Ok(with_arithmetic!(&plan.s, |ring| divisor_among_powers(ring, n, first, count)))
    });
    settled(found.into_iter().find_map(Result::<_, Stop>::transpose).transpose()?)
}

/// Whether n passes for every character. For each prime p of t one of them must also show that
/// every divisor of n is a p-adic power of n: the condition L(p).
fn characters_agree(n: &Integer, plan: &Plan, control: &Control) -> Result<bool, Stop> {
    let simd = Simd::current();
    let orders = plan.by_order();
    let batches =
        orders.iter().flat_map(|(order, primes)| primes.chunks(LANES).map(|batch| (*order, batch)));
    let mut batches: Vec<_> = batches.collect();
    // The slowest go first, so that the threads end together.
    batches.sort_by_key(|(order, _)| std::cmp::Reverse(order.degree()));
    let (started, shown) = (AtomicUsize::new(0), std::sync::Mutex::new(BTreeSet::new()));
    let failure = race(n.bits() >= PARALLEL_BITS, |is_over| {
        loop {
            let index = started.fetch_add(1, Ordering::Relaxed);
            let &(order, primes) = batches.get(index).filter(|_| !is_over())?;
            control.report("testing Jacobi sums", Some(index as f64 / batches.len() as f64));
            match test_characters(n, order, primes, simd, control) {
                Ok(Some(shows)) => lock(&shown).extend(shows.then_some(order.p)),
                Ok(None) => return Some(Ok(false)),
                Err(stop) => return Some(Err(stop)),
            }
        }
    });
    if let Some(outcome) = failure {
        return outcome;
    }
    for p in plan.small_primes().filter(|p| !lock(&shown).contains(p)) {
        if p > 2 && Modulus::new(p * p).pow(remainder(n, p * p), p - 1) != 1 {
            continue;
        }
        // For a prime n, any q modulo which it is no p-th power shows L(p).
        let order = Order { p, k: if p == 2 && remainder(n, 4) == 3 { 2 } else { 1 } };
        let candidates = (1..).filter(|i| i % p != 0).map(|i| i * order.value() + 1);
        let suits =
            |&q: &u64| is_word_prime(q) && Modulus::new(q).pow(remainder(n, q), (q - 1) / p) > 1;
        for q in candidates.filter(suits) {
            match test_characters(n, order, &[q], simd, control)? {
                None => return Ok(false),
                Some(true) => break,
                Some(false) => {}
            }
        }
    }
    Ok(true)
}

/// A divisor of n from 2 to √n among `count` residues: `first`, and it times the powers of n.
fn divisor_among_powers<A: Arithmetic>(
    ring: &A,
    n: &Integer,
    first: Integer,
    count: u64,
) -> Option<Integer> {
    // Scaled so that each residue is held as its plain value.
    let unit = Integer::from_limbs(false, ring.held(&ring.small(1)));
    let mut power = ring.enter(&(first * inverse_mod(&unit, ring.modulus()).ok()?));
    let (step, root) = (ring.enter(n), n.sqrt_floor());
    let top = root.limbs().len() - 1;
    for _ in 0..count {
        let limbs = ring.held(&power);
        if limbs.get(top).is_none_or(|&limb| limb <= root.limbs()[top])
            && limbs.iter().skip(top + 1).all(|&limb| limb == 0)
        {
            let candidate = Integer::from_limbs(false, limbs);
            if candidate > Integer::ONE && candidate <= root && n.modulo(&candidate).is_zero() {
                return Some(candidate);
            }
        }
        power = ring.mul(&power, &step);
    }
    None
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    #[test]
    fn the_last_step_finds_a_divisor_that_is_a_power() {
        for bits in [20, 100, 900] {
            // Modulo s, this n is r⁻¹, so r⁵ times its powers reaches r at the fifth try.
            let s = Integer::ONE.times_power_of_two(bits + 9) - Integer::ONE;
            let r = crate::random_prime(bits as u64, &mut Random::new(0), &Control::new()).unwrap();
            let n = &r * (inverse_mod(&r.pow(2), &s).unwrap() + &s);
            let first = r.pow(5).modulo(&s);
            let search = |count| {
                with_arithmetic!(&s, |ring| divisor_among_powers(ring, &n, first.clone(), count))
            };
            assert_eq!((search(4), search(5)), (None, Some(r)));
        }
    }
}
