use reseau_rings::Result;

use crate::cursor::Cursor;
use crate::limits::{MAX_SIDE, too_large};

/// How the entries of a text form a matrix.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub rows: usize,
    pub columns: usize,
    /// Whether the rows of the text are the columns of the matrix.
    pub transposed: bool,
}

impl Shape {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, transposed: false }
    }

    /// Adds the row that starts at the offset `at`, if it is as long as the others.
    pub fn push_row(&mut self, cursor: &Cursor, at: usize, length: usize) -> Result<()> {
        if self.rows > 0 && length != self.columns {
            return Err(cursor.fault(at, ragged(self.rows + 1, length, self.columns)));
        }
        if self.rows == MAX_SIDE || length > MAX_SIDE {
            return Err(cursor.locate(at, too_large()));
        }
        (self.rows, self.columns) = (self.rows + 1, length);
        Ok(())
    }
}

pub(super) fn ragged(row: usize, length: usize, wanted: usize) -> String {
    let entries = if length == 1 { "entry" } else { "entries" };
    format!("row {row} has {length} {entries}, but row 1 has {wanted}; give every row as many")
}

/// A count of rows or columns as a text may state it.
pub(super) fn stated_size(word: &str) -> Option<usize> {
    let is_plain = word.len() <= 8 && word.bytes().all(|b| b.is_ascii_digit());
    word.parse().ok().filter(|&size| is_plain && size <= MAX_SIDE)
}
