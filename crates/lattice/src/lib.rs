//! Lattices over Z: Gram-Schmidt orthogonalisation, reduction, and the search for short vectors.
//!
//! The `reseau` crate re-exports all of this but [`reduce_roughly`].

mod bkz;
mod block;
mod bounds;
mod certificate;
mod check;
mod engine;
mod enumeration;
mod exact;
mod family;
mod fixed;
mod float;
mod generate;
mod generators;
mod gram_schmidt;
mod hkz;
mod input;
mod lll;
pub mod modules;
mod profile;
mod relation;
mod same_lattice;
mod search;
#[cfg(test)]
mod soak;
pub mod spectral;
mod steps;
#[cfg(test)]
mod testing;

pub use bkz::{BkzOptions, bkz, bkz_gram};
pub use check::{CheckOptions, Violation, check, check_gram};
pub use family::Family;
pub use generate::generate;
pub use gram_schmidt::{GramSchmidt, gram_schmidt};
pub use hkz::{hkz, hkz_gram};
pub use lll::{LllOptions, Reduction, Status, lll, lll_gram, reduce_roughly};
pub use profile::{Profile, profile};
pub use relation::{Relation, algdep, relation};
pub use same_lattice::same_lattice;
pub use search::{
    Certainty, CvpSolver, Found, Method, Minima, SearchOptions, Tally, count_vectors, cvp,
    enumerate, kissing_number, successive_minima, svp,
};
pub use steps::{Operation, Step, lll_steps};
