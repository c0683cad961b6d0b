//! Dense polynomials in one variable.

pub use reseau_poly::{Algorithm, Coefficients, Polynomial, Polynomials};
pub use reseau_text::polynomial::read_polynomial;
