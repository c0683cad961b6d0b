//! Quadratic residues.

mod prime_root;

pub(crate) use prime_root::sqrt_mod_prime;
