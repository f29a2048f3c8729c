//! Spans on rayon's thread pool.
//!
//! A callback may take a nanosecond or a second, and a span may be too long ever to finish. So no
//! thread may run for long without looking at whether another has found a row, or has panicked.

mod first;
mod pace;

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use pace::{PollInterval, on_panic};
use rayon::prelude::*;

use crate::listing::{Batch, Listing};
use crate::{OrderError, Rows, Span};

/// The rows in a piece: enough to hide the cost of starting a walk.
const PIECE: u32 = 1 << 18;
/// A span shorter than this is not worth sharing between two threads.
const WORTH_SPLITTING: u32 = 16;

/// These need the `rayon` feature. If a callback panics, the other threads stop, and the panic goes
/// on to the caller.
impl<L: Listing> Span<L> {
    /// The span in short pieces, in order, as a parallel iterator. Walk each piece in any way. It
    /// works at any count, and a search or a panic stops the other threads after their present piece.
    ///
    /// Do not prune inside it. A prune cannot skip past the end of its piece, so the walk still starts
    /// every piece, which never ends at n=20, and neighbouring pieces ask about the same prefixes.
    /// Shards do the latter too. `Backtrack`, in `touton-search`, has neither fault.
    ///
    /// ```
    /// use rayon::prelude::*;
    /// use touton_order::{Lex, Listing};
    ///
    /// let pieces = Lex::new(8)?.span().par_spans();
    /// let involutions = pieces.map(|piece| piece.iter().filter(|p| p.inverse() == *p).count());
    /// assert_eq!(involutions.sum::<usize>(), 764);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn par_spans(&self) -> impl ParallelIterator<Item = Self> + use<L> {
        // It is halved while other threads want work, and each half is then cut up.
        let halves = rayon::iter::split(self.clone(), |span| match span.split() {
            _ if span.len() < WORTH_SPLITTING.into() => (span, None),
            (first, second) => (first, Some(second)),
        });
        let pieces = |half| {
            let rests = core::iter::successors(Some(half), |rest: &Self| Some(rest.skip(PIECE)));
            rests.take_while(|rest| !rest.is_empty()).map(|rest| rest.take(PIECE))
        };
        halves.flat_map_iter(pieces).panic_fuse()
    }

    /// Folds the byte rows on all threads. Each thread starts from `identity`, and `reduce` joins the
    /// results of neighbouring runs of rows, the earlier one first.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// let deranged = |row: &[u8]| (0..).zip(row).all(|(position, &index)| index != position);
    /// let span = Lex::new(9)?.span();
    /// let count = span.par_fold(|| 0, |sum, row| sum + u64::from(deranged(row)), |a, b| a + b)?;
    /// assert_eq!(count, 133_496);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`rows`](Self::rows).
    pub fn par_fold<A: Send>(
        &self,
        identity: impl Fn() -> A + Sync + Send,
        fold: impl Fn(A, &[u8]) -> A + Sync + Send,
        reduce: impl Fn(A, A) -> A + Sync + Send,
    ) -> Result<A, OrderError> {
        let fold_piece = |mut folded, mut rows: Rows<L>, stop: &AtomicBool| {
            let mut pace = PollInterval::new();
            while let (run @ 1.., false) = (rows.hold_some().min(pace.rows()), stop.load(Relaxed)) {
                folded = rows.fold_held(run, folded, &fold);
                pace.count(run);
            }
            folded
        };
        self.fold_pieces(identity, fold_piece, reduce)
    }

    /// As [`par_fold`](Self::par_fold), a [`Batch`] of rows at a time.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// let zeros = Lex::new(9)?.span().par_fold_batches(
    ///     || 0,
    ///     |sum, batch| sum + batch.column(4).iter().filter(|&&entry| entry == 0).count(),
    ///     |a, b| a + b,
    /// )?;
    /// assert_eq!(zeros, 40_320);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`rows`](Self::rows).
    pub fn par_fold_batches<A: Send>(
        &self,
        identity: impl Fn() -> A + Sync + Send,
        fold: impl Fn(A, Batch<'_>) -> A + Sync + Send,
        reduce: impl Fn(A, A) -> A + Sync + Send,
    ) -> Result<A, OrderError> {
        let fold_piece = |folded, rows: Rows<L>, stop: &AtomicBool| {
            rows.fold_batches(
                folded,
                #[inline(always)]
                |folded, batch| if stop.load(Relaxed) { folded } else { fold(folded, batch) },
            )
        };
        self.fold_pieces(identity, fold_piece, reduce)
    }

    /// Searches the byte rows on all threads, and stops at any one that passes the test. Which one
    /// may differ from run to run.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// let found = Lex::new(40)?.span().par_find_any(|row| row[35] == 39)?;
    /// assert_eq!(found.unwrap().get(35), Some((39, 0)));
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`rows`](Self::rows).
    pub fn par_find_any(
        &self,
        test: impl Fn(&[u8]) -> bool + Sync + Send,
    ) -> Result<Option<L::Row>, OrderError> {
        let stop = AtomicBool::new(false);
        let (is_stopped, stop_all) = (|| stop.load(Relaxed), || stop.store(true, Relaxed));
        let search_piece = |mut rows| {
            let search = || first::search(&mut rows, &test, self.source.k, is_stopped);
            on_panic(search, stop_all).break_value().flatten().inspect(|_| stop_all())
        };
        Ok(self.par_rows()?.find_map_any(search_piece))
    }

    /// As [`par_find_any`](Self::par_find_any), but gives the first such row of the span. The
    /// threads take their rows from the front, so all of them help however long the span is.
    ///
    /// # Errors
    /// As for [`rows`](Self::rows).
    pub fn par_find_first(
        &self,
        test: impl Fn(&[u8]) -> bool + Sync + Send,
    ) -> Result<Option<L::Row>, OrderError> {
        self.par_rows().map(|_| first::find(self, &test))
    }

    fn fold_pieces<A: Send>(
        &self,
        identity: impl Fn() -> A + Sync + Send,
        fold_piece: impl Fn(A, Rows<L>, &AtomicBool) -> A + Sync + Send,
        reduce: impl Fn(A, A) -> A + Sync + Send,
    ) -> Result<A, OrderError> {
        let stop = &AtomicBool::new(false);
        let stop_all = || stop.store(true, Relaxed);
        let identity = || on_panic(&identity, stop_all);
        let fold = |folded, rows| on_panic(|| fold_piece(folded, rows, stop), stop_all);
        let reduce = |earlier, later| on_panic(|| reduce(earlier, later), stop_all);
        let pieces = self.par_rows()?.take_any_while(|_| !stop.load(Relaxed));
        Ok(pieces.fold(identity, fold).reduce(identity, reduce))
    }

    /// The byte rows of each piece.
    fn par_rows(&self) -> Result<impl ParallelIterator<Item = Rows<L>>, OrderError> {
        // An empty span has no piece to give the error.
        drop(self.take(0_u8).rows()?);
        Ok(self.par_spans().map(|piece| piece.rows().expect("its rows fit bytes")))
    }
}
