//! A listing from left to right, wrapped into bands.

use std::fmt::{self, Write};
use std::ops::Deref;

use touton_order::Move;

use crate::painter::{DrawnRow, Geometry, Painter};
use crate::svg::{Legend, MARGIN, Page, Paint, Point};

pub struct Bands<'a> {
    pub title: &'a str,
    pub shape: &'a Geometry,
    pub painter: &'a dyn Painter,
    /// The most rows in a band.
    pub wrap: usize,
    pub row_count: usize,
    /// The number to write over the first row.
    pub first_number: u64,
}

impl Bands<'_> {
    /// Each row comes with the move that led to it.
    pub fn draw<Row: Deref<Target = [usize]>>(
        &self,
        rows: impl Iterator<Item = (Row, Option<Move>)>,
        out: &mut dyn Write,
    ) -> fmt::Result {
        let cell = self.painter.cell();
        let wrap = self.wrap.min(self.row_count).max(1);
        let width = 2.0 * MARGIN + cell.0 * wrap as f64;
        let caption = |index| {
            let label = self.shape.spelling.visible_label(index)?;
            Some((Some(Paint::of(index)), format!("{}: {label}", index + 1)))
        };
        let legend = Legend::new((0..self.shape.n).filter_map(caption), width);
        let top = legend.extent(self.title).1;
        let height = top + cell.1 * self.row_count.div_ceil(wrap) as f64 + MARGIN / 2.0;

        let mut page = Page::begin(out, Point(width, height), self.title, &legend)?;
        let mut rows = rows.enumerate().peekable();
        while let Some((place, (row, _))) = rows.next() {
            let next = rows.peek().map(|(_, next)| next);
            let column = DrawnRow {
                row: &row,
                number: self.first_number + place as u64,
                starts_band: place % wrap == 0,
                next: next.map(|(row, _)| &**row),
                step: next.and_then(|(_, step)| *step),
            };
            let left = MARGIN + cell.0 * (place % wrap) as f64;
            let corner = Point(left, top + cell.1 * (place / wrap) as f64);
            self.painter.draw(&mut page, corner, &column)?;
        }
        page.end()
    }
}
