//! What each look of a listing must be able to do.

use std::fmt;

use touton_notation::Spelling;
use touton_order::Move;

use crate::svg::{Page, Point, text_width};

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

#[derive(Clone, Copy)]
pub struct DrawnEntry {
    pub index: usize,
    pub colour: usize,
}

impl Geometry {
    pub fn entry(&self, entry: usize) -> DrawnEntry {
        DrawnEntry { index: entry % self.n, colour: entry / self.n }
    }

    pub fn entries(&self, row: &[usize]) -> impl Iterator<Item = DrawnEntry> {
        row.iter().map(|&entry| self.entry(entry))
    }

    /// The width of the longest entry's text.
    pub fn widest_text(&self) -> f64 {
        text_width(&self.spelling.typeset(self.n.saturating_sub(1), self.spelling.k() - 1))
    }
}
