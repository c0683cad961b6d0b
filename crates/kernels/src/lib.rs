//! Slices in, slices out: the vector kernels under reseau.
//!
//! This is the only crate with intrinsics or `unsafe`. The instruction set is chosen at run time,
//! so one binary is fast on every CPU.

mod gemm;
pub mod long;
pub mod modular;
pub mod montgomery;
mod parallel;
pub mod poly;
mod simd;
mod tile;
pub mod tree;
mod view;
pub mod word;

pub use gemm::{gemm, gemm_transposed};
pub use parallel::{in_pool_if, join_if, map_if};
pub use simd::{Fma, Simd};
pub use tile::Store;
pub use view::{View, ViewMut};
