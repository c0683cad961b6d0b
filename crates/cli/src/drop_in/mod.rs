//! Stand-ins for the programs fplll and flatter: their flags, their layouts, and their exit status
//! of 1 for any failure.

mod flatter;
mod fplll;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use reseau::{Integer, Matrix};

use crate::exit::{Failure, Outcome};

/// Runs a stand-in if the program has its name, or its first argument is that name.
pub fn run(words: Vec<OsString>) -> Option<ExitCode> {
    let program = words.first().and_then(|path| Path::new(path).file_stem());
    let names = [program, words.get(1).map(OsString::as_os_str)];
    let place = names
        .iter()
        .position(|name| name.is_some_and(|name| name == "fplll" || name == "flatter"))?;
    let (name, arguments) = (names[place]?, Arguments(Vec::from(&words[place + 1..]).into_iter()));
    crate::interrupt::listen();
    let outcome = if name == "fplll" { fplll::run(arguments) } else { flatter::run(arguments) };
    Some(outcome.map_or_else(
        |failure| {
            let _ = writeln!(io::stderr(), "{}: {}", name.display(), failure.message);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    ))
}

struct Arguments(std::vec::IntoIter<OsString>);

impl Arguments {
    /// The word after `flag`, as `read` takes it.
    fn value<T, E: std::fmt::Display>(
        &mut self,
        flag: &str,
        read: impl FnOnce(&str) -> Result<T, E>,
    ) -> Outcome<T> {
        let word =
            self.0.next().ok_or_else(|| Failure::bad_input(format!("{flag} needs a value")))?;
        read(&word.to_string_lossy())
            .map_err(|error| Failure::bad_input(format!("{flag} {}: {error}", word.display())))
    }
}

fn unsupported(flag: &str) -> Failure {
    Failure::bad_input(format!("the option {flag} is not supported by reseau"))
}

/// Writes each row in brackets, with `gap` between entries, `end` after the last one, and `between`
/// and `close` after the rows.
fn write_rows(
    out: &mut dyn Write,
    matrix: &Matrix<Integer>,
    [gap, end, between, close]: [&str; 4],
) -> io::Result<()> {
    write!(out, "[")?;
    for (i, row) in matrix.rows().enumerate() {
        write!(out, "{}[", if i == 0 { "" } else { between })?;
        for (j, entry) in row.iter().enumerate() {
            write!(out, "{entry}{}", if j + 1 == row.len() { end } else { gap })?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "{}]", if matrix.row_count() == 0 { "" } else { close })
}
