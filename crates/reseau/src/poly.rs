//! Dense polynomials in one variable, over Z, Q and Z/n.
//!
//! A [`Polynomial`] is a plain value. A [`Polynomials`] is the ring that holds the modulus and does
//! the work; start there.
//!
//! | To | Call |
//! |---|---|
//! | Make or read one | [`polynomial`](Polynomials::polynomial), [`with_coefficients`](Polynomials::with_coefficients), [`read_polynomial`] |
//! | Multiply | [`product`](Polynomials::product), [`product_by`](Polynomials::product_by), [`truncated_product`](Polynomials::truncated_product), [`middle_product`](Polynomials::middle_product), [`power`](Polynomials::power) |
//! | Divide | [`divide`](Polynomials::divide), [`pseudo_divide`](Polynomials::pseudo_divide), [`series_inverse`](Polynomials::series_inverse), [`power_mod`](Polynomials::power_mod) |
//! | Evaluate or substitute | [`evaluate_many`](Polynomials::evaluate_many), [`interpolate`](Polynomials::interpolate), [`dft`](Polynomials::dft), [`shift`](Polynomials::shift), [`compose`](Polynomials::compose), [`compose_mod`](Polynomials::compose_mod) |
//! | Run Euclid's algorithm | [`gcd`](Polynomials::gcd), [`bezout`](Polynomials::bezout), [`resultant`](Polynomials::resultant), [`discriminant`](Polynomials::discriminant), [`continued_fraction`](Polynomials::continued_fraction) |
//! | Factor or solve | [`factor`](Polynomials::factor), [`square_free`](Polynomials::square_free), [`is_irreducible`](Polynomials::is_irreducible), [`roots`](Polynomials::roots), [`roots_within`](Polynomials::roots_within) |
//! | Count the operations of a product | [`product_cost`] |
//!
//! ```
//! use reseau::WordResidues;
//! use reseau::poly::{Polynomials, read_polynomial};
//!
//! let ring = Polynomials::new(WordResidues::new(2)?);
//! let found = ring.factor(&read_polynomial("x^7 + 1", &ring)?)?;
//! let factors: Vec<_> = found.factors.iter().map(|(f, _)| f.to_string()).collect();
//! assert_eq!(factors, ["x + 1", "x^3 + x + 1", "x^3 + x^2 + 1"]);
//! # Ok::<(), reseau::Error>(())
//! ```

pub use reseau_poly::{
    Algorithm, Coefficients, Cost, Factorisation, Polynomial, Polynomials, product_cost,
};
pub use reseau_text::polynomial::read_polynomial;
