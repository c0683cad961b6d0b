//! A result of several parts. As text, the first part stands alone, so that the next command can
//! read it, and the others are comments.

use std::fmt::Display;

use reseau::Control;
use reseau::poly::Polynomial;
use reseau_rings::ControlExt;
use reseau_text::comment_sign;
use serde_json::Value;

use crate::arguments::Common;
use crate::exit::{Exit, Outcome};
use crate::output::Output;
use crate::progress::watch;

pub struct Answer {
    pub variable: String,
    is_json: bool,
    lines: Vec<String>,
    members: Vec<(&'static str, Value)>,
}

/// Runs `work` under the time limit, and writes what it puts in the answer.
pub fn respond(
    common: &Common,
    output: &Output,
    work: impl FnOnce(Control, &mut Answer) -> Outcome<()>,
) -> Outcome<Exit> {
    let is_json = common.json || comment_sign(common.to).is_none();
    let mut answer =
        Answer { variable: "x".into(), is_json, lines: Vec::new(), members: Vec::new() };
    watch(common, |control| {
        control.check().map_err(reseau::Error::from)?;
        work(control, &mut answer)
    })?;
    let written = output.parts(
        |text| {
            let (first, others) = answer.lines.split_first().expect("every answer has a part");
            text.line(first)?;
            others.iter().try_for_each(|line| text.comment(line))
        },
        |object| answer.members.into_iter().try_for_each(|(key, value)| object.value(key, value)),
    );
    written?.commit()?;
    Ok(Exit::Answered)
}

/// An array of strings.
pub fn strings<E: Display>(numbers: &[E]) -> Value {
    numbers.iter().map(ToString::to_string).collect()
}

/// `[a, b, c]`.
pub fn bracketed(items: impl IntoIterator<Item: Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

impl Answer {
    /// Adds a part. Only the form in use is made; `text` is given the variable.
    pub fn part(
        &mut self,
        key: &'static str,
        text: impl FnOnce(&str) -> String,
        json: impl FnOnce() -> Value,
    ) {
        if self.is_json {
            self.members.push((key, json()));
        } else if self.lines.is_empty() {
            self.lines.push(text(&self.variable));
        } else {
            self.lines.push(format!("{}: {}", key.replace('_', " "), text(&self.variable)));
        }
    }

    /// Adds a member that the text shows in another way, or not at all.
    pub fn member(&mut self, key: &'static str, json: impl FnOnce() -> Value) {
        if self.is_json {
            self.members.push((key, json()));
        }
    }

    pub fn polynomial<E: Display + Default + PartialEq>(
        &mut self,
        key: &'static str,
        f: &Polynomial<E>,
    ) {
        self.part(key, |variable| f.display(variable).to_string(), || strings(f));
    }

    pub fn number(&mut self, key: &'static str, number: &impl Display) {
        self.part(key, |_| number.to_string(), || number.to_string().into());
    }

    pub fn list<E: Display>(&mut self, key: &'static str, numbers: &[E]) {
        self.part(key, |_| bracketed(numbers), || strings(numbers));
    }
}
