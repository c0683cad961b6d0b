//! The group (Z/n)*.

mod collision;
mod logarithm;
mod order;
mod primitive_root;
mod structure;

pub use logarithm::discrete_log;
pub use order::order;
pub use primitive_root::{primitive_root, primitive_roots};
use reseau_rings::{ControlExt, Integer, IntegerExt, Result};
pub use structure::{UnitGroup, unit_group};

use crate::integers::product;
use crate::options::check_modulus;
use crate::{Options, factor};

/// Primes with their exponents, ascending.
type Factors = Vec<(Integer, u64)>;

fn factor_modulus(n: &Integer, options: &Options) -> Result<Factors> {
    check_modulus(n)?;
    factor(n, options)?.complete()
}

/// φ(pᵏ).
fn units_modulo(p: &Integer, k: u64) -> Integer {
    p.pow(k - 1) * (p - Integer::ONE)
}

/// The factors of φ(pᵏ).
fn factor_units_modulo(p: &Integer, k: u64, options: &Options) -> Result<Factors> {
    let mut factors = factor(&(p - Integer::ONE), options)?.complete()?;
    factors.extend((k > 1).then(|| (p.clone(), k - 1)));
    Ok(factors)
}

/// Euler's φ(n): the number of units modulo n.
///
/// # Cost
/// Factoring n.
///
/// # Errors
/// [`Error::Invalid`](reseau_rings::Error::Invalid) unless n is positive;
/// [`Error::Limit`](reseau_rings::Error::Limit) past 2^22 bits;
/// [`Error::Stopped`](reseau_rings::Error::Stopped) if the work is stopped.
pub fn phi(n: &Integer, options: &Options) -> Result<Integer> {
    let factors = factor_modulus(n, options)?;
    Ok(product(&factors.iter().map(|(p, k)| units_modulo(p, *k)).collect::<Vec<_>>()))
}

/// Carmichael's λ(n): the greatest order of a unit modulo n.
///
/// # Errors
/// As for [`phi`].
pub fn lambda(n: &Integer, options: &Options) -> Result<Integer> {
    factor_modulus(n, options)?.iter().try_fold(Integer::ONE, |all, (p, k)| {
        options.control.check()?;
        Ok(all.lcm(&units_modulo(p, k - u64::from(!p.bit(0) && *k > 2))))
    })
}

#[cfg(test)]
mod tests;
