//! Dense polynomials in one variable.
//!
//! `reseau::poly` re-exports what is public. The rest, and the methods that are hidden from the
//! docs, serve the workspace.

mod coefficients;
mod content;
mod continued_fraction;
mod cost;
mod division;
mod evaluation;
mod factor;
mod field;
mod gcd;
mod limits;
mod modular;
mod polynomial;
mod polynomials;
mod product;
mod roots;
pub mod small_roots;
#[cfg(test)]
mod testing;
mod threads;

pub use coefficients::Coefficients;
pub use cost::{Cost, crossover_by_clock, crossover_by_count, product_cost};
pub use evaluation::SubproductTree;
pub use factor::Factorisation;
pub use field::FieldPolynomials;
pub use gcd::HalfGcd;
pub use limits::{MAX_DEGREE, allow_degree};
pub use polynomial::Polynomial;
pub use polynomials::Polynomials;
pub use product::{Algorithm, Convolution, Image};
