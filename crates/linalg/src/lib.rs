//! Exact matrices, their products and elimination.
//!
//! The `reseau` crate re-exports [`Matrix`] and [`Scalar`]; the rest serves the workspace.

mod hermite;
mod matrix;
mod pluq;
mod product;
mod ring_product;
mod scalar;
mod shape;
mod smith;
#[cfg(test)]
mod tests;
mod triangular;

pub use hermite::{Hermite, euclidean_hermite};
pub use matrix::{Matrix, MatrixExt};
pub use pluq::Pluq;
pub use product::{Block, block_product, multiplication_cycles, product, whole};
pub use ring_product::{MatrixRing, ring_product};
pub use scalar::Scalar;
pub use shape::{beside, diagonal, ring_identity, submatrix};
pub use smith::{Smith, euclidean_smith};
pub use triangular::{solve_unit_lower_left, solve_upper_left, solve_upper_right};
