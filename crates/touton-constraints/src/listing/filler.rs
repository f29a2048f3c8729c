//! Byte rows in bulk.
//!
//! Rows are written a *block* at a time: all the rows that share a prefix which few rows have. The
//! suffixes of a block depend only on the prefix's state, so they are found once and cached. Among
//! the derangements of five, the prefixes 2 3 and 3 2 are both followed by 0 4 1, 1 4 0, 4 0 1 and
//! 4 1 0. Suffixes are stored as whole rows with zeros for the prefix, so a row is one bitwise OR
//! for every 16 entries.
//!
//! In a relative family, prefixes with one state leave different values. So a suffix is stored by
//! the ranks of its values, from 1, and a shuffle puts in those that the prefix has left.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_order::Rank;
use touton_order::kernel::{Chunk, FillRequest, Kernel, Layout};
use touton_order::listing::{Filler, Way};

use super::path::Path;
use crate::steps::{Counted, Shape, hash_of};

/// The entries that are combined at once.
const CHUNK: usize = size_of::<Chunk>();
/// The most chunks in a block, unless one row has more. A relative family has few states, so longer
/// blocks still repeat.
const BLOCK_CHUNKS: usize = 256;
const RELATIVE_BLOCK_CHUNKS: usize = 2048;
/// The most chunks in the cache. When it is full it is emptied, since states that were met long ago
/// seldom return soon in lex order.
const CACHED_CHUNKS: usize = 1 << 20;
/// The most states in the cache, which is direct-mapped by their hashes.
const CACHED_STATES: usize = 1 << 14;

/// A state and its layer, with the place of its suffixes in the cache.
type Cached<Node> = (Node, usize, Range<usize>);

pub(super) struct BlockFiller<F: Counted> {
    /// Its first `prefix_len` steps are those of the present block.
    path: Path<F>,
    prefix_len: usize,
    layout: Layout,
    kernel: Kernel,
    chunks_per_row: usize,
    /// The present prefix, with zeros for the suffix.
    prefix: Vec<Chunk>,
    cache: Vec<Chunk>,
    cached: Vec<Option<Cached<F::Node>>>,
    most_chunks: usize,
    /// The rows of the present block, end to end, and then room for a chunk.
    block: Vec<u8>,
    /// The rows of the block that are still to be written.
    unwritten: Range<usize>,
}

impl<F: Counted> BlockFiller<F> {
    pub fn new(path: Path<F>, &FillRequest { layout, kernel, .. }: &FillRequest<'_>) -> Self {
        let chunks_per_row = path.steps.len().div_ceil(CHUNK).max(1);
        let usual = if path.shape.is_relative { RELATIVE_BLOCK_CHUNKS } else { BLOCK_CHUNKS };
        let block_chunks = usual.max(chunks_per_row);
        let rows = path.count.clone().min(CACHED_CHUNKS.into()).to_f64() as usize;
        Self {
            path,
            prefix_len: 0,
            layout,
            kernel,
            chunks_per_row,
            prefix: vec![[0; CHUNK]; chunks_per_row],
            cache: Vec::with_capacity((rows * chunks_per_row).min(CACHED_CHUNKS) + block_chunks),
            cached: vec![None; (rows / 8).min(CACHED_STATES).next_power_of_two()],
            most_chunks: block_chunks,
            block: vec![0; (block_chunks + 1) * CHUNK],
            unwritten: 0..0,
        }
    }

    /// Whether the rows with the present prefix are too many for a block.
    fn is_too_short(&self) -> bool {
        let (len, Shape { values, is_relative, .. }) = (self.prefix_len, self.path.shape);
        let most_rows = Rank::from(self.most_chunks / self.chunks_per_row);
        // The ranks of a suffix's values must fit a byte when they count from 1.
        (len == 0 && is_relative && values == 256)
            || self.path.graph.paths_from(&self.path.states[len], len) > most_rows
    }

    /// Where the suffixes of the present prefix are in the cache, once they have been put there.
    fn suffixes(&mut self) -> Range<usize> {
        let (from, width) = (self.prefix_len, self.path.steps.len());
        let state = self.path.states[from].clone();
        let line = hash_of(&(from, &state)) as usize & (self.cached.len() - 1);
        if let Some((.., chunks)) =
            self.cached[line].as_ref().filter(|it| it.0 == state && it.1 == from)
        {
            return chunks.clone();
        }
        if self.cache.len() + self.most_chunks > self.cache.capacity() {
            self.cache.clear();
            self.cached.fill(None);
        }
        let (start, mut branch) = (self.cache.len(), Some(from));
        while let Some(len) = branch {
            self.path.complete(len, Way::Forwards);
            let row_start = self.cache.len();
            self.cache.resize(row_start + self.chunks_per_row, [0; CHUNK]);
            let suffix = &mut self.cache[row_start..].as_flattened_mut()[from..width];
            suffix.copy_from_slice(&self.path.steps[from..]);
            if self.path.shape.is_relative {
                decode_lehmer(suffix);
            }
            branch = self.path.branch(from, width, Way::Forwards);
        }
        self.cached[line] = Some((state, from, start..self.cache.len()));
        start..self.cache.len()
    }

    /// Makes the block of the present prefix.
    fn make_block(&mut self) {
        let (suffixes, width, len) = (self.suffixes(), self.path.steps.len(), self.prefix_len);
        self.unwritten = 0..suffixes.len() / self.chunks_per_row;
        let (prefix, room, mut names) = (self.prefix.as_flattened_mut(), &mut [0; 256], [0; 257]);
        let (used, unused) = self.path.values(len, room).split_at(len);
        prefix[..len].copy_from_slice(used);
        prefix[len..].fill(0);
        names[1..=unused.len()].copy_from_slice(unused);
        let names = self.path.shape.is_relative.then(|| &names[..CHUNK.max(unused.len() + 1)]);
        // A row's last chunk runs into the next row, so it is written before that row's first.
        for (at, prefix) in self.prefix.iter().enumerate().rev() {
            let rows = self.cache[suffixes.clone()].chunks_exact(self.chunks_per_row).enumerate();
            let rows = rows.map(|(row, chunks)| (&chunks[at], row * width + at * CHUNK));
            self.kernel.splice(prefix, names, rows, &mut self.block);
        }
    }
}

/// Turns a Lehmer code into its values, from 1: each joins those after it, and raises any that is
/// not below it.
fn decode_lehmer(code: &mut [u8]) {
    for position in (0..code.len()).rev() {
        let (newcomer, later) = code[position..].split_first_mut().expect("it is in range");
        *newcomer += 1;
        later.iter_mut().for_each(|value| *value += u8::from(*value >= *newcomer));
    }
}

impl<F: Counted> Filler for BlockFiller<F> {
    fn seek(&mut self, rank: &Rank) {
        let mut offset = rank.clone();
        self.prefix_len = 0;
        while self.prefix_len < self.path.steps.len() && self.is_too_short() {
            self.path.follow_rank(self.prefix_len, &mut offset);
            self.prefix_len += 1;
        }
        self.make_block();
        self.unwritten.start = offset.to_u64().expect("a block is short") as usize;
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let width = self.path.steps.len();
        while !places.is_empty() {
            if self.unwritten.is_empty() {
                let branch = self.path.branch(0, self.prefix_len, Way::Forwards);
                self.prefix_len = branch.expect("no row past the last is asked for");
                while self.is_too_short() {
                    self.path.follow_first(self.prefix_len, None, Way::Forwards);
                    self.prefix_len += 1;
                }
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
}
