//! Matrices of polynomials.
