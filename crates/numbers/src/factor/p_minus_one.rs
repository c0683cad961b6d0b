//! Pollard's p − 1 method.

use reseau_rings::{Control, Integer};

use super::stages::{End, Stages, coprime};
use crate::arithmetic::{Arithmetic, Lucas, with_arithmetic};
use crate::integers::pow_mod;

/// Not 2, which has the same small order modulo every factor of 2ᵏ ± 1.
const BASE: u64 = 3;

/// Ends with a divisor if p − 1 is smooth within the bounds for a prime p of `n`.
pub(super) fn p_minus_one(n: &Integer, stages: &Stages, control: &Control) -> Result<(), End> {
    let mut x = Integer::from(BASE);
    for (powers, exponent) in stages.first() {
        let raised = pow_mod(&x, &exponent, n, control)?;
        if raised == Integer::ONE {
            // Every prime showed in this batch, but perhaps not at the same step.
            for &power in powers {
                x = pow_mod(&x, &power.into(), n, control)?;
                coprime(&x - Integer::ONE, n)?;
            }
        }
        x = raised;
        coprime(&x - Integer::ONE, n)?;
    }
    with_arithmetic!(n, |ring| {
        let x = ring.enter(&x);
        stages.second(&Lucas::new(ring), &ring.add(&x, &ring.inverse(&x)?), control)
    })
}
