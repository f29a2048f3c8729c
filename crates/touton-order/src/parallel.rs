//! Spans on rayon's thread pool.

use core::ops::ControlFlow;

use rayon::iter::plumbing::{Folder, UnindexedConsumer, UnindexedProducer, bridge_unindexed};
use rayon::prelude::*;
use touton_perm::Perm;
use touton_perm::support::check_row_fits;

use crate::{Order, OrderError, Span};

/// The rows in a piece: enough to hide the cost of starting a walk, and few enough that a search
/// soon notices another thread's find.
const PIECE: u32 = 1 << 18;
/// A span shorter than this is not worth sharing between two threads.
const WORTH_SPLITTING: u32 = 16;

struct Pieces<O>(Span<O>);

impl<O: Order> ParallelIterator for Pieces<O> {
    type Item = Span<O>;

    fn drive_unindexed<C: UnindexedConsumer<Span<O>>>(self, consumer: C) -> C::Result {
        bridge_unindexed(self, consumer)
    }
}

impl<O: Order> UnindexedProducer for Pieces<O> {
    type Item = Span<O>;

    fn split(self) -> (Self, Option<Self>) {
        if self.0.len() < WORTH_SPLITTING.into() {
            return (self, None);
        }
        let (first, second) = self.0.split();
        (Self(first), Some(Self(second)))
    }

    fn fold_with<F: Folder<Span<O>>>(self, mut folder: F) -> F {
        let mut rest = self.0;
        while !rest.is_empty() && !folder.full() {
            folder = folder.consume(rest.take(PIECE));
            rest = rest.skip(PIECE);
        }
        folder
    }
}

/// These need the `rayon` feature.
impl<O: Order> Span<O> {
    /// The span in short pieces, in order, as a parallel iterator. Walk each piece in any of the
    /// four ways. It works at any count, and searches stop early.
    ///
    /// ```
    /// use rayon::prelude::*;
    /// use touton_order::{Lex, Order};
    ///
    /// let pieces = Lex::new(8)?.span().par_spans();
    /// let involutions = pieces.map(|piece| piece.iter().filter(|p| p.inverse() == *p).count());
    /// assert_eq!(involutions.sum::<usize>(), 764);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn par_spans(&self) -> impl ParallelIterator<Item = Self> + use<O> {
        Pieces(self.clone())
    }

    /// Folds the byte rows on all threads. Each thread starts from `identity`, and `reduce` joins the
    /// results of neighbouring runs of rows, the earlier one first.
    ///
    /// ```
    /// use touton_order::{Lex, Order};
    ///
    /// let deranged = |row: &[u8]| (0..).zip(row).all(|(position, &index)| index != position);
    /// let span = Lex::new(9)?.span();
    /// let count = span.par_fold(|| 0, |sum, row| sum + u64::from(deranged(row)), |a, b| a + b)?;
    /// assert_eq!(count, 133_496);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If k·n is above 256.
    pub fn par_fold<A: Send>(
        &self,
        identity: impl Fn() -> A + Sync + Send,
        fold: impl Fn(A, &[u8]) -> A + Sync + Send,
        reduce: impl Fn(A, A) -> A + Sync + Send,
    ) -> Result<A, OrderError> {
        check_row_fits(self.order.n(), self.order.k())?;
        self.par_spans()
            .try_fold(&identity, |folded, piece| Ok(piece.rows()?.fold(folded, &fold)))
            .try_reduce(&identity, |earlier, later| Ok(reduce(earlier, later)))
    }

    /// Searches the byte rows on all threads, and stops at any one that passes the test. Which one
    /// may differ from run to run.
    ///
    /// ```
    /// use touton_order::{Lex, Order};
    ///
    /// let found = Lex::new(40)?.span().par_find_any(|row| row[35] == 39)?;
    /// assert_eq!(found.unwrap().get(35), Some((39, 0)));
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If k·n is above 256.
    pub fn par_find_any(
        &self,
        test: impl Fn(&[u8]) -> bool + Sync + Send,
    ) -> Result<Option<Perm>, OrderError> {
        check_row_fits(self.order.n(), self.order.k())?;
        self.par_spans().find_map_any(|piece| piece.find(&test).transpose()).transpose()
    }

    /// As [`par_find_any`](Self::par_find_any), but gives the first such row of the span.
    ///
    /// # Errors
    /// If k·n is above 256.
    pub fn par_find_first(
        &self,
        test: impl Fn(&[u8]) -> bool + Sync + Send,
    ) -> Result<Option<Perm>, OrderError> {
        check_row_fits(self.order.n(), self.order.k())?;
        self.par_spans().find_map_first(|piece| piece.find(&test).transpose()).transpose()
    }

    fn find(&self, test: impl Fn(&[u8]) -> bool) -> Result<Option<Perm>, OrderError> {
        let found = self.rows()?.try_for_each(|row| match test(row) {
            true => ControlFlow::Break(Perm::from_row(row, self.order.k())),
            false => ControlFlow::Continue(()),
        });
        Ok(found.break_value().transpose()?)
    }
}
