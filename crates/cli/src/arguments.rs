//! The options that commands share, and the readers of their values.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use reseau::{CheckOptions, Format, Integer, Matrix, Rational};
use reseau_rings::IntegerExt;
use reseau_text::{FORMATS, comment_sign, decode, read_integer, read_rational};

use crate::exit::Outcome;
use crate::input::read_bytes;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// Read and write vectors as columns
    #[arg(long, global = true)]
    pub columns: bool,
    /// Settle input that can mean two things; takes the formats of --to
    #[arg(long, global = true, value_name = "FORMAT", value_parser = format())]
    #[arg(ignore_case = true, hide_possible_values = true)]
    pub from: Option<Format>,
    /// Write matrices in this format
    #[arg(long, global = true, value_name = "FORMAT", value_parser = format())]
    #[arg(ignore_case = true, default_value = "fplll")]
    pub to: Format,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Write to this file, which is replaced only once the result is whole
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Seed the random choices
    #[arg(long, global = true, value_name = "N", default_value = "0", value_parser = unsigned::<u64>)]
    pub seed: u64,
    /// Give up this long after the input has been read
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Show no progress and no notes
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Tell sizes, stages and times on standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

impl Common {
    /// Whether JSON is asked for, or the format has no comments to hold a result's other parts.
    pub fn wants_json(&self) -> bool {
        self.json || comment_sign(self.to).is_none()
    }
}

/// What "reduced" means.
#[derive(Args)]
pub struct Bounds {
    /// Lovasz's constant, above 1/4 and at most 1; read exactly
    #[arg(long, default_value = "0.99", value_parser = rational)]
    pub delta: Rational,
    /// The bound on each |mu|, at least 1/2 and below the root of delta; read exactly
    #[arg(long, default_value = "0.51", value_parser = rational)]
    pub eta: Rational,
}

impl Bounds {
    /// Has the library refuse a bad pair now, before the command waits for its input.
    pub fn validated(&self) -> Outcome<CheckOptions> {
        let options = CheckOptions::new().delta(self.delta.clone()).eta(self.eta.clone());
        reseau::check(&Matrix::from_fn(0, 0, |_, _| Integer::ZERO), &options)?;
        Ok(options)
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(FORMATS.map(|(_, name)| name)).try_map(|name| name.parse::<Format>())
}

/// Reads an argument, or the file that it names after `@`.
pub fn value<T>(argument: &str, read: impl FnOnce(&str) -> reseau::Result<T>) -> Result<T, String> {
    let outcome = match argument.strip_prefix('@') {
        Some(name) => {
            let bytes = read_bytes(Path::new(name)).map_err(|failure| failure.message)?;
            decode(&bytes).and_then(|text| read(&text))
        }
        None => read(argument),
    };
    outcome.map_err(|error| error.to_string())
}

pub fn rational(argument: &str) -> Result<Rational, String> {
    value(argument, read_rational)
}

pub fn integer(argument: &str) -> Result<Integer, String> {
    value(argument, read_integer)
}

/// A vector, as one row or one column in any format.
#[derive(Clone)]
pub struct Vector(pub Vec<Rational>);

impl Vector {
    pub fn read(text: &str) -> reseau::Result<Self> {
        let matrix: Matrix<Rational> = reseau::read_matrix(text, None)?;
        if matrix.row_count().min(matrix.column_count()) > 1 {
            return Err(reseau::Error::Invalid(
                "this is a matrix, where one vector such as [1 2 3] should be".into(),
            ));
        }
        Ok(Self(matrix.rows().flatten().cloned().collect()))
    }
}

pub fn vector(argument: &str) -> Result<Vector, String> {
    value(argument, Vector::read)
}

/// An integer argument that fits `T`.
pub fn unsigned<T: TryFrom<u64>>(argument: &str) -> Result<T, String> {
    let word = integer(argument)?.to_u64();
    let range = || format!("it must lie between 0 and the limit of 2^{}-1", 8 * size_of::<T>());
    word.and_then(|word| word.try_into().ok()).ok_or_else(range)
}

fn seconds(argument: &str) -> Result<Duration, &'static str> {
    let seconds = argument.parse().ok().filter(|seconds: &f64| *seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 30 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
