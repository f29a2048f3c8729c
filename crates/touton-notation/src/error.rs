//! What is wrong with some text, and what is doubtful about it.

use std::fmt;

/// Why some text was refused, and what would be right. Its message is one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line: Option<u64>,
}

/// The sort of an [`Error`], which tells a front end which of its options could help.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is in no notation.
    Syntax,
    /// The values do not make up a row.
    Values,
    /// A value stands twice in a permutation.
    Repeated,
    /// The row has signs or colours that k does not allow.
    Colours,
    /// The text looks like cycles, which are read only as [`Notation::Cycles`](crate::Notation).
    Cycles,
    /// The pairs are valid only as [`Notation::ColourValue`](crate::Notation).
    ColourFirst,
    /// The text could be read in two ways, and a [`Notation`](crate::Notation) would settle it.
    Ambiguous,
    /// The text cannot be read until n is given.
    SizeUnknown,
    /// The text is a list, which a [`Reader`](crate::Reader) takes.
    List,
    /// A table's columns do not show where its rows, ranks or labels are.
    Columns,
    /// One row is longer than the limit.
    TooLong,
    /// The first line seems to be a header, which is read as one only after
    /// [`Reader::with_header`](crate::Reader::with_header).
    UnannouncedHeader,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), line: None }
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// Adds a sentence about the likely cause, which is of this kind.
    pub(crate) fn with_hint(self, kind: ErrorKind, hint: &str) -> Self {
        Self { kind, message: format!("{}. {hint}", self.message), ..self }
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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_at(self.line, &self.message, f)
    }
}

impl std::error::Error for Error {}

/// Something that was read in one way, though its writer may have meant another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    line: Option<u64>,
}

/// The sort of a [`Warning`]. A [`Reader`](crate::Reader) gives each sort once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Lines above the first row were skipped, as titles, a header or a count.
    Skipped,
    /// Values in parentheses were read as one-line notation, but could be a cycle.
    MaybeCycle,
    /// Pairs were read as (value, colour), but are also valid as (colour, value).
    MaybeColourFirst,
    /// A first line such as `0,1,2` was read as a row, but could be a header.
    MaybeHeader,
    /// A row was read as numbers, but is another row in its labels.
    MaybeLabels,
    /// A rank such as `1.000` was read as a float, but its point could group digits.
    MaybeGrouped,
    /// The rows' length changes part-way.
    LengthChanges,
    /// The rows change part-way between values from 0 and from 1.
    BaseChanges,
    /// A table has a named column that is not read.
    ColumnLeftOut,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), line: None }
    }

    /// The note that these lines, from `first` to `last`, were skipped.
    pub(crate) fn skipped_titles(first: u64, last: u64) -> Self {
        let message = match first == last {
            true => format!("skipped line {first} as a title"),
            false => format!("skipped lines {first} to {last} as titles"),
        };
        Self::new(WarningKind::Skipped, message)
    }

    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Its sort.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The line of a file at which it stands, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_at(self.line, &self.message, f)
    }
}

fn write_at(line: Option<u64>, message: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match line {
        Some(line) => write!(f, "line {line}: {message}"),
        None => f.write_str(message),
    }
}
