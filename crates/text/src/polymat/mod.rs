//! Reads and writes matrices of polynomials.

mod layout;
mod pieces;
#[cfg(test)]
mod tests;
mod write;

use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::{Coefficients, Polynomial, Polynomials};
use reseau_rings::{Error, Result};

pub use self::write::polynomial_matrix_text;
use crate::cursor::Cursor;
use crate::literal::tidy;
use crate::polynomial::PolynomialReader;

/// Reads a matrix of polynomials over `ring`, in nested brackets, as Sage prints it, as PARI writes
/// it, or as a table. An entry is what [`read_polynomial`](crate::polynomial::read_polynomial)
/// takes, and all share one letter. Where a matrix has no commas between its entries, a blank that
/// no operator bridges ends an entry: `[x - 1]` has one, and `[x -1]` two.
///
/// # Errors
/// Those of `read_polynomial`, and [`Error::Syntax`] for rows that are ragged or cut off.
pub fn read_polynomial_matrix<R: Coefficients>(
    text: &str,
    ring: &Polynomials<R>,
) -> Result<Matrix<Polynomial<R::Element>>> {
    read_entries(text, ring, &mut PolynomialReader::new(ring))
}

/// As [`read_polynomial_matrix`], for a text that must share its letter with others.
pub fn read_entries<R: Coefficients>(
    text: &str,
    ring: &Polynomials<R>,
    reader: &mut PolynomialReader<'_, R>,
) -> Result<Matrix<Polynomial<R::Element>>> {
    // LaTeX's end of a row must not be taken for a line that goes on.
    let text = text.replace("\\\\\n", "\\\\ \n").replace("\\\\\r", "\\\\ \r");
    let text = pieces::without_comments(&tidy(&text));
    let (cursor, cells) =
        (Cursor::new(&text), layout::cells(&text, &ring.base().characteristic())?);
    let entries = cells.entries().iter().map(|cell| {
        ring.check()?;
        reader.polynomial(cell.text()).map_err(|error| match error {
            Error::Syntax { line, column, message, .. } => {
                let (first_line, first_column) = cursor.place(cell.start());
                let indent = if line == 1 { first_column - 1 } else { 0 };
                Error::syntax(first_line + line - 1, indent + column, message)
            }
            other => cursor.locate(cell.start(), other),
        })
    });
    Ok(Matrix::from_entries(
        cells.row_count(),
        cells.column_count(),
        entries.collect::<Result<_>>()?,
    ))
}
