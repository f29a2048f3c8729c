//! The search for the first row that passes a test.
//!
//! Threads take pieces from the front of the span, each about a millisecond long, and number them as
//! they go. A find in piece 7 calls off pieces 8 and on at once. Pieces before 7 run to their ends,
//! as they may hold an earlier find.

use core::ops::ControlFlow;
use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::pace::{PollInterval, on_panic};
use crate::Span;
use crate::listing::Listing;

/// Some rows, and the number of pieces that were handed out before them.
struct NumberedSpan<L> {
    number: u64,
    rows: Span<L>,
}

struct Match<Row> {
    piece: u64,
    row: Row,
}

struct FindFirst<'a, L> {
    span: &'a Span<L>,
    /// All that is not yet handed out.
    rest: Mutex<NumberedSpan<L>>,
    /// The first piece that need not be searched.
    called_off_from: AtomicU64,
}

/// The span's rows must fit bytes.
pub(super) fn find<L: Listing>(
    span: &Span<L>,
    test: &(impl Fn(&[u8]) -> bool + Sync),
) -> Option<L::Row> {
    let search = FindFirst {
        span,
        rest: Mutex::new(NumberedSpan { number: 0, rows: span.clone() }),
        called_off_from: AtomicU64::new(u64::MAX),
    };
    let call_all_off = || search.called_off_from.store(0, Relaxed);
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let finds = threads.filter_map(|_| on_panic(|| search.work(test), call_all_off));
    finds.min_by_key(|find| find.piece).map(|find| find.row)
}

impl<L: Listing> FindFirst<'_, L> {
    /// One thread's share.
    fn work(&self, test: &impl Fn(&[u8]) -> bool) -> Option<Match<L::Row>> {
        let mut walk = self.span.rows().expect("its rows fit bytes");
        let mut pace = PollInterval::new();
        loop {
            let NumberedSpan { number, rows } = self.take(pace.rows())?;
            walk.restart(rows.erased());
            let is_called_off = || number >= self.called_off_from.load(Relaxed);
            if let ControlFlow::Break(row) = walk.find(test, rows.source.k, is_called_off) {
                self.called_off_from.fetch_min(number + 1, Relaxed);
                return row.map(|row| Match { piece: number, row });
            }
            pace.count(pace.rows());
        }
    }

    fn take(&self, rows: usize) -> Option<NumberedSpan<L>> {
        let mut rest = self.rest.lock().unwrap_or_else(PoisonError::into_inner);
        if rest.rows.is_empty() {
            return None;
        }
        let piece = NumberedSpan { number: rest.number, rows: rest.rows.take(rows) };
        *rest = NumberedSpan { number: rest.number + 1, rows: rest.rows.skip(rows) };
        Some(piece)
    }
}
