//! Number theory.

pub use reseau_rings::{Bezout, Gaussian, GaussianIntegers, bezout, gcd, lcm};
