//! Exact matrices and their products.
//!
//! The `reseau` crate re-exports [`Matrix`] and [`Scalar`]; the rest serves the workspace.

mod matrix;
mod product;
mod scalar;

pub use matrix::{Matrix, MatrixExt};
pub use product::{Block, block_product, multiplication_cycles, product, whole};
pub use scalar::Scalar;
