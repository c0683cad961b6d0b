//! Gcds and resultants over Z, from those modulo primes.

use reseau_rings::{
    Bezout, Error, Integer, IntegerExt, Integers, Result, Ring, WordResidues, longest_bits,
};

use super::images::{Images, PRIME_BITS, Solver, primes};
use crate::limits::size;
use crate::polynomial::resized;
use crate::{Polynomial, Polynomials};

type Whole = Polynomial<Integer>;

/// A gcd is tried once its coefficients are this many bits shorter than the modulus.
const SPARE_BITS: u64 = 12;

pub(crate) fn gcd(ring: &Polynomials<Integers>, a: &[Integer], b: &[Integer]) -> Result<Whole> {
    let ((a_content, a), (b_content, b)) = (ring.split_content(a)?, ring.split_content(b)?);
    let [gcd, ..] = primitive_gcd(ring, &a, &b)?;
    Ok(ring.scaled(&gcd, &a_content.gcd(&b_content)))
}

/// The gcd of two primitive parts, and their quotients by it.
pub(super) fn primitive_gcd(
    ring: &Polynomials<Integers>,
    a: &Whole,
    b: &Whole,
) -> Result<[Whole; 3]> {
    let (Some(a_leading), Some(b_leading)) = (a.last(), b.last()) else {
        let unit = |f: &Whole| ring.polynomial([u8::from(!f.is_zero())]);
        return Ok([ring.plus(a, b), unit(a), unit(b)]);
    };
    // The gcd's leading coefficient divides this, so this times the monic gcd is integral.
    let (scale, leading) = (a_leading.gcd(b_leading), [a_leading, b_leading]);
    let solve = |field: &Polynomials<WordResidues>, [a, b]: [Polynomial<u64>; 2]| {
        Ok(field.scaled(&field.gcd(&a, &b)?, &field.base.element(&scale)).into_coefficients())
    };
    let mut primes = primes(&leading);
    let mut more =
        |count| Images::new(ring, &Vec::from_iter(primes.by_ref().take(count)), [a, b], &solve);
    let mut images = more(1)?;
    loop {
        let (candidate, bits) = (images.centred(), images.modulus.bits());
        if candidate.len() == 1 {
            return Ok([ring.one(), a.clone(), b.clone()]);
        } else if longest_bits(&candidate) + SPARE_BITS < bits {
            // No image has a lower degree than the gcd, so a common divisor of theirs is the gcd.
            let (_, gcd) = ring.split_content(&candidate)?;
            if let Some(a_part) = ring.exact_quotient(a, &gcd)?
                && let Some(b_part) = ring.exact_quotient(b, &gcd)?
            {
                return Ok([gcd, a_part, b_part]);
            }
        }
        images = images.join(ring, more((bits as f64 / PRIME_BITS / 2.0).ceil() as usize)?)?;
    }
}

pub(crate) fn bezout(_: &Polynomials<Integers>, _: &Whole, _: &Whole) -> Result<Bezout<Whole>> {
    Err(Error::Invalid("over Z a gcd need not be s·a + t·b; work over Q".into()))
}

pub(crate) fn resultant(ring: &Polynomials<Integers>, a: &Whole, b: &Whole) -> Result<Integer> {
    let solve =
        |field: &Polynomials<_>, [a, b]: [Polynomial<u64>; 2]| Ok(vec![field.resultant(&a, &b)?]);
    Ok(minors(ring, [a, b], &Integer::ONE, 1, &solve)?.swap_remove(0))
}

pub(crate) fn discriminant(ring: &Polynomials<Integers>, f: &Whole) -> Result<Integer> {
    ring.discriminant_by_resultant(f)
}

/// The resultant r of coprime a and b, and the s and t of least degree with s·a + t·b = r.
pub(super) fn cofactors(
    ring: &Polynomials<Integers>,
    a: &Whole,
    b: &Whole,
) -> Result<(Integer, [Whole; 2])> {
    let resultant = resultant(ring, a, b)?;
    let solve = |field: &Polynomials<WordResidues>, [f, g]: [Polynomial<u64>; 2]| {
        let (found, scale) = (field.bezout(&f, &g)?, field.base.element(&resultant));
        let padded = |cofactor, length| resized(&field.scaled(cofactor, &scale), length);
        Ok([padded(&found.s, b.len()), padded(&found.t, a.len())].concat())
    };
    let mut s = minors(ring, [a, b], &resultant, a.len() + b.len(), &solve)?;
    let t = s.split_off(b.len());
    Ok((resultant, [s, t].map(Polynomial::new)))
}

/// `count` minors of Sylvester's matrix, from primes that keep the degrees and do not divide
/// `avoided`.
fn minors(
    ring: &Polynomials<Integers>,
    [a, b]: [&Whole; 2],
    avoided: &Integer,
    count: usize,
    solve: Solver<'_>,
) -> Result<Vec<Integer>> {
    let hadamard = log2_norm(a) * (b.len() - 1) as f64 + log2_norm(b) * (a.len() - 1) as f64;
    ring.allow(size(count, hadamard as u64))?;
    let avoided = [&a[a.len() - 1], &b[b.len() - 1], avoided];
    let primes = primes(&avoided).take(((hadamard + 2.0) / PRIME_BITS) as usize + 1);
    let primes = primes.map(|prime| ring.check().map(|()| prime)).collect::<Result<Vec<_>>>()?;
    Ok(Images::new(ring, &primes, [a, b], solve)?.centred())
}

/// The base-2 logarithm of the Euclidean norm of f, which is not zero.
pub(crate) fn log2_norm(f: &[Integer]) -> f64 {
    let longest = longest_bits(f) as i64;
    let squares: f64 = f.iter().map(|c| c.to_scaled_f64(-longest).powi(2)).sum();
    longest as f64 + squares.log2() / 2.0
}
