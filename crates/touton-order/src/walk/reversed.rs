//! Any filler, backwards: seek back a chunk, write it forwards, and turn it round while it is still
//! in the cache.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Rank;
use crate::kernel::{Filler, Layout};

/// Enough to hide the cost of a seek, while a chunk and its copy are still inside L1.
const CHUNK_BYTES: usize = 12 << 10;
/// Seeking costs more in long rows, so those come in larger chunks.
const FEWEST_ROWS: usize = 64;
/// The bytes that one instruction copies on any processor.
const PIECE: usize = 16;

pub(super) struct Reversed {
    forwards: Box<dyn Filler>,
    layout: Layout,
    /// One more than the rank of the next row to write.
    end: Rank,
    /// A chunk of rows in their forward order, and then padding.
    chunk: Vec<u8>,
}

impl Reversed {
    pub fn new(forwards: Box<dyn Filler>, layout: Layout) -> Self {
        let chunk_rows = rows_in_chunk(layout);
        let chunk = vec![0; chunk_rows * layout.row_bytes() + 8 * PIECE];
        Self { forwards, layout, end: Rank::ZERO, chunk }
    }
}

impl Filler for Reversed {
    fn seek(&mut self, rank: &Rank) {
        self.end = rank + 1_u8;
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let chunk_rows = self.rows_in_block();
        while !places.is_empty() {
            let chunk = places.start..places.end.min(places.start + chunk_rows);
            places.start = chunk.end;
            self.end = self.end.checked_sub(chunk.len()).expect("no row before the first is asked");
            self.forwards.seek(&self.end);
            let width = self.layout.width;
            if width < 2 {
                // Columns turn round in place, in vector instructions.
                self.forwards.write(out, chunk.clone());
                self.layout.parts(out, chunk).for_each(<[u8]>::reverse);
                continue;
            }
            self.forwards.write(&mut self.chunk, 0..chunk.len());
            let out = &mut out[chunk.start * width..chunk.end * width];
            match width.div_ceil(PIECE) {
                1 => copy_reversed::<PIECE>(&self.chunk, out, width),
                2 => copy_reversed::<{ 2 * PIECE }>(&self.chunk, out, width),
                _ => copy_exactly(&self.chunk, out, width),
            }
        }
    }

    fn rows_in_block(&self) -> usize {
        rows_in_chunk(self.layout)
    }
}

fn rows_in_chunk(layout: Layout) -> usize {
    (CHUNK_BYTES / layout.row_bytes().max(1)).max(FEWEST_ROWS)
}

/// Fills `out` with the first rows of a padded chunk, from the last to the first.
///
/// A copy of unknown length would be a call. So each row is copied with whatever follows it, to make
/// up `SIZE` bytes, and the next row overwrites the excess. Only the last few must be exact.
#[inline(always)]
fn copy_reversed<const SIZE: usize>(chunk: &[u8], mut out: &mut [u8], width: usize) {
    // Four rows at a time share one check of the bounds, once the compiler sees that they fit.
    let width = width.min(SIZE);
    while out.len() >= 4 * SIZE {
        let from = &chunk[out.len() - 4 * width..][..4 * SIZE];
        let to = &mut out[..4 * SIZE];
        for row in 0..4 {
            to[row * width..][..SIZE].copy_from_slice(&from[(3 - row) * width..][..SIZE]);
        }
        out = &mut out[4 * width..];
    }
    copy_exactly(chunk, out, width);
}

fn copy_exactly(chunk: &[u8], out: &mut [u8], width: usize) {
    let rows = chunk[..out.len()].rchunks_exact(width);
    out.chunks_exact_mut(width).zip(rows).for_each(|(slot, row)| slot.copy_from_slice(row));
}
