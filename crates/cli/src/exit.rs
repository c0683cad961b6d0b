//! How a command ends.

use reseau::{Error, Stop};

/// The exit status.
#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Answered = 0,
    ClaimIsFalse = 1,
    BadInput = 2,
    GaveUp = 3,
    Interrupted = 130,
}

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Self {
        if stop == Stop::Cancelled { Self::Interrupted } else { Self::GaveUp }
    }
}

/// An end without a whole answer.
#[derive(Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self { exit: Exit::BadInput, message: message.into() }
    }
}

/// How a command ends once it has written what it has. `written` says what that is after a stop.
pub fn finished(stop: Option<Stop>, written: &str) -> Outcome<Exit> {
    stop.map_or(Ok(Exit::Answered), |stop| {
        Err(Failure { exit: stop.into(), message: format!("{stop}: {written}") })
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped(stop) => {
                Self { exit: stop.into(), message: format!("no answer: {stop}") }
            }
            Error::OutOfReach(message) => Self { exit: Exit::GaveUp, message },
            refusal => Self::bad_input(refusal.to_string()),
        }
    }
}
