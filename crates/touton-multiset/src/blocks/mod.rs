//! Byte rows in bulk, by the engine's vector kernel.
//!
//! The kernel needs runs of rows whose bytes come from the same places of one source row. Here each
//! listing finds such a *block* wherever it stands. In lex order, a row that ends `… 2 5 5` is followed
//! by `… 5 2 5` and `… 5 5 2`, and the same pattern serves `… 0 1 1` or any other ending of one item
//! and then two equal larger ones. So a listing has a few dozen patterns, and picks one for each block.

mod choices;
mod cool_lex;
mod lex;
mod trie;

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_order::Rank;
use touton_order::kernel::{ByteSource, Extent, FillRequest, Pattern, Recording, Start, WIDEST};
use touton_order::listing::{AutoTraits, Cursor, Filler, Listing, RowByRow};

/// The most bytes in one pattern. Longer blocks spend less on finding the next, but all the patterns
/// should stay in L2.
const PATTERN_BYTES: usize = 24 << 10;

/// A state, or the source of a block, padded for the kernel. A *state* is a row, followed by the
/// values that it leaves out, in rising order.
type PaddedRow = [u8; WIDEST];

/// Some consecutive rows of the pattern that has this number.
type Block = (usize, Range<usize>);

/// Takes a pattern as rows, end to end, of places in a source. It gives the pattern's number.
type Recorder<'a> = &'a mut dyn FnMut(&[u8]) -> usize;

/// How a listing cuts its rows into blocks.
pub(crate) trait CutIntoBlocks: Listing {
    /// What it needs to pick a pattern.
    type Tables: AutoTraits;

    /// Records patterns of at most so many rows, which is at least 1.
    fn record(&self, most_rows: usize, recorder: Recorder<'_>) -> Self::Tables;

    /// Finds a block that starts with this state, and writes its source. It leaves the state on the
    /// row after the block, or anywhere if there is none.
    fn cut(&self, tables: &Self::Tables, state: &mut PaddedRow, source: &mut PaddedRow) -> Block;
}

pub(crate) fn filler<L: CutIntoBlocks>(listing: &L, request: &FillRequest<'_>) -> Box<dyn Filler> {
    let (cursor, width, items) =
        (listing.cursor(), listing.width(), listing.describe().rules.copies());
    if items > WIDEST || !(1..=items).contains(&width) {
        return Box::new(RowByRow::new(cursor, request.layout));
    }
    let recorded = request.tables(|extent| {
        let most_rows = match extent {
            // There are dozens of patterns, and together they should cost less than the walk.
            Extent::Short(rows) => (rows / 256).max(1),
            Extent::Any => PATTERN_BYTES / width.max(16),
        };
        let mut patterns = Vec::new();
        let tables = listing.record(most_rows, &mut |places| {
            let cells = Vec::from_iter(places.iter().map(|&it| ByteSource::copy_of(it.into())));
            let recording = Recording { even: &cells, odd: None, entries: items, values: 0 };
            patterns.push(Pattern::new(recording, request.layout, request.kernel));
            patterns.len() - 1
        });
        (tables, patterns)
    });
    let (listing, row, [state, source]) = (listing.clone(), vec![0; width], [[0; WIDEST]; 2]);
    Box::new(BlockWalk { listing, recorded, cursor, row, block: (0, 0..0), source, state })
}

struct BlockWalk<L: CutIntoBlocks> {
    listing: L,
    recorded: Arc<(L::Tables, Vec<Pattern>)>,
    /// These serve only to seek.
    cursor: Box<dyn Cursor>,
    row: Vec<usize>,
    /// The rows of this block that are not yet written, its source, and the state after it.
    block: Block,
    source: PaddedRow,
    state: PaddedRow,
}

impl<L: CutIntoBlocks> Filler for BlockWalk<L> {
    fn seek(&mut self, rank: &Rank) {
        self.cursor.unrank(rank, &mut self.row).expect("it is in range");
        let left_out = (0..self.listing.value_count()).filter(|value| !self.row.contains(value));
        let entries = self.row.iter().copied().chain(left_out);
        self.state.iter_mut().zip(entries).for_each(|(byte, entry)| *byte = entry as u8);
        self.block = (0, 0..0);
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let ((tables, patterns), (pattern, rows)) = (&*self.recorded, &mut self.block);
        while !places.is_empty() {
            if rows.start == rows.end {
                (*pattern, *rows) = self.listing.cut(tables, &mut self.state, &mut self.source);
            }
            let here = places.start..places.start + places.len().min(rows.len());
            let start = Start { odd: false, skipped: rows.start };
            (rows.start, places.start) = (rows.start + here.len(), here.end);
            patterns[*pattern].write(&self.source, start, out, here);
        }
    }
}

/// The first `width` entries of some states in turn, end to end.
fn walked(mut state: Vec<u8>, rows: usize, width: usize, step: impl Fn(&mut [u8])) -> Vec<u8> {
    let mut places = Vec::with_capacity(rows * width);
    for _ in 0..rows {
        places.extend_from_slice(&state[..width]);
        step(&mut state);
    }
    places
}
