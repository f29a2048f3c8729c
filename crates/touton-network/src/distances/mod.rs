//! Breadth-first search from one row, with two bits for each row.
//!
//! The step from one frontier to the next is cut into tasks for the threads, in one of three ways:
//!
//! - A small frontier is kept as a list too. Without that, a graph with thousands of distances
//!   would spend all its time scanning the marks.
//! - A large frontier is found by a scan of the marks.
//! - Late in a search of a Cayley graph, it is quicker to ask of each unseen row whether the
//!   frontier leads to it.

mod lanes;
mod marks;
mod odometer;

use alloc::vec::{self, Vec};
use core::ops::Range;

use touton_order::limits::Limits;
use touton_order::{Flip, Listing, OrderError, Rank};
use touton_perm::AnyMove;

use self::lanes::{LANES, Lanes};
use self::marks::{DONE, Marks, UNSEEN, bits};
use self::odometer::{MOST, Odometer, Ranking};
use crate::graph::{CayleyGraph, Graph, MovePerms, Views};
use crate::network::Network;

/// The listed rows, or the words of marks, in a task, times the number of moves.
const MOVES_PER_TASK: usize = 1 << 14;
/// How many tasks each thread does between two reports of progress.
const TASKS_BETWEEN_REPORTS: usize = 32;
/// Listing a row costs about as much as scanning this many words of marks.
const WORDS_PER_LISTED_ROW: usize = 32;

impl Network {
    /// The number of stacks at each distance from the sorted one, by breadth-first search. The last
    /// distance is the diameter. Stacks in other components are at no distance.
    ///
    /// Complexity: two bits of memory for each stack. It takes up to a quarter more, if the limit
    /// allows, to spare a scan of all the stacks at each distance.
    ///
    /// # Errors
    /// At once, if that needs more memory than the limit or the system gives; or if it is cancelled.
    pub fn distances<'a>(
        &self,
        limits: impl Into<Limits<'a>>,
    ) -> Result<vec::IntoIter<u64>, OrderError> {
        self.component()?.distances(limits)
    }

    /// As [`distances`](Self::distances), but it visits each number as soon as that is known.
    ///
    /// # Errors
    /// Also if `visit` fails.
    pub fn for_each_distance<E: From<OrderError>>(
        &self,
        limits: Limits<'_>,
        visit: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        self.component()?.for_each_distance(None, limits, visit)
    }

    /// Each component is a copy of the network with spin 1.
    fn component(&self) -> Result<CayleyGraph, OrderError> {
        let shortest = if self.spin.sides == 1 { 2 } else { 1 };
        CayleyGraph::new(self.n, self.spin.sides, (shortest..=self.n).map(Flip::new))
    }
}

impl<L: Listing> Graph<L> {
    /// The number of rows that are each number of moves from the [`start`](Self::start). If the moves
    /// do not reach every row, they add up to less than [`vertices`](Self::vertices).
    ///
    /// Complexity: memory as for [`Network::distances`], even for the rows that are not reached. Each
    /// move from each row takes a rank, or in a Cayley graph O(n²) vector operations for 64 rows.
    ///
    /// # Errors
    /// As for [`Network::distances`].
    pub fn distances<'a>(
        &self,
        limits: impl Into<Limits<'a>>,
    ) -> Result<vec::IntoIter<u64>, OrderError> {
        let (mut search, mut counts) = (self.breadth_first(None, limits.into())?, Vec::new());
        while let Some(count) = search.next_count(&|| self.by_ranks())? {
            counts.push(count);
        }
        Ok(counts.into_iter())
    }

    /// As [`distances`](Self::distances), from any row. It visits each number as soon as that is known.
    ///
    /// # Errors
    /// Also if the row is not in the listing, or `visit` fails.
    pub fn for_each_distance<E: From<OrderError>>(
        &self,
        start: Option<&[usize]>,
        limits: Limits<'_>,
        mut visit: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut search = self.breadth_first(start, limits)?;
        while let Some(count) = search.next_count(&|| self.by_ranks())? {
            visit(count)?;
        }
        Ok(())
    }

    fn breadth_first<'a>(
        &self,
        start: Option<&[usize]>,
        limits: Limits<'a>,
    ) -> Result<BreadthFirst<'a>, OrderError> {
        let (n, k, steps) = (self.listing().width(), self.listing().k(), self.moves().moves());
        let mut search = BreadthFirst::new(&self.vertices(), steps.len(), self.spare(limits))?;
        let Some(start) = self.start(start)? else { return Ok(search) };
        let mut rank = Rank::ZERO;
        let flips = (2..=n).map(|len| AnyMove::from(Flip::new(len)));
        search.edges = if !self.is_cayley() {
            rank = self.listing().cursor().rank(&start)?;
            Edges::ByRanks
        } else if k == 1 && (2..=MOST).contains(&n) && steps.iter().cloned().eq(flips) {
            Edges::Flips(Ranking::new(n))
        } else {
            // Rows this short have small moves, which the limit has already counted.
            Edges::Cayley(n, k, MovePerms::of(steps, n, k, limits.max_memory(u64::MAX))?)
        };
        search.listed = rank.to_u64().map(|rank| [rank].into());
        search.marks.set(rank.to_u64().expect("the rows fit in memory"), search.mark);
        Ok(BreadthFirst { len: 1, ..search })
    }
}

/// How rows are ranked and their neighbours found. A Cayley graph looks the same from every row, so
/// its search starts at rank 0, whichever row that is.
#[derive(Default)]
enum Edges {
    /// By the listing's own ranks. These edges cannot be followed backwards.
    #[default]
    ByRanks,
    /// By [`Lanes`], with the n, k and moves of a Cayley graph.
    Cayley(usize, usize, MovePerms),
    /// By an [`Odometer`], which is nearly twice as quick, but only flips plain stacks.
    Flips(Ranking),
}

struct BreadthFirst<'a> {
    limits: Limits<'a>,
    edges: Edges,
    task_len: usize,
    marks: Marks,
    /// The rows in all, and those whose distances have been counted.
    rows: u64,
    counted: u64,
    /// The frontier's size, its mark, and its ranks if it has at most `room`.
    len: u64,
    mark: u32,
    listed: Option<Vec<u64>>,
    room: u64,
}

impl<'a> BreadthFirst<'a> {
    fn new(rows: &Rank, moves: usize, limits: Limits<'a>) -> Result<Self, OrderError> {
        let (marks, bytes) = Marks::new(rows, limits)?;
        let spare_ranks = (limits.memory() - bytes) / size_of::<u64>() as u64;
        let room = (spare_ranks / 2).min((marks.words() / WORDS_PER_LISTED_ROW) as u64);
        let (rows, task_len) = (rows.to_u64().unwrap_or(0), MOVES_PER_TASK.div_ceil(moves.max(16)));
        let (edges, counted, len, listed) = Default::default();
        Ok(Self { limits, edges, task_len, marks, rows, counted, len, mark: 1, listed, room })
    }

    /// The number of rows at the next distance, if there are any.
    fn next_count(&mut self, views: Views<'_>) -> Result<Option<u64>, OrderError> {
        if self.counted == self.rows {
            return Ok(None);
        }
        if self.counted > 0 {
            self.advance(views)?;
        }
        self.counted += self.len;
        self.limits.report(self.counted, self.rows);
        Ok(Some(self.len).filter(|&len| len > 0))
    }

    fn advance(&mut self, views: Views<'_>) -> Result<(), OrderError> {
        let work = self.listed.as_ref().map_or(self.marks.words(), Vec::len);
        let (workers, mut len, mut listed) = (self.limits.workers(0_u8), 0, Vec::new());
        let batch_len = self.task_len * TASKS_BETWEEN_REPORTS * workers.threads();
        for batch in (0..work).step_by(batch_len) {
            let tasks = (batch..work.min(batch + batch_len)).step_by(self.task_len);
            let run = |first: usize| {
                let reached = self.expand(first..work.min(first + self.task_len), views);
                Ok::<_, OrderError>((reached.len(), self.listed.is_some().then_some(reached)))
            };
            for (count, reached) in workers.map(tasks, run)? {
                len += count as u64;
                listed.extend(reached.filter(|_| len <= self.room).unwrap_or_default());
            }
            self.limits.report(self.counted + len, self.rows);
        }
        match self.listed.take() {
            Some(old) => old.into_iter().for_each(|rank| _ = self.marks.set(rank, DONE)),
            None => self.marks.retire(self.mark),
        }
        (self.len, self.mark) = (len, DONE - self.mark);
        // A scan lists nothing, but the new frontier may be small enough to be listed again.
        if len <= self.room && (listed.len() as u64) < len {
            listed = self.marks.ranks_with(self.mark, 0..self.marks.words());
        }
        self.listed = (len <= self.room).then_some(listed);
        Ok(())
    }

    /// One task, for a part of the list or else of the marks. It gives the rows that it has added to
    /// the next frontier.
    fn expand(&self, part: Range<usize>, views: Views<'_>) -> Vec<u64> {
        let is_late = self.rows - self.counted < 2 * self.len;
        let is_backwards =
            is_late && self.listed.is_none() && !matches!(self.edges, Edges::ByRanks);
        let ranks = match &self.listed {
            Some(listed) => listed[part].to_vec(),
            None => self.marks.ranks_with(if is_backwards { UNSEEN } else { self.mark }, part),
        };
        let (mut reached, wanted) = (Vec::new(), if is_backwards { self.mark } else { UNSEEN });
        let is_wanted = |rank| self.marks.get(rank) == wanted;
        let mut reach =
            |rank| reached.extend(self.marks.set(rank, DONE - self.mark).then_some(rank));
        match &self.edges {
            Edges::ByRanks => {
                let mut view = views();
                for rank in ranks {
                    view.for_each_neighbour(rank, &mut |to| _ = is_wanted(to).then(|| reach(to)));
                }
            }
            Edges::Flips(ranking) => {
                let (mut odometer, mut found) = (Odometer::default(), [0; MOST]);
                for rank in ranks {
                    let (mut others, mut len) = (odometer.neighbours(ranking, rank), 0);
                    if is_backwards {
                        others.any(is_wanted).then(|| reach(rank));
                        continue;
                    }
                    // Looking at all the rows before marking any lets the cache misses overlap.
                    others
                        .for_each(|to| (found[len], len) = (to, len + usize::from(is_wanted(to))));
                    found[..len].iter().for_each(|&to| reach(to));
                }
            }
            Edges::Cayley(n, k, moves) => {
                let mut lanes = Lanes::new(*n, *k);
                for ranks in ranks.chunks(LANES) {
                    lanes.load(ranks);
                    // Going backwards, the lanes that the frontier is not yet known to lead to.
                    let mut open = u64::MAX >> (LANES - ranks.len());
                    for step in if is_backwards { &moves.backwards } else { &moves.forwards } {
                        let others = lanes.ranks_after(step);
                        let bit = |lane: usize| u64::from(is_wanted(others[lane])) << lane;
                        let found = bits(open).fold(0, |found, lane| found | bit(lane));
                        let rows = if is_backwards { ranks } else { &others };
                        bits(found).for_each(|lane| reach(rows[lane]));
                        open ^= if is_backwards { found } else { 0 };
                        if open == 0 {
                            break;
                        }
                    }
                }
            }
        }
        reached
    }
}
