//! What a listing supplies to the engine: three ways to make its rows. Cutting, threads, buffers,
//! batches, sampling and walking backwards are all built on these.

use alloc::boxed::Box;
use core::fmt::Debug;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::Description;
use crate::kernel::FillRequest;
use crate::walk::Way;
use crate::{Move, OrderError, Perm, Rank};

/// The auto traits that walks are promised to have, which a box would otherwise hide.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> AutoTraits for T {}

/// The hidden half of [`Listing`](super::Listing). Orders get it from their `Rule`.
pub trait Source: Clone + Debug + AutoTraits {
    /// Which rows it holds.
    fn describe(&self) -> Description;

    /// The number of rows, if that fits 128 bits. It must be quick at any size, as walks start
    /// without the exact count.
    fn small_count(&self) -> Option<u128>;

    /// Ranks and unranks many rows.
    fn converter(&self) -> Box<dyn Converter>;

    /// Makes byte rows in bulk.
    ///
    /// # Errors
    /// If an entry may not fit a byte.
    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError>;

    /// Makes rows of any size, one at a time.
    fn stepper(&self) -> Box<dyn Stepper>;
}

/// Answers questions about single rows, and keeps its scratch space from one row to the next.
pub trait Converter: AutoTraits {
    /// The rank of a row.
    ///
    /// # Errors
    /// If the entries are not a row of the listing.
    fn rank(&mut self, entries: &[usize]) -> Result<Rank, OrderError>;

    /// Writes the row that has this rank to `entries`, which must be as long as a row.
    ///
    /// # Errors
    /// If the rank is past the last row.
    fn unrank(&mut self, rank: &Rank, entries: &mut [usize]) -> Result<(), OrderError>;

    /// Changes a row into the one beside it, without finding its rank. A cyclic listing wraps
    /// around. At the end of any other it gives `false`, and leaves the entries as they are.
    ///
    /// # Errors
    /// If the entries are not a row of the listing.
    fn step(&mut self, entries: &mut [usize], way: Way) -> Result<bool, OrderError>;

    /// The move that leads to the row that was last ranked or written. The first row has none, and
    /// nor has any row of a listing whose steps are not single moves.
    fn move_into(&self) -> Option<Move>;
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

    /// A copy that goes on from the same row.
    fn boxed_clone(&self) -> Box<dyn Filler>;
}

/// Holds one row and changes it into the next. The engine counts the rows, as for a [`Filler`].
pub trait Stepper: AutoTraits {
    /// Goes to the row that has this rank.
    fn seek(&mut self, rank: &Rank);

    /// Goes to the next row.
    fn advance(&mut self);

    /// The present row.
    fn parts(&self) -> Parts<'_>;

    /// A copy that stands on the same row.
    fn boxed_clone(&self) -> Box<dyn Stepper>;
}

/// A row as a [`Perm`] keeps it.
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// The element or value at each position.
    pub indices: &'a [u16],
    /// The colour at each position. It is empty in a listing with repeats or choices.
    pub colours: &'a [u16],
}

impl<'a> Parts<'a> {
    /// A permutation's own parts.
    #[inline]
    pub fn of(perm: &'a Perm) -> Self {
        let (indices, colours) = perm.parts();
        Self { indices, colours }
    }

    /// The row's entries, each `colour * n + index`.
    #[inline]
    pub fn entries(self) -> impl ExactSizeIterator<Item = usize> {
        let n = self.indices.len();
        self.indices.iter().enumerate().map(move |(position, &index)| {
            let colour = self.colours.get(position).copied().unwrap_or(0);
            usize::from(colour) * n + usize::from(index)
        })
    }
}

impl Clone for Box<dyn Filler> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl Clone for Box<dyn Stepper> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
