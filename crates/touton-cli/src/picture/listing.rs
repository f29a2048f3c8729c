//! A listing from left to right, wrapped into bands.

use std::io::{self, Write};

use touton::{Move, Perm};

use super::stacks::Stacks;
use super::svg::{Legend, MARGIN, Page, Paint, Point, text_width, typeset};
use super::weave::Weave;
use crate::orders::Part;
use crate::output::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Look {
    /// A strand for each value
    Strands,
    /// Ribbons that turn over when their signs change
    Ribbons,
    /// A stack of pancakes for each row
    Stacks,
}

/// How one look draws a row.
pub(super) trait Painter {
    /// The room that a row takes, up to the next row and the next band.
    fn cell(&self) -> Point;
    /// Draws a row, and the move that leaves it, in the cell with this top left corner.
    fn draw(&self, page: &mut Page, corner: Point, column: &Column) -> io::Result<()>;
}

pub(super) struct Column<'a> {
    pub row: &'a Perm,
    pub number: u64,
    pub next: Option<(&'a Perm, Move)>,
}

pub struct Listing {
    pub title: String,
    pub look: Look,
    pub wrap: Option<usize>,
    pub n: usize,
    pub rows: usize,
    /// The number to write over the first row.
    pub first_number: u64,
    pub spelling: Spelling,
}

impl Listing {
    pub fn draw(&self, part: &dyn Part, out: &mut dyn Write) -> io::Result<()> {
        let Self { n, spelling, .. } = self;
        let widest = text_width(&typeset(spelling, (n.saturating_sub(1), spelling.k - 1)));
        let (painter, usual_wrap): (&dyn Painter, _) = match self.look {
            Look::Stacks => (&Stacks { n: *n, spelling, widest }, 12),
            look => (&Weave { n: *n, spelling, widest, ribbons: look == Look::Ribbons }, 24),
        };
        let (cell, wrap) = (painter.cell(), self.wrap.unwrap_or(usual_wrap).min(self.rows).max(1));
        let width = 2.0 * MARGIN + cell.0 * wrap as f64;
        let caption = |index| Some(format!("{}: {}", index + 1, spelling.visible_label(index)?));
        let legend =
            Legend::new((0..*n).filter_map(|at| Some((Some(Paint::of(at)), caption(at)?))), width);
        let top = legend.extent(&self.title).1;
        let height = top + cell.1 * self.rows.div_ceil(wrap) as f64 + MARGIN / 2.0;

        let mut page = Page::begin(out, Point(width, height), &self.title, &legend)?;
        let mut rows = part.perms().zip(part.moves_in()).enumerate().peekable();
        while let Some((place, (row, _))) = rows.next() {
            let next = rows.peek().and_then(|(_, (next, step))| Some((next, (*step)?)));
            let corner = Point(
                MARGIN + cell.0 * (place % wrap) as f64,
                top + cell.1 * (place / wrap) as f64,
            );
            let number = self.first_number + place as u64;
            painter.draw(&mut page, corner, &Column { row: &row, number, next })?;
        }
        page.end()
    }
}
