//! Plain algorithms in integers alone: the reference for the tests, and the last resort.

mod arithmetic;
mod lll;
mod minors;
mod profile;
#[cfg(test)]
mod tests;
mod verdict;

pub(crate) use arithmetic::{eliminate, subtract_multiple};
pub(crate) use lll::{reduce, reduce_observed};
pub(crate) use minors::Minors;
pub(crate) use profile::log2_profile;
pub(crate) use verdict::first_violation;
