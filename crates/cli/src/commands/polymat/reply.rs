//! A result that may hold matrices of polynomials. As text its first part stands alone, so that the
//! next command can read it, and the others are comments.

use std::fmt::Display;

use reseau::poly::Polynomial;
use reseau::polymat::PolynomialMatrix;
use reseau::{Control, Integer};
use reseau_rings::ControlExt;
use reseau_text::comment_sign;
use reseau_text::polymat::polynomial_matrix_text;
use serde_json::Value;

use super::work::{Origin, Text};
use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::output::Output;
use crate::progress::watch;

pub struct Reply<'a> {
    common: &'a Common,
    modulus: &'a Integer,
    /// Each under its key: a string that is its text, or its JSON.
    parts: Vec<(&'static str, Value)>,
    pub exit: Exit,
}

type Job<'a> = &'a dyn Fn(Control, &[Text], &mut Reply) -> Outcome<()>;

/// What a polynomial needs of its coefficients to be written.
pub trait Written: Display + Default + PartialEq + Clone {}

impl<E: Display + Default + PartialEq + Clone> Written for E {}

/// An array of strings.
pub fn digits<E: Written>(numbers: &[E]) -> Value {
    Value::Array(numbers.iter().map(|number| number.to_string().into()).collect())
}

/// `[a, b, c]`.
pub fn listed(items: impl IntoIterator<Item: Display>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    ["[", &items.join(", "), "]"].concat()
}

impl<'a> Reply<'a> {
    /// Loads the texts, runs `job` under the time limit, and writes what it replies.
    pub fn give(
        common: &'a Common,
        modulus: &'a Integer,
        origins: Vec<Origin>,
        job: Job,
    ) -> Outcome<Exit> {
        let (output, texts) = (Output::open(common)?, Text::load(origins, common)?);
        let mut reply = Self { common, modulus, parts: Vec::new(), exit: Exit::Answered };
        watch(common, |control| {
            control.check().map_err(reseau::Error::from)?;
            job(control, &texts, &mut reply)
        })?;
        let written = output.parts(
            |out| {
                let mut texts =
                    reply.parts.iter().filter_map(|(key, part)| Some((key, part.as_str()?)));
                texts.next().map_or(Ok(()), |(_, text)| out.line(text))?;
                texts.try_for_each(|(key, text)| {
                    let gap = if text.contains('\n') { '\n' } else { ' ' };
                    out.comment(format_args!("{}:{gap}{text}", key.replace('_', " ")))
                })
            },
            |object| reply.parts.iter().try_for_each(|(key, part)| object.value(key, part.clone())),
        );
        written?.commit()?;
        Ok(reply.exit)
    }

    fn is_json(&self) -> bool {
        self.common.json || comment_sign(self.common.to).is_none()
    }

    /// Adds a part, of which only the form in use is made.
    pub fn part(
        &mut self,
        key: &'static str,
        text: impl FnOnce() -> String,
        json: impl FnOnce() -> Value,
    ) {
        self.parts.push((key, if self.is_json() { json() } else { text().into() }));
    }

    /// Adds a member that the text does without.
    pub fn member(&mut self, key: &'static str, value: impl Into<Value>) {
        if self.is_json() {
            self.parts.push((key, value.into()));
        }
    }

    /// Says that there is no answer: each of `keys` is `null`.
    pub fn none(&mut self, keys: [&'static str; 2]) {
        self.part(keys[0], || "none".into(), || Value::Null);
        self.member(keys[1], Value::Null);
    }

    /// Adds counts or a truth value.
    pub fn value(&mut self, key: &'static str, value: impl Into<Value>) {
        let value = value.into();
        self.part(
            key,
            || value.to_string().replace(',', ", ").replace("null", "none"),
            || value.clone(),
        );
    }

    pub fn numbers<E: Written>(&mut self, key: &'static str, numbers: &[E]) {
        self.part(key, || listed(numbers), || digits(numbers));
    }

    pub fn polynomial<E: Written>(&mut self, key: &'static str, f: &Polynomial<E>, letter: char) {
        self.part(key, || f.display(&letter.to_string()).to_string(), || digits(f));
    }

    pub fn polynomials<E: Written>(
        &mut self,
        key: &'static str,
        list: &[Polynomial<E>],
        letter: char,
    ) {
        let letter = letter.to_string();
        self.part(
            key,
            || listed(list.iter().map(|f| f.display(&letter))),
            || list.iter().map(|f| digits(f)).collect(),
        );
    }

    /// Adds a matrix whose rows are the vectors.
    pub fn matrix<E: Written>(
        &mut self,
        key: &'static str,
        matrix: &PolynomialMatrix<E>,
        letter: char,
    ) {
        let matrix = if self.common.columns { &matrix.transpose() } else { matrix };
        let (modulus, format) = (self.modulus, self.common.to);
        self.part(
            key,
            || polynomial_matrix_text(matrix, &letter.to_string(), modulus, format),
            || matrix.rows().map(|row| Value::from_iter(row.iter().map(|f| digits(f)))).collect(),
        );
    }
}
