//! Integers and fractions of any size, the error type, and the handle that watches and stops
//! long work.
//!
//! The `reseau` crate re-exports the types. The `…Ext` traits hold what only the other crates of
//! the workspace need, so that it stays out of the public surface.

mod control;
mod entry;
mod error;
mod integer;
mod operators;
mod random;
mod rational;

pub use control::{Control, ControlExt, Progress, Stop};
pub use error::{Error, Result};
pub use integer::{Integer, IntegerExt, longest_bits};
pub use random::Random;
pub use rational::Rational;
