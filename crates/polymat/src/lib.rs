//! Matrices of polynomials over a prime field: lattices over K\[x\], and their uses.
//!
//! `reseau::polymat` re-exports what is public.

mod approximants;
mod bases;
mod codes;
mod degrees;
mod forms;
mod limits;
mod matrices;
mod options;
mod product;
#[cfg(test)]
mod testing;
mod verify;

pub use approximants::{Pade, pade, shortest_recurrence};
pub use codes::{Decoded, ReedSolomon};
pub use forms::{Form, Solution};
pub use matrices::{PolynomialMatrices, PolynomialMatrix, PrimeField};
pub use options::Options;
pub use reseau_linalg::Smith;
