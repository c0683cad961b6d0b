//! Factoring modulo a prime.

use reseau_rings::{IntegerExt, Result, Ring};

use super::distinct_degree::{self, PARALLEL_DEGREE};
use super::{Depth, Factorisation, Powers, berlekamp, deepen, equal_degree};
use crate::polynomials::Over;
use crate::threads::in_pool_if;
use crate::{Coefficients, Polynomial, Polynomials};

pub(crate) fn factor<R: Coefficients>(
    ring: &Polynomials<R>,
    f: &Over<R>,
    depth: Depth,
) -> Result<Factorisation<R::Element>> {
    ring.require_field("factoring")?;
    in_pool_if(f.len() > PARALLEL_DEGREE, || {
        let parts = square_free(ring, &ring.monic(f)?)?;
        deepen(f[f.len() - 1].clone(), parts, depth, |part| {
            if part.degree() <= Some(berlekamp::WINNING_DEGREE) {
                return berlekamp::factor(ring, part);
            }
            by_degrees(ring, &part)
        })
    })
}

/// Cantor and Zassenhaus's method, for f monic and square-free.
pub(super) fn by_degrees<R: Coefficients>(
    ring: &Polynomials<R>,
    f: &Over<R>,
) -> Result<Vec<Over<R>>> {
    equal_degree::factor_all(ring, distinct_degree::factor(ring, f, false)?)
}

pub(super) fn is_irreducible<R: Coefficients>(ring: &Polynomials<R>, f: &Over<R>) -> Result<bool> {
    ring.require_field("a test of irreducibility")?;
    if f.len() < 2 || ring.gcd(f, &ring.derivative(f))?.len() > 1 {
        return Ok(false);
    }
    let found = in_pool_if(f.len() > PARALLEL_DEGREE, || {
        distinct_degree::factor(ring, &ring.monic(f)?, true)
    })?;
    Ok(found.parts[0].1 == f.len() - 1)
}

/// f is monic.
fn square_free<R: Coefficients>(ring: &Polynomials<R>, f: &Over<R>) -> Result<Powers<R>> {
    let mut low = ring.yun(f)?;
    let seen: usize =
        low.iter().map(|(part, exponent)| (part.len() - 1) * *exponent as usize).sum();
    if seen == f.len() - 1 {
        return Ok(low);
    }
    // What is left is a p-th power, whose factors may have been seen with their exponents modulo p.
    let p = ring.characteristic().to_u64().expect("p is at most the degree");
    let mut rest = f.clone();
    for (part, exponent) in &low {
        rest = ring.quotient(&rest, &ring.power(part, *exponent)?)?;
    }
    let root = Polynomial::new(rest.iter().step_by(p as usize).cloned().collect());
    let mut powers = Vec::new();
    for (mut part, multiple) in square_free(ring, &root)? {
        for (other, exponent) in &mut low {
            let common = ring.gcd(&part, other)?;
            (part, *other) = (ring.quotient(&part, &common)?, ring.quotient(other, &common)?);
            powers.push((common, p * multiple + *exponent));
        }
        powers.push((part, p * multiple));
    }
    Ok(powers.into_iter().chain(low).filter(|(part, _)| part.len() > 1).collect())
}
