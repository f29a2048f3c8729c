//! Why some text was refused, and what the user should know of text that was read.

use crate::setting::Setting;

/// Why some text was refused. Its message is one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line: Option<u64>,
    settings: Vec<Setting>,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is in no notation, or is past a limit.
    Syntax,
    /// The values do not make up a row.
    Values,
    /// The row has signs or colours that k does not allow.
    Colours,
    /// The text has several readings. [`Error::settings`] has the setting for each.
    Ambiguous,
    /// The text cannot be read until n is given.
    SizeUnknown,
    /// The text is a list, which a [`Reader`](crate::Reader) takes.
    List,
    /// A label or a value holds U+FFFD or NUL, as text does that was decoded wrongly.
    Encoding,
}

/// An [`Error`] of syntax with this message.
macro_rules! fault {
    ($($message:tt)*) => { Error::new($crate::error::ErrorKind::Syntax, format!($($message)*)) };
}

/// Returns an [`Error`] of syntax with this message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::error::fault!($($message)*).into()) };
}

/// An [`Error`] with this message, about values that make up no row.
macro_rules! invalid {
    ($($message:tt)*) => { Error::new($crate::error::ErrorKind::Values, format!($($message)*)) };
}

pub(crate) use {fault, invalid, refuse};

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), line: None, settings: Vec::new() }
    }

    /// Refuses `subject`, which has each of these readings under the setting beside it.
    pub(crate) fn ambiguous(subject: &str, readings: &[(&str, Setting)]) -> Self {
        let (texts, settings): (Vec<&str>, _) = readings.iter().copied().unzip();
        let message = format!("{subject} could be {}", texts.join(", or "));
        Self { settings, ..Self::new(ErrorKind::Ambiguous, message) }
    }

    /// Refuses a line that is a header under one value of a setting, and else some other thing.
    pub(crate) fn header_or(other: &str, setting: fn(bool) -> Setting) -> Self {
        Self::ambiguous("it", &[("a header", setting(true)), (other, setting(false))])
    }

    /// Refuses text in which some bytes did not decode.
    pub(crate) fn check_decoded(text: &str) -> Result<(), Self> {
        match text.contains(['\u{FFFD}', '\0']) {
            true => Err(Self::new(ErrorKind::Encoding, "some of its bytes do not decode")),
            false => Ok(()),
        }
    }

    /// Adds a sentence about the likely cause, and the settings that would then help.
    pub(crate) fn with_hint(self, hint: &str, settings: &[Setting]) -> Self {
        Self { message: format!("{}. {hint}", self.message), settings: settings.into(), ..self }
    }

    /// Names the line, unless one is named already.
    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// Its sort.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of a file at which it stands, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The setting for each reading that the message offers, in the same order.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }
}

/// A fact about a file that was read. A [`Reader`](crate::Reader) gives each kind once.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// Says which lines above the first row were skipped, as titles, a header or a count.
    #[error("skipped {0}")]
    Skipped(String),
    /// A row is not as long as the first.
    #[error("line {line}: it has length {len}, but the first row has length {first}")]
    LengthChanges {
        /// Its line, from 1.
        line: u64,
        /// Its length.
        len: usize,
        /// The length of the first row.
        first: usize,
    },
}
