use touton_order::support::counted;
use touton_pancake::{OrderError, PermError};

/// Why [`CayleyGraph::sort`](crate::CayleyGraph::sort) has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SortError {
    /// It did not start: the row has another size, or the moves alone pass the memory limit.
    #[error(transparent)]
    Refused(#[from] OrderError),
    /// The moves include jumps.
    #[error("a jump depends on the row, so it cannot be used to sort")]
    Jumps,
    /// It was cancelled, or its time ran out.
    #[error(
        "the search was stopped: sorting takes at least {}",
        counted(*lower_bound, "move", "moves")
    )]
    #[non_exhaustive]
    Stopped {
        /// The number of moves that it proved necessary.
        lower_bound: usize,
    },
    /// It gave up at its memory limit, or when the system refused more.
    #[error(
        "the search ran out of memory: sorting takes at least {}",
        counted(*lower_bound, "move", "moves")
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// The number of moves that it proved necessary.
        lower_bound: usize,
    },
}

impl From<PermError> for SortError {
    fn from(error: PermError) -> Self {
        Self::Refused(error.into())
    }
}
