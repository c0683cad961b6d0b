//! How large a polynomial may be. docs/polynomials.md states the same figures.

use reseau_rings::{Error, Result};

/// The greatest degree, order or length that may be asked for by number.
pub const MAX_DEGREE: usize = 1 << 24;
/// Bounds the coefficients of a result together, each counted as at least a word.
const MAX_BITS: u64 = 1 << 32;

/// Refuses a degree, order or length past [`MAX_DEGREE`]; `what` names it.
pub fn allow_degree(what: &str, degree: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        return Err(Error::Limit(format!("the {what} is past the limit of {MAX_DEGREE}")));
    }
    Ok(())
}

/// The size of `length` coefficients of `bits` each.
pub(crate) fn size(length: usize, bits: u64) -> u64 {
    bits.max(64).saturating_mul(length as u64)
}

pub(crate) fn fits(bits: u64) -> bool {
    bits <= MAX_BITS
}

pub(crate) fn too_large() -> Error {
    Error::Limit("a result would pass the limit of 2^32 bits in all its coefficients".into())
}
