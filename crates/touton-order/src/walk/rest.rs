//! Which rows of its span a walk has yet to make.

use alloc::boxed::Box;
use core::ops::Range;

use super::reversed::Reversed;
use crate::cursor::Way;
use crate::kernel::{FillRequest, Filler, Kernel, Layout};
use crate::{OrderError, Rank, Span};

impl Way {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Forwards { Self::Backwards } else { Self::Forwards }
    }

    /// The span without the first rows that a walk this way would meet.
    pub(crate) fn skip(self, span: &Span<()>, rows: u128) -> Span<()> {
        match self {
            Self::Forwards => span.skip(rows),
            Self::Backwards => span.take(span.len().checked_sub(rows).unwrap_or_default()),
        }
    }
}

/// Counts in machine words, and works out exact ranks only when they are asked for.
#[derive(Clone, Debug)]
pub(crate) struct RowsLeft {
    /// What was left at the last seek.
    pub span: Span<()>,
    pub way: Way,
    /// The rows made since then.
    pub made: u128,
    /// The rows not yet made. It may saturate, as nobody walks 2¹²⁷ rows and every seek recounts.
    pub left: u128,
}

impl RowsLeft {
    pub fn new(span: Span<()>, way: Way) -> Self {
        Self { left: span.saturated_len(), span, way, made: 0 }
    }

    /// Counts up to `most` rows as made, and returns how many.
    #[inline]
    pub fn claim(&mut self, most: usize) -> usize {
        let rows = self.left.min(most as u128);
        self.left -= rows;
        self.made += rows;
        rows as usize
    }

    /// The rows not yet made, and the last `held` of those that are.
    pub fn unseen(&self, held: usize) -> Span<()> {
        self.way.skip(&self.span, self.made - held as u128)
    }

    /// The rank of the row that the walk meets after this many. There must be one.
    pub fn rank_after(&self, rows: u128) -> Rank {
        match self.way {
            Way::Forwards => &self.span.start + rows,
            Way::Backwards => self.span.end().checked_sub(rows + 1).unwrap_or_default(),
        }
    }
}

/// A listing's filler, joined to the count of the rows that it may still write.
pub(super) struct BoundedFiller {
    pub rest: RowsLeft,
    pub kernel: Kernel,
    pub filler: Box<dyn Filler>,
}

impl BoundedFiller {
    pub fn new(rest: RowsLeft, layout: Layout, kernel: Kernel) -> Result<Self, OrderError> {
        let request =
            FillRequest { layout, kernel, rows: rest.left, shared: &rest.span.source.tables };
        let forwards = rest.span.source.listing.filler(&request)?;
        let filler = match rest.way {
            Way::Forwards => forwards,
            Way::Backwards => Box::new(Reversed::new(forwards, layout)),
        };
        let mut feed = Self { rest, kernel, filler };
        feed.seek_first_row();
        Ok(feed)
    }

    /// Goes on to another span of the same listing.
    pub fn restart(&mut self, span: Span<()>) {
        self.rest = RowsLeft::new(span, self.rest.way);
        self.seek_first_row();
    }

    fn seek_first_row(&mut self) {
        // An empty span may lie after the last row, where there is nothing to seek.
        if self.rest.left > 0 {
            self.filler.seek(&self.rest.rank_after(0));
        }
    }

    /// Writes rows to as many of these places as there are rows left, and returns how many.
    pub fn write(&mut self, out: &mut [u8], places: Range<usize>) -> usize {
        let rows = self.rest.claim(places.len());
        if rows > 0 {
            self.filler.write(out, places.start..places.start + rows);
        }
        rows
    }
}
