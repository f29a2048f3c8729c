use alloc::string::String;

use touton_order::OrderError;
use touton_order::limits::Cancelled;

/// Why a score or a search was refused, or did not finish. [`kind`](Self::kind) tells the cases
/// apart, and the message gives the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SearchError {
    kind: SearchErrorKind,
    message: String,
}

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

pub(crate) type Fault = SearchErrorKind;
pub(crate) type Result<T, E = SearchError> = core::result::Result<T, E>;

impl SearchError {
    /// Which case it is.
    pub fn kind(&self) -> SearchErrorKind {
        self.kind
    }
}

impl SearchErrorKind {
    pub(crate) fn refuse<T>(self, message: impl Into<String>) -> Result<T> {
        Err(SearchError { kind: self, message: message.into() })
    }
}

impl From<Cancelled> for SearchError {
    fn from(Cancelled: Cancelled) -> Self {
        Self { kind: Fault::Cancelled, message: "the search was cancelled".into() }
    }
}

impl From<OrderError> for SearchError {
    fn from(error: OrderError) -> Self {
        let kind = match error {
            OrderError::Cancelled(cancelled) => return cancelled.into(),
            OrderError::MemoryLimit { .. } | OrderError::OutOfMemory { .. } => Fault::Memory,
            _ => Fault::Listing,
        };
        Self { kind, message: format!("{error}") }
    }
}
