//! A result of several parts. As text, one stands alone, so that the next command can read it, and
//! the others are comments.

use std::fmt::Display;
use std::io;
use std::path::Path;

use reseau::Control;
use reseau_text::matrices::gaussian_text;
use serde_json::Value;

use super::table::Table;
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::output::{Object, Output, Text, strings};
use crate::progress::watch;

enum Line {
    Matrix(Table),
    Words(String),
}

enum Member {
    Matrix(Table),
    Value(Value),
}

/// Only the form that will be written is kept.
pub struct Reply<'a> {
    common: &'a Common,
    /// Each with whether it is a comment.
    lines: Vec<(Line, bool)>,
    members: Vec<(&'static str, Member)>,
}

/// Reads the matrices in `paths`, runs `work` under the time limit, and writes its reply.
pub fn respond(
    common: &Common,
    paths: &[&Path],
    is_gaussian: bool,
    work: impl FnOnce(Vec<Table>, Control, &mut Reply) -> Outcome<()>,
) -> Outcome<Exit> {
    let output = Output::open(common)?;
    let tables = Table::read_all(paths, is_gaussian, common)?;
    let mut reply = Reply { common, lines: Vec::new(), members: Vec::new() };
    watch(common, |control| work(tables, control, &mut reply))?;
    let written = match &reply.lines[..] {
        [(Line::Matrix(Table::Integer(matrix)), _)] if !common.json => {
            output.matrix("matrix", matrix)
        }
        [(Line::Matrix(Table::Rational(matrix)), _)] if !common.json => {
            output.matrix("matrix", matrix)
        }
        _ => output.parts(|text| reply.write_text(text), |object| reply.write_json(object)),
    };
    written?.commit()?;
    Ok(Exit::Answered)
}

impl Reply<'_> {
    /// Whether the rows of a table are written as columns.
    pub fn is_by_columns(&self) -> bool {
        self.common.columns
    }

    fn add_matrix(&mut self, key: &'static str, table: Table, is_comment: bool) {
        if self.common.wants_json() {
            self.members.push((key, Member::Matrix(table.clone())));
        }
        if !self.common.json {
            self.lines.push((Line::Matrix(table), is_comment));
        }
    }

    /// The main result.
    pub fn matrix(&mut self, key: &'static str, table: Table) {
        self.add_matrix(key, table, false);
    }

    /// Another matrix, which the text introduces with `label`.
    pub fn commented_matrix(&mut self, key: &'static str, label: impl Display, table: Table) {
        self.comment(label);
        self.add_matrix(key, table, true);
    }

    /// The main result, under the key `result`.
    pub fn result(&mut self, text: impl Display, json: impl Into<Value>) {
        self.line(text);
        self.member("result", json);
    }

    /// Adds to the text alone.
    pub fn line(&mut self, text: impl Display) {
        self.lines.push((Line::Words(text.to_string()), false));
    }

    /// Adds to the text alone.
    pub fn comment(&mut self, text: impl Display) {
        self.lines.push((Line::Words(text.to_string()), true));
    }

    /// Adds a matrix to the text alone, as a comment.
    pub fn illustration(&mut self, table: Table) {
        self.lines.push((Line::Matrix(table), true));
    }

    /// Adds to the JSON alone.
    pub fn member(&mut self, key: &'static str, json: impl Into<Value>) {
        self.members.push((key, Member::Value(json.into())));
    }

    /// `table` as JSON, the way round that the user wants it.
    pub fn json_of(&self, table: &Table) -> Value {
        table.clone().transposed_if(self.common.columns).spelt().rows().map(strings).collect()
    }

    fn write_text(&self, text: &mut Text) -> io::Result<()> {
        self.lines.iter().try_for_each(|(line, is_comment)| {
            let words = match (line, is_comment) {
                (Line::Matrix(Table::Integer(matrix)), false) => return text.matrix(matrix),
                (Line::Matrix(Table::Integer(matrix)), true) => {
                    return text.commented_matrix(matrix);
                }
                (Line::Matrix(Table::Rational(matrix)), false) => return text.matrix(matrix),
                (Line::Matrix(Table::Rational(matrix)), true) => {
                    return text.commented_matrix(matrix);
                }
                (Line::Matrix(Table::Gaussian(matrix)), _) if self.common.columns => {
                    &gaussian_text(&matrix.transpose(), self.common.to)
                }
                (Line::Matrix(Table::Gaussian(matrix)), _) => {
                    &gaussian_text(matrix, self.common.to)
                }
                (Line::Words(words), _) => words,
            };
            if *is_comment { text.comment(words) } else { text.line(words) }
        })
    }

    fn write_json(&self, object: &mut Object) -> io::Result<()> {
        self.members.iter().try_for_each(|(key, member)| match member {
            Member::Matrix(Table::Integer(matrix)) => object.matrix(key, matrix),
            Member::Matrix(Table::Rational(matrix)) => object.matrix(key, matrix),
            Member::Matrix(table) => object.value(key, self.json_of(table)),
            Member::Value(value) => object.json(key, value),
        })
    }
}
