//! Exact matrices, their products, linear systems and normal forms.
//!
//! The `reseau` crate re-exports [`Matrix`], [`Scalar`] and the results; the rest serves the workspace.

mod bareiss;
pub mod charpoly;
pub mod elementary;
mod hermite;
pub mod integer;
mod matrix;
mod pluq;
mod product;
pub mod rational;
pub mod residues;
mod ring_product;
mod scalar;
mod shape;
mod smith;
mod solution;
#[cfg(test)]
mod tests;
mod triangular;

pub use bareiss::bareiss;
pub use hermite::{Hermite, euclidean_hermite, integer_hermite};
pub use matrix::{Matrix, MatrixExt};
pub use pluq::Pluq;
pub use product::{Block, block_product, multiplication_cycles, product, whole};
pub use ring_product::{MatrixRing, ring_product};
pub use scalar::Scalar;
pub use shape::{
    beside, complement, diagonal, interleave, padded, ring_identity, shape, submatrix,
};
pub use smith::{Smith, euclidean_smith, integer_smith};
pub use solution::{Obstacle, Solution};
pub use triangular::{solve_unit_lower_left, solve_upper_left, solve_upper_right};
