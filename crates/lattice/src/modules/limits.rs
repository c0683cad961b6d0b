//! Shapes that are refused. docs/matrices.md states the same figures.

use reseau_linalg::{Matrix, shape};
use reseau_rings::{Error, Result};

const MAX_ENTRIES: usize = 1 << 26;
const MAX_STEPPED_SIDE: usize = 12;

/// Refuses to make `what`, a matrix of this shape, if that is past the limit.
pub(super) fn require_fits(what: &str, rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) <= MAX_ENTRIES {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{what} would be as large as {rows} by {columns}, past the limit of {MAX_ENTRIES} entries"
    )))
}

pub(super) fn require_square<T>(what: &str, a: &Matrix<T>) -> Result<()> {
    match shape(a) {
        (rows, columns) if rows == columns => Ok(()),
        (rows, columns) => Err(Error::Invalid(format!(
            "{what} needs a square matrix, but this one is {rows} by {columns}"
        ))),
    }
}

pub(super) fn require_system<T>(a: &Matrix<T>, b: &Matrix<T>) -> Result<()> {
    let ((equations, unknowns), (sides, count)) = (shape(a), shape(b));
    if equations != sides {
        return Err(Error::Invalid(format!(
            "the shapes do not match: A gives {equations} equations, but B has a right-hand side for {sides}"
        )));
    }
    require_fits("the kernel and the solution", unknowns, unknowns + count)
}

pub(super) fn require_steppable<T>(a: &Matrix<T>) -> Result<()> {
    match shape(a) {
        (rows, columns) if rows.max(columns) <= MAX_STEPPED_SIDE => Ok(()),
        (rows, columns) => Err(Error::Limit(format!(
            "the matrix is {rows} by {columns}, past the limit of {MAX_STEPPED_SIDE} rows or columns for steps"
        ))),
    }
}
