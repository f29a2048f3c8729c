//! Byte rows by columns, many at a time, so that a user's own function runs in vector instructions.

use alloc::vec;
use core::fmt;

use super::flow::{ALWAYS, Flow, proceed};
use super::rest::{BoundedFiller, RowsLeft};
use super::rows::Rows;
use crate::Rank;
use crate::cursor::Way;
use crate::kernel::Layout;

/// The rows that a column has room for. A dozen such columns stay in L1.
const ROOM: usize = 1024;
/// Columns start on a cache line, so that no load of a vector straddles two.
const CACHE_LINE: usize = 64;

/// Some consecutive rows, as one slice of bytes for each column.
///
/// ```text
/// rows     0 1 2      column(0)  0 0 1 1
///          0 2 1      column(1)  1 2 0 2
///          1 0 2      column(2)  2 1 2 0
///          1 2 0
/// ```
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    /// The first `len` entries of each are this batch. A fixed length spares the user's closure most
    /// checks of bounds, and the smaller that is, the likelier it is to be inlined.
    columns: &'a [[u8; ROOM]],
    len: usize,
    /// The rank of the walk's first row, and the rows from there to this batch.
    origin: &'a Rank,
    before: u128,
    way: Way,
}

#[expect(clippy::len_without_is_empty, reason = "a batch is never empty")]
impl<'a> Batch<'a> {
    /// The most rows in a batch, so that an array of this length has room for a result for each.
    pub const MAX_LEN: usize = ROOM;

    /// The number of rows, from 1 to [`MAX_LEN`](Self::MAX_LEN).
    #[inline]
    pub fn len(&self) -> usize {
        // It never is more, but saying so lets the compiler know.
        self.len.min(ROOM)
    }

    /// The number of columns.
    #[inline]
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// The entry at this position, from 0, of each row.
    ///
    /// # Panics
    /// As indexing a row does, if the position is not below [`width`](Self::width).
    #[inline]
    pub fn column(&self, position: usize) -> &'a [u8] {
        &self.columns[position][..self.len()]
    }

    /// The rank of its first row. The ranks rise from there, or fall in a walk from the end.
    pub fn first_rank(&self) -> Rank {
        match self.way {
            Way::Forwards => self.origin + self.before,
            Way::Backwards => self.origin.checked_sub(self.before).unwrap_or_default(),
        }
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.width()).map(|position| self.column(position))).finish()
    }
}

impl<L> Rows<L> {
    /// Calls `visit` with the remaining rows, hundreds at a time.
    ///
    /// A loop over whole columns compiles to vector instructions, and `visit` is built for the widest
    /// that the processor has. That needs it to be inlined, so mark a long closure, and any function
    /// that it calls, `#[inline(always)]`.
    ///
    /// ```
    /// use touton_order::listing::Batch;
    /// use touton_order::{Lex, Listing};
    ///
    /// // How many permutations of 7 have three descents?
    /// let mut found = 0;
    /// Lex::new(7)?.rows()?.for_each_batch(|batch| {
    ///     let mut descents = [0_u8; Batch::MAX_LEN];
    ///     let descents = &mut descents[..batch.len()];
    ///     for position in 1..batch.width() {
    ///         let pairs = batch.column(position - 1).iter().zip(batch.column(position));
    ///         for (count, (left, right)) in descents.iter_mut().zip(pairs) {
    ///             *count += u8::from(left > right);
    ///         }
    ///     }
    ///     found += descents.iter().filter(|&&count| count == 3).count();
    /// });
    /// assert_eq!(found, 2416);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    #[inline]
    pub fn for_each_batch(mut self, mut visit: impl FnMut(Batch<'_>)) {
        let _ = self.try_for_each_batch(
            #[inline(always)]
            |batch| {
                visit(batch);
                ALWAYS
            },
        );
    }

    /// Folds the batches of the remaining rows into one value.
    #[inline]
    pub fn fold_batches<A>(self, start: A, mut fold: impl FnMut(A, Batch<'_>) -> A) -> A {
        // The value is moved out for each call, and is back before anything else can look.
        let mut folded = Some(start);
        self.for_each_batch(
            #[inline(always)]
            |batch| {
                if let Some(so_far) = folded.take() {
                    folded = Some(fold(so_far, batch));
                }
            },
        );
        folded.expect("each call put it back")
    }

    /// As [`for_each_batch`](Self::for_each_batch), until `visit` returns an `Err` or a `Break`,
    /// which it returns. The walk can then go on from the row after that batch.
    #[inline]
    pub fn try_for_each_batch<R: Flow>(&mut self, mut visit: impl FnMut(Batch<'_>) -> R) -> R {
        let (way, kernel) = (self.feed.rest.way, self.feed.kernel);
        let (rest, layout) = (RowsLeft::new(self.unseen(), way), Layout::columns(self.width));
        let mut feed = BoundedFiller::new(rest, layout, kernel).expect("its rows fit bytes");
        let origin = feed.rest.rank_after(0);

        let mut buffer = vec![0; ROOM * self.width + CACHE_LINE];
        let misaligned = buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let columns = &mut buffer[misaligned..][..ROOM * self.width];

        let flow = kernel.run(
            #[inline(always)]
            || loop {
                let before = feed.rest.made;
                let len = feed.write(columns, 0..ROOM);
                if len == 0 {
                    return R::CONTINUE;
                }
                let (columns, _) = columns.as_chunks();
                proceed!(visit(Batch { columns, len, origin: &origin, before, way }));
            },
        );
        self.restart(feed.rest.unseen(0));
        flow
    }
}
