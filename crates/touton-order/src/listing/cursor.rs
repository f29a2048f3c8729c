//! The two ways in which a listing makes rows. Both have defaults, which a fast listing replaces.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::kernel::Layout;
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

/// Writes consecutive byte rows. The engine counts them: it seeks before the first write, and never
/// asks for a row past the last.
pub trait Filler: AutoTraits {
    /// Makes the row that has this rank the next to be written.
    fn seek(&mut self, rank: &Rank);

    /// Writes the next rows to these places of `out`, in the layout that it was asked for.
    fn write(&mut self, out: &mut [u8], places: Range<usize>);

    /// It is fastest when it writes a multiple of this many rows.
    fn rows_in_block(&self) -> usize {
        1
    }

    /// The rows of the present block that are already written.
    fn offset_in_block(&self) -> usize {
        0
    }
}

/// The filler of any listing: advance, and copy.
pub struct RowByRow {
    cursor: Box<dyn Cursor>,
    layout: Layout,
    row: Vec<usize>,
    is_written: bool,
}

impl RowByRow {
    /// A filler of the rows of this cursor, whose entries must fit bytes.
    pub fn new(cursor: Box<dyn Cursor>, layout: Layout) -> Self {
        Self { cursor, layout, row: vec![0; layout.row_bytes()], is_written: false }
    }
}

impl Filler for RowByRow {
    fn seek(&mut self, rank: &Rank) {
        self.cursor.unrank(rank, &mut self.row).expect("the rank is in range");
        self.is_written = false;
    }

    fn write(&mut self, out: &mut [u8], places: Range<usize>) {
        for place in places {
            if core::mem::replace(&mut self.is_written, true) {
                self.cursor.advance(&mut self.row);
            }
            let entries = self.row.chunks(self.layout.width.max(1));
            for (bytes, entries) in self.layout.parts(out, place..place + 1).zip(entries) {
                bytes.iter_mut().zip(entries).for_each(|(byte, &entry)| *byte = entry as u8);
            }
        }
    }
}

impl core::fmt::Debug for RowByRow {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("RowByRow").field("row", &self.row).finish_non_exhaustive()
    }
}
