//! Square roots modulo any n.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use super::sqrt_mod_prime;
use crate::integers::{inverse_mod, product, remainder, remove, split_twos};
use crate::options::{check_list, check_modulus};
use crate::{Options, crt, factor};

/// The roots modulo a prime power: all numbers that are ±`root` modulo `step`.
struct Classes {
    root: Integer,
    step: Integer,
}

/// One x in `0..n` with x² ≡ a modulo n, if there is one. Modulo a prime it is the least.
///
/// # Cost
/// Factoring n, and about one modular power for each of its primes.
///
/// # Errors
/// [`Error::Invalid`](reseau_rings::Error::Invalid) unless n is positive;
/// [`Error::Limit`](reseau_rings::Error::Limit) past 2^22 bits;
/// [`Error::Stopped`](reseau_rings::Error::Stopped) if the work is stopped.
pub fn square_root_mod(a: &Integer, n: &Integer, options: &Options) -> Result<Option<Integer>> {
    let Some(all) = classes(a, n, options)? else { return Ok(None) };
    let congruences: Vec<_> = all.into_iter().map(|classes| (classes.root, classes.step)).collect();
    Ok(crt(&congruences, &options.control)?.map(|solution| solution.residue))
}

/// All x in `0..n` with x² ≡ a modulo n, ascending.
///
/// # Errors
/// As for [`square_root_mod`], and [`Error::Limit`](reseau_rings::Error::Limit) for more than 10^7
/// roots or 2^30 bits.
pub fn square_roots_mod(a: &Integer, n: &Integer, options: &Options) -> Result<Vec<Integer>> {
    let Some(all) = classes(a, n, options)? else { return Ok(Vec::new()) };
    let has_two =
        |classes: &Classes| !classes.root.times_power_of_two(1).modulo(&classes.step).is_zero();
    let step = product(&all.iter().map(|classes| classes.step.clone()).collect::<Vec<_>>());
    let (repeats, pairs) =
        (n.div_exact(&step), all.iter().filter(|classes| has_two(classes)).count());
    check_list(&repeats.times_power_of_two(pairs as i64), n.bits(), "roots")?;

    let mut roots = vec![Integer::ZERO];
    for classes in all.iter().filter(|classes| !classes.root.is_zero()) {
        options.control.check()?;
        let others = step.div_exact(&classes.step);
        let term = inverse_mod(&others, &classes.step).unwrap_or_default() * others * &classes.root;
        let terms = [term.modulo(&step), (-term).modulo(&step)];
        let terms = &terms[..1 + usize::from(has_two(classes))];
        roots = terms.iter().flat_map(|term| roots.iter().map(move |root| root + term)).collect();
        roots.iter_mut().filter(|root| **root >= step).for_each(|root| *root -= &step);
        // The list is a few ascending runs, which this sort merges in linear time.
        roots.sort();
    }
    for index in 0..roots.len() * (repeats.to_u64().unwrap_or(1) as usize - 1) {
        roots.push(&roots[index] + &step);
    }
    Ok(roots)
}

/// The roots modulo each prime power of n, or `None` if one has none.
fn classes(a: &Integer, n: &Integer, options: &Options) -> Result<Option<Vec<Classes>>> {
    check_modulus(n)?;
    let a = a.modulo(n);
    if a.kronecker(&split_twos(n).0) == -1 {
        return Ok(None);
    }
    let factors = factor(n, options)?.complete()?;
    factors.iter().map(|(p, k)| modulo_prime_power(&a, p, *k, &options.control)).collect()
}

fn modulo_prime_power(
    a: &Integer,
    p: &Integer,
    k: u64,
    control: &Control,
) -> Result<Option<Classes>> {
    let mut unit = a.modulo(&p.pow(k));
    if unit.is_zero() {
        return Ok(Some(Classes { root: Integer::ZERO, step: p.pow(k.div_ceil(2)) }));
    }
    let (valuation, is_two) = (remove(&mut unit, p), !p.bit(0));
    if valuation % 2 == 1 || is_two && remainder(&unit, 8) != 1 {
        return Ok(None);
    }
    let Some(mut root) = sqrt_mod_prime(&unit, p, control)? else { return Ok(None) };
    // Newton's steps double the correct digits. Modulo 2 they start from three and lose two.
    let (digits, lost) = (k - valuation, if is_two { 2 } else { 0 });
    let mut correct = 1 + lost;
    while correct < digits {
        control.check()?;
        correct = digits.min(2 * correct - lost);
        let (modulus, mut error) = (p.pow(correct), root.pow(2) - &unit);
        if error.bit(0) {
            error += &modulus;
        }
        let change =
            error.times_power_of_two(-1) * inverse_mod(&root, &modulus).unwrap_or_default();
        root = (root - change).modulo(&modulus);
    }
    let (scale, step) =
        (p.pow(valuation / 2), p.pow(if is_two { digits.max(2) - 1 } else { digits }));
    Ok(Some(Classes { root: root.modulo(&step) * &scale, step: step * scale }))
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Error, Random};

    use super::*;

    #[test]
    fn agree_with_brute_force() {
        for n in (1..=130i64).chain([243, 256, 343, 512, 720]) {
            for a in -1..=n {
                let wanted: Vec<_> =
                    (0..n).filter(|x| (x * x - a) % n == 0).map(Integer::from).collect();
                let (a, n, options) = (&a.into(), &n.into(), &Options::new());
                let one = square_root_mod(a, n, options).unwrap();
                assert!(one.map_or(wanted.is_empty(), |root| wanted.contains(&root)));
                assert_eq!(square_roots_mod(a, n, options), Ok(wanted), "{a} {n}");
            }
        }
    }

    #[test]
    fn long_moduli_and_long_lists() {
        let proth = Integer::from(3).times_power_of_two(534) + Integer::ONE;
        let n = proth.pow(3).times_power_of_two(300) * Integer::from(7).pow(90);
        let root =
            Random::new(0).below(&n.div_floor(&14.into())) * Integer::from(14) + Integer::ONE;
        let roots = square_roots_mod(&root.pow(2), &n, &Options::new()).unwrap();
        assert!(roots.len() == 16 && roots.contains(&root));
        assert!(matches!(
            square_roots_mod(&Integer::ZERO, &n, &Options::new()),
            Err(Error::Limit(_))
        ));
        assert!(square_roots_mod(&root, &Integer::ZERO, &Options::new()).is_err());
    }
}
