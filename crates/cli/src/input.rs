//! Matrices from files and from standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use reseau_text::{AnyMatrix, MAX_TEXT_BYTES};

use crate::arguments::Common;
use crate::exit::{Failure, Outcome};
use crate::progress::{detail, note};

/// The matrix that a command works on.
#[derive(Args)]
pub struct Source {
    /// The file that holds the matrix; - for standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
}

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn name(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

/// Reads a matrix, with its vectors as rows whatever `--columns` says of the text.
pub fn read_matrix(path: &Path, common: &Common) -> Outcome<AnyMatrix> {
    parse_matrix(&read_input(path, common)?, path, common)
}

/// As [`read_bytes`], with a prompt if a person is to type.
pub fn read_input(path: &Path, common: &Common) -> Outcome<Vec<u8>> {
    if is_standard(path) && io::stdin().is_terminal() {
        note(common, "type or paste the input, then press Ctrl-D (Ctrl-Z on Windows)");
    }
    read_bytes(path)
}

/// The second half of [`read_matrix`], for the `bytes` that came from `path`.
pub fn parse_matrix(bytes: &[u8], path: &Path, common: &Common) -> Outcome<AnyMatrix> {
    let name = name(path);
    let reading = reseau_text::read(bytes, common.from)
        .map_err(|error| Failure::bad_input(format!("{name}: {error}")))?;
    for line in reading.header_lines {
        note(common, format_args!("{name}: line {line} is taken for a header, not a row"));
    }
    let (rows, columns, ring) = match &reading.matrix {
        AnyMatrix::Integer(matrix) => (matrix.row_count(), matrix.column_count(), "integers"),
        AnyMatrix::Rational(matrix) => (matrix.row_count(), matrix.column_count(), "fractions"),
    };
    detail(common, format_args!("{name}: read {rows} x {columns} {ring}"));
    Ok(if common.columns { reading.matrix.transpose() } else { reading.matrix })
}

/// Reads a file, or one byte more of it than the reader accepts.
pub fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let most = MAX_TEXT_BYTES as u64 + 1;
    let read = || {
        let mut bytes = Vec::new();
        if is_standard(path) {
            io::stdin().lock().take(most).read_to_end(&mut bytes)?;
            return Ok(bytes);
        }
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length >= most {
            return Err(io::Error::other("it is past the limit of 2 GiB"));
        }
        bytes.try_reserve_exact(length as usize)?;
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| Failure::bad_input(format!("cannot read {}: {error}", name(path))))
}
