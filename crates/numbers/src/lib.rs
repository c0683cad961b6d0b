//! Number theory. `reseau::numbers` re-exports what is public; the rest serves the workspace.

mod arithmetic;
mod continued_fraction;
mod crt;
mod factor;
mod half_gcd;
mod integers;
mod lcg;
mod options;
mod primes;
mod reconstruction;
mod residues;
mod rsa;
mod squares;
mod threads;
mod units;
mod valuation;

pub use continued_fraction::{ContinuedFraction, Real, continued_fraction, negative_pell, pell};
pub use crt::{Congruence, crt};
pub use factor::{Factorisation, factor, factor_gaussian};
pub use lcg::{Lcg, Orbit};
pub use options::Options;
pub use primes::{
    Bases, Primality, PrimalityTest, Witness, is_carmichael, is_prime, is_probable_prime,
    is_word_prime, next_prime, previous_prime, primes_between, prove_prime, random_prime,
    test_prime, word_primes_below, word_primes_from,
};
pub use reconstruction::rational_reconstruction;
pub use residues::{jacobi, kronecker, legendre, square_root_mod, square_roots_mod};
pub use rsa::{RsaKey, textbook_rsa};
pub use squares::{cornacchia, four_squares, three_squares, two_squares};
pub use units::{
    UnitGroup, discrete_log, lambda, order, phi, primitive_root, primitive_roots, unit_group,
};
pub use valuation::valuation;
