//! Rows of any size, one at a time, from a listing's stepper.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::rest::{RowsLeft, Way};
use crate::listing::source::{Parts, Stepper};
use crate::listing::{Entry, Listing, check_entry_type};
use crate::{OrderError, Span};

/// A stepper only goes forwards. To go backwards, this many entries are stored from each seek.
const STORED_ENTRIES: usize = 1 << 19;
/// Up to this many rows, stepping over them is cheaper than a seek.
const WORTH_SEEKING: usize = 64;

/// The rows of a span as slices of entries, for listings with too many values for byte rows.
///
/// ```
/// use touton_order::{Lex, Order};
///
/// let mut rows = Lex::new(300)?.span().entries().rev();
/// assert_eq!(rows.next_row().map(|row| row[0]), Some(299));
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone)]
pub struct Entries<L> {
    pub(super) rest: RowsLeft<L>,
    stepper: Box<dyn Stepper>,
    /// For a walk backwards: the rows that come next, the nearest last.
    stored: RowBuffer,
    row: Vec<usize>,
}

/// Whole rows, end to end.
#[derive(Clone, Default)]
struct RowBuffer {
    indices: Vec<u16>,
    colours: Vec<u16>,
    /// The rows that are not yet given.
    rows: usize,
}

impl<L: Listing> Entries<L> {
    pub(crate) fn new(span: Span<L>, way: Way) -> Self {
        let stepper = span.order.stepper();
        Self {
            rest: RowsLeft::new(span, way),
            stepper,
            stored: RowBuffer::default(),
            row: Vec::new(),
        }
    }

    /// The remaining rows, from the last to the first.
    #[must_use]
    pub fn rev(&self) -> Self {
        Self::new(self.rest.unseen(0), self.rest.way.opposite())
    }

    /// The next row, or `None` at the end.
    pub fn next_row(&mut self) -> Option<&[usize]> {
        let mut row = core::mem::take(&mut self.row);
        row.clear();
        row.extend(self.next_parts()?.1.entries());
        self.row = row;
        Some(&self.row)
    }

    /// As [`Rows::fill`](super::Rows::fill), for entries of any type.
    ///
    /// # Errors
    /// If the buffer is shorter than a row, or its type cannot hold every entry.
    pub fn fill<E: Entry>(&mut self, buffer: &mut [E]) -> Result<usize, OrderError> {
        let width = self.rest.span.order.width();
        check_entry_type::<E>(self.rest.span.order.value_count())?;
        if buffer.len() < width {
            return Err(OrderError::BufferTooShort { len: buffer.len(), row: width });
        }
        let room = buffer.len().checked_div(width).unwrap_or(1);
        for place in 0..room {
            let Some((_, parts)) = self.next_parts() else { return Ok(place) };
            for (slot, entry) in buffer[place * width..].iter_mut().zip(parts.entries()) {
                *slot = E::from_entry(entry);
            }
        }
        Ok(room)
    }

    /// The listing, and its next row.
    pub(super) fn next_parts(&mut self) -> Option<(&L, Parts<'_>)> {
        if self.rest.left == 0 {
            return None;
        }
        match self.rest.way {
            Way::Forwards if self.rest.made == 0 => self.stepper.seek(&self.rest.span.start),
            Way::Forwards => self.stepper.advance(),
            Way::Backwards if self.stored.rows == 0 => self.store_rows(),
            Way::Backwards => {}
        }
        self.rest.claim(1);
        let listing = &self.rest.span.order;
        let parts = match self.rest.way {
            Way::Forwards => self.stepper.parts(),
            Way::Backwards => self.stored.pop(listing.width()),
        };
        Some((listing, parts))
    }

    fn store_rows(&mut self) {
        // The chunks grow with the walk, so that taking only the last few rows stays cheap.
        let most = (STORED_ENTRIES / self.rest.span.order.width().max(1)).max(1);
        let rows = self.rest.left.min(self.rest.made + 1).min(most as u128);
        self.stepper.seek(&self.rest.rank_after(self.rest.made + rows - 1));
        let RowBuffer { indices, colours, .. } = &mut self.stored;
        indices.clear();
        colours.clear();
        for row in 0..rows {
            if row > 0 {
                self.stepper.advance();
            }
            indices.extend_from_slice(self.stepper.parts().indices);
            colours.extend_from_slice(self.stepper.parts().colours);
        }
        self.stored.rows = rows as usize;
    }

    /// Passes over the next rows.
    pub(super) fn skip(&mut self, rows: usize) {
        if rows < WORTH_SEEKING {
            for _ in 0..rows {
                self.next_parts();
            }
            return;
        }
        let way = self.rest.way;
        self.rest = RowsLeft::new(way.skip(&self.rest.unseen(0), rows as u128), way);
        self.stored.rows = 0;
    }
}

impl RowBuffer {
    fn pop(&mut self, width: usize) -> Parts<'_> {
        self.rows -= 1;
        let row = self.rows * width..(self.rows + 1) * width;
        Parts {
            indices: &self.indices[row.clone()],
            colours: self.colours.get(row).unwrap_or_default(),
        }
    }
}

impl<L: fmt::Debug> fmt::Debug for Entries<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entries").field("span", &self.rest.span).finish_non_exhaustive()
    }
}
