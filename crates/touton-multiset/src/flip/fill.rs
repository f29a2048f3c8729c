//! Byte rows in bulk.
//!
//! A listing can have thousands of different paths, too many to record as patterns for the vector
//! kernel. But nearly all flips are short. So the first eight entries, the *head*, are kept in one
//! word, where a flip is a byte swap and a shift. For a flip of 3:
//!
//! ```text
//! head                    a b c d e f g h
//! swapped and shifted     c b a 0 0 0 0 0
//! kept                    0 0 0 d e f g h
//! ```

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem::replace;
use core::ops::Range;

use touton_order::Rank;
use touton_order::kernel::{FillRequest, Layout};
use touton_order::listing::Filler;

use super::FlipOrder;
use super::walk::{Target, Walk};
use crate::lex::reverse_short;

/// The entries in a head.
const HEAD: usize = 8;

/// The longest rows that are written with padding.
const MOST_PADDED: usize = 64;

/// The most heads that are gathered before they are spread over the columns.
const GATHERED_HEADS: usize = 256;

pub(crate) fn filler(order: &FlipOrder, request: &FillRequest<'_>) -> Box<dyn Filler> {
    let row = vec![0; order.bag.width.max(MOST_PADDED)];
    Box::new(FlipFiller { walk: order.walk(), layout: request.layout, row, is_written: false })
}

struct FlipFiller {
    walk: Walk,
    layout: Layout,
    /// The row that the walk stands on, and then padding.
    row: Vec<u8>,
    is_written: bool,
}

impl FlipFiller {
    /// Goes to the first row that is not yet written, and counts it as written.
    #[inline]
    fn start_run(&mut self) {
        if replace(&mut self.is_written, true) {
            let len = self.walk.next_flip().expect("no row past the last is asked for");
            reverse_short(&mut self.row[..len]);
        }
    }

    /// Visits the head of the present row, and those of the next rows that differ from it only in their
    /// heads. It stops after `most`, which must be at least 1, and returns how many it visited.
    #[inline(always)]
    fn for_each_head(&mut self, most: usize, mut visit: impl FnMut(usize, [u8; HEAD])) -> usize {
        let bytes = self.row.first_chunk_mut().expect("a padded row is longer than a head");
        let mut head = u64::from_le_bytes(*bytes);
        visit(0, *bytes);
        let ready = self.walk.ready_flips();
        let mut made = 0;
        for &len in ready[..ready.len().min(most - 1)].iter().take_while(|&&len| len <= HEAD as u16)
        {
            let unflipped_bits = 64 - 8 * u32::from(len);
            let kept = head & !(u64::MAX >> unflipped_bits);
            head = kept | head.swap_bytes() >> unflipped_bits;
            made += 1;
            visit(made, head.to_le_bytes());
        }
        self.walk.consume(made);
        *bytes = head.to_le_bytes();
        made + 1
    }

    /// Fills `out` with rows.
    ///
    /// A copy of unknown length would be a call. So a row of at most `PADDED` entries is written with
    /// its padding, which the next row overwrites. Only the last few are written exactly.
    fn write_rows<const PADDED: usize>(&mut self, out: &mut [u8]) {
        let width = self.layout.width;
        let room = out.len().checked_sub(PADDED).filter(|_| width <= PADDED);
        let padded_rows = room.map_or(0, |room| room / width + 1);
        let mut written = 0;
        while written < padded_rows {
            self.start_run();
            let row: [u8; PADDED] = *self.row.first_chunk().expect("the row is padded");
            let out = &mut out[written * width..];
            written += self.for_each_head(padded_rows - written, |index, head| {
                let slot = &mut out[index * width..][..PADDED];
                slot[..HEAD].copy_from_slice(&head);
                slot[HEAD..].copy_from_slice(&row[HEAD..PADDED]);
            });
        }
        for slot in out[written * width..].chunks_exact_mut(width) {
            self.start_run();
            slot.copy_from_slice(&self.row[..width]);
        }
    }

    fn write_columns(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let mut heads = [0; GATHERED_HEADS];
        while !places.is_empty() {
            self.start_run();
            let gather = |index: usize, head| heads[index] = u64::from_le_bytes(head);
            let rows = self.for_each_head(places.len().min(GATHERED_HEADS), gather);
            let columns = self.layout.parts(out, places.start..places.start + rows);
            for (position, column) in columns.enumerate() {
                if position >= HEAD {
                    column.fill(self.row[position]);
                    continue;
                }
                for (entry, head) in column.iter_mut().zip(&heads) {
                    *entry = (head >> (8 * position)) as u8;
                }
            }
            places.start += rows;
        }
    }
}

impl Filler for FlipFiller {
    fn seek(&mut self, rank: &Rank) {
        self.walk.locate(Target::Rank(rank.clone()));
        self.row.iter_mut().zip(&self.walk.row).for_each(|(byte, &entry)| *byte = entry as u8);
        self.is_written = false;
    }

    fn write(&mut self, out: &mut [u8], places: Range<usize>) {
        let Layout { planes, width } = self.layout;
        let bytes = places.start * width..places.end * width;
        match self.layout.row_bytes() {
            0 => {}
            _ if planes > 1 => self.write_columns(out, places),
            1..=16 => self.write_rows::<16>(&mut out[bytes]),
            17..=32 => self.write_rows::<32>(&mut out[bytes]),
            _ => self.write_rows::<MOST_PADDED>(&mut out[bytes]),
        }
    }
}
