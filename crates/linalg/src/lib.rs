//! Exact matrices, their products and elimination.
//!
//! The `reseau` crate re-exports [`Matrix`] and [`Scalar`]; the rest serves the workspace.

mod matrix;
mod pluq;
mod product;
mod ring_product;
mod scalar;
mod triangular;

pub use matrix::{Matrix, MatrixExt};
pub use pluq::Pluq;
pub use product::{Block, block_product, multiplication_cycles, product, whole};
pub use ring_product::{MatrixRing, ring_product};
pub use scalar::Scalar;
pub use triangular::{solve_upper_left, solve_upper_right};
