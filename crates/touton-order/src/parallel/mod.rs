//! Spans on rayon's thread pool.
//!
//! A callback may take a nanosecond or a second, and a span may be too long ever to finish. So no
//! thread may run for long without looking at whether another has found a row, or has panicked.

mod first;
mod pace;
mod pieces;

use core::ops::ControlFlow;

use pace::{PollInterval, StopFlag};
use pieces::Pieces;
use rayon::prelude::*;

use crate::listing::{Batch, Listing};
use crate::row::Owned;
use crate::{OrderError, Span};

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
        Pieces(self.clone()).panic_fuse()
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
        let fold_piece = |mut folded, piece: Self, stop_flag: &StopFlag| {
            let mut rows = piece.rows()?;
            let mut pace = PollInterval::new();
            while let Some(run) = rows.next_run(pace.rows()).filter(|_| !stop_flag.is_raised()) {
                folded = run.fold(folded, &fold);
                pace.count(run.len);
            }
            Ok(folded)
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
        let fold_piece = |folded, piece: Self, stop_flag: &StopFlag| {
            Ok(piece.rows()?.fold_batches(
                folded,
                #[inline(always)]
                |folded, batch| if stop_flag.is_raised() { folded } else { fold(folded, batch) },
            ))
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
        self.check_has_byte_rows()?;
        let stop_flag = StopFlag::default();
        let search_piece = |piece: Self| {
            let mut rows = piece.rows().expect("its rows fit bytes");
            let found = stop_flag
                .raised_on_panic(|| rows.find(&test, self.source.k, || stop_flag.is_raised()));
            found.break_value().flatten().inspect(|_| stop_flag.raise())
        };
        Ok(self.par_spans().find_map_any(search_piece))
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
        self.check_has_byte_rows()?;
        Ok(first::find(self, &test))
    }

    fn fold_pieces<A: Send>(
        &self,
        identity: impl Fn() -> A + Sync + Send,
        fold_piece: impl Fn(A, Self, &StopFlag) -> Result<A, OrderError> + Sync + Send,
        reduce: impl Fn(A, A) -> A + Sync + Send,
    ) -> Result<A, OrderError> {
        self.check_has_byte_rows()?;
        let stop_flag = StopFlag::default();
        let identity = || stop_flag.raised_on_panic(&identity);
        let fold =
            |folded, piece| stop_flag.raised_on_panic(|| fold_piece(folded, piece, &stop_flag));
        let reduce = |earlier, later| Ok(stop_flag.raised_on_panic(|| reduce(earlier, later)));
        let pieces = self.par_spans().take_any_while(|_| !stop_flag.is_raised());
        pieces.try_fold(identity, fold).try_reduce(identity, reduce)
    }

    /// An empty span has no piece to give the error.
    fn check_has_byte_rows(&self) -> Result<(), OrderError> {
        self.take(0_u8).rows().map(drop)
    }
}

/// How a search of some rows ended: with a find, with none because it was called off, or not at all.
type Searched<Row> = ControlFlow<Option<Row>>;

impl<L: Listing> crate::Rows<L> {
    /// Asks `is_called_off` before every row. That is one load, and the only way to stop in time
    /// whatever a row costs.
    #[inline]
    fn find(
        &mut self,
        test: &impl Fn(&[u8]) -> bool,
        k: usize,
        is_called_off: impl Fn() -> bool,
    ) -> Searched<L::Row> {
        while let Some(run) = self.next_run(usize::MAX) {
            if let Some(row) = run.find(|row| is_called_off() || test(row)) {
                // A search is never called on again, so if it is not called off now, it was not then.
                let row = (!is_called_off()).then(|| row.iter().map(|&it| it.into()).collect());
                let own = |row: alloc::vec::Vec<_>| L::Row::of_entries(&row, k);
                return ControlFlow::Break(row.map(own));
            }
        }
        ControlFlow::Continue(())
    }
}
