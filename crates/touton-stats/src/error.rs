use touton_order::limits::Cancelled;
use touton_search::{SearchError, SearchErrorKind};

/// Why a test was refused, or did not finish. [`kind`](Self::kind) tells the cases apart, and the
/// message gives the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct StatsError {
    kind: StatsErrorKind,
    message: String,
}

/// The cases of a [`StatsError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StatsErrorKind {
    /// The data is empty, has the wrong shape, or holds a value that the test cannot use.
    Data,
    /// An option is out of range, or the outcome has no estimate or interval.
    Option,
    /// No exact method fits the limits on time and memory. A sampled test will work.
    OutOfReach,
    /// The work is within reach, but is expected to take longer than [`Test::only_within`](crate::Test::only_within) allows.
    TooSlow,
    /// The p-value depends on whether some nearly equal numbers tie. A
    /// [`tolerance`](crate::Test::tolerance) settles that.
    Doubt,
    /// The system refused memory.
    Memory,
    /// The caller cancelled the test.
    Cancelled,
}

pub(crate) type Fault = StatsErrorKind;
pub(crate) type Result<T, E = StatsError> = std::result::Result<T, E>;

impl StatsError {
    /// Which case it is.
    pub fn kind(&self) -> StatsErrorKind {
        self.kind
    }
}

impl StatsErrorKind {
    pub(crate) fn refuse<T>(self, message: impl Into<String>) -> Result<T> {
        Err(StatsError { kind: self, message: message.into() })
    }
}

impl From<Cancelled> for StatsError {
    fn from(Cancelled: Cancelled) -> Self {
        Self { kind: Fault::Cancelled, message: "the test was cancelled".into() }
    }
}

impl From<SearchError> for StatsError {
    fn from(error: SearchError) -> Self {
        let kind = match error.kind() {
            SearchErrorKind::Cancelled => Fault::Cancelled,
            SearchErrorKind::Memory => Fault::Memory,
            _ => Fault::Data,
        };
        Self { kind, message: error.to_string() }
    }
}

pub(crate) fn out_of_reach<T>() -> Result<T> {
    let message =
        "no exact method is within reach for this data: give `samples` for a sampled test";
    Fault::OutOfReach.refuse(message)
}

pub(crate) fn out_of_memory<T>(bytes: usize) -> Result<T> {
    Fault::Memory.refuse(format!("the system refused {bytes} bytes of memory"))
}

/// An empty vector with room for `len` items, or an error if the system refuses the memory.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).or_else(|_| out_of_memory(len.saturating_mul(size_of::<T>())))?;
    Ok(items)
}
