//! Number theory. `reseau::numbers` re-exports what is public; the rest serves the workspace.

mod arithmetic;
mod crt;
mod factor;
mod half_gcd;
mod integers;
mod options;
mod primes;
mod reconstruction;
mod residues;
mod threads;

pub use crt::{Congruence, crt};
pub use factor::{Factorisation, factor};
pub use options::Options;
pub use primes::{
    is_probable_prime, is_word_prime, random_prime, word_primes_below, word_primes_from,
};
pub use reconstruction::rational_reconstruction;
