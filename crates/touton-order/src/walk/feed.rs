//! A listing's filler, joined to the count of the rows that it may still write.

use alloc::boxed::Box;
use core::ops::Range;

use super::rest::RowsLeft;
use super::reversed::Reversed;
use crate::cursor::Way;
use crate::kernel::{FillRequest, Filler, Kernel, Layout};
use crate::{OrderError, Span};

pub(super) struct BoundedFiller {
    pub rest: RowsLeft,
    pub kernel: Kernel,
    pub filler: Box<dyn Filler>,
}

impl BoundedFiller {
    pub fn new(
        span: Span<()>,
        way: Way,
        layout: Layout,
        kernel: Kernel,
    ) -> Result<Self, OrderError> {
        let rest = RowsLeft::new(span, way);
        let request =
            FillRequest { layout, kernel, rows: rest.left, shared: &rest.span.source.tables };
        let forwards = rest.span.source.listing.filler(&request)?;
        let filler = match way {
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
