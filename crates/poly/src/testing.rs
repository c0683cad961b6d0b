//! Rings and inputs that the tests share.

use reseau_rings::{Integer, LongResidues, Random, Rational, WordResidues};

use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

/// Small, with roots of unity, and next to 2^31, 2^50, 2^63 and 2^64.
pub const PRIMES: [u64; 8] = [
    2,
    17,
    998_244_353,
    (1 << 31) - 1,
    (1 << 50) - 27,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

pub fn words(n: u64) -> Polynomials<WordResidues> {
    Polynomials::new(WordResidues::new(n).unwrap())
}

/// Modulo the prime 2^127 − 1.
pub fn long() -> Polynomials<LongResidues> {
    Polynomials::new(LongResidues::new(i128::MAX).unwrap())
}

/// Exactly `length` coefficients: integers of `bits`, with some denominators over Q, and 1 at the
/// top where that would be zero.
pub fn random<R: Coefficients>(
    ring: &Polynomials<R>,
    length: usize,
    bits: u64,
    random: &mut Random,
) -> Over<R> {
    let base = &ring.base;
    let mut draw = |_| {
        let (top, bottom) =
            (random.signed_bits(bits), if R::GROWS { 1 + random.index(3) } else { 1 });
        base.fraction(Rational::new(top.clone(), bottom).unwrap()).unwrap_or(base.element(&top))
    };
    let mut coefficients: Vec<_> = (0..length).map(&mut draw).collect();
    coefficients.last_mut().into_iter().filter(|c| base.is_zero(c)).for_each(|c| *c = base.one());
    Polynomial::new(coefficients)
}

pub fn monic<R: Coefficients>(
    ring: &Polynomials<R>,
    degree: usize,
    bits: u64,
    source: &mut Random,
) -> Over<R> {
    let mut coefficients = random(ring, degree, bits, source).into_coefficients();
    coefficients.push(ring.base.one());
    Polynomial::new(coefficients)
}

/// `length` times the same coefficient.
pub fn level<R: Coefficients>(ring: &Polynomials<R>, length: usize, value: &Integer) -> Over<R> {
    ring.polynomial(vec![value.clone(); length])
}

/// The product by its definition.
pub fn by_definition<R: Coefficients>(ring: &Polynomials<R>, a: &Over<R>, b: &Over<R>) -> Over<R> {
    let mut product = vec![ring.base.zero(); a.len() + b.len()];
    a.iter().enumerate().for_each(|(i, c)| ring.base.add_multiple(&mut product[i..], c, b));
    Polynomial::new(product)
}
