//! Matrices without brackets: plain rows, spreadsheets, and FLINT's sizes followed by entries.

use reseau_rings::{Error, Result};

use super::Reader;
use super::cells::{Cell, DecimalMark, Delimiter, next_line};
use super::shape::{Shape, ragged, stated_size};
use crate::Format;
use crate::cursor::{is_blank, quoted};
use crate::literal::not_a_number;

/// The first line of a table, which may give its size.
struct FirstLine {
    at: usize,
    length: usize,
    /// The sizes that its first one or two numbers would be.
    sizes: Vec<usize>,
    /// Whether it is spaced as FLINT prints: two spaces after the sizes, one elsewhere.
    is_spaced_as_flint: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn table(&mut self) -> Result<Shape> {
        let line = self.cursor.line();
        let line = &line[..line.find('#').filter(|&start| start > 0).unwrap_or(line.len())];
        if self.semicolons_end_rows(line)? {
            return self.unbracketed();
        }
        let delimiter = self.delimiter(line);
        let mark = DecimalMark::of_table(self.cursor, delimiter, self.from)?;
        let mut cells = Vec::new();
        if !next_line(&mut self.cursor, delimiter, &mut cells)? {
            return Err(self.cursor.unexpected("a matrix"));
        }
        // Empty columns on the left are a margin, if every row has them.
        let margin = cells.iter().take_while(|cell| cell.1.is_empty()).count();
        let may_state_size = delimiter == Delimiter::Blanks && self.from.is_none()
            || self.from == Some(Format::Flint);
        let sizes = cells.iter().take(2).map_while(|cell| stated_size(cell.1));
        let first = FirstLine {
            at: cells[0].0,
            length: cells.len() - margin,
            sizes: sizes.filter(|_| may_state_size).collect(),
            is_spaced_as_flint: is_spaced_as_flint(&cells),
        };
        self.push_cells(&cells, margin, mark)?;
        if self.from == Some(Format::Flint) {
            while next_line(&mut self.cursor, delimiter, &mut cells)? {
                self.push_cells(&cells, margin, mark)?;
            }
            return self.sized(&first);
        }
        let mut shape = Shape::default();
        shape.push_row(&self.cursor, first.at, first.length)?;
        let mut second_at = first.at;
        while next_line(&mut self.cursor, delimiter, &mut cells)? {
            self.push_cells(&cells, margin, mark)?;
            let (at, length) = (cells[0].0, cells.len() - margin);
            if shape.rows == 1 {
                second_at = at;
                if first.stated_shape().is_some_and(|(_, columns)| columns == length) {
                    shape.columns = length;
                }
            }
            shape.push_row(&self.cursor, at, length)?;
        }
        if shape.rows == 1 { self.one_line(&first) } else { self.lines(&first, second_at, shape) }
    }

    /// Whether the text is `1 2; 3 4`, or has such rows on lines of their own.
    fn semicolons_end_rows(&self, line: &str) -> Result<bool> {
        let Some((row, more)) = line.split_once(';') else { return Ok(false) };
        let mut after = self.cursor;
        after.at += line.len();
        after.skip_blank();
        let has_spaces = row.trim().contains([' ', '\t']);
        let is_one_line = after.is_at_end() && !more.trim().is_empty();
        let is_row = (has_spaces || row.contains(',')) && !row.contains('"');
        match self.from {
            Some(Format::Pari | Format::Matlab) => Ok(true),
            Some(Format::Csv | Format::DecimalComma) => Ok(false),
            _ if is_one_line && !has_spaces && row.matches(',').count() == 1 => {
                let rows = ("rows that semicolons divide", Format::Pari);
                let decimals = ("one row with decimal commas", Format::DecimalComma);
                Err(self.cursor.ambiguity(self.cursor.at, [rows, decimals]))
            }
            _ => Ok(is_row && (is_one_line || more.trim().is_empty())),
        }
    }

    fn delimiter(&self, line: &str) -> Delimiter {
        let unquoted: String = line.split('"').step_by(2).collect::<Vec<_>>().join("0");
        let inner = unquoted.trim();
        let has_commas = inner.contains(',') && self.from != Some(Format::DecimalComma);
        let tabs_pad = has_commas && (inner.contains(",\t") || inner.contains("\t,"))
            || !inner.contains('\t') && (has_commas || inner.contains(' '));
        match self.from {
            Some(Format::Plain | Format::Flint) => Delimiter::Blanks,
            _ if inner.contains(';') => Delimiter::One(b';'),
            _ if unquoted.contains('\t') && !tabs_pad => Delimiter::One(b'\t'),
            _ if has_commas => Delimiter::One(b','),
            _ => Delimiter::Blanks,
        }
    }

    fn push_cells(&mut self, cells: &[Cell<'a>], margin: usize, mark: DecimalMark) -> Result<()> {
        if let Some(&(at, _)) = cells.iter().take(margin).find(|cell| !cell.1.is_empty()) {
            return Err(self
                .cursor
                .fault(at, "the cell above this one is empty; write 0 for zero"));
        }
        for &(at, cell) in &cells[margin..] {
            let outcome = match mark.standardise(cell) {
                Some(number) if !number.is_empty() => self.entries.push(number),
                _ => Err(not_a_number(cell)),
            };
            outcome.map_err(|error| self.cursor.locate(at, explain(cell, error)))?;
        }
        Ok(())
    }

    /// The shape of a table that starts with its two sizes.
    fn sized(&self, first: &FirstLine) -> Result<Shape> {
        let [rows, columns] = first.sizes[..] else {
            let message = "FLINT's format starts with the numbers of rows and columns";
            return Err(self.cursor.fault(first.at, message));
        };
        let found = self.entries.len() - 2;
        if rows.checked_mul(columns) != Some(found) {
            let message = format!(
                "this announces {rows} x {columns} entries, but {found} follow; is the text cut \
                 off? If these two numbers are entries, say --from plain"
            );
            return Err(self.cursor.fault(first.at, message));
        }
        Ok(Shape::new(rows, columns))
    }

    fn one_line(&self, first: &FirstLine) -> Result<Shape> {
        match first.sizes[..] {
            [_, _] if first.is_spaced_as_flint => self.sized(first),
            [rows @ (2..), columns @ (2..)]
                if rows.checked_mul(columns) == Some(first.length - 2) =>
            {
                Err(self.size_or_entries(first, (rows, columns), (1, first.length)))
            }
            _ => Ok(Shape::new(1, first.length)),
        }
    }

    /// `shape` counts the first line as a row, and has the width of the others.
    fn lines(&mut self, first: &FirstLine, second_at: usize, shape: Shape) -> Result<Shape> {
        let below = (shape.rows - 1, shape.columns);
        // Nobody states the size of one row, and `1 2` above `3 4` is too common to doubt.
        let states_size = first.stated_shape() == Some(below) && below.0 > 1;
        match (states_size, first.length == shape.columns) {
            (true, false) => {
                self.size_line = Some(first.at);
                Ok(Shape::new(below.0, below.1))
            }
            (true, true) if first.length == 2 => {
                Err(self.size_or_entries(first, below, (shape.rows, shape.columns)))
            }
            (_, true) => Ok(shape),
            (false, false) => {
                let message = format!(
                    "{}, or if the first line gives the size, mend it and say --from flint",
                    ragged(2, shape.columns, first.length),
                );
                Err(self.cursor.fault(second_at, message))
            }
        }
    }

    fn size_or_entries(
        &self,
        first: &FirstLine,
        sized: (usize, usize),
        plain: (usize, usize),
    ) -> Error {
        let sized = format!("a size and then a {} x {} matrix", sized.0, sized.1);
        let plain = format!("a {} x {} matrix", plain.0, plain.1);
        self.cursor.ambiguity(first.at, [(&sized, Format::Flint), (&plain, Format::Plain)])
    }
}

impl FirstLine {
    /// The shape that the line states, if it holds nothing else. One size is that of a square.
    fn stated_shape(&self) -> Option<(usize, usize)> {
        match (self.length, &self.sizes[..]) {
            (1, &[order]) => Some((order, order)),
            (2, &[rows, columns]) => Some((rows, columns)),
            _ => None,
        }
    }
}

fn is_spaced_as_flint(cells: &[Cell]) -> bool {
    let gaps = cells.windows(2).map(|pair| pair[1].0 - pair[0].0 - pair[0].1.len());
    cells.len() > 2 && gaps.enumerate().all(|(i, gap)| gap == if i == 1 { 2 } else { 1 })
}

/// Replaces the message about a cell that is no number where a table has a likelier cause.
#[cold]
fn explain(cell: &str, error: Error) -> Error {
    let is_numeric = cell.chars().all(|c| c.is_ascii_digit() || is_blank(c) || "-+,.".contains(c));
    let mend = match error {
        Error::Limit(_) => return error,
        _ if cell.is_empty() => {
            return Error::Invalid(
                "this cell is empty; write 0 for zero, or say --from plain if tabs only align"
                    .into(),
            );
        }
        _ if is_numeric && cell.contains(is_blank) => {
            "use one kind of separator, or say --from plain (blanks) or --from decimal-comma"
        }
        _ if is_numeric && cell.contains(',') => {
            "use one kind of separator and of decimal mark, or say --from decimal-comma"
        }
        _ => return error,
    };
    Error::Invalid(format!("{} is not one number; {mend}", quoted(cell)))
}
