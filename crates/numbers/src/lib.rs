//! Primes. The `reseau` crate re-exports none of this; it serves the workspace.

mod baillie_psw;
mod random_prime;
mod small_primes;

pub use baillie_psw::is_probable_prime;
pub use random_prime::random_prime;
