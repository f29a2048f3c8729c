//! What the planner asks of a method.

use touton_order::limits::{Cancelled, Cost};

use crate::error::SearchError;
use crate::problem::{Answer, Problem};

/// The constants in the methods' costs are nanoseconds on one core of a Zen 3.
pub(crate) const NANOSECOND: f64 = 1e-9;

/// One way to answer some problems.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    pub name: &'static str,
    pub uses_threads: bool,
    /// The time, and the least memory that will do. It is `None` if the method does not apply.
    pub cost: fn(&Problem) -> Option<Cost>,
    /// It is called only where `cost` gave one.
    pub run: fn(&Problem) -> Attempt<Answer>,
}

/// Why a method stopped without an answer. Only `Failed` ends the search.
pub(crate) enum Stop {
    Failed(SearchError),
    /// The method needs at least this many bytes, which is more than it expected and than it has.
    OutOfMemory(u64),
    /// Its sums are too coarse to settle the answer.
    TooClose,
    /// The same, because of huge cells. Enough rows have this score or a better one to clamp those.
    HugeCells(f64),
}

pub(crate) type Attempt<T> = Result<T, Stop>;

impl From<SearchError> for Stop {
    fn from(error: SearchError) -> Self {
        Self::Failed(error)
    }
}

impl From<Cancelled> for Stop {
    fn from(cancelled: Cancelled) -> Self {
        Self::Failed(cancelled.into())
    }
}
