//! Dense polynomials in one variable.
//!
//! `reseau::poly` re-exports what is public. The rest, and the methods that are hidden from the
//! docs, serve the workspace.

mod coefficients;
mod content;
mod continued_fraction;
mod division;
mod field;
mod gcd;
mod limits;
mod polynomial;
mod polynomials;
mod product;
#[cfg(test)]
mod testing;

pub use coefficients::Coefficients;
pub use field::FieldPolynomials;
pub use gcd::HalfGcd;
pub use limits::{MAX_DEGREE, allow_degree};
pub use polynomial::Polynomial;
pub use polynomials::Polynomials;
pub use product::{Algorithm, Convolution, Image};
