//! A listing from left to right, wrapped into bands, and what each look of it must be able to do.

use std::fmt::{self, Write};

use touton_notation::Spelling;
use touton_order::Move;
use touton_order::listing::Row;

use crate::svg::{Legend, MARGIN, Page, Paint, Point, text_width};

/// How one look draws a row.
pub trait Painter {
    /// The room that a row takes, up to the next row and the next band.
    fn cell(&self) -> Point;
    /// Draws a row, and the way to the next, in the cell with this top left corner.
    fn draw(&self, page: &mut Page, corner: Point, column: &DrawnRow) -> fmt::Result;
}

/// What all the rows of a picture share.
pub struct Geometry {
    /// The number of values.
    pub n: usize,
    /// The number of entries in a row.
    pub width: usize,
    pub spelling: Spelling,
    /// The width of the longest entry's text.
    pub widest: f64,
    /// The number of rows, and the number to write over the first.
    rows: usize,
    pub first_number: u64,
}

/// One row of a picture.
pub struct DrawnRow<'a> {
    pub row: &'a [usize],
    pub number: u64,
    pub starts_band: bool,
    pub next: Option<&'a [usize]>,
    /// The move to the next row, if that is known.
    pub step: Option<Move>,
}

impl Geometry {
    pub fn new(n: usize, width: usize, rows: usize, spelling: Spelling) -> Self {
        let widest = text_width(&spelling.typeset(n.saturating_sub(1), spelling.k() - 1));
        Self { n, width, spelling, widest, rows, first_number: 0 }
    }

    /// The index and the colour of each entry.
    pub fn entries(&self, row: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        row.iter().map(|entry| (entry % self.n, entry / self.n))
    }

    /// Draws at most `wrap` rows in a band. Each comes with the move that led to it.
    pub fn draw(
        &self,
        painter: &dyn Painter,
        title: &str,
        wrap: usize,
        rows: &mut dyn Iterator<Item = (Row, Option<Move>)>,
        out: &mut dyn Write,
    ) -> fmt::Result {
        let (cell, wrap) = (painter.cell(), wrap.min(self.rows).max(1));
        let width = 2.0 * MARGIN + cell.0 * wrap as f64;
        let caption = |at| Some((Some(Paint::of(at)), labelled(&self.spelling, at)?));
        let legend = Legend::new((0..self.n).filter_map(caption), width);
        let top = legend.extent(title).1;
        let height = top + cell.1 * self.rows.div_ceil(wrap) as f64 + MARGIN / 2.0;

        let mut page = Page::begin(out, Point(width, height), title, &legend)?;
        let mut rows = rows.enumerate().peekable();
        while let Some((place, (row, _))) = rows.next() {
            let (next, step) = rows.peek().map(|(_, (row, step))| (&row[..], *step)).unzip();
            let (number, starts_band) = (self.first_number + place as u64, place % wrap == 0);
            let column = DrawnRow { row: &row, number, starts_band, next, step: step.flatten() };
            let left = MARGIN + cell.0 * (place % wrap) as f64;
            painter.draw(&mut page, Point(left, top + cell.1 * (place / wrap) as f64), &column)?;
        }
        page.end()
    }
}

/// What a legend says of a value, if the values have labels.
pub fn labelled(spelling: &Spelling, index: usize) -> Option<String> {
    Some(format!("{}: {}", index + 1, spelling.visible_label(index)?))
}
