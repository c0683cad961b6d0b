//! (Z/n)* as a product of cyclic groups.

use std::collections::BTreeMap;

use reseau_rings::{Integer, IntegerExt, Result};

use super::primitive_root::least_generator;
use super::{Factors, factor_modulus, factor_units_modulo};
use crate::integers::{pow_mod, prime_powers, product};
use crate::options::check_list;
use crate::{Options, crt};

/// The units modulo n, as the direct product of the groups that `generators` generate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnitGroup {
    /// The order of each generator. Each exceeds 1 and divides the next.
    pub invariants: Vec<Integer>,
    /// Residues in `0..n`.
    pub generators: Vec<Integer>,
}

/// A cyclic factor of the units modulo one prime power.
struct Cycle {
    /// The index of the prime power.
    place: usize,
    generator: Integer,
    order: Factors,
}

/// The invariant factors of the units modulo n, with a generator for each.
///
/// # Cost
/// Factoring n, and p − 1 for each of its primes p.
///
/// # Errors
/// As for [`phi`](crate::phi).
pub fn unit_group(n: &Integer, options: &Options) -> Result<UnitGroup> {
    let (factors, control) = (factor_modulus(n, options)?, &options.control);
    check_list(&factors.len().into(), n.bits(), "generators")?;
    let (moduli, mut cycles) = (prime_powers(&factors), Vec::new());
    for (place, (p, k)) in factors.iter().enumerate() {
        if p.bit(0) {
            let order = factor_units_modulo(p, *k, options)?;
            cycles.push(Cycle { place, generator: least_generator(p, p, &order, control)?, order });
        } else {
            let both = [(-1, 1), (5, k.saturating_sub(2))].into_iter().take(*k as usize - 1);
            cycles.extend(both.map(|(g, e)| Cycle {
                place,
                generator: g.into(),
                order: vec![(p.clone(), e)],
            }));
        }
    }
    // Counted from the last, invariant j takes the j-th highest power of each prime.
    let mut powers = BTreeMap::<&Integer, Vec<(u64, usize)>>::new();
    for (index, cycle) in cycles.iter().enumerate() {
        cycle
            .order
            .iter()
            .for_each(|(q, exponent)| powers.entry(q).or_default().push((*exponent, index)));
    }
    let mut shares =
        vec![BTreeMap::<usize, Integer>::new(); powers.values().map(Vec::len).max().unwrap_or(0)];
    for (q, mut exponents) in powers {
        exponents.sort_unstable();
        for (share, (exponent, index)) in shares.iter_mut().rev().zip(exponents.into_iter().rev()) {
            *share.entry(index).or_insert(Integer::ONE) *= q.pow(exponent);
        }
    }
    let mut group = UnitGroup { invariants: Vec::new(), generators: Vec::new() };
    for share in shares {
        let (mut congruences, mut others) = (Vec::new(), n.clone());
        for (&index, part) in &share {
            let Cycle { place, generator, order } = &cycles[index];
            let (exponent, modulus) =
                (product(&prime_powers(order)).div_exact(part), &moduli[*place]);
            congruences.push((pow_mod(generator, &exponent, modulus, control)?, modulus.clone()));
            others = others.div_exact(modulus);
        }
        congruences.push((Integer::ONE, others));
        group.generators.extend(crt(&congruences, control)?.map(|solution| solution.residue));
        group.invariants.push(product(&share.into_values().collect::<Vec<_>>()));
    }
    Ok(group)
}
