//! What a text may hold or expand to. docs/formats.md states the same figures.

use reseau_rings::{Error, Result};

/// The longest text that is read.
pub const MAX_TEXT_BYTES: usize = i32::MAX as usize;
pub(crate) const MAX_ENTRIES: usize = 1 << 26;
/// Bounds the rows and the columns, also of a matrix with no entries.
pub(crate) const MAX_SIDE: usize = 1 << 24;
pub(crate) const MAX_DIGITS: usize = 30_000_000;
pub(crate) const MAX_EXPONENT: i64 = 10_000_000;
/// Bounds each value that an expression computes.
pub(crate) const MAX_COMPUTED_BITS: u64 = 1 << 25;
pub(crate) const MAX_DEPTH: usize = 32;
/// Bounds what the exponents and expressions of one text compute together.
const MAX_EXPANSION_BITS: u64 = 1 << 31;

/// Counts the bits that a text asks for without spelling them out.
#[derive(Default)]
pub(crate) struct Expansion {
    bits: u64,
}

impl Expansion {
    pub fn charge(&mut self, bits: u64) -> Result<()> {
        self.bits = self.bits.saturating_add(bits);
        if self.bits > MAX_EXPANSION_BITS {
            return Err(Error::Limit(
                "the exponents up to here expand past the limit of 2^31 bits in all; \
                 take out a common factor"
                    .into(),
            ));
        }
        Ok(())
    }
}

pub(crate) fn too_deep() -> Error {
    Error::Limit(format!("nested past the limit of {MAX_DEPTH} levels; remove needless brackets"))
}

pub(crate) fn too_large() -> Error {
    Error::Limit(format!(
        "the matrix is past the limit of {MAX_ENTRIES} entries, or {MAX_SIDE} rows or columns"
    ))
}
