//! The factors of x^n ± 1, which split into too many pieces modulo every prime.

use reseau_numbers::{Options, factor};
use reseau_rings::{Integer, IntegerExt, Integers, Result};

use crate::polynomial::resized;
use crate::{Polynomial, Polynomials};

/// The cyclotomic polynomials whose product is f, if it is x^n ± 1 with n positive.
pub(super) fn of_binomial(
    ring: &Polynomials<Integers>,
    f: &[Integer],
) -> Result<Option<Vec<Polynomial<Integer>>>> {
    let n = f.len() - 1;
    if f[n] != Integer::ONE || f[0].bits() != 1 || !f[1..n].iter().all(Integer::is_zero) {
        return Ok(None);
    }
    let is_order =
        |d: &usize| n.is_multiple_of(*d) == f[0].is_negative() && (2 * n).is_multiple_of(*d);
    (1..=2 * n)
        .filter(is_order)
        .map(|order| cyclotomic(ring, order))
        .collect::<Result<_>>()
        .map(Some)
}

/// For n over 1, Φ(n) is the product of (1 − x^(n/s))^μ(s) over the square-free divisors s of n.
fn cyclotomic(ring: &Polynomials<Integers>, n: usize) -> Result<Polynomial<Integer>> {
    if n == 1 {
        return Ok(ring.polynomial([-1, 1]));
    }
    let (mut degree, mut steps) = (n, vec![(n, true)]);
    for (prime, _) in factor(&n.into(), &Options::new())?.complete()? {
        let prime = prime.to_u64().expect("it divides a length") as usize;
        degree -= degree / prime;
        steps.extend(
            steps.clone().into_iter().map(|(step, multiplies)| (step / prime, !multiplies)),
        );
    }
    let mut series = resized(&[Integer::ONE], degree + 1);
    for (step, multiplies) in steps {
        ring.check()?;
        if multiplies {
            (step..=degree).rev().for_each(|i| series[i] = &series[i] - &series[i - step]);
        } else {
            (step..=degree).for_each(|i| series[i] = &series[i] + &series[i - step]);
        }
    }
    Ok(Polynomial::new(series))
}
