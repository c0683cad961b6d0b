//! The proofs for Mersenne and Fermat numbers. Both reduce by folding, with no division.

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result};

use super::{Primality, PrimalityTest, Witness};

fn is_power_of_two(n: &Integer) -> bool {
    !n.is_negative() && n.trailing_zeros().is_some_and(|zeros| zeros + 1 == n.bits())
}

pub(super) fn is_mersenne(n: &Integer) -> bool {
    is_power_of_two(&(n + Integer::ONE))
}

/// The bits of `value` from `bits` on, and those below.
fn halves(value: Integer, bits: u64) -> (Integer, Integer) {
    let high = value.times_power_of_two(-(bits as i64));
    let low = value - high.times_power_of_two(bits as i64);
    (high, low)
}

pub(super) fn lucas_lehmer(n: &Integer, control: &Control) -> Result<Primality> {
    if !is_mersenne(n) {
        return Err(Error::Invalid("the Lucas-Lehmer test needs a Mersenne number, 2^p-1".into()));
    }
    let (test, p) = (PrimalityTest::LucasLehmer, n.bits());
    if let Some(d) = (2..=p.isqrt()).find(|&d| p.is_multiple_of(d)) {
        let divisor = Integer::ONE.times_power_of_two(d as i64) - Integer::ONE;
        return Ok(Primality::settled(test, Some(Witness::Divisor(divisor))));
    }
    let mut term = Integer::from(4);
    for step in 2..p {
        control.check()?;
        control.report("squaring", Some(step as f64 / p as f64));
        let (high, low) = halves(term.pow(2), p);
        term = high + low - Integer::from(2);
        if term >= *n {
            term -= n;
        }
    }
    let is_prime = p == 2 || term.is_zero();
    Ok(Primality::settled(test, (!is_prime).then(|| Witness::Residue(term.modulo(n)))))
}

pub(super) fn pepin(n: &Integer, control: &Control) -> Result<Primality> {
    let (minus_one, bits) = (n - Integer::ONE, n.bits() - 1);
    if !(n.bit(0) && is_power_of_two(&minus_one) && bits.is_power_of_two()) {
        return Err(Error::Invalid("Pepin's test needs a Fermat number, 2^(2^k)+1".into()));
    }
    // Only its square matters, so the power may be negative.
    let mut power = Integer::from(3);
    for step in 1..bits {
        control.check()?;
        control.report("squaring", Some(step as f64 / bits as f64));
        let (high, low) = halves(power.pow(2), bits);
        power = low - high;
    }
    let is_prime = bits == 1 || power.modulo(n) == minus_one;
    Ok(Primality::settled(PrimalityTest::Pepin, (!is_prime).then(|| Witness::Base(3.into()))))
}
