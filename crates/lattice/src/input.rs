//! What the public functions accept, and its conversion to integers.

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Error, Integer, Rational, Result};

use crate::generators::{Form, Generators};

// The docs of the public functions state these limits.
const MAX_ROWS: usize = 10_000_000;
/// For a result with an entry for each pair of rows, which takes about a gigabyte at this size.
const MAX_SQUARE_ORDER: usize = 5000;

pub(crate) fn default_delta() -> Rational {
    Rational::new(99, 100).expect("100 is not zero")
}

pub(crate) fn default_eta() -> Rational {
    Rational::new(51, 100).expect("100 is not zero")
}

/// The generators that `matrix` describes, with it multiplied by the least common denominator of
/// its entries, and that denominator.
pub(crate) fn integral<T: Scalar>(
    form: Form,
    matrix: &Matrix<T>,
    with_transform: bool,
) -> Result<(Generators, Integer)> {
    let rows = matrix.row_count();
    if rows > MAX_ROWS {
        return Err(Error::Limit(format!(
            "the matrix has {rows} rows, past the limit of {MAX_ROWS}"
        )));
    }
    if with_transform {
        require_square_fits("the transform", rows)?;
    }
    if form == Form::Gram {
        require_symmetric(matrix)?;
    }
    let (scaled, denominator) = T::clear_denominators(matrix)?;
    Ok((Generators::new(form, scaled.into_owned(), with_transform), denominator))
}

/// Refuses to make `what`, a square matrix of order `rows`, if that is past the limit.
pub(crate) fn require_square_fits(what: &str, rows: usize) -> Result<()> {
    if rows > MAX_SQUARE_ORDER {
        return Err(Error::Limit(format!(
            "{what} would be {rows} by {rows}, past the limit of {MAX_SQUARE_ORDER} rows"
        )));
    }
    Ok(())
}

pub(crate) fn not_semi_definite() -> Error {
    Error::Invalid(
        "the Gram matrix is not positive semi-definite: it gives some vector a negative squared length"
            .into(),
    )
}

fn require_symmetric<T: Scalar>(gram: &Matrix<T>) -> Result<()> {
    let (rows, columns) = (gram.row_count(), gram.column_count());
    if rows != columns {
        return Err(Error::Invalid(format!(
            "the Gram matrix must be square, but is {rows} by {columns}"
        )));
    }
    let mut pairs = (0..rows).flat_map(|i| (0..i).map(move |j| (i, j)));
    match pairs.find(|&(i, j)| gram[(i, j)] != gram[(j, i)]) {
        None => Ok(()),
        Some((i, j)) => Err(Error::Invalid(format!(
            "the Gram matrix is not symmetric: row {0}, column {1} differs from row {1}, column {0}",
            i + 1,
            j + 1
        ))),
    }
}
