use crate::{Integer, IntegerExt, Stop};

/// Why a call gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read.
    #[error("line {line}, column {column}: {message}")]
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
    #[error("{0}")]
    Invalid(String),
    /// The work had to divide by a residue that is no unit.
    #[error(
        "a divisor is not invertible modulo {}: they share the factor {}",
        modulus.brief(),
        factor.brief()
    )]
    #[non_exhaustive]
    NotInvertible {
        /// The greatest common divisor of the residue and the modulus.
        factor: Integer,
        /// The modulus.
        modulus: Integer,
    },
    /// Input past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// A question that is sound, but that would take far too long.
    #[error("{0}")]
    OutOfReach(String),
    /// The work was stopped through its [`Control`](crate::Control).
    #[error("{0}")]
    Stopped(Stop),
}

impl Error {
    #[doc(hidden)]
    pub fn syntax(line: usize, column: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self::Syntax { line, column, message }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;
