//! Reading the objects of number theory.

mod gaussian;
mod quadratic;
mod real;

pub use gaussian::read_gaussian;
pub use real::read_real;
