//! Dense polynomials in one variable.
