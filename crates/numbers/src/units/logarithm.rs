//! Discrete logarithms, by the reduction of Pohlig and Hellman to groups of prime order.

use reseau_rings::{ControlExt, Integer, IntegerExt, Result};

use super::collision::log_in_prime_order;
use super::factor_modulus;
use super::order::factored_order;
use crate::integers::{
    inverse_mod, pow_mod, powers_without_each, prime_powers, product, shared_part,
};
use crate::options::check_modulus;
use crate::{Options, crt};

/// The least x ≥ 0 with `base`ˣ ≡ `target` modulo n, if there is one. The base need not be a unit.
///
/// # Cost
/// That of [`order`](crate::order), and about √q products for the largest prime q of the order
/// that does not divide n.
///
/// # Errors
/// As for [`phi`](crate::phi), and [`Error::Limit`](reseau_rings::Error::Limit) if q exceeds 2^96,
/// unless x is under 2^40.
pub fn discrete_log(
    target: &Integer,
    base: &Integer,
    n: &Integer,
    options: &Options,
) -> Result<Option<Integer>> {
    check_modulus(n)?;
    let (target, base, control) = (target.modulo(n), base.modulo(n), &options.control);
    // The powers vanish modulo `shared` from `tail` on, and are periodic modulo the rest of n.
    let (shared, tail) = shared_part(n, &base, control)?;
    if !target.modulo(&shared).is_zero() {
        // Until then each has a greater gcd with n than the last, so only one can be the target.
        let (_, x) = shared_part(&target.gcd(&shared), &base, control)?;
        return Ok((pow_mod(&base, &x.into(), n, control)? == target).then(|| x.into()));
    }
    let mut congruences = Vec::new();
    for (p, k) in factor_modulus(&n.div_exact(&shared), options)? {
        let Some(found) = modulo_prime_power(&target, &base, &p, k, options)? else {
            return Ok(None);
        };
        congruences.extend(found);
    }
    let tail = Integer::from(tail);
    Ok(crt(&congruences, control)?.map(|x| (x.residue - &tail).modulo(&x.modulus) + &tail))
}

/// The congruences that x satisfies, for a base that is a unit.
fn modulo_prime_power(
    target: &Integer,
    base: &Integer,
    p: &Integer,
    k: u64,
    options: &Options,
) -> Result<Option<Vec<(Integer, Integer)>>> {
    let (modulus, order, control) =
        (p.pow(k), factored_order(base, p, k, options)?, &options.control);
    let parts = prime_powers(&order);
    if pow_mod(target, &product(&parts), &modulus, control)? != Integer::ONE {
        return Ok(None);
    }
    let targets = powers_without_each(target, &parts, &modulus, control)?;
    let bases = powers_without_each(base, &parts, &modulus, control)?;
    let congruences = order.iter().zip(parts).enumerate().map(|(i, ((q, exponent), part))| {
        // A group of order coprime to p is seen whole modulo p.
        let modulus = if q == p { &modulus } else { p };
        let group = Subgroup { p, modulus, q, options };
        let log = group.log(&targets[i].modulo(modulus), &bases[i].modulo(modulus), *exponent)?;
        Ok(log.map(|log| (log, part)))
    });
    congruences.collect()
}

/// The units modulo a power of p whose orders are powers of q.
struct Subgroup<'a> {
    p: &'a Integer,
    modulus: &'a Integer,
    q: &'a Integer,
    options: &'a Options,
}

impl Subgroup<'_> {
    /// For a base of order q^`digits`: the low half of the digits, then the high half.
    fn log(&self, target: &Integer, base: &Integer, digits: u64) -> Result<Option<Integer>> {
        self.options.control.check()?;
        if *target == Integer::ONE {
            return Ok(Some(Integer::ZERO));
        }
        if digits == 1 {
            return self.digit(target, base);
        }
        let pow = |x, exponent: &Integer| pow_mod(x, exponent, self.modulus, &self.options.control);
        let (low_digits, high_digits) = (digits / 2, digits - digits / 2);
        let (low_order, high_order) = (self.q.pow(low_digits), self.q.pow(high_digits));
        let Some(low) =
            self.log(&pow(target, &high_order)?, &pow(base, &high_order)?, low_digits)?
        else {
            return Ok(None);
        };
        let undone = inverse_mod(&pow(base, &low)?, self.modulus).unwrap_or_default();
        let high = self.log(
            &(target * undone).modulo(self.modulus),
            &pow(base, &low_order)?,
            high_digits,
        )?;
        Ok(high.map(|high| high * low_order + low))
    }

    /// For a base of order q, and a target other than 1.
    fn digit(&self, target: &Integer, base: &Integer) -> Result<Option<Integer>> {
        if !self.q.bit(0) {
            return Ok((target == base).then_some(Integer::ONE));
        }
        if self.q != self.p {
            return log_in_prime_order(target, base, self.q, self.p, self.options).map(Some);
        }
        // The elements of order p are 1 + c·pᵏ⁻¹, and a product adds their c.
        let [top, bottom] =
            [target, base].map(|x| (x - Integer::ONE).div_exact(&self.modulus.div_exact(self.p)));
        Ok(inverse_mod(&bottom, self.p).ok().map(|inverse| (top * inverse).modulo(self.p)))
    }
}
