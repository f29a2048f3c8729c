//! The search for the first row that passes a test.
//!
//! Threads take pieces from the front of the span, each about a millisecond long, and number them as
//! they go. A find in piece 7 calls off pieces 8 and on at once. Pieces before 7 run to their ends,
//! as they may hold an earlier find.

use alloc::vec::Vec;
use core::ops::ControlFlow;
use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::pace::{PollInterval, on_panic};
use crate::listing::Listing;
use crate::row::Owned;
use crate::{Rows, Span};

/// The span's rows must fit bytes.
pub(super) fn find<L: Listing>(
    span: &Span<L>,
    test: &(impl Fn(&[u8]) -> bool + Sync),
) -> Option<L::Row> {
    // The number of the next piece, and all the rows that are not yet handed out.
    let rest = Mutex::new((0, span.erased()));
    let take = |rows: usize| {
        let mut rest = rest.lock().unwrap_or_else(PoisonError::into_inner);
        let (number, piece) = (rest.0, rest.1.take(rows));
        *rest = (number + 1, rest.1.skip(rows));
        (!piece.is_empty()).then_some((number, piece))
    };
    let called_off_from = AtomicU64::new(u64::MAX);
    let work = || {
        let (mut walk, mut pace) = (span.rows().expect("its rows fit bytes"), PollInterval::new());
        loop {
            let (number, piece) = take(pace.rows())?;
            walk.restart(piece);
            let is_called_off = || number >= called_off_from.load(Relaxed);
            if let ControlFlow::Break(row) = search(&mut walk, test, span.source.k, is_called_off) {
                called_off_from.fetch_min(number + 1, Relaxed);
                return Some((number, row?));
            }
            pace.count(pace.rows());
        }
    };
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let finds = threads.filter_map(|_| on_panic(work, || called_off_from.store(0, Relaxed)));
    finds.min_by_key(|&(number, _)| number).map(|(_, row)| row)
}

/// Breaks with a row that passes the test, or with none if it is called off. It asks about that
/// before every row, which is one load, and the only way to stop in time whatever a row costs.
#[inline]
pub(super) fn search<L: Listing>(
    rows: &mut Rows<L>,
    test: &impl Fn(&[u8]) -> bool,
    k: usize,
    is_called_off: impl Fn() -> bool,
) -> ControlFlow<Option<L::Row>> {
    let owned =
        |row: &[u8]| L::Row::of_entries(&Vec::from_iter(row.iter().map(|&it| it.into())), k);
    rows.try_for_each(|row| match is_called_off() {
        true => ControlFlow::Break(None),
        false if test(row) => ControlFlow::Break(Some(owned(row))),
        false => ControlFlow::Continue(()),
    })
}
