//! How large the work may be. docs/polymat.md states the same figures.

use reseau_rings::{Error, Result, Ring};

/// Bounds the size of a shift's entries, so that differences of shifted degrees fit a word.
pub(crate) const MAX_SHIFT: u64 = 1 << 60;
/// Bounds the words of one matrix.
const MAX_WORDS: usize = 1 << 28;
/// The words that an entry takes beside its coefficients.
const ENTRY_WORDS: usize = 3;

/// Whether a matrix of this shape fits, if its entries have `length` coefficients on average.
pub(crate) fn fits(base: &impl Ring, [rows, columns]: [usize; 2], length: usize) -> bool {
    let limbs = base.characteristic().bits().div_ceil(64) as usize;
    let entry = length.saturating_mul(limbs).saturating_add(ENTRY_WORDS);
    rows.saturating_mul(columns).saturating_mul(entry) <= MAX_WORDS
}

/// Refuses a matrix that [`fits`] does not take.
pub(crate) fn allow(base: &impl Ring, shape: [usize; 2], length: usize) -> Result<()> {
    if fits(base, shape, length) {
        return Ok(());
    }
    let [rows, columns] = shape;
    Err(Error::Limit(format!(
        "the work needs a {rows} x {columns} matrix with entries of length {length}, which is past \
         the limit of 2^28 words"
    )))
}
