//! The greedy Gray code algorithm, with one bit for each row.

use core::fmt;

use touton_order::author::count_smaller_before;
use touton_order::limits::Limits;
use touton_order::support::RankSet;
use touton_order::{Listing, Offer, OrderError, Rank};
use touton_perm::AnyMove;

use crate::graph::{ByRanks, Graph};

const ROWS_BETWEEN_REPORTS: u64 = 1 << 12;

/// A greedy walk in progress. [`Graph::greedy`] starts one.
pub struct Greedy<'a> {
    graph: ByRanks<'a>,
    limits: Limits<'a>,
    /// The number of colours, if rows are marked by [`quick_rank`].
    quick_colours: Option<usize>,
    start: Option<touton_order::listing::Row>,
    seen: RankSet,
    rows: u64,
    vertices: Rank,
}

/// A row, and the move that led to it. The first row has none, and nor has a jump.
type Step<'row, 'a> = (&'row [usize], Option<&'a AnyMove>);

impl<L: Listing> Graph<L> {
    /// The walk that always makes the first move that leads to a row not yet visited. It begins at
    /// [`start`](Self::start). It stores the rows visited until one bit for every row is smaller, so
    /// a short walk is cheap at any size.
    ///
    /// ```
    /// use touton_network::{CayleyGraph, Flip};
    ///
    /// let longest_first = CayleyGraph::new(2, 3, [Flip::new(2), Flip::new(1)])?;
    /// let mut walk = longest_first.greedy(None, 1 << 20)?;
    /// while walk.next_row()?.is_some() {}
    /// assert_eq!((walk.rows(), walk.is_complete()), (12, false));
    /// # Ok::<(), touton_network::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If the start is not in the listing.
    pub fn greedy<'a>(
        &'a self,
        start: Option<&[usize]>,
        limits: impl Into<Limits<'a>>,
    ) -> Result<Greedy<'a>, OrderError> {
        let (limits, vertices, start) = (self.spare(limits), self.vertices(), self.start(start)?);
        let quick_colours =
            (self.is_whole_group && vertices.bits() < 64).then(|| self.listing().k());
        let seen = RankSet::new(vertices.clone(), limits.memory());
        Ok(Greedy { graph: self.by_ranks(), limits, quick_colours, start, seen, rows: 0, vertices })
    }
}

impl<'a> Greedy<'a> {
    /// The next row and the move that led to it, or `None` when no move leads to a new row. The first
    /// row has no move, and a jump has none to name.
    ///
    /// # Errors
    /// If the rows visited do not fit in memory, or the caller has cancelled.
    pub fn next_row(&mut self) -> Result<Option<Step<'_, 'a>>, OrderError> {
        self.limits.check()?;
        let Some(start) = &self.start else { return Ok(None) };
        let ByRanks { moves, cursor, row, next } = &mut self.graph;
        let (mut taken, mut fault) = (None, None);
        let mut answer = |next: &[usize], step| {
            let rank = match self.quick_colours {
                Some(k) => Some(quick_rank(next, k).into()),
                None => cursor.find(next),
            };
            match rank.map(|rank| self.seen.insert(rank)) {
                None => return Offer::Outside,
                Some(Ok(false)) => return Offer::Pass,
                Some(Ok(true)) => taken = Some(step),
                Some(Err(error)) => fault = Some(error),
            }
            Offer::Take
        };
        if self.rows == 0 {
            next.copy_from_slice(start);
            answer(next, None);
        } else {
            moves.offer(row, next, answer);
        }
        let Some(step) = taken else { return fault.map_or(Ok(None), Err) };
        core::mem::swap(row, next);
        self.rows += 1;
        if self.rows.is_multiple_of(ROWS_BETWEEN_REPORTS) || Rank::from(self.rows) == self.vertices
        {
            self.limits.report(self.rows, &self.vertices);
        }
        Ok(Some((row, step)))
    }

    /// The number of rows so far.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Whether those are all the listing's rows.
    pub fn is_complete(&self) -> bool {
        Rank::from(self.rows) == self.vertices
    }

    /// Whether it is complete, and a move leads from its last row to its first.
    pub fn is_cyclic(&mut self) -> bool {
        let (is_complete, ByRanks { moves, cursor, row, .. }) =
            (self.is_complete(), &mut self.graph);
        let closes = |start| moves.leads(row, start, |next| cursor.find(next).is_some());
        is_complete && self.start.as_deref().is_some_and(closes)
    }
}

/// A number below kⁿ·n! for each permutation, which needs none of the checks that a listing's own rank
/// makes. A position's digit holds its colour, and the number of larger elements before it.
#[inline]
fn quick_rank(row: &[usize], k: usize) -> u64 {
    let (n, mut rank, mut worth) = (row.len() as u32, 0, 1);
    let split = |entry: usize| match k {
        1 => (0, entry),
        _ => ((entry as u32 / n) as usize, (entry as u32 % n) as usize),
    };
    count_smaller_before(row.iter().map(|&entry| split(entry).1), |position, _, smaller| {
        rank += ((position - smaller) * k + split(row[position]).0) as u64 * worth;
        worth *= (k * (position + 1)) as u64;
    });
    rank
}

impl fmt::Debug for Greedy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Greedy").field("rows", &self.rows).finish_non_exhaustive()
    }
}
