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
use alloc::vec::Vec;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};

use touton_order::kernel::{
    ByteSource, Extent, FillRequest, Kernel, Layout, Pattern, Recording, Start, WIDEST,
};
use touton_order::listing::{Filler, RowByRow};
use touton_order::{OrderError, Rank};

use crate::cursor::RowCursor;
use crate::scheme::Scheme;

/// The most bytes in one pattern. Longer blocks spend less on finding the next, but all the patterns
/// should stay in L2.
const PATTERN_BYTES: usize = 24 << 10;

/// A state, or the source of a block, padded for the kernel.
type PaddedRow = [u8; WIDEST];

/// How a listing cuts its rows into blocks.
pub(crate) trait CutIntoBlocks: Scheme {
    /// Its patterns, and what it needs to pick one.
    type Tables: Send + Sync + UnwindSafe + RefUnwindSafe + 'static;

    /// The entries in the source of a block.
    fn source_len(&self) -> usize {
        self.state_len()
    }

    fn record(&self, recorder: &mut Recorder) -> Self::Tables;

    /// Finds a block that starts with this state, and writes its source. It leaves the state on the
    /// row after the block, or anywhere if there is none.
    fn cut(
        &self,
        tables: &Self::Tables,
        state: &mut PaddedRow,
        source: &mut PaddedRow,
    ) -> PatternRows;
}

/// Some consecutive rows of a pattern.
#[derive(Clone, Debug, Default)]
pub(crate) struct PatternRows {
    pub pattern: usize,
    pub rows: Range<usize>,
}

/// Collects a listing's patterns.
pub(crate) struct Recorder {
    /// The most rows that one may have. It is at least 1.
    pub most_rows: usize,
    source_len: usize,
    layout: Layout,
    kernel: Kernel,
    patterns: Vec<Pattern>,
}

impl Recorder {
    /// Adds a pattern, and returns its number. It is given as rows, end to end, of places in a source.
    pub fn add(&mut self, places: &[u8]) -> usize {
        let cells: Vec<_> = places.iter().map(|&place| ByteSource::copy_of(place.into())).collect();
        let recording = Recording { even: &cells, odd: None, entries: self.source_len, values: 0 };
        self.patterns.push(Pattern::new(recording, self.layout, self.kernel));
        self.patterns.len() - 1
    }
}

pub(crate) fn filler<S: CutIntoBlocks>(
    scheme: &S,
    request: &FillRequest<'_>,
) -> Result<Box<dyn Filler>, OrderError> {
    check_values_fit_bytes(scheme)?;
    debug_assert_eq!(request.layout.row_bytes(), scheme.width());
    let (cursor, layout) = (RowCursor::new(scheme), request.layout);
    if scheme.source_len() > WIDEST || scheme.width() == 0 || scheme.small_count() == Some(0) {
        return Ok(Box::new(RowByRow::new(Box::new(cursor), layout)));
    }
    let recorded = request.tables(|extent| {
        let most_rows = match extent {
            // There are dozens of patterns, and together they should cost less than the walk.
            Extent::Short(rows) => (rows / 256).max(1),
            Extent::Any => PATTERN_BYTES / scheme.width().max(16),
        };
        let (source_len, kernel) = (scheme.source_len(), request.kernel);
        let mut recorder = Recorder { most_rows, source_len, layout, kernel, patterns: Vec::new() };
        RecordedPatterns { tables: scheme.record(&mut recorder), patterns: recorder.patterns }
    });
    let (state, source) = ([0; WIDEST], [0; WIDEST]);
    Ok(Box::new(BlockWalk { cursor, recorded, state, source, block: PatternRows::default() }))
}

pub(crate) fn check_values_fit_bytes(scheme: &impl Scheme) -> Result<(), OrderError> {
    match scheme.value_count() {
        values @ 257.. => Err(OrderError::TooManyValues { values, most: 256 }),
        _ => Ok(()),
    }
}

struct RecordedPatterns<T> {
    tables: T,
    patterns: Vec<Pattern>,
}

struct BlockWalk<S: CutIntoBlocks> {
    /// It serves only to seek.
    cursor: RowCursor<S>,
    recorded: Arc<RecordedPatterns<S::Tables>>,
    /// The rows of this block that are not yet written, its source, and the state after it.
    block: PatternRows,
    source: PaddedRow,
    state: PaddedRow,
}

impl<S: CutIntoBlocks> Filler for BlockWalk<S> {
    fn seek(&mut self, rank: &Rank) {
        self.cursor.seek(rank);
        self.state.iter_mut().zip(&self.cursor.state).for_each(|(byte, &it)| *byte = it as u8);
        self.block = PatternRows::default();
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let RecordedPatterns { tables, patterns } = &*self.recorded;
        while !places.is_empty() {
            if self.block.rows.is_empty() {
                self.block = self.cursor.scheme.cut(tables, &mut self.state, &mut self.source);
            }
            let rows = places.len().min(self.block.rows.len());
            let start = Start { odd: false, skipped: self.block.rows.start };
            let here = places.start..places.start + rows;
            patterns[self.block.pattern].write(&self.source, start, out, here);
            self.block.rows.start += rows;
            places.start += rows;
        }
    }
}
