//! Factoring over Q: that of the primitive part, made monic.

use reseau_rings::{Integers, Rational, Rationals, Result};

use super::{Depth, Factorisation};
use crate::content::monic_over_q;
use crate::{Polynomial, Polynomials};

pub(crate) fn factor(
    ring: &Polynomials<Rationals>,
    f: &Polynomial<Rational>,
    depth: Depth,
) -> Result<Factorisation<Rational>> {
    let found = super::integers::factor(&ring.over(Integers), &ring.content(f)?.1, depth)?;
    let factors = found.factors.iter().map(|(g, exponent)| (monic_over_q(g), *exponent)).collect();
    Ok(Factorisation { unit: f[f.len() - 1].clone(), factors })
}
