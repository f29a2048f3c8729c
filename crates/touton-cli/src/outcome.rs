//! How a run ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};

pub type CommandResult<T = Verdict> = Result<T, Failure>;

/// Exit code 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Yes,
    No,
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    /// Bad arguments, bad input or an I/O error, in one line.
    Error(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Verdict {
    /// A negative answer, once its reason is told.
    pub fn no(reason: impl Display) -> Self {
        tell(reason);
        Self::No
    }
}

impl Failure {
    /// Says where the fault lies: a line, or an option.
    pub fn within(self, place: impl Display) -> Self {
        match self {
            Self::Error(message) => Self::Error(format!("{place}: {message}")),
            Self::ClosedPipe => self,
        }
    }
}

/// A [`Failure`] with this message.
macro_rules! failure {
    ($($message:tt)*) => { $crate::outcome::Failure::Error(format!($($message)*)) };
}

/// Returns a [`Failure`] with this message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::outcome::failure!($($message)*)) };
}

pub(crate) use {failure, refuse};

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: impl Display) {
    // A message may quote a label or an argument, which must not steer the terminal.
    let line = format!("touton: {}\n", touton_notation::visible(&message.to_string()));
    let _ = io::stderr().write_all(line.as_bytes());
}

/// For writes only. A failed read names its source where it happens.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => failure!("cannot write the output: {error}"),
        }
    }
}
