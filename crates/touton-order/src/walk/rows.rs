use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use touton_perm::support::INLINE;

use super::flow::{Flow, proceed};
use super::rest::{BoundedFiller, RowsLeft};
use crate::cursor::Way;
use crate::kernel::{Kernel, Layout};
use crate::row::rows_that_fit;
use crate::{OrderError, Span};

/// About how much is made at a time for a callback: enough to hide the call, and well inside L1.
const BUFFER_BYTES: usize = 8 << 10;

/// The rows of a span as bytes, from the vector kernel. Each byte is `colour * n + index`, so
/// without colours it is the index itself.
///
/// Rows can be pushed to a callback, pulled one at a time, filled in bulk or taken in
/// [batches](Self::for_each_batch), in any mix.
///
/// ```
/// use touton_order::{Lex, Listing};
///
/// let mut rows = Lex::new(3)?.rows()?;
/// assert_eq!(rows.next_row(), Some(&[0, 1, 2][..]));
/// let mut buffer = [0; 7];
/// assert_eq!(rows.fill(&mut buffer)?, 2);
/// assert_eq!(buffer[..6], [0, 2, 1, 1, 0, 2]);
/// assert_eq!(rows.fold(0, |twos, row| twos + usize::from(row[0] == 2)), 2);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[must_use = "a walk does nothing until it is driven"]
pub struct Rows<O> {
    pub(super) feed: BoundedFiller,
    pub(super) width: usize,
    /// Room for some whole blocks, and then padding, so that any row can be loaded as a vector.
    buffer: Vec<u8>,
    room: usize,
    /// The rows of the buffer that are still to be given.
    next: usize,
    end: usize,
    listing: PhantomData<fn() -> O>,
}

impl<L: Clone> Span<L> {
    /// The rows as bytes, which is the fastest way to walk.
    ///
    /// # Errors
    /// If an entry can take more than 256 values: for an order, if k·n is above 256.
    pub fn rows(&self) -> Result<Rows<L>, OrderError> {
        self.columns(self.source.width, Kernel::best())
    }

    /// The first `width` bytes of each row, from this kernel. Only an order can give fewer than all.
    ///
    /// # Errors
    /// If an entry can take more than 256 values.
    pub fn columns(&self, width: usize, kernel: Kernel) -> Result<Rows<L>, OrderError> {
        Rows::new(self.erased(), Way::Forwards, width, kernel)
    }
}

impl<L> Rows<L> {
    fn new(span: Span<()>, way: Way, width: usize, kernel: Kernel) -> Result<Self, OrderError> {
        let feed = BoundedFiller::new(RowsLeft::new(span, way), Layout::rows(width), kernel)?;
        let block = feed.filler.rows_in_block();
        let wanted = feed.rest.left.min((BUFFER_BYTES / width.max(1)) as u128) as usize;
        let room = block * (wanted / block).max(1);
        let buffer = vec![0; room * width + INLINE];
        Ok(Self { feed, width, buffer, room, next: 0, end: 0, listing: PhantomData })
    }

    /// The remaining rows, from the last to the first.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// let mut rows = Lex::new(3)?.rows()?.rev();
    /// assert_eq!(rows.next_row(), Some(&[2, 1, 0][..]));
    /// assert_eq!(rows.next_row(), Some(&[2, 0, 1][..]));
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn rev(self) -> Self {
        self.reversed()
    }

    /// The next row, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<&[u8]> {
        let width = self.width;
        Some(&self.next_padded()?[..width])
    }

    /// Writes as many whole rows as fit to the start of the buffer, and returns how many. That is
    /// 0 only at the end.
    ///
    /// # Errors
    /// If the buffer is shorter than a row.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, OrderError> {
        let width = self.width;
        let room = rows_that_fit(buffer, width, 0)?;
        let held = room.min(self.held());
        buffer[..held * width].copy_from_slice(&self.buffer[self.next * width..][..held * width]);
        self.next += held;
        Ok(held + self.feed.write(buffer, held..room))
    }

    /// Calls `visit` with each remaining row.
    #[inline]
    pub fn for_each(self, mut visit: impl FnMut(&[u8])) {
        self.fold((), |(), row| visit(row));
    }

    /// Folds the remaining rows into one value.
    #[inline]
    pub fn fold<A>(mut self, mut folded: A, mut fold: impl FnMut(A, &[u8]) -> A) -> A {
        while self.hold_some() > 0 {
            folded = self.fold_held(self.held(), folded, &mut fold);
        }
        folded
    }

    /// Calls `visit` with each remaining row until it returns an `Err` or a `Break`, and returns
    /// that. The walk can then go on from the row after.
    #[inline]
    pub fn try_for_each<R: Flow>(&mut self, mut visit: impl FnMut(&[u8]) -> R) -> R {
        let width = self.width;
        while self.hold_some() > 0 {
            let mut rows = &self.buffer[self.next * width..];
            for next in self.next + 1..self.end + 1 {
                let (row, later) = rows.split_at(width);
                rows = later;
                self.next = next;
                proceed!(visit(row));
            }
        }
        R::CONTINUE
    }

    /// Makes more rows if none are held, and returns how many are. That is 0 only at the end.
    #[inline]
    pub(crate) fn hold_some(&mut self) -> usize {
        if self.held() == 0 { self.refill() } else { self.held() }
    }

    /// Folds this many of the rows that are held, which must be one or more.
    #[inline(always)]
    pub(crate) fn fold_held<A>(
        &mut self,
        rows: usize,
        folded: A,
        mut fold: impl FnMut(A, &[u8]) -> A,
    ) -> A {
        let bytes = &self.buffer[self.next * self.width..][..rows * self.width];
        self.next += rows;
        match self.width {
            // A listing whose rows are empty has only one.
            0 => fold(folded, bytes),
            width => bytes.chunks_exact(width).fold(folded, fold),
        }
    }

    /// The next row, with at least enough after it to make up sixteen bytes.
    #[inline]
    pub(super) fn next_padded(&mut self) -> Option<&[u8]> {
        if self.hold_some() == 0 {
            return None;
        }
        self.next += 1;
        Some(&self.buffer[(self.next - 1) * self.width..])
    }

    /// The rows that are made but not yet given.
    #[inline]
    fn held(&self) -> usize {
        self.end - self.next
    }

    #[inline(never)]
    fn refill(&mut self) -> usize {
        // Ending with a block lets every later refill write whole ones.
        let rows = self.room - self.feed.filler.offset_in_block();
        self.next = 0;
        self.end = self.feed.write(&mut self.buffer, 0..rows);
        self.end
    }

    /// The rows not yet given.
    pub(super) fn unseen(&self) -> Span<()> {
        self.feed.rest.unseen(self.held())
    }

    pub(super) fn reversed(&self) -> Self {
        self.rest_going(self.feed.rest.way.opposite())
    }

    fn rest_going(&self, way: Way) -> Self {
        Self::new(self.unseen(), way, self.width, self.feed.kernel).expect("its rows fit bytes")
    }

    /// Goes on to another span of the same listing, and keeps its tables and its buffer.
    pub(crate) fn restart(&mut self, span: Span<()>) {
        self.feed.restart(span);
        self.next = self.end;
    }

    /// Passes over the next rows, without making them.
    pub(super) fn skip(&mut self, rows: usize) {
        if rows <= self.held() {
            self.next += rows;
        } else {
            self.restart(self.feed.rest.way.skip(&self.unseen(), rows as u128));
        }
    }
}

impl<L> Clone for Rows<L> {
    fn clone(&self) -> Self {
        self.rest_going(self.feed.rest.way)
    }
}

impl<O> fmt::Debug for Rows<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("span", &self.feed.rest.span).finish_non_exhaustive()
    }
}
