//! Byte rows in bulk.
//!
//! Rows are written a *block* at a time: all the rows that share a prefix of a fixed length. The
//! suffixes of a block depend only on the prefix's state, so they are found once and cached. Among
//! the derangements of five, the prefixes 2 3 and 3 2 are both followed by 0 4 1, 1 4 0, 4 0 1 and
//! 4 1 0. Suffixes are stored as whole rows with zeros for the prefix, so a row is one bitwise OR
//! for every 16 entries.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_order::Rank;
use touton_order::author::{Filler, Way};
use touton_order::kernel::Layout;

use crate::path::Path;
use crate::{Constrained, Listing};

/// The entries that are combined at once.
const CHUNK: usize = 16;
/// The most chunks in a block, unless one row has more.
const CHUNKS_PER_BLOCK: usize = 256;
/// The most chunks in the cache. When it is full it is emptied, since states that were met long ago
/// seldom return soon in lex order.
const CACHED_CHUNKS: usize = 1 << 17;
/// The most states in the cache, which is direct-mapped by the state's number.
const CACHED_STATES: usize = 1 << 14;

type Chunk = [u8; CHUNK];

#[derive(Clone)]
pub(crate) struct BlockFiller {
    /// Its prefix is that of the present block.
    path: Path,
    layout: Layout,
    prefix_len: usize,
    chunks_per_row: usize,
    /// The present prefix, with zeros for the suffix.
    prefix: Vec<Chunk>,
    cache: Vec<Chunk>,
    cached: Vec<Option<Cached>>,
    /// The rows of the present block, end to end, and then room for a chunk.
    block: Vec<u8>,
    /// The rows of the block that are still to be written.
    unwritten: Range<usize>,
}

/// Where the suffixes of a state are in the cache.
#[derive(Clone, Copy)]
struct Cached {
    state: u32,
    start: u32,
    end: u32,
}

impl BlockFiller {
    pub fn new(listing: &Constrained, layout: Layout) -> Self {
        let (width, completions) = (listing.width(), listing.completions());
        let chunks_per_row = width.div_ceil(CHUNK).max(1);
        let most_rows = (CHUNKS_PER_BLOCK / chunks_per_row).max(1);
        let is_short = |&layer: &usize| completions.count_bound(layer) <= most_rows as u64;
        let prefix_len = (0..width).find(is_short).unwrap_or(width);
        let states = completions.graph.states(prefix_len).clamp(1, CACHED_STATES);
        let block_chunks = most_rows * chunks_per_row;
        Self {
            path: Path::new(listing),
            layout,
            prefix_len,
            chunks_per_row,
            prefix: vec![[0; CHUNK]; chunks_per_row],
            cache: Vec::with_capacity((states * block_chunks).min(CACHED_CHUNKS) + block_chunks),
            cached: vec![None; states.next_power_of_two()],
            block: vec![0; most_rows * width + CHUNK],
            unwritten: 0..0,
        }
    }

    /// Where the suffixes of the present prefix are in the cache, once they have been put there.
    fn suffixes(&mut self) -> Range<usize> {
        let state = self.path.states[self.prefix_len];
        let line = state as usize & (self.cached.len() - 1);
        if let Some(Cached { start, end, .. }) = self.cached[line].filter(|it| it.state == state) {
            return start as usize..end as usize;
        }
        if self.cache.len() > CACHED_CHUNKS {
            self.cache.clear();
            self.cached.fill(None);
        }
        let (start, from, width) = (self.cache.len(), self.prefix_len, self.path.row.len());
        self.path.complete(from, width, Way::Forwards);
        loop {
            let row_start = self.cache.len();
            self.cache.resize(row_start + self.chunks_per_row, [0; CHUNK]);
            let row = self.cache[row_start..].as_flattened_mut();
            narrow(&self.path.row[from..], &mut row[from..]);
            if !self.path.step_within(from, width, Way::Forwards) {
                break;
            }
        }
        self.cached[line] =
            Some(Cached { state, start: start as u32, end: self.cache.len() as u32 });
        start..self.cache.len()
    }

    /// Makes the block of the present prefix.
    fn make_block(&mut self) {
        let (suffixes, width) = (self.suffixes(), self.path.row.len());
        narrow(&self.path.row[..self.prefix_len], self.prefix.as_flattened_mut());
        self.unwritten = 0..suffixes.len() / self.chunks_per_row;
        // A row's last chunk runs into the next row, which is then written over it.
        let (suffixes, block) = (&self.cache[suffixes], &mut self.block[..]);
        let mut write = |start: usize, prefix: &Chunk, suffix: &Chunk| {
            let chunk = u128::from_ne_bytes(*prefix) | u128::from_ne_bytes(*suffix);
            block[start..][..CHUNK].copy_from_slice(&chunk.to_ne_bytes());
        };
        // Most rows are one chunk, and an inner loop would cost more than writing it.
        if let [prefix] = self.prefix[..] {
            suffixes
                .iter()
                .enumerate()
                .for_each(|(row, suffix)| write(row * width, &prefix, suffix));
            return;
        }
        for (row, suffix) in suffixes.chunks_exact(self.chunks_per_row).enumerate() {
            for (at, (prefix, suffix)) in self.prefix.iter().zip(suffix).enumerate() {
                write(row * width + at * CHUNK, prefix, suffix);
            }
        }
    }
}

fn narrow(entries: &[u16], bytes: &mut [u8]) {
    bytes.iter_mut().zip(entries).for_each(|(byte, &entry)| *byte = entry as u8);
}

impl Filler for BlockFiller {
    fn seek(&mut self, rank: &Rank) {
        let offset = self.path.seek_prefix(rank, self.prefix_len);
        self.make_block();
        self.unwritten.start = offset.to_u64().expect("a block is short") as usize;
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let width = self.path.row.len();
        while !places.is_empty() {
            if self.unwritten.is_empty() {
                self.path.step_within(0, self.prefix_len, Way::Forwards);
                self.make_block();
            }
            let count = places.len().min(self.unwritten.len());
            let rows = &self.block[self.unwritten.start * width..][..count * width];
            let planes = self.layout.parts(out, places.start..places.start + count);
            for (column, plane) in planes.enumerate() {
                if self.layout.planes == 1 {
                    plane.copy_from_slice(rows);
                } else {
                    let entries = rows.chunks_exact(width).map(|row| row[column]);
                    plane.iter_mut().zip(entries).for_each(|(byte, entry)| *byte = entry);
                }
            }
            places.start += count;
            self.unwritten.start += count;
        }
    }

    fn boxed_clone(&self) -> Box<dyn Filler> {
        Box::new(self.clone())
    }
}
