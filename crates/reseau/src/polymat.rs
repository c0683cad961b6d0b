//! Lattices over K\[x\] for a prime field K: matrices of polynomials, and what they solve.
//!
//! A [`PolynomialMatrix`] is a plain value. A [`PolynomialMatrices`] holds the modulus and does the
//! work; start there.
//!
//! | To | Call |
//! |---|---|
//! | Read one | [`read_polynomial_matrix`] |
//! | Multiply | [`product`](PolynomialMatrices::product), [`middle_product`](PolynomialMatrices::middle_product) |
//! | Look at degrees | [`row_degrees`](PolynomialMatrices::row_degrees), [`pivots`](PolynomialMatrices::pivots), [`leading_matrix`](PolynomialMatrices::leading_matrix), [`is_reduced`](PolynomialMatrices::is_reduced), [`is_popov`](PolynomialMatrices::is_popov) |
//! | Find a minimal basis of solutions | [`order_basis`](PolynomialMatrices::order_basis), [`interpolation_basis`](PolynomialMatrices::interpolation_basis), [`relation_basis`](PolynomialMatrices::relation_basis), [`kernel`](PolynomialMatrices::kernel) |
//! | Prove that it is a basis | [`is_order_basis`](PolynomialMatrices::is_order_basis), [`is_interpolation_basis`](PolynomialMatrices::is_interpolation_basis), [`is_relation_basis`](PolynomialMatrices::is_relation_basis), [`is_kernel_basis`](PolynomialMatrices::is_kernel_basis), [`same_module`](PolynomialMatrices::same_module) |
//! | Reduce | [`weak_popov`](PolynomialMatrices::weak_popov), [`popov`](PolynomialMatrices::popov), [`hermite`](PolynomialMatrices::hermite), [`smith`](PolynomialMatrices::smith) |
//! | Do linear algebra | [`determinant`](PolynomialMatrices::determinant), [`rank`](PolynomialMatrices::rank), [`solve`](PolynomialMatrices::solve) |
//! | Approximate a series or a sequence | [`pade`], [`hermite_pade`](PolynomialMatrices::hermite_pade), [`shortest_recurrence`] |
//! | Correct errors | [`ReedSolomon`] |

pub use reseau_polymat::{
    Decoded, Form, Options, Pade, PolynomialMatrices, PolynomialMatrix, PrimeField, ReedSolomon,
    Smith, Solution, pade, shortest_recurrence,
};
pub use reseau_text::polymat::read_polynomial_matrix;
