use core::fmt;

use touton_perm::support::counted;

/// Why an operation on a list was refused. The list is then as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ListError {
    /// A handle's node is not in the list.
    #[error("the handle is stale: its node was removed, or is in another list")]
    StaleHandle,
    /// Two nodes given as neighbours, or held as such by a cursor, are not.
    #[error("the nodes are not neighbours: make a new cursor after the links around it change")]
    NotNeighbours,
    /// The two ends of a reversal do not face each other.
    #[error("the cursors do not face each other: each must be reached from outside the sublist")]
    NotFacing,
    /// A generator's items are not as many as its counts add up to.
    #[error("`items` has {}, but must have {expected}", counted(*len, "entry", "entries"))]
    WrongLength {
        /// The number of items.
        len: usize,
        /// The sum of the counts.
        expected: usize,
    },
}

/// An insertion was refused. It gives the value back.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct InsertError<T> {
    /// The value that was not inserted.
    pub value: T,
    /// Why.
    pub reason: ListError,
}

impl<T> fmt::Debug for InsertError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InsertError").field("reason", &self.reason).finish_non_exhaustive()
    }
}

impl<T> From<InsertError<T>> for ListError {
    fn from(error: InsertError<T>) -> Self {
        error.reason
    }
}
