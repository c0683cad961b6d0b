//! Products of polynomials: number-theoretic transforms and their base cases.
//!
//! A transform walks a binary tree. Node j of any level holds a polynomial modulo x^n − w(j)², and
//! its children 2j and 2j + 1 hold it modulo x^(n/2) − w(j) and x^(n/2) + w(j). The roots w(j) do
//! not depend on the level, so a short transform is the start of a long one.

mod buffer;
#[cfg(target_arch = "x86_64")]
mod complex;
#[cfg(target_arch = "x86_64")]
mod floats;
mod kronecker;
mod lanes;
mod loops;
mod matrix;
mod montgomery;
mod passes;
mod prime;
mod schoolbook;
#[cfg(test)]
mod tests;
mod transform;
mod walk;
mod words;

pub use kronecker::Kronecker;
pub use schoolbook::schoolbook;
pub use transform::{Shape, Spectrum, Stopper, Transform};
pub use words::{WordTransform, are_reduced};
