//! Reading the objects of number theory.

mod gaussian;
mod quadratic;

pub use gaussian::read_gaussian;
