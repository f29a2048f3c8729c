use alloc::string::String;

use touton_order::limits::{Cancelled, Limits};
use touton_order::support::counted;
use touton_order::{OrderError, Rank};

/// Why a score or a search was refused, or did not finish. [`kind`](Self::kind) tells the cases
/// apart, and the message gives the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct SearchError(Fault);

/// The cases of a [`SearchError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchErrorKind {
    /// A table is ragged or not square, or does not fit the rows.
    Shape,
    /// A number is a NaN or a misplaced infinity, a sum may overflow, huge cells would erase a
    /// table's decimals, or a tolerance is negative.
    Number,
    /// The tables leave in doubt which scores equal the value. A tolerance settles that.
    Doubt,
    /// A histogram was asked of a score that is not whole, or that has too many bins.
    Histogram,
    /// The listing has no byte rows, or is one component where a whole order is needed, or keeps one
    /// row of classes within which the score differs.
    Listing,
    /// A statistic is unknown, or is not defined for these rows.
    Statistic,
    /// The work needs more memory than its limit, or than the system gives.
    Memory,
    /// The caller cancelled the search.
    Cancelled,
    /// The search would take over a century.
    TooLong,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("row {row} of `{table}` has length {len}, but row 0 has length {expected}")]
    Ragged { table: &'static str, row: usize, len: usize, expected: usize },
    #[error("`{table}` is {rows} by {columns}, but must be square")]
    NotSquare { table: &'static str, rows: usize, columns: usize },
    #[error("`{table}` has {}, but needs {width}: one for each position of a row", counted(*rows, "row", "rows"))]
    WrongWidth { table: &'static str, rows: usize, width: usize },
    #[error(
        "`{table}` has {}, but needs {values}: one for each value of the listing", counted(*columns, "column", "columns")
    )]
    WrongValues { table: &'static str, columns: usize, values: usize },
    #[error(
        "the entry {entry} is out of range: it must be below {columns}, the columns of `{table}`"
    )]
    EntryOutOfRange { table: &'static str, entry: usize, columns: usize },
    #[error("{} cannot make {} of one length", counted(*entries, "entry", "entries"), counted(*rows, "row", "rows"))]
    UnevenRows { entries: usize, rows: usize },
    #[error("`{table}` has a NaN in row {row}, column {column}")]
    NanCell { table: &'static str, row: usize, column: usize },
    #[error(
        "`{table}` has an infinity in row {row}, column {column}. Only in a linear, path or tour \
         table can one forbid a cell: inf for the least rows, and -inf for the greatest"
    )]
    InfiniteCell { table: &'static str, row: usize, column: usize },
    #[error("`{argument}` must be finite, not a NaN or an infinity")]
    NotFinite { argument: &'static str },
    #[error("the tolerance must be finite, and 0 or more")]
    Tolerance,
    #[error("the tables' numbers are so large that a score could overflow: scale them down")]
    Overflow,
    #[error(
        "`{table}` has a cell as huge as {huge}, which would erase its smallest cells. To forbid a \
         cell, write inf for the least rows, or -inf for the greatest"
    )]
    Erased { table: &'static str, huge: String },
    #[error(
        "the tables leave in doubt which scores equal the value: the rows below, equal and above \
         are {0} or {1}. Give a `tolerance`, which is how far from the value an equal score may be"
    )]
    Doubt(String, String),
    #[error(
        "the listing keeps one row of each class up to {turn}, but a {turn} changes the score, so \
         the answer would be wrong. Choose the rows with `fixed` or `before`, and not with `up_to`"
    )]
    Asymmetric { turn: &'static str },
    #[error("a histogram needs tables of whole numbers, whose sums stay below 2^53")]
    NotWhole,
    #[error("the scores may spread over {bins} bins, but a histogram has at most {most}")]
    TooManyBins { bins: u64, most: u64 },
    #[error("the listing has {values} values, but a search takes at most 256")]
    TooManyValues { values: usize },
    #[error(
        "there is no statistic {text:?}: give {names}or a pattern such as 132, 2[41]3 or 2-41-3"
    )]
    UnknownStatistic { text: String, names: String },
    #[error("a distribution needs at least one statistic, such as descents")]
    NoStatistic,
    #[error("statistics need rows with no colours")]
    Coloured,
    #[error("{statistic} needs a permutation: {reason}")]
    NeedsPermutation { statistic: String, reason: String },
    #[error(
        "a row of {width} entries is too long to count {pattern} in, which could occur 2^32 times"
    )]
    TooManyOccurrences { pattern: String, width: usize },
    #[error("backtracking needs a whole order or a family, not one component or any other listing")]
    Component,
    #[error(transparent)]
    Walk(OrderError),
    #[error(transparent)]
    Memory(OrderError),
    #[error("the search was cancelled")]
    Cancelled,
    #[error("{0}")]
    TooLong(String),
    #[error("the method that was asked for does not apply to this search")]
    NoMethod,
}

impl SearchError {
    /// Which case it is.
    pub fn kind(&self) -> SearchErrorKind {
        match self.0 {
            Fault::Ragged { .. }
            | Fault::NotSquare { .. }
            | Fault::WrongWidth { .. }
            | Fault::WrongValues { .. }
            | Fault::EntryOutOfRange { .. }
            | Fault::UnevenRows { .. } => SearchErrorKind::Shape,
            Fault::NanCell { .. }
            | Fault::InfiniteCell { .. }
            | Fault::NotFinite { .. }
            | Fault::Tolerance
            | Fault::Erased { .. }
            | Fault::Overflow => SearchErrorKind::Number,
            Fault::UnknownStatistic { .. }
            | Fault::NoStatistic
            | Fault::Coloured
            | Fault::NeedsPermutation { .. }
            | Fault::TooManyOccurrences { .. } => SearchErrorKind::Statistic,
            Fault::Doubt(..) => SearchErrorKind::Doubt,
            Fault::Asymmetric { .. } => SearchErrorKind::Listing,
            Fault::NotWhole | Fault::TooManyBins { .. } => SearchErrorKind::Histogram,
            Fault::TooManyValues { .. } | Fault::Component | Fault::Walk(_) | Fault::NoMethod => {
                SearchErrorKind::Listing
            }
            Fault::Memory(_) => SearchErrorKind::Memory,
            Fault::TooLong(_) => SearchErrorKind::TooLong,
            Fault::Cancelled => SearchErrorKind::Cancelled,
        }
    }
}

impl Fault {
    /// The error that users see. A `From` impl would put this private type in the public API.
    pub fn error(self) -> SearchError {
        SearchError(self)
    }
}

impl From<Cancelled> for SearchError {
    fn from(Cancelled: Cancelled) -> Self {
        Fault::Cancelled.error()
    }
}

pub(crate) type Result<T, E = SearchError> = core::result::Result<T, E>;

/// Refuses a need for more bytes than the limit.
pub(crate) fn check_memory(needed: Rank, limits: &Limits) -> Result<u64> {
    limits.check_memory(needed).map_err(|error| Fault::Memory(error).error())
}

/// The error for memory that was within the limit, but that the system refused.
pub(crate) fn out_of_memory(needed: u64) -> SearchError {
    Fault::Memory(OrderError::OutOfMemory { needed }).error()
}
