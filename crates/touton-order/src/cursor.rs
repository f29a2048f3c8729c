//! How a listing answers for single rows.

use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::rules::ByteSet;
use crate::{Move, OrderError, Rank};

/// The auto traits that walks have, which a box would otherwise hide. Every plain type has them.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> AutoTraits for T {}

/// The way that a walk goes through its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Towards higher ranks.
    Forwards,
    /// Towards lower ranks.
    Backwards,
}

/// Answers questions about single rows, and keeps its scratch space from one row to the next.
pub trait Cursor: AutoTraits {
    /// The rank of a row.
    ///
    /// # Errors
    /// If the entries are not a row of the listing.
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError>;

    /// The rank of a rearrangement of some row, if that is also a row. Override it if it is quicker
    /// to give no reason why not.
    fn find(&mut self, row: &[usize]) -> Option<Rank> {
        self.rank(row).ok()
    }

    /// Writes the row that has this rank to a slice as long as a row.
    ///
    /// # Errors
    /// If the rank is past the last row.
    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError>;

    /// Changes a row into the one beside it. A cyclic listing wraps around. At the end of any other
    /// it gives `false`, and leaves the row as it is.
    ///
    /// # Errors
    /// If the entries are not a row of the listing.
    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError>;

    /// A step forwards that need not check or read its row: that is the one which
    /// [`unrank`](Self::unrank) or this method has just written, and is not the last.
    fn advance(&mut self, row: &mut [usize]) {
        self.step(row, Way::Forwards).expect("the listing wrote this row");
    }

    /// The move that leads to the row of the latest `rank`, `unrank` or `step`. The first row has
    /// none, and nor has any row of a listing whose steps are not single moves.
    fn move_into(&self) -> Option<Move> {
        None
    }

    /// The entries that follow this prefix in some row, if the listing is one of a family. The
    /// prefix must be shorter than a row.
    fn choices(&mut self, _prefix: &[u8]) -> Option<ByteSet> {
        None
    }
}

impl fmt::Debug for dyn Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Cursor")
    }
}
