//! Number theory.

pub use reseau_numbers::{
    Congruence, Factorisation, Options, crt, factor, rational_reconstruction,
};
pub use reseau_rings::{Bezout, Gaussian, GaussianIntegers, bezout, gcd, lcm};
