//! A result made of polynomials, or of matrices of them. As text its first part stands alone, so
//! that the next command can read it, and the others are comments.

use std::fmt::Display;

use reseau::poly::Polynomial;
use reseau::polymat::PolynomialMatrix;
use reseau::{Control, Integer};
use reseau_rings::ControlExt;
use reseau_text::polymat::polynomial_matrix_text;
use serde_json::Value;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::output::{Output, strings};
use crate::progress::watch;

pub struct Answer<'a> {
    common: &'a Common,
    /// What polynomials are written in.
    pub variable: String,
    /// The modulus that some formats of a matrix name.
    pub modulus: Integer,
    /// Each under its key: a string that is its text, or its JSON.
    parts: Vec<(&'static str, Value)>,
    pub exit: Exit,
}

/// What a polynomial needs of its coefficients to be written.
pub trait Written: Display + Default + PartialEq + Clone {}

impl<E: Display + Default + PartialEq + Clone> Written for E {}

/// `[a, b, c]`.
pub fn listed(items: impl IntoIterator<Item: Display>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    ["[", &items.join(", "), "]"].concat()
}

/// Runs `work` under the time limit, and writes what it puts in the answer.
pub fn respond(
    common: &Common,
    output: &Output,
    work: impl FnOnce(Control, &mut Answer) -> Outcome<()>,
) -> Outcome<Exit> {
    let (variable, modulus) = ("x".into(), Integer::ZERO);
    let mut answer = Answer { common, variable, modulus, parts: Vec::new(), exit: Exit::Answered };
    watch(common, |control| {
        control.check().map_err(reseau::Error::from)?;
        work(control, &mut answer)
    })?;
    let mut parts = answer.parts.iter();
    let mut texts = parts.clone().filter_map(|(key, part)| Some((key, part.as_str()?)));
    let written = output.parts(
        |out| {
            texts.next().map_or(Ok(()), |(_, text)| out.line(text))?;
            texts.try_for_each(|(key, text)| {
                let gap = if text.contains('\n') { '\n' } else { ' ' };
                out.comment(format_args!("{}:{gap}{text}", key.replace('_', " ")))
            })
        },
        |object| parts.try_for_each(|(key, part)| object.json(key, part)),
    );
    written?.commit()?;
    Ok(answer.exit)
}

impl Answer<'_> {
    /// Sets the variable.
    pub fn in_letter(&mut self, letter: char) -> &mut Self {
        self.variable = letter.into();
        self
    }

    /// Adds a part. Only the form in use is made; `text` is given the variable.
    pub fn part(
        &mut self,
        key: &'static str,
        text: impl FnOnce(&str) -> String,
        json: impl FnOnce() -> Value,
    ) {
        let part = if self.common.wants_json() { json() } else { text(&self.variable).into() };
        self.parts.push((key, part));
    }

    /// Adds a member that the text shows in another way, or not at all.
    pub fn member(&mut self, key: &'static str, value: impl Into<Value>) {
        if self.common.wants_json() {
            self.parts.push((key, value.into()));
        }
    }

    /// Says that there is no answer: each of `keys` is `null`.
    pub fn none(&mut self, keys: [&'static str; 2]) {
        self.part(keys[0], |_| "none".into(), || Value::Null);
        self.member(keys[1], Value::Null);
    }

    /// Adds counts or a truth value.
    pub fn value(&mut self, key: &'static str, value: impl Into<Value>) {
        let value = value.into();
        self.part(
            key,
            |_| value.to_string().replace(',', ", ").replace("null", "none"),
            || value.clone(),
        );
    }

    pub fn number(&mut self, key: &'static str, number: &impl Display) {
        self.part(key, |_| number.to_string(), || number.to_string().into());
    }

    pub fn list<E: Display>(&mut self, key: &'static str, numbers: &[E]) {
        self.part(key, |_| listed(numbers), || strings(numbers));
    }

    pub fn polynomial<E>(&mut self, key: &'static str, f: &Polynomial<E>)
    where
        E: Display + Default + PartialEq,
    {
        self.part(key, |variable| f.display(variable).to_string(), || strings(f));
    }

    pub fn polynomials<E: Written>(&mut self, key: &'static str, list: &[Polynomial<E>]) {
        self.part(
            key,
            |variable| listed(list.iter().map(|f| f.display(variable))),
            || list.iter().map(|f| strings(f)).collect(),
        );
    }

    /// Adds a matrix whose rows are the vectors.
    pub fn matrix<E: Written>(&mut self, key: &'static str, matrix: &PolynomialMatrix<E>) {
        let matrix = if self.common.columns { &matrix.transpose() } else { matrix };
        let (modulus, format) = (self.modulus.clone(), self.common.to);
        self.part(
            key,
            |variable| polynomial_matrix_text(matrix, variable, &modulus, format),
            || matrix.rows().map(|row| Value::from_iter(row.iter().map(|f| strings(f)))).collect(),
        );
    }
}
