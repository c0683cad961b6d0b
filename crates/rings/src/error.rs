use std::fmt;

use crate::{Integer, IntegerExt, Stop};

/// Why a call gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read.
    #[non_exhaustive]
    Syntax {
        /// The line of the fault, from 1.
        line: usize,
        /// The character of the fault within its line, from 1.
        column: usize,
        /// The cause, and how to mend it.
        message: String,
    },
    /// An argument outside the function's domain.
    Invalid(String),
    /// The work had to divide by a residue that is no unit.
    #[non_exhaustive]
    NotInvertible {
        /// The greatest common divisor of the residue and the modulus.
        factor: Integer,
        /// The modulus.
        modulus: Integer,
    },
    /// Input past a stated limit.
    Limit(String),
    /// A question that is sound, but that would take far too long.
    OutOfReach(String),
    /// The work was stopped through its [`Control`](crate::Control).
    Stopped(Stop),
}

impl Error {
    #[doc(hidden)]
    pub fn syntax(line: usize, column: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self::Syntax { line, column, message }
    }
}

// By hand, since a derive would make the whole library wait for a macro crate, and be built again
// for each set of that crate's features.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { line, column, message } => {
                write!(f, "line {line}, column {column}: {message}")
            }
            Self::Invalid(cause) | Self::Limit(cause) | Self::OutOfReach(cause) => {
                f.write_str(cause)
            }
            Self::NotInvertible { factor, modulus } => write!(
                f,
                "a divisor is not invertible modulo {}: they share the factor {}",
                modulus.brief(),
                factor.brief()
            ),
            Self::Stopped(stop) => write!(f, "{stop}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;
