//! The test of Agrawal, Kayal and Saxena.

use std::sync::atomic::{AtomicU64, Ordering};

use reseau_kernels::map_if;
use reseau_kernels::word::Modulus;
use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result, Stop};

use super::{Primality, PrimalityTest, Witness, is_word_prime};
use crate::factor::perfect_power;
use crate::integers::bits_from_top;

/// Shorter polynomials are done before a second thread could help.
const PARALLEL_LENGTH: u64 = 100;

/// For n ≥ 2.
pub(super) fn aks(n: &Integer, control: &Control) -> Result<Primality> {
    let Some(word) = n.to_u64() else {
        return Err(Error::Limit(
            "the AKS test is past its limit of 2^64; ask for a proof instead".into(),
        ));
    };
    let settled = |witness| Ok(Primality::settled(PrimalityTest::Aks, witness));
    if let (root, 2..) = perfect_power(n, 1, control)? {
        return settled(Some(Witness::Divisor(root)));
    }
    // A prime r modulo which the order of n exceeds log² n.
    let least_order = n.bits().pow(2);
    let suits = |r: u64| {
        let powers = std::iter::successors(Some(word % r), |x| Some(x * (word % r) % r));
        is_word_prime(r) && powers.take(least_order as usize).all(|x| x > 1)
    };
    let r = (least_order..).find(|&r| suits(r)).unwrap_or_default();
    if let Some(divisor) = (2..=r.min(word - 1)).find(|&d| word.is_multiple_of(d)) {
        return settled(Some(Witness::Divisor(divisor.into())));
    }
    if word <= r {
        return settled(None);
    }
    let (count, least_failure) = ((r.isqrt() + 1) * n.bits(), AtomicU64::new(u64::MAX));
    let outcomes = map_if(r >= PARALLEL_LENGTH, 1..=count, |a| {
        if a < least_failure.load(Ordering::Relaxed)
            && !identity_holds(word, r as usize, a, control)?
        {
            least_failure.fetch_min(a, Ordering::Relaxed);
        }
        Ok(())
    });
    outcomes.into_iter().collect::<Result<(), Stop>>()?;
    let a = least_failure.into_inner();
    settled((a != u64::MAX).then(|| Witness::Base(a.into())))
}

/// Whether (X + a)ⁿ = Xⁿ + a modulo n and Xʳ − 1. Polynomials are squared as long integers.
fn identity_holds(n: u64, r: usize, a: u64, control: &Control) -> Result<bool, Stop> {
    let modulus = Modulus::new(n);
    let slot = (2 * modulus.bits() + r.ilog2() + 1).div_ceil(64) as usize;
    let (a, mut power, mut packed) = (modulus.reduce(a), vec![0; r], vec![0; r * slot]);
    power[0] = 1;
    for bit in bits_from_top(&n.into()) {
        control.check()?;
        power.iter_mut().enumerate().for_each(|(i, term)| packed[i * slot] = std::mem::take(term));
        let square = Integer::from_limbs(false, &packed).pow(2);
        for (i, limbs) in square.limbs().chunks(slot).enumerate() {
            power[i % r] = modulus.add(power[i % r], modulus.reduce_limbs(limbs));
        }
        if bit {
            let mut lower = power[r - 1];
            for term in &mut power {
                (*term, lower) = (modulus.add(modulus.mul(*term, a), lower), *term);
            }
        }
    }
    let mut wanted = vec![0; r];
    (wanted[0], wanted[(n % r as u64) as usize]) = (a, 1);
    Ok(power == wanted)
}
