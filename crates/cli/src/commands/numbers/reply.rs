//! A result of several parts. As text, what the next command should read stands alone, and the
//! rest is comments. Nothing is spelt out until it is written, since a list may be very long.

use std::fmt::Display;
use std::io::{self, Write};
use std::rc::Rc;

use reseau::{Control, Integer, Stop};
use reseau_text::comment_sign;
use serde_json::Value;

use crate::arguments::Common;
use crate::exit::{Exit, Failure, Outcome};
use crate::output::Output;
use crate::progress::watch;

type Writer = Box<dyn Fn(&mut dyn Write) -> io::Result<()>>;

/// What a part holds, in both forms.
pub struct Part {
    text: Writer,
    json: Writer,
}

#[derive(Default)]
pub struct Reply {
    /// Each with its label, if it is a comment.
    lines: Vec<(Option<&'static str>, Writer)>,
    members: Vec<(&'static str, Writer)>,
    /// Why the result is only partial.
    pub stopped: Option<Stop>,
}

/// A number, which is a string in JSON; or "none" and `null`.
pub fn number(number: Option<impl Display + 'static>) -> Part {
    let Some(number) = number.map(Rc::new) else { return plain("none", Value::Null) };
    let copy = Rc::clone(&number);
    Part {
        text: Box::new(move |out| write!(out, "{number}")),
        json: Box::new(move |out| write!(out, "\"{copy}\"")),
    }
}

/// Numbers, with `gap` between them as text; "none" and `[]` if there are none.
pub fn list<T: Display + 'static>(numbers: Vec<T>, gap: &'static str) -> Part {
    if numbers.is_empty() {
        return plain("none", Value::Array(Vec::new()));
    }
    let numbers = Rc::new(numbers);
    let joined = |open: &'static str, gap: &'static str, close: &'static str| -> Writer {
        let numbers = Rc::clone(&numbers);
        Box::new(move |out| {
            for (index, number) in numbers.iter().enumerate() {
                write!(out, "{}{number}", if index == 0 { open } else { gap })?;
            }
            write!(out, "{close}")
        })
    };
    Part { text: joined("", gap, ""), json: joined("[\"", "\",\"", "\"]") }
}

/// Any text, and any JSON.
pub fn plain(text: impl Display + 'static, json: impl Into<Value>) -> Part {
    let json = json.into();
    Part {
        text: Box::new(move |out| write!(out, "{text}")),
        json: Box::new(move |out| write!(out, "{json}")),
    }
}

impl Reply {
    /// A reply whose text is this part.
    pub fn of(key: &'static str, part: Part) -> Self {
        Self { lines: vec![(None, part.text)], members: vec![(key, part.json)], stopped: None }
    }

    /// A reply with the one key `result`.
    pub fn result(result: Option<impl Display + 'static>) -> Self {
        Self::of("result", number(result))
    }

    /// A reply whose text is no part of its JSON.
    pub fn text(text: impl Display + 'static) -> Self {
        Self { lines: vec![(None, plain(text, ()).text)], ..Self::default() }
    }

    /// Adds a part, which in the text is a comment labelled with its key.
    pub fn with(mut self, key: &'static str, part: Part) -> Self {
        self.lines.push((Some(key), part.text));
        self.members.push((key, part.json));
        self
    }

    /// Adds a part to the JSON alone.
    pub fn member(mut self, key: &'static str, part: Part) -> Self {
        self.members.push((key, part.json));
        self
    }

    /// Adds a comment to the text alone.
    pub fn note(mut self, label: &'static str, text: impl Display + 'static) -> Self {
        self.lines.push((Some(label), plain(text, ()).text));
        self
    }

    fn write_text(&self, out: &mut dyn Write, sign: &str) -> io::Result<()> {
        self.lines.iter().try_for_each(|(label, line)| {
            if let Some(label) = label {
                write!(out, "{sign} {}: ", label.replace('_', " "))?;
            }
            line(out)?;
            writeln!(out)
        })
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, (key, value)) in self.members.iter().enumerate() {
            write!(out, "{}\"{key}\":", if index == 0 { "{" } else { "," })?;
            value(out)?;
        }
        writeln!(out, "}}")
    }
}

/// Runs `work` under the time limit, and writes its reply.
pub fn respond(
    common: &Common,
    work: impl FnOnce(Control) -> reseau::Result<Reply>,
) -> Outcome<Exit> {
    let output = Output::open(common)?;
    let reply = watch(common, work)?;
    let written = output.target.write(|out| match comment_sign(common.to) {
        Some(sign) if !common.wants_json() => reply.write_text(out, sign),
        _ => reply.write_json(out),
    });
    written?.commit()?;
    reply.stopped.map_or(Ok(Exit::Answered), |stop| {
        Err(Failure { exit: stop.into(), message: format!("{stop}: the result is unfinished") })
    })
}

/// The reply for an equation in x and y.
pub fn solution(pair: Option<[Integer; 2]>) -> Reply {
    let (x, y) = pair.map(|[x, y]| (x.to_string(), y.to_string())).unzip();
    let text = x.as_ref().zip(y.as_ref()).map_or("none".into(), |(x, y)| format!("{x} {y}"));
    Reply::text(text).member("x", number(x)).member("y", number(y))
}
