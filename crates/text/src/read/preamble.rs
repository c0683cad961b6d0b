//! What stands above and before a matrix: prompts, names, titles and header rows.

use reseau_rings::{Error, Result};

use super::brackets::opener;
use super::calls::is_at_call;
use super::json::is_at_object;
use super::shape::{Shape, stated_size};
use crate::cursor::{Cursor, is_blank, quoted};
use crate::literal::not_a_number;

/// A prompt or a name is never longer.
const LONGEST_LABEL: usize = 120;
const MOST_HEADER_LINES: usize = 20;
/// Words that programs print in place of an entry.
const MISSING_VALUES: [&str; 11] =
    ["nan", "inf", "infinity", "na", "n/a", "null", "none", "missing", "undef", "true", "false"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Brackets,
    Json,
    Latex,
    Table,
}

pub(super) struct Preamble<'a> {
    /// The kind of matrix that follows.
    pub kind: Kind,
    /// The offset and text of each line that was skipped as a header.
    headers: Vec<(usize, &'a str)>,
    /// The offset of a caption such as Julia's `2×3 Matrix{Int64}:`, and its two sizes.
    stated_shape: Option<(usize, (usize, usize))>,
}

impl<'a> Preamble<'a> {
    /// Moves the cursor to the start of the matrix.
    pub fn skip(cursor: &mut Cursor<'a>) -> Result<Self> {
        if cursor.rest().starts_with("%%MatrixMarket") {
            let message = "Matrix Market files are not read; write the matrix out row by row";
            return Err(cursor.fault(0, message));
        }
        let mut preamble = Self { kind: Kind::Table, headers: Vec::new(), stated_shape: None };
        let mut labels = 0;
        loop {
            cursor.skip_blank();
            if cursor.is_at_end() {
                return Err(preamble.no_matrix(cursor));
            }
            if let Some(kind) = kind_at(*cursor) {
                return Ok(Self { kind, ..preamble });
            }
            let (at, line) = (cursor.at, cursor.line());
            if preamble.headers.len() + labels >= MOST_HEADER_LINES {
                break;
            } else if is_property(*cursor, line) {
                cursor.at += line.len();
                labels += 1;
            } else if let Some(length) = label_length(line) {
                let stated = stated_shape(&line[..length]).map(|sizes| (at, sizes));
                preamble.stated_shape = stated.or(preamble.stated_shape);
                (cursor.at, labels) = (at + length, labels + 1);
            } else if line.chars().all(|c| is_blank(c) || ",;\"".contains(c)) {
                cursor.at += line.len();
            } else if is_header(line) {
                preamble.headers.push((at, line));
                cursor.at += line.len();
            } else if let Some(matrix) = after_parameters(*cursor) {
                *cursor = matrix;
            } else {
                break;
            }
        }
        // A table's indentation may be empty cells.
        let unindented = cursor.text[..cursor.at].trim_end_matches([' ', '\t']);
        if unindented.is_empty() || unindented.ends_with(['\n', '\r']) {
            cursor.at = unindented.len();
        }
        Ok(preamble)
    }

    fn no_matrix(&self, cursor: &Cursor) -> Error {
        match self.headers.first() {
            Some(&(at, line)) => {
                cursor.fault(at, format!("found {} where a matrix should be", quoted(line)))
            }
            None => Error::Invalid("the input is empty; give a matrix such as [[1 2][3 4]]".into()),
        }
    }

    /// Refuses a matrix that its preamble contradicts, or whose header may have been a row.
    pub fn check(&self, cursor: &Cursor, shape: Shape) -> Result<()> {
        if let Some((at, (rows, columns))) = self.stated_shape
            && (rows, columns) != (shape.rows, shape.columns)
        {
            let (found_rows, found_columns) = (shape.rows, shape.columns);
            let message = format!(
                "this line announces {rows} x {columns} entries, but {found_rows} x \
                 {found_columns} follow; is the text cut off?"
            );
            return Err(cursor.fault(at, message));
        }
        for &(at, line) in self.headers.iter().filter(|_| self.kind == Kind::Table) {
            let cells = header_cells(line);
            if cells.len() + 1 == shape.columns
                && line.trim_start_matches('"').starts_with([',', ';'])
            {
                let message = "the first column has no name, so it seems to hold row labels; \
                               remove it (pandas: index=False, header=False)";
                return Err(cursor.fault(at, message));
            }
            let has_number = match cells[..] {
                [only] => only.contains(|c: char| c.is_ascii_digit()),
                _ => !cells.iter().all(|cell| is_name(cell)),
            };
            if has_number && cells.len() == shape.columns {
                return Err(cursor.locate(at, not_a_number(cells[0])));
            }
        }
        Ok(())
    }

    pub fn states_shape(&self) -> bool {
        self.stated_shape.is_some()
    }

    pub fn header_offsets(&self) -> impl Iterator<Item = usize> {
        self.headers.iter().map(|&(at, _)| at)
    }
}

fn kind_at(cursor: Cursor) -> Option<Kind> {
    if is_at_object(cursor) {
        Some(Kind::Json)
    } else if opener(&cursor).is_some() && !cursor.rest().starts_with('\\') || is_at_call(cursor) {
        Some(Kind::Brackets)
    } else {
        matches!(cursor.peek(), b'\\' | b'$').then_some(Kind::Latex)
    }
}

/// The length of the prompt, assignment or caption that starts a line: `sage:`, `B :=`, `%1 =`,
/// `Out[2]=`, `Basis matrix:`.
fn label_length(line: &str) -> Option<usize> {
    if line.len() <= LONGEST_LABEL && line.trim_matches('"').starts_with("sep=") {
        return Some(line.len());
    }
    let caption = line.trim_end();
    let sizes_first = stated_shape(caption).is_some() || caption.contains("-element ");
    if caption.ends_with(':') && sizes_first {
        return Some(line.len());
    }
    if !line.starts_with(|c: char| c.is_alphabetic() || "_%?>".contains(c)) {
        return None;
    }
    // Before a number, `?` is more likely a missing entry than PARI's prompt.
    if let Some(typed) = line.strip_prefix('?') {
        return typed
            .trim_start()
            .starts_with(|c: char| c.is_alphabetic() || c == '[')
            .then_some(1);
    }
    let numbered = ["In[", "In [", "Out["].iter().any(|prompt| line.starts_with(prompt));
    let from = if numbered { line.find(']')? + 1 } else { 0 };
    let end = from + line[from..].find(|c| ":=>?[({<,;".contains(c))?;
    let signs = line[end..].bytes().take_while(|b| b":=>?".contains(b)).count();
    let is_label = signs > 0 && end <= LONGEST_LABEL;
    is_label.then_some(end + signs)
}

/// Whether a line is like Magma's `Determinant: 4096`, above more of them and then `Basis:`.
fn is_property(mut cursor: Cursor, line: &str) -> bool {
    let is_keyed = |line: &str| {
        let key = line.split_once(':').map(|(key, _)| key);
        key.is_some_and(|key| key.chars().all(|c| c.is_alphabetic() || c == ' '))
    };
    if !is_keyed(line) || holds_bracketed_number(line) {
        return false;
    }
    for _ in 0..MOST_HEADER_LINES {
        cursor.at += cursor.line().len();
        cursor.skip_blank();
        let next = cursor.line();
        if next.trim_end() == "Basis:" || !is_keyed(next) {
            return next.trim_end() == "Basis:";
        }
    }
    false
}

/// The sizes in `2×3 Matrix{Int64}:`.
fn stated_shape(caption: &str) -> Option<(usize, usize)> {
    let (rows, columns) = caption.split_once(' ')?.0.split_once(['×', 'x'])?;
    Some((stated_size(rows)?, stated_size(columns)?))
}

/// The cells of a line that are not empty, whatever separates them.
fn header_cells(line: &str) -> Vec<&str> {
    let delimiter = ['\t', ';', ',', '|'].into_iter().find(|&c| line.trim().contains(c));
    let cells = line.split(|c| delimiter.map_or(is_blank(c), |delimiter| c == delimiter));
    let bare = cells.map(|cell| cell.trim_matches(|c| is_blank(c) || c == '"' || c == '\''));
    bare.filter(|cell| !cell.is_empty()).collect()
}

/// Whether a line is made of names, or is a sentence that has more words than numbers.
fn is_header(line: &str) -> bool {
    let first = line.chars().find(|&c| !is_blank(c) && !",;|\"'".contains(c));
    if !first.is_some_and(|c| c.is_alphabetic() || c == '_') || holds_bracketed_number(line) {
        return false;
    }
    let cells = header_cells(line);
    let names = cells.iter().filter(|cell| is_name(cell)).count();
    let is_sentence = !line.contains(['\t', ';', ',', '|']) && 2 * names > cells.len();
    names == cells.len() || is_sentence
}

fn holds_bracketed_number(line: &str) -> bool {
    let mut insides = line.split(['[', '(', '{', '<']).skip(1);
    insides.any(|inside| {
        inside.trim_start_matches([' ', '-', '"']).starts_with(|c: char| c.is_ascii_digit())
    })
}

/// Whether a cell is a name, and cannot be a missing or mistyped number such as `NaN` or `l0`.
fn is_name(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !MISSING_VALUES.iter().any(|word| word.eq_ignore_ascii_case(cell))
        && !cell.chars().all(|c| c.is_ascii_digit() || "OolI.-/ ".contains(c))
}

/// Lattice challenges put up to three parameters above the basis. They cannot be a row of it, since
/// it has brackets of its own.
fn after_parameters(mut cursor: Cursor) -> Option<Cursor> {
    for _ in 0..3 {
        if cursor.take_while(|c| c.is_ascii_digit()).is_empty() {
            return None;
        }
        let line_ended = cursor.skip_blank();
        let mut inside = cursor;
        if line_ended && inside.eat("[") {
            inside.skip_blank();
            return inside.eat("[").then_some(cursor);
        }
    }
    None
}
