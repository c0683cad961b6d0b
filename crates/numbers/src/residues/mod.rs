//! Quadratic residues.

mod prime_root;
mod roots;
mod symbols;

pub(crate) use prime_root::sqrt_mod_prime;
pub use roots::{square_root_mod, square_roots_mod};
pub use symbols::{jacobi, kronecker, legendre};
