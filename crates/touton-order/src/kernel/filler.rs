//! How a listing writes rows in bulk.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Layout;
use crate::Rank;
use crate::cursor::{AutoTraits, Cursor};

/// Writes consecutive byte rows. The engine counts them: it seeks before the first write, and never
/// asks for a row past the last.
pub trait Filler: AutoTraits {
    /// Makes the row that has this rank the next to be written.
    fn seek(&mut self, rank: &Rank);

    /// Writes the next rows to these places of `out`, in the layout that it was asked for.
    fn write(&mut self, out: &mut [u8], places: Range<usize>);

    /// It is fastest when it writes a multiple of this many rows.
    fn rows_in_block(&self) -> usize {
        1
    }

    /// The rows of the present block that are already written.
    fn offset_in_block(&self) -> usize {
        0
    }
}

/// The filler of any listing: advance, and copy.
#[derive(Debug)]
pub struct RowByRow {
    cursor: Box<dyn Cursor>,
    layout: Layout,
    row: Vec<usize>,
    is_written: bool,
}

impl RowByRow {
    /// A filler of the rows of this cursor, whose entries must fit bytes.
    pub fn new(cursor: Box<dyn Cursor>, layout: Layout) -> Self {
        Self { cursor, layout, row: vec![0; layout.row_bytes()], is_written: false }
    }
}

impl Filler for RowByRow {
    fn seek(&mut self, rank: &Rank) {
        self.cursor.unrank(rank, &mut self.row).expect("the rank is in range");
        self.is_written = false;
    }

    fn write(&mut self, out: &mut [u8], places: Range<usize>) {
        for place in places {
            if core::mem::replace(&mut self.is_written, true) {
                self.cursor.advance(&mut self.row);
            }
            let entries = self.row.chunks(self.layout.width.max(1));
            for (bytes, entries) in self.layout.parts(out, place..place + 1).zip(entries) {
                bytes.iter_mut().zip(entries).for_each(|(byte, &entry)| *byte = entry as u8);
            }
        }
    }
}
