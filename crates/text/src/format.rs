use std::fmt;
use std::str::FromStr;

use reseau_rings::{Error, Result};

/// A way to write a matrix. It parses from, and prints as, its name on the command line.
///
/// The reader recognises all of these and more by itself. It needs a format only for text that can
/// mean two things.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `[[1 2][3 4]]`, a row on each line, as fplll, NTL and flatter have it.
    #[default]
    Fplll,
    /// `[["1","2"],["3","4"]]`: strings, because JSON readers round long numbers.
    Json,
    /// `[1, 2; 3, 4]`.
    Pari,
    /// `matrix(ZZ, [[1, 2], [3, 4]])`.
    Sage,
    /// An `array` environment in parentheses.
    Latex,
    /// A row on each line, with commas between the entries.
    Csv,
    /// A row on each line, with spaces between the entries.
    Plain,
    /// `2 2  1 2 3 4`: the numbers of rows and columns, then the entries.
    Flint,
    /// `Matrix(Integers(), 2, 2, [1, 2, 3, 4])`.
    Magma,
    /// `[1 2; 3 4]`, as MATLAB, Octave and Julia have it.
    Matlab,
    /// A row on each line, with semicolons between the entries; `1,5` is one and a half.
    DecimalComma,
}

/// Every format, with its name.
pub const FORMATS: [(Format, &str); 11] = [
    (Format::Fplll, "fplll"),
    (Format::Json, "json"),
    (Format::Pari, "pari"),
    (Format::Sage, "sage"),
    (Format::Latex, "latex"),
    (Format::Csv, "csv"),
    (Format::Plain, "plain"),
    (Format::Flint, "flint"),
    (Format::Magma, "magma"),
    (Format::Matlab, "matlab"),
    (Format::DecimalComma, "decimal-comma"),
];

/// What starts a comment line in a format, if it has comments.
pub fn comment_sign(format: Format) -> Option<&'static str> {
    match format {
        Format::Json => None,
        Format::Pari => Some(r"\\"),
        Format::Magma => Some("//"),
        Format::Latex | Format::Matlab => Some("%"),
        _ => Some("#"),
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(FORMATS[*self as usize].1)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let known = FORMATS.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        known.map(|&(format, _)| format).ok_or_else(|| {
            let names = FORMATS.map(|(_, name)| name).join(", ");
            Error::Invalid(format!("{text:?} is not a format; the formats are {names}"))
        })
    }
}
