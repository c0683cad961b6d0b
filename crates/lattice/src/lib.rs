//! Gram-Schmidt orthogonalisation and lattice reduction over Z.
//!
//! The `reseau` crate re-exports all of this.

mod bounds;
mod certificate;
mod check;
mod engine;
mod exact;
mod family;
mod fixed;
mod float;
mod generate;
mod generators;
mod gram_schmidt;
mod input;
mod lll;
mod profile;
mod same_lattice;
pub mod spectral;
mod steps;
#[cfg(test)]
mod testing;

pub use check::{CheckOptions, Violation, check, check_gram};
pub use family::Family;
pub use generate::generate;
pub use gram_schmidt::{GramSchmidt, gram_schmidt};
pub use lll::{LllOptions, Reduction, Status, lll, lll_gram};
pub use profile::{Profile, profile};
pub use same_lattice::same_lattice;
pub use steps::{Operation, Step, lll_steps};
