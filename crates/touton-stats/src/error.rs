use touton_order::limits::Cancelled;
use touton_search::{SearchError, SearchErrorKind};

/// Why a test was refused, or did not finish. [`kind`](Self::kind) tells the cases apart, and the
/// message gives the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct StatsError(Fault);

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

/// Each `name` is that of an argument.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("`{name}` is empty")]
    Empty { name: String },
    #[error("`{name}` has no values left once those with a NaN are omitted")]
    AllOmitted { name: String },
    #[error("`{name}` has a NaN")]
    Nan { name: String },
    #[error("`{name}` has an infinity, which only a rank test accepts")]
    Infinite { name: String },
    #[error("`{name}` is constant, so it has no correlation")]
    Constant { name: &'static str },
    #[error("the sets of data must have the same size, but have {first} and {second} values")]
    UnequalLengths { first: usize, second: usize },
    #[error("`{name}` has {values} values, but `strata` gives it {labels} labels")]
    UnequalLabels { name: &'static str, values: usize, labels: usize },
    #[error("`{name}` must be square, but has {rows} rows and a row of {len} values")]
    NotSquare { name: &'static str, rows: usize, len: usize },
    #[error("the test needs at least two {name}, but has {count}")]
    TooFew { name: &'static str, count: usize },
    #[error("`statistic` returned a NaN")]
    NanStatistic,
    #[error("`statistic` returned {values} values for {rows} rearrangements")]
    StatisticLength { values: usize, rows: usize },
    #[error("`samples` must be at least 1")]
    NoSamples,
    #[error("a custom `statistic` has no known mean, so `two_sided` cannot be \"distance\"")]
    CustomDistance,
    #[error("`confidence_level` must be greater than 0 and less than 1")]
    Level,
    #[error(
        "only two_sample, paired, mann_whitney and wilcoxon have an estimate and a confidence \
         interval, and only without `strata`, `axis` or `statistic`"
    )]
    NoLocation,
    #[error(
        "the interval would keep {samples} draws, which do not fit in memory: use fewer `samples`"
    )]
    TooManyDraws { samples: u64 },
    #[error("no exact method is within reach for this data: give `samples` for a sampled test")]
    OutOfReach,
    #[error("the test is expected to take longer than the time that it was given")]
    TooSlow,
    #[error(
        "the ties are in doubt: the p-value is {0} or {1}, depending on which nearly equal values or \
         sums differ only by rounding. Give `tolerance`, the error that each value may have, or 0 to \
         take each as it prints"
    )]
    Doubt(String, String),
    #[error("`tolerance` must be finite and not negative")]
    Tolerance,
    #[error("the values differ too much in size for an interval of means: use a rank test")]
    TooWide,
    #[error("the test was cancelled")]
    Cancelled,
    #[error("the system refused {bytes} bytes of memory")]
    OutOfMemory { bytes: usize },
    #[error("in slice {index}: {error}")]
    InSlice { index: usize, error: Box<StatsError> },
    #[error(transparent)]
    Search(SearchError),
}

impl StatsError {
    /// Which case it is.
    pub fn kind(&self) -> StatsErrorKind {
        match &self.0 {
            Fault::Empty { .. }
            | Fault::AllOmitted { .. }
            | Fault::Nan { .. }
            | Fault::Infinite { .. }
            | Fault::Constant { .. }
            | Fault::UnequalLengths { .. }
            | Fault::UnequalLabels { .. }
            | Fault::NotSquare { .. }
            | Fault::TooFew { .. }
            | Fault::TooWide
            | Fault::NanStatistic
            | Fault::StatisticLength { .. } => StatsErrorKind::Data,
            Fault::NoSamples
            | Fault::CustomDistance
            | Fault::Level
            | Fault::Tolerance
            | Fault::NoLocation
            | Fault::TooManyDraws { .. } => StatsErrorKind::Option,
            Fault::OutOfReach => StatsErrorKind::OutOfReach,
            Fault::TooSlow => StatsErrorKind::TooSlow,
            Fault::Doubt(..) => StatsErrorKind::Doubt,
            Fault::Cancelled => StatsErrorKind::Cancelled,
            Fault::OutOfMemory { .. } => StatsErrorKind::Memory,
            Fault::InSlice { error, .. } => error.kind(),
            Fault::Search(error) => match error.kind() {
                SearchErrorKind::Cancelled => StatsErrorKind::Cancelled,
                SearchErrorKind::Memory => StatsErrorKind::Memory,
                _ => StatsErrorKind::Data,
            },
        }
    }

    /// Keeps `SearchError` out of the public API, which a `From` impl would not.
    pub(crate) fn from_search(error: SearchError) -> Self {
        Self(Fault::Search(error))
    }
}

impl From<Cancelled> for StatsError {
    fn from(_: Cancelled) -> Self {
        Self(Fault::Cancelled)
    }
}

impl Fault {
    /// The error that users see. A `From` impl would put this private type in the public API.
    pub fn error(self) -> StatsError {
        StatsError(self)
    }
}

pub(crate) type Result<T, E = StatsError> = std::result::Result<T, E>;

/// An empty vector with room for `len` items, or an error if the system refuses the memory.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    match items.try_reserve_exact(len) {
        Ok(()) => Ok(items),
        Err(_) => Err(out_of_memory::<T>(len)),
    }
}

pub(crate) fn out_of_memory<T>(len: usize) -> StatsError {
    Fault::OutOfMemory { bytes: len.saturating_mul(size_of::<T>()) }.error()
}
