//! Matrices in brackets of any kind: lists of rows, rows one below the other, and rows that
//! semicolons or line ends divide.

use reseau_rings::{Error, Result};

use super::Reader;
use super::calls::is_at_call;
use super::shape::Shape;
use crate::Format;
use crate::cursor::{Cursor, quoted};
use crate::limits::{MAX_DEPTH, too_deep};
use crate::literal::{elision, is_elision};

/// What a piece of text stands for. Its entries have gone to the reader.
pub(super) enum Value {
    Number,
    List(List),
    Matrix(Shape),
}

/// Numbers in one pair of brackets.
pub(super) struct List {
    at: usize,
    pub length: usize,
    /// Where a row ends, if the list turns out to be the whole matrix.
    breaks: Vec<Break>,
    pub is_column: bool,
}

struct Break {
    /// The offset of the next entry, and the number of entries before it.
    at: usize,
    entries_before: usize,
    gap: Gap,
}

/// What stands between two items.
#[derive(Clone, Copy, Default)]
struct Gap {
    comma: bool,
    semicolon: bool,
    bar: bool,
    line_end: bool,
}

/// The length of the opening bracket at the cursor, and what closes it.
pub(super) fn opener(cursor: &Cursor) -> Option<(usize, &'static str)> {
    let pairs = [
        ("[", "]"),
        ("(", ")"),
        ("{", "}"),
        ("<", ">"),
        (r"\[", "]"),
        ("⎡", "⎤"),
        ("⎢", "⎥"),
        ("⎣", "⎦"),
    ];
    let pair = pairs.into_iter().find(|(open, _)| cursor.rest().starts_with(open));
    pair.map(|(open, close)| (open.len(), close))
}

impl List {
    pub fn has_semicolons(&self) -> bool {
        self.breaks.iter().any(|mark| mark.gap.semicolon)
    }
}

impl Reader<'_> {
    /// Reads a text that starts with a bracket or a call.
    pub(super) fn bracketed(&mut self) -> Result<Shape> {
        let first = self.value()?;
        self.skip_terminators();
        let shape = match first {
            Value::List(first) if !first.has_semicolons() && self.is_at_group() => {
                self.rows_below(first)?
            }
            whole => self.shape_of(whole)?,
        };
        self.expect_end()?;
        Ok(shape)
    }

    /// Reads `1 2; 3 4` as if it had brackets.
    pub(super) fn unbracketed(&mut self) -> Result<Shape> {
        let whole = self.group(self.cursor.at, "")?;
        self.shape_of(whole)
    }

    /// Reads the rest of `[1 2]`, `[3 4]`, ….
    fn rows_below(&mut self, first: List) -> Result<Shape> {
        let mut shape = Shape { transposed: first.is_column, ..Shape::default() };
        shape.push_row(&self.cursor, first.at, first.length)?;
        while self.is_at_group() {
            if shape.columns == 0 || !self.skip_rule() {
                let (at, row) = (self.cursor.at, self.value()?);
                self.push_row(&mut shape, at, row)?;
            }
            self.skip_terminators();
        }
        Ok(shape)
    }

    /// Skips a row that only draws: Sage's `[--+-]`, or the `[   ]` of Maple and sympy.
    fn skip_rule(&mut self) -> bool {
        let mut after = self.cursor;
        let Some((length, close)) = opener(&after) else { return false };
        after.at += length;
        let is_rule = !after.take_while(|c| " -+".contains(c)).is_empty() && after.eat(close);
        if is_rule {
            self.cursor = after;
        }
        is_rule
    }

    fn skip_terminators(&mut self) {
        self.cursor.skip_blank();
        while [",", ";", ":", "// MatrixForm", "//MatrixForm"].iter().any(|s| self.cursor.eat(s)) {
            self.cursor.skip_blank();
        }
    }

    fn is_at_group(&self) -> bool {
        opener(&self.cursor).is_some() || is_at_call(self.cursor)
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        self.cursor.skip_blank();
        if self.cursor.is_at_end() {
            return Ok(());
        }
        let (at, line) = (self.cursor.at, self.cursor.line());
        Err(if self.is_at_group() {
            self.cursor.fault(at, "a second matrix or a vector starts here; give one matrix alone")
        } else if is_elision(line) {
            self.cursor.locate(at, elision(line))
        } else {
            self.cursor.fault(at, format!("{} follows the matrix; remove it", quoted(line)))
        })
    }

    /// Reads a number, a group in brackets or a call.
    #[inline]
    pub(super) fn value(&mut self) -> Result<Value> {
        if matches!(self.cursor.peek(), b'0'..=b'9' | b'-') {
            self.entries.take(&mut self.cursor)?;
            return Ok(Value::Number);
        }
        self.other_value()
    }

    fn other_value(&mut self) -> Result<Value> {
        let at = self.cursor.at;
        if let quote @ (b'"' | b'\'') = self.cursor.peek() {
            self.cursor.at += 1;
            self.entries.take(&mut self.cursor)?;
            if self.cursor.peek() != quote {
                return Err(self.cursor.unexpected("the closing quote"));
            }
            self.cursor.at += 1;
            return Ok(Value::Number);
        }
        if self.depth == MAX_DEPTH {
            return Err(self.cursor.locate(at, too_deep()));
        }
        self.depth += 1;
        let mut value = match opener(&self.cursor) {
            Some((length, close)) => {
                self.cursor.at += length;
                self.group(at, close)?
            }
            None => self.call_or_number()?,
        };
        self.depth -= 1;
        // PARI's and MATLAB's transposes.
        while self.cursor.eat("~") || self.cursor.eat("'") {
            match &mut value {
                Value::Number => {
                    return Err(self.cursor.fault(at, "a stray mark follows this number"));
                }
                Value::List(list) => list.is_column ^= true,
                Value::Matrix(shape) => shape.transposed ^= true,
            }
        }
        Ok(value)
    }

    /// Reads from after the bracket at `at` through `close`; to the end if `close` is empty.
    fn group(&mut self, at: usize, close: &str) -> Result<Value> {
        let mut list = List { at, length: 0, breaks: Vec::new(), is_column: false };
        let mut rows = Shape::default();
        let (mut commas, mut spaces, mut bars) = (false, false, false);
        loop {
            let is_first = list.length + rows.rows == 0;
            let gap = self.gap(is_first)?;
            let item_at = self.cursor.at;
            if self.closes(at, close)? {
                break;
            }
            bars |= gap.bar;
            match self.value()? {
                Value::Number if rows.rows == 0 => {
                    if !is_first && (gap.semicolon || gap.line_end) {
                        list.breaks.push(Break { at: item_at, entries_before: list.length, gap });
                    } else if !is_first {
                        (commas, spaces) = (commas | gap.comma, spaces | !gap.comma);
                    }
                    if commas && spaces {
                        return Err(self.cursor.fault(item_at, MIXED_SEPARATORS));
                    }
                    list.length += 1;
                }
                Value::Matrix(shape) if is_first && close == ")" => {
                    self.cursor.skip_blank();
                    let closed = self.closes(at, close)?.then_some(Value::Matrix(shape));
                    return closed.ok_or_else(|| self.cursor.unexpected("`)`"));
                }
                _ if list.length > 0 => return Err(self.cursor.fault(item_at, MIXED_ITEMS)),
                row => self.push_row(&mut rows, item_at, row)?,
            }
        }
        // In Maple, commas stack and bars set side by side.
        let is_maple = close == ">";
        if rows.rows == 0 {
            list.is_column = is_maple && !bars && !list.has_semicolons();
            Ok(Value::List(list))
        } else if is_maple && rows.rows > 1 && bars != rows.transposed {
            Err(self
                .cursor
                .fault(at, "this joins vectors end to end; write <<1|2>,<3|4>> for rows"))
        } else {
            Ok(Value::Matrix(rows))
        }
    }

    #[inline]
    fn gap(&mut self, is_first: bool) -> Result<Gap> {
        let mut gap = Gap::default();
        if let [b' ', b'0'..=b'9' | b'-', ..] = self.cursor.text.as_bytes()[self.cursor.at..] {
            self.cursor.at += 1;
            return Ok(gap);
        }
        loop {
            gap.line_end |= self.cursor.skip_blank();
            match self.cursor.peek() {
                b',' if gap.comma || gap.semicolon || is_first => {
                    let message = "an entry is missing before this comma; write 0 for zero";
                    return Err(self.cursor.fault(self.cursor.at, message));
                }
                b',' => gap.comma = true,
                b';' if gap.semicolon && !self.cursor.rest().starts_with(";]") => {
                    let message = "a row is missing before this semicolon";
                    return Err(self.cursor.fault(self.cursor.at, message));
                }
                b';' => gap.semicolon = true,
                b'|' => gap.bar = true,
                _ => return Ok(gap),
            }
            self.cursor.at += 1;
        }
    }

    /// Takes the bracket that closes the one at `at`, if it is next.
    #[inline]
    pub(super) fn closes(&mut self, at: usize, close: &str) -> Result<bool> {
        match self.cursor.peek() {
            b'0'..=b'9' | b'-' => Ok(false),
            0 if close.is_empty() => Ok(true),
            _ if !close.is_empty() && self.cursor.eat(close) => Ok(true),
            0 | b']' | b')' | b'}' if !close.is_empty() => Err(self.unclosed(at, close)),
            _ => Ok(false),
        }
    }

    #[cold]
    fn unclosed(&self, at: usize, close: &str) -> Error {
        let (line, column) = self.cursor.place(at);
        self.cursor.unexpected(&format!("the `{close}` for line {line}, column {column}"))
    }

    fn push_row(&self, shape: &mut Shape, at: usize, row: Value) -> Result<()> {
        let message = match row {
            Value::List(list) if !list.has_semicolons() => {
                if shape.rows == 0 || shape.transposed == list.is_column {
                    shape.transposed = list.is_column;
                    return shape.push_row(&self.cursor, at, list.length);
                }
                "rows and columns are mixed here; write all vectors the same way"
            }
            Value::Number => MIXED_ITEMS,
            _ => "a matrix is nested here where a row should be; give one matrix alone",
        };
        Err(self.cursor.fault(at, message))
    }

    /// The shape of a value that is the whole matrix.
    pub(super) fn shape_of(&self, value: Value) -> Result<Shape> {
        let list = match value {
            Value::Number => return Ok(Shape::new(1, 1)),
            Value::Matrix(shape) => return Ok(shape),
            Value::List(list) => list,
        };
        let by_lines = self.lines_are_rows(&list)?;
        let ends_row = |mark: &&Break| mark.gap.semicolon || by_lines || !mark.gap.comma;
        let mut shape = Shape { transposed: list.is_column, ..Shape::default() };
        let (mut at, mut done) = (list.at, 0);
        for mark in list.breaks.iter().filter(ends_row) {
            shape.push_row(&self.cursor, at, mark.entries_before - done)?;
            (at, done) = (mark.at, mark.entries_before);
        }
        if list.length > 0 {
            shape.push_row(&self.cursor, at, list.length - done)?;
        }
        Ok(shape)
    }

    /// Whether a line that ends in a comma ends a row, as in MATLAB, or goes on, as in Python.
    fn lines_are_rows(&self, list: &List) -> Result<bool> {
        let Some(first) = list.breaks.first() else { return Ok(false) };
        let (lines, width) = (list.breaks.len() + 1, first.entries_before);
        let is_rectangle = lines * width == list.length
            && list.breaks.iter().zip(1..).all(|(mark, line)| mark.entries_before == line * width);
        let has_commas = list.breaks.iter().any(|mark| mark.gap.comma);
        match self.from {
            Some(format) => Ok(format == Format::Matlab),
            None if is_rectangle && has_commas && !list.has_semicolons() => {
                let one_row = format!("one row of {} entries", list.length);
                let many_rows = format!("{lines} rows of {width}");
                let readings = [(&*one_row, Format::Sage), (&*many_rows, Format::Matlab)];
                Err(self.cursor.ambiguity(list.at, readings))
            }
            None => Ok(false),
        }
    }
}

const MIXED_SEPARATORS: &str = "commas separate some entries of this row and spaces others; \
                                use one or the other, and write decimals with a point";
const MIXED_ITEMS: &str = "numbers and rows are mixed here; is a bracket missing?";
