//! The reduced echelon form over Q, and with it the rank.
//!
//! A prime proposes the pivots. The other columns are then solved for, and the proposal stands if
//! the result is in echelon form and accounts for every row.

use reseau_numbers::word_primes_below;
use reseau_rings::{Control, Integer, Random, Result, WordResidues};

use super::{Fractions, residues_of, solve_nonsingular};
use crate::{Matrix, MatrixExt, Pluq, complement, product, shape, submatrix};

/// The longest primes whose products take a single plane of `f64`, at any depth that is usual.
pub(super) const FLOAT_PRIME_BITS: u32 = 23;

/// The first independent rows and columns modulo the prime of this `attempt`.
pub(super) fn profiles(
    a: &Matrix<Integer>,
    attempt: u64,
    control: &Control,
) -> Result<(Vec<usize>, Vec<usize>)> {
    let bound = if attempt == 0 {
        1 << FLOAT_PRIME_BITS
    } else {
        Random::new(attempt).word() >> 5 | 1 << 59
    };
    let ring = WordResidues::new(word_primes_below(bound).next().expect("2 is prime"))?;
    let pluq = Pluq::new(&ring, residues_of(&ring, a), control)?;
    Ok((pluq.row_profile().to_vec(), pluq.column_profile()))
}

/// The reduced echelon form of a matrix over Q.
pub struct Echelon {
    /// As many independent rows of the matrix as there are.
    pub rows: Vec<usize>,
    /// The columns of the pivots, ascending.
    pub pivots: Vec<usize>,
    /// The other columns, ascending.
    pub free: Vec<usize>,
    /// The entries in those, for each non-zero row.
    pub entries: Fractions,
}

impl Echelon {
    /// The form of `a`.
    pub fn new(a: &Matrix<Integer>, control: &Control) -> Result<Self> {
        let mut attempt = 0;
        loop {
            let (rows, pivots) = profiles(a, attempt, control)?;
            let free = complement(&pivots, a.column_count());
            let square = submatrix(a, &rows, &pivots);
            let entries = solve_nonsingular(&square, &submatrix(a, &rows, &free), control)?;
            let echelon = Self { rows, pivots, free, entries };
            if echelon.is_form_of(a, control)? {
                return Ok(echelon);
            }
            attempt += 1;
        }
    }

    fn is_form_of(&self, a: &Matrix<Integer>, control: &Control) -> Result<bool> {
        let Fractions { numerators, denominator } = &self.entries;
        let starts_at_pivot = |(row, pivot): (&[Integer], &usize)| {
            row.iter().zip(&self.free).all(|(entry, column)| column > pivot || entry.is_zero())
        };
        let others = complement(&self.rows, a.row_count());
        let images = product(&submatrix(a, &others, &self.pivots), numerators, control)?;
        let wanted = submatrix(a, &others, &self.free);
        Ok(numerators.rows().zip(&self.pivots).all(starts_at_pivot)
            && images.entries().iter().zip(wanted.entries()).all(|(x, y)| *x == y * denominator))
    }

    /// The integer vectors of the row space whose entries at the pivots are the rows of `leading`.
    pub fn complete(
        &self,
        leading: &Matrix<Integer>,
        control: &Control,
    ) -> Result<Matrix<Integer>> {
        let scaled = product(leading, &self.entries.numerators, control)?;
        let rest = super::divided(&scaled, &self.entries.denominator, control)?;
        Ok(crate::interleave(leading.clone(), &self.pivots, rest))
    }
}

/// The rank of `a`.
pub fn rank(a: &Matrix<Integer>, control: &Control) -> Result<usize> {
    let (height, width) = shape(a);
    if profiles(a, 0, control)?.0.len() == height.min(width) {
        return Ok(height.min(width));
    }
    // The fewer columns are free, the fewer must be solved for.
    let echelon = if height < width {
        Echelon::new(&a.transpose(), control)
    } else {
        Echelon::new(a, control)
    };
    Ok(echelon?.pivots.len())
}
