//! Recognises the format of a matrix and hands the text to its reader.

mod brackets;
mod calls;
mod cells;
mod json;
mod latex;
mod preamble;
mod shape;
mod table;

use std::any::Any;

use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Error, Result};

use crate::cursor::Cursor;
use crate::entries::{AnyMatrix, Entries};
use crate::{Format, decode};
use preamble::{Kind, Preamble};

/// Reads a matrix of [`Integer`](reseau_rings::Integer)s or [`Rational`](reseau_rings::Rational)s,
/// in whatever format it comes: that of fplll, NTL, FLINT, Sage, PARI, Magma, GAP, Maple,
/// Mathematica, Julia, MATLAB, numpy or sympy, or JSON, CSV, LaTeX or plain rows.
///
/// Fractions and decimals are read exactly. `from` settles text that can mean two things, and is
/// otherwise best left `None`. Comments, titles, a header row of names and a first line that states
/// the exact size of a table are skipped.
///
/// # Errors
/// - [`Error::Syntax`], with the place and the cause, for text that is ragged, cut off, elided,
///   ambiguous or not a matrix.
/// - [`Error::Invalid`] for empty or binary input, and for a fraction where integers are asked for.
/// - [`Error::Limit`] past 2 GiB of text, 2^26 entries or 30 million digits in one entry, and for
///   exponents that would expand to gigabytes.
pub fn read_matrix<T: Scalar + 'static>(
    text: impl AsRef<[u8]>,
    from: Option<Format>,
) -> Result<Matrix<T>> {
    let matrix: Box<dyn Any> = match read(text.as_ref(), from)?.matrix {
        AnyMatrix::Integer(matrix) if (&matrix as &dyn Any).is::<Matrix<T>>() => Box::new(matrix),
        other => Box::new(other.into_rational()),
    };
    matrix.downcast().map(|matrix| *matrix).map_err(|_| {
        Error::Invalid("an entry is not an integer; read the matrix as Matrix<Rational>".into())
    })
}

/// A matrix, and what its reader should be told.
#[derive(Debug)]
pub struct Reading {
    /// The matrix.
    pub matrix: AnyMatrix,
    /// The lines above it that were taken for headers and skipped, from 1.
    pub header_lines: Vec<usize>,
}

/// Reads a matrix as [`read_matrix`] does, over the ring that its entries call for.
///
/// # Errors
/// Those of [`read_matrix`].
pub fn read(bytes: &[u8], from: Option<Format>) -> Result<Reading> {
    let text = decode(bytes)?;
    let mut cursor = Cursor::new(&text);
    let preamble = Preamble::skip(&mut cursor)?;

    let from = from.or(preamble.states_shape().then_some(Format::Plain));
    let mut reader =
        Reader { cursor, entries: Entries::default(), from, depth: 0, size_line: None };
    let shape = match preamble.kind {
        Kind::Brackets => reader.bracketed()?,
        Kind::Json => reader.json_object()?,
        Kind::Latex => reader.latex()?,
        Kind::Table => reader.table()?,
    };
    preamble.check(&cursor, shape)?;
    let matrix = reader.entries.into_matrix(shape.rows, shape.columns)?;
    let matrix = if shape.transposed { matrix.transpose() } else { matrix };
    let headers = preamble.header_offsets().chain(reader.size_line);
    Ok(Reading { matrix, header_lines: headers.map(|at| cursor.place(at).0).collect() })
}

/// A matrix in nested brackets, and the bracketed vector that follows it, if one does.
pub fn split_off_vector(text: &str) -> Option<(&str, &str)> {
    let (mut cursor, mut depth, mut deepest) = (Cursor::new(text), 0, 0);
    loop {
        cursor.skip_blank();
        let next = cursor.rest().chars().next()?;
        cursor.at += next.len_utf8();
        depth += i64::from(next == '[') - i64::from(next == ']');
        deepest = deepest.max(depth);
        if next == ']' && depth == 0 {
            let end = cursor.at;
            cursor.skip_blank();
            return (deepest == 2 && cursor.peek() == b'[').then(|| text.split_at(end));
        }
    }
}

/// The state that the readers of all formats share. Each leaves the entries here, row after row,
/// and returns their shape.
struct Reader<'a> {
    cursor: Cursor<'a>,
    entries: Entries<'a>,
    from: Option<Format>,
    depth: usize,
    /// The offset of a first line that was taken for the size of a table.
    size_line: Option<usize>,
}
