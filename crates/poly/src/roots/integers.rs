//! Integer and rational roots: those modulo one prime, lifted and then checked.

use reseau_numbers::word_primes_from;
use reseau_rings::{Integer, IntegerExt, Integers, Rational, Rationals, Result};

use super::every_number_is_a_root;
use super::prime::{lift, roots_by_kind};
use crate::content::fraction;
use crate::gcd::centred;
use crate::{Polynomial, Polynomials};

/// The least prime that is used, where the square of the degree is smaller.
const LEAST_PRIME: u64 = 1 << 16;
/// The primes that must show a multiple root before the square-free part is taken.
const TRIES: usize = 3;
/// The bits that are lifted past the bound, so that a false root seldom looks small enough.
const SPARE_BITS: u64 = 20;

pub(crate) fn roots(ring: &Polynomials<Integers>, f: &Polynomial<Integer>) -> Result<Vec<Integer>> {
    scaled_roots(ring, f, &Integer::ONE, None)
}

pub(crate) fn rational_roots(
    ring: &Polynomials<Rationals>,
    f: &Polynomial<Rational>,
) -> Result<Vec<Rational>> {
    let (_, f) = ring.content(f)?;
    let leading = f.last().ok_or_else(every_number_is_a_root)?;
    let numerators = scaled_roots(&ring.over(Integers), &f, leading, None)?;
    Ok(numerators.into_iter().map(|numerator| fraction(numerator, leading)).collect())
}

/// The integers y with f(y/`scale`) = 0 and |y| ≤ |`bound`|. `scale` divides f's leading coefficient.
pub(super) fn scaled_roots(
    ring: &Polynomials<Integers>,
    f: &[Integer],
    scale: &Integer,
    bound: Option<&Integer>,
) -> Result<Vec<Integer>> {
    let zeros = f.iter().position(|c| !c.is_zero()).ok_or_else(every_number_is_a_root)?;
    let f = &f[zeros..];
    let bits = (root_bits(f) + scale.bits()).min(bound.map_or(u64::MAX, Integer::bits));
    let (modulus, lifted) = lifted_roots(ring, f, bits + SPARE_BITS)?;
    let candidates =
        lifted.into_iter().map(|root| centred((root * scale).modulo(&modulus), &modulus));
    let is_small =
        |y: &Integer| y.bits() <= bits && bound.is_none_or(|bound| y.cmp_abs(bound).is_le());
    let mut roots = true_roots(ring, f, scale, &Vec::from_iter(candidates.filter(is_small)))?;
    roots.extend((zeros > 0).then_some(Integer::ZERO));
    Ok(roots)
}

/// Bounds the bits of a rational root, by Fujiwara's bound and by the constant term.
fn root_bits(f: &[Integer]) -> u64 {
    let leading = f[f.len() - 1].bits();
    let terms = f.iter().rev().zip(0..).skip(1);
    let radius =
        terms.map(|(c, depth)| (c.bits() + 1).saturating_sub(leading).div_ceil(depth)).max();
    (radius.unwrap_or(0) + 1).min(f[0].bits())
}

/// A prime power of over `bits`, and residues modulo it among which are all the rational roots.
fn lifted_roots(
    ring: &Polynomials<Integers>,
    f: &[Integer],
    bits: u64,
) -> Result<(Integer, Vec<Integer>)> {
    let (leading, mut square_free) = (&f[f.len() - 1], None::<Polynomial<Integer>>);
    let primes = word_primes_from(LEAST_PRIME.max(4 * (f.len() as u64).pow(2))).map(Integer::from);
    for (tried, prime) in primes.filter(|prime| !leading.modulo(prime).is_zero()).enumerate() {
        if tried == TRIES {
            let whole = Polynomial::new(f.to_vec());
            square_free = Some(ring.quotient(f, &ring.gcd(&whole, &ring.derivative(&whole))?)?);
        }
        let f = square_free.as_deref().unwrap_or(f);
        let [simple, multiple] = roots_by_kind(ring, f, &prime)?;
        if multiple.is_empty() {
            let exponent = bits.div_ceil(prime.bits() - 1);
            ring.allow(crate::limits::size(simple.len(), bits))?;
            return Ok((prime.pow(exponent), lift(ring, f, simple, &prime, exponent)?));
        }
    }
    unreachable!("few primes divide the discriminant")
}

/// The candidates are nearly always all true, so they are tried together first.
fn true_roots(
    ring: &Polynomials<Integers>,
    f: &[Integer],
    scale: &Integer,
    candidates: &[Integer],
) -> Result<Vec<Integer>> {
    if candidates.is_empty() {
        return Ok(Vec::new());
    }
    let factors = candidates.iter().map(|y| Ok(ring.split_content(&[-y, scale.clone()])?.1));
    let factors = factors.collect::<Result<Vec<_>>>()?;
    let product = ring.product_of(&Vec::from_iter(factors.iter().map(|factor| &factor[..])))?;
    if ring.exact_quotient(f, &product)?.is_some() {
        return Ok(candidates.to_vec());
    } else if candidates.len() == 1 {
        return Ok(Vec::new());
    }
    let (left, right) = candidates.split_at(candidates.len() / 2);
    Ok([true_roots(ring, f, scale, left)?, true_roots(ring, f, scale, right)?].concat())
}
