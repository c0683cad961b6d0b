//! Results as text or as one JSON object.
//!
//! Text holds one matrix, and everything else in comments, so that the next command can read it.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use reseau::{Format, Matrix, Scalar, Stop, write_matrix};
use reseau_text::{RowWriter, comment_sign};
use serde_json::Value;

use crate::arguments::Common;
use crate::exit::Outcome;
use crate::target::{Target, Written};

/// The target and the style of a command's result.
pub struct Output {
    pub target: Target,
    format: Format,
    json: bool,
    columns: bool,
}

impl Output {
    /// Call this before the work, which an unwritable target would waste.
    pub fn open(common: &Common) -> Outcome<Self> {
        let target = Target::open(common.output.as_deref())?;
        Ok(Self { target, format: common.to, json: common.json, columns: common.columns })
    }

    /// A second target, for a matrix alone.
    pub fn beside(&self, target: Target) -> Self {
        Self { target, json: false, ..*self }
    }

    /// Writes a result of several parts: as `json` if that is asked for, or if the format has no
    /// comments, and else as `text`.
    pub fn parts(
        &self,
        text: impl FnOnce(&mut Text) -> io::Result<()>,
        json: impl FnOnce(&mut Object) -> io::Result<()>,
    ) -> Outcome<Written<'_>> {
        self.target.write(|out| match comment_sign(self.format) {
            Some(sign) if !self.json => {
                text(&mut Text { out, sign, format: self.format, columns: self.columns })
            }
            _ => {
                Object::write(out, self.columns, json)?;
                writeln!(out)
            }
        })
    }

    /// Writes a result that is one matrix; `key` names it in JSON.
    pub fn matrix<T: Scalar + 'static>(
        &self,
        key: &str,
        matrix: &Matrix<T>,
    ) -> Outcome<Written<'_>> {
        if self.json {
            return self.parts(|text| text.matrix(matrix), |object| object.matrix(key, matrix));
        }
        self.target.write(|out| write_lines(out, matrix, self.format, self.columns))
    }
}

/// A matrix whose rows are vectors, as the user wants to see it.
fn oriented<T: Clone>(matrix: &Matrix<T>, columns: bool) -> Cow<'_, Matrix<T>> {
    if columns { Cow::Owned(matrix.transpose()) } else { Cow::Borrowed(matrix) }
}

fn write_lines<T: Scalar + 'static>(
    out: &mut dyn Write,
    matrix: &Matrix<T>,
    format: Format,
    columns: bool,
) -> io::Result<()> {
    write_matrix(&mut *out, &oriented(matrix, columns), format)?;
    writeln!(out)
}

/// Gives the rows of a matrix to its argument, one by one.
pub type Rows<'a, T> = &'a mut dyn FnMut(&mut dyn FnMut(&[T]) -> io::Result<()>) -> io::Result<()>;

/// Writes rows as they come, unless they are to be columns.
fn stream<T: Scalar + 'static>(
    out: &mut dyn Write,
    length: usize,
    format: Format,
    columns: bool,
    rows: Rows<T>,
) -> io::Result<()> {
    if columns {
        let mut held: Vec<Vec<T>> = Vec::new();
        rows(&mut |row| {
            held.push(row.to_vec());
            Ok(())
        })?;
        return write_matrix(
            out,
            &Matrix::from_fn(length, held.len(), |i, j| held[j][i].clone()),
            format,
        );
    }
    let mut writer = RowWriter::new(length, format);
    rows(&mut |row| writer.push(out, row))?;
    writer.finish(out)
}

/// Numbers as `[1 2 3]`.
pub fn bracketed(numbers: &[impl Display]) -> String {
    format!("[{}]", numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
}

/// Numbers as a JSON array of strings.
pub fn strings(numbers: &[impl Display]) -> Value {
    numbers.iter().map(ToString::to_string).collect()
}

/// A result for a person.
pub struct Text<'a> {
    out: &'a mut dyn Write,
    sign: &'static str,
    format: Format,
    columns: bool,
}

impl Text<'_> {
    pub fn line(&mut self, line: impl Display) -> io::Result<()> {
        writeln!(self.out, "{line}")
    }

    pub fn comment(&mut self, comment: impl Display) -> io::Result<()> {
        writeln!(self.commented(), "{comment}")
    }

    pub fn matrix<T: Scalar + 'static>(&mut self, matrix: &Matrix<T>) -> io::Result<()> {
        write_lines(self.out, matrix, self.format, self.columns)
    }

    /// Writes a vector: in fplll's format with one pair of brackets, and in others as a matrix.
    pub fn vector<T: Scalar + 'static>(&mut self, vector: &[T]) -> io::Result<()> {
        if self.format == Format::Fplll && !self.columns {
            return self.line(bracketed(vector));
        }
        self.matrix(&Matrix::from_fn(1, vector.len(), |_, j| vector[j].clone()))
    }

    /// Writes a matrix whose rows have `length` entries, as they come.
    pub fn rows<T: Scalar + 'static>(&mut self, length: usize, rows: Rows<T>) -> io::Result<()> {
        stream(self.out, length, self.format, self.columns, rows)?;
        writeln!(self.out)
    }

    /// Writes a matrix that is not the main result.
    pub fn commented_matrix<T: Scalar + 'static>(&mut self, matrix: &Matrix<T>) -> io::Result<()> {
        let (format, columns) = (self.format, self.columns);
        write_lines(&mut self.commented(), matrix, format, columns)
    }

    fn commented(&mut self) -> Commented<'_> {
        Commented { out: self.out, sign: self.sign, at_line_start: true }
    }
}

/// Starts each line with a comment sign.
struct Commented<'a> {
    out: &'a mut dyn Write,
    sign: &'static str,
    at_line_start: bool,
}

impl Write for Commented<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            if self.at_line_start {
                write!(self.out, "{} ", self.sign)?;
            }
            self.out.write_all(piece)?;
            self.at_line_start = piece.ends_with(b"\n");
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A JSON object that is written as its members come, since a matrix may be very long.
pub struct Object<'a> {
    out: &'a mut dyn Write,
    columns: bool,
    is_empty: bool,
}

impl Object<'_> {
    fn write(
        out: &mut dyn Write,
        columns: bool,
        members: impl FnOnce(&mut Object) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(out, "{{")?;
        members(&mut Object { out, columns, is_empty: true })?;
        write!(out, "}}")
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}\"{key}\":")
    }

    /// Adds a count, a word, a truth value or a float; a float that is not finite is `null`.
    pub fn value(&mut self, key: &str, value: impl Into<Value>) -> io::Result<()> {
        self.json(key, &value.into())
    }

    pub fn json(&mut self, key: &str, value: &Value) -> io::Result<()> {
        self.key(key)?;
        write!(self.out, "{value}")
    }

    /// Adds pairs of indices.
    pub fn pairs(&mut self, key: &str, pairs: &[(usize, usize)]) -> io::Result<()> {
        self.key(key)?;
        Ok(serde_json::to_writer(&mut *self.out, pairs)?)
    }

    /// Adds an integer or a fraction, as a string.
    pub fn number(&mut self, key: &str, number: &impl Scalar) -> io::Result<()> {
        self.value(key, number.to_string())
    }

    /// Adds integers or fractions, as an array of strings.
    pub fn numbers(&mut self, key: &str, numbers: &[impl Scalar]) -> io::Result<()> {
        self.value(key, strings(numbers))
    }

    /// As [`Text::rows`].
    pub fn rows<T: Scalar + 'static>(
        &mut self,
        key: &str,
        length: usize,
        rows: Rows<T>,
    ) -> io::Result<()> {
        self.key(key)?;
        stream(self.out, length, Format::Json, self.columns, rows)
    }

    /// Adds `status`, which is `finished` unless there was a stop, and then its `reason`.
    pub fn status(&mut self, finished: &str, stop: Option<Stop>) -> io::Result<()> {
        let Some(stop) = stop else { return self.value("status", finished) };
        self.value("status", "unfinished")?;
        self.value("reason", if stop == Stop::Cancelled { "interrupted" } else { "time_limit" })
    }

    pub fn matrix<T: Scalar + 'static>(&mut self, key: &str, matrix: &Matrix<T>) -> io::Result<()> {
        self.key(key)?;
        write_matrix(&mut *self.out, &oriented(matrix, self.columns), Format::Json)
    }

    /// Adds an array with an object for each item.
    pub fn objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        members: impl Fn(&mut Object, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(key)?;
        write!(self.out, "[")?;
        for (index, item) in items.into_iter().enumerate() {
            write!(self.out, "{}", if index == 0 { "" } else { "," })?;
            Object::write(self.out, self.columns, |object| members(object, item))?;
        }
        write!(self.out, "]")
    }
}
