//! Any filler, backwards: seek back a chunk, write it forwards, and turn it round while it is still
//! in the cache.

use alloc::boxed::Box;
use core::ops::Range;

use crate::Rank;
use crate::kernel::Layout;
use crate::listing::source::Filler;

/// Enough to hide the cost of a seek, and still inside L1.
const CHUNK_BYTES: usize = 24 << 10;
/// Seeking costs more in long rows, so those come in larger chunks.
const FEWEST_ROWS: usize = 64;

#[derive(Clone)]
pub(super) struct Reversed {
    forwards: Box<dyn Filler>,
    layout: Layout,
    /// One more than the rank of the next row to write.
    end: Rank,
}

impl Reversed {
    pub fn new(forwards: Box<dyn Filler>, layout: Layout) -> Self {
        Self { forwards, layout, end: Rank::ZERO }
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
            self.forwards.write(out, chunk.clone());
            for part in self.layout.parts(out, chunk) {
                reverse_rows(part, self.layout.width);
            }
        }
    }

    fn rows_in_block(&self) -> usize {
        (CHUNK_BYTES / self.layout.row_bytes().max(1)).max(FEWEST_ROWS)
    }

    fn boxed_clone(&self) -> Box<dyn Filler> {
        Box::new(self.clone())
    }
}

fn reverse_rows(rows: &mut [u8], width: usize) {
    // A row is moved as two pieces of a fixed size, which may overlap. That takes a few whole-word
    // moves, where a copy of unknown length would be a call.
    match width {
        0 | 1 => rows.reverse(),
        2..4 => reverse_in_pieces::<2>(rows, width),
        4..8 => reverse_in_pieces::<4>(rows, width),
        8..16 => reverse_in_pieces::<8>(rows, width),
        16..=32 => reverse_in_pieces::<16>(rows, width),
        _ => mirrored_pairs(rows, width).for_each(|(one, other)| one.swap_with_slice(other)),
    }
}

/// A row must be from one to two pieces long.
#[inline(always)]
fn reverse_in_pieces<const PIECE: usize>(rows: &mut [u8], width: usize) {
    let pieces = |row: &[u8]| Some((*row.first_chunk::<PIECE>()?, *row.last_chunk::<PIECE>()?));
    let write = |row: &mut [u8], (head, tail): ([u8; PIECE], [u8; PIECE])| {
        row[..PIECE].copy_from_slice(&head);
        row[width - PIECE..].copy_from_slice(&tail);
    };
    for (one, other) in mirrored_pairs(rows, width) {
        if let (Some(of_one), Some(of_other)) = (pieces(one), pieces(other)) {
            write(one, of_other);
            write(other, of_one);
        }
    }
}

/// The first row with the last, the second with the last but one, and so on to the middle.
#[inline(always)]
fn mirrored_pairs(rows: &mut [u8], width: usize) -> impl Iterator<Item = (&mut [u8], &mut [u8])> {
    let (front, back) = rows.split_at_mut(rows.len() / width / 2 * width);
    front.chunks_exact_mut(width).zip(back.rchunks_exact_mut(width))
}
