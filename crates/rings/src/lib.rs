//! Integers and fractions of any size, ring objects, the error type, and the handle that watches
//! and stops long work.
//!
//! The `reseau` crate re-exports the types. The `…Ext` traits hold what only the other crates of
//! the workspace need, so that it stays out of the public surface.

pub mod axioms;
mod control;
mod entry;
mod error;
mod euclid;
mod exact_rings;
mod gaussian;
mod integer;
mod operators;
mod random;
mod rational;
mod residues;
mod ring;

pub use control::{Control, ControlExt, Progress, Stop};
pub use error::{Error, Result};
pub use euclid::{Bezout, bezout, gcd, lcm, plain_bezout, plain_gcd};
pub use exact_rings::{Integers, Rationals};
pub use gaussian::{Gaussian, GaussianIntegers};
pub use integer::{Integer, IntegerExt, longest_bits};
pub use random::Random;
pub use rational::Rational;
pub use residues::{LongResidues, WordResidues};
pub use ring::{Euclidean, Residues, Ring, Sealed};
