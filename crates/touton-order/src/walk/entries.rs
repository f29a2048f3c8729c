//! Rows of any size, one at a time, from a listing's cursor.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::rest::RowsLeft;
use crate::cursor::{Cursor, Way};
use crate::row::{Entry, narrow, rows_that_fit};
use crate::{OrderError, Span};

/// A cursor only advances. To go backwards, this many entries are stored from each seek.
const STORED_ENTRIES: usize = 1 << 19;
/// Up to this many rows, stepping over them is cheaper than a seek.
const WORTH_SEEKING: usize = 64;

/// The rows of a span as slices of entries, for listings with too many values for byte rows.
///
/// ```
/// use touton_order::{Lex, Listing};
///
/// let mut rows = Lex::new(300)?.span().entries().rev();
/// assert_eq!(rows.next_row().map(|row| row[0]), Some(299));
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Debug)]
pub struct Entries<L> {
    pub(super) rest: RowsLeft,
    cursor: Box<dyn Cursor>,
    row: Vec<usize>,
    /// For a walk backwards: whole rows end to end, and how many of them are not yet given.
    stored: Vec<usize>,
    stored_rows: usize,
    listing: PhantomData<fn() -> L>,
}

impl<L: Clone> Span<L> {
    /// The rows as slices of entries. It is slower than [`rows`](Self::rows), but takes any number of
    /// values.
    pub fn entries(&self) -> Entries<L> {
        Entries::new(self.erased(), Way::Forwards)
    }
}

impl<L> Entries<L> {
    fn new(span: Span<()>, way: Way) -> Self {
        let (cursor, row) = (span.source.listing.cursor(), vec![0; span.source.width]);
        let rest = RowsLeft::new(span, way);
        Self { rest, cursor, row, stored: Vec::new(), stored_rows: 0, listing: PhantomData }
    }

    /// The remaining rows, from the last to the first.
    #[must_use]
    pub fn rev(&self) -> Self {
        Self::new(self.rest.unseen(0), self.rest.way.opposite())
    }

    /// The next row, or `None` at the end.
    pub fn next_row(&mut self) -> Option<&[usize]> {
        if self.rest.left == 0 {
            return None;
        }
        if self.rest.way == Way::Forwards {
            if self.rest.made == 0 {
                self.seek(0)
            } else {
                self.cursor.advance(&mut self.row)
            }
            self.rest.claim(1);
            return Some(&self.row);
        } else if self.stored_rows == 0 {
            self.store_rows();
        }
        self.stored_rows -= self.rest.claim(1);
        Some(&self.stored[self.stored_rows * self.row.len()..][..self.row.len()])
    }

    /// As [`Rows::fill`](super::Rows::fill), for entries of any type.
    ///
    /// # Errors
    /// If the buffer is shorter than a row, or its type cannot hold every entry.
    pub fn fill<E: Entry>(&mut self, buffer: &mut [E]) -> Result<usize, OrderError> {
        let width = self.row.len();
        let room = rows_that_fit(buffer, width, self.rest.span.source.value_count)?;
        for place in 0..room {
            let Some(row) = self.next_row() else { return Ok(place) };
            narrow(row, &mut buffer[place * width..]);
        }
        Ok(room)
    }

    /// Goes to the row that the walk meets after this many.
    fn seek(&mut self, rows: u128) {
        self.cursor.unrank(&self.rest.rank_after(rows), &mut self.row).expect("it is in the span");
    }

    fn store_rows(&mut self) {
        // The chunks grow with the walk, so that taking only the last few rows stays cheap.
        let most = (STORED_ENTRIES / self.row.len().max(1)).max(1);
        let rows = self.rest.left.min(self.rest.made + 1).min(most as u128);
        self.seek(self.rest.made + rows - 1);
        self.stored.clone_from(&self.row);
        for _ in 1..rows {
            self.cursor.advance(&mut self.row);
            self.stored.extend_from_slice(&self.row);
        }
        self.stored_rows = rows as usize;
    }

    /// Passes over the next rows.
    pub(super) fn skip(&mut self, rows: usize) {
        if rows < WORTH_SEEKING {
            return (0..rows).for_each(|_| _ = self.next_row());
        }
        let way = self.rest.way;
        self.rest = RowsLeft::new(way.skip(&self.rest.unseen(0), rows as u128), way);
        self.stored_rows = 0;
    }
}

impl<L> Clone for Entries<L> {
    fn clone(&self) -> Self {
        Self::new(self.rest.unseen(0), self.rest.way)
    }
}
