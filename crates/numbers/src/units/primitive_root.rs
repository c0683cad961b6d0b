//! Generators of (Z/n)*, where it is cyclic.

use reseau_kernels::word::Modulus;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result, Stop};

use super::{Factors, factor_units_modulo, units_modulo};
use crate::factor::perfect_power;
use crate::integers::{pow_mod, powers_without_each, product, split_twos};
use crate::options::{check_list, check_modulus};
use crate::{Options, is_probable_prime};

/// The least generator of the units modulo n. There is one just for 1, 2, 4, and for pᵏ and 2pᵏ
/// with an odd prime p.
///
/// # Cost
/// Factoring p − 1, but not n.
///
/// # Errors
/// As for [`phi`](crate::phi).
pub fn primitive_root(n: &Integer, options: &Options) -> Result<Option<Integer>> {
    Ok(least_root(n, options)?.map(|(root, _)| root))
}

/// All generators of the units modulo n, ascending.
///
/// # Errors
/// As for [`phi`](crate::phi), and [`Error::Limit`](reseau_rings::Error::Limit) for more than 10^7.
pub fn primitive_roots(n: &Integer, options: &Options) -> Result<Vec<Integer>> {
    const STEPS_BETWEEN_CHECKS: usize = 1 << 16;
    if n.bits() > 32 && cyclic_shape(n, &options.control)?.is_some() {
        // There are then far more than the limit, which spares factoring p − 1.
        check_list(n, 0, "primitive roots")?;
    }
    let Some((root, factors)) = least_root(n, options)? else { return Ok(Vec::new()) };
    let count = product(&factors.iter().map(|(q, e)| units_modulo(q, *e)).collect::<Vec<_>>());
    check_list(&count, n.bits(), "primitive roots")?;

    let word = |x: &Integer| x.to_u64().unwrap_or_default() as usize;
    let mut is_coprime = vec![true; factors.iter().map(|(q, e)| word(&q.pow(*e))).product()];
    for (q, _) in &factors {
        is_coprime.iter_mut().step_by(word(q)).for_each(|flag| *flag = false);
    }
    let (modulus, mut is_root) = (Modulus::new(word(n) as u64), vec![false; word(n)]);
    let (root, mut power) = (word(&root) as u64, modulus.reduce(1));
    for (exponent, flag) in is_coprime.into_iter().enumerate() {
        if exponent % STEPS_BETWEEN_CHECKS == 0 {
            options.control.check()?;
        }
        is_root[power as usize] = flag;
        power = modulus.mul(power, root);
    }
    Ok((0..is_root.len()).filter(|&x| is_root[x]).map(Integer::from).collect())
}

/// The prime power whose units are those of n, if they are cyclic.
fn cyclic_shape(n: &Integer, control: &Control) -> Result<Option<(Integer, u64)>> {
    check_modulus(n)?;
    let (odd, twos) = split_twos(n);
    if odd == Integer::ONE || twos > 1 {
        return Ok((*n <= 4.into()).then(|| (2.into(), twos.max(1))));
    }
    let (p, k) = perfect_power(&odd, 1, control)?;
    Ok(is_probable_prime(&p, control)?.then_some((p, k)))
}

/// The least primitive root, and the factors of its order.
fn least_root(n: &Integer, options: &Options) -> Result<Option<(Integer, Factors)>> {
    let Some((p, k)) = cyclic_shape(n, &options.control)? else { return Ok(None) };
    let factors = factor_units_modulo(&p, k, options)?;
    let root = if p.bit(0) {
        least_generator(n, &p, &factors, &options.control)?
    } else {
        n - Integer::ONE
    };
    Ok(Some((root, factors)))
}

/// For n = pᵏ or 2pᵏ with p odd, where `factors` are those of φ(n).
pub(super) fn least_generator(
    n: &Integer,
    p: &Integer,
    factors: &Factors,
    control: &Control,
) -> Result<Integer, Stop> {
    let primes: Vec<_> = factors.iter().map(|(q, _)| q.clone()).collect();
    // A generator modulo p² is one modulo every power of p.
    let k = 1 + u64::from(primes.contains(p));
    let (modulus, cofactor) = (p.pow(k), units_modulo(p, k).div_exact(&product(&primes)));
    let mut candidate = Integer::ONE;
    loop {
        candidate += Integer::ONE;
        if candidate.kronecker(p) == -1 && (n.bit(0) || candidate.bit(0)) {
            let start = pow_mod(&candidate, &cofactor, &modulus, control)?;
            if !powers_without_each(&start, &primes, &modulus, control)?.contains(&Integer::ONE) {
                return Ok(candidate);
            }
        }
    }
}
