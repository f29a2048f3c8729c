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
mod task;

use alloc::vec::{self, Vec};

use touton_order::limits::Limits;
use touton_pancake::{Listing, OrderError, Rank};

use self::marks::{DONE, Marks};
use self::odometer::{MOST, Ranking};
use self::task::{ExpansionTask, Generators, Reached, TaskRows};
use crate::graph::Graph;
use crate::network::Network;

/// A task's size when a row has at most [`MOST`] neighbours. It shrinks for more.
const WORDS_PER_TASK: usize = 1 << 12;
const LISTED_ROWS_PER_TASK: usize = 1 << 10;
/// How many tasks each thread does between two reports of progress.
const TASKS_BETWEEN_REPORTS: usize = 32;
/// Listing a row costs about as much as scanning this many words of marks.
const WORDS_PER_LISTED_ROW: usize = 32;

impl Network {
    /// The number of stacks at each distance from the sorted one, by breadth-first search. The last
    /// distance is the diameter. Stacks in other components are at no distance.
    ///
    /// Complexity: two bits of memory and O(n) time for each stack. It takes up to a quarter more
    /// memory, if the limit allows, to spare a scan of all the stacks at each distance.
    ///
    /// # Errors
    /// At once, if that needs more memory than the limit or the system gives; or if it is cancelled.
    pub fn distances<'a>(
        &self,
        limits: impl Into<Limits<'a>>,
    ) -> Result<vec::IntoIter<u64>, OrderError> {
        collected(|keep| self.for_each_distance(limits.into(), keep))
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
        let search = BreadthFirst::new(&self.components().size(), limits)?;
        let ranking = Ranking::new(self.n, self.spin.sides)?;
        search.run(ranking.sorted(), &Generators::Flips(ranking), visit)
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
        collected(|keep| self.for_each_distance(None, limits.into(), keep))
    }

    /// As [`distances`](Self::distances), from any row. It visits each number as soon as that is known.
    ///
    /// # Errors
    /// Also if the row is not in the listing, or `visit` fails.
    pub fn for_each_distance<E: From<OrderError>>(
        &self,
        start: Option<&[usize]>,
        limits: Limits<'_>,
        visit: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        let search = BreadthFirst::new(&self.vertices(), self.spare(limits))?;
        let Some(start) = self.start(start)? else { return Ok(()) };
        if self.is_cayley() {
            // Rows this short have small moves, which the limit has already counted.
            let ranking = Ranking::new(start.len(), self.listing().k())?;
            let moves = self.move_perms(limits.max_memory(u64::MAX))?;
            return search.run(ranking.sorted(), &Generators::Moves(ranking, moves), visit);
        }
        let rank = self.listing().cursor().rank(&start)?.to_u64().expect("the rows fit in memory");
        search.run(rank, &Generators::Any(&|| self.by_ranks()), visit)
    }
}

fn collected(
    search: impl FnOnce(&mut dyn FnMut(u64) -> Result<(), OrderError>) -> Result<(), OrderError>,
) -> Result<vec::IntoIter<u64>, OrderError> {
    let mut counts = Vec::new();
    search(&mut |count| {
        counts.push(count);
        Ok(())
    })?;
    Ok(counts.into_iter())
}

/// The rows at one distance.
#[derive(Default)]
struct Frontier {
    len: u64,
    /// Their ranks, or as many as there is room for.
    ranks: Vec<u64>,
}

impl Frontier {
    fn is_listed(&self) -> bool {
        self.ranks.len() as u64 == self.len
    }
}

struct BreadthFirst<'a> {
    limits: Limits<'a>,
    marks: Marks,
    rows: u64,
    /// The rows beyond the frontier.
    unseen: u64,
    frontier: Frontier,
    /// The frontier's mark.
    mark: u32,
    /// The most ranks that a frontier lists.
    room: usize,
}

impl<'a> BreadthFirst<'a> {
    fn new(rows: &Rank, limits: Limits<'a>) -> Result<Self, OrderError> {
        let needed = limits.check_memory(Marks::bytes_for(rows))?;
        let rows = rows.to_u64().ok_or(OrderError::OutOfMemory { needed })?;
        let marks = Marks::unseen(rows)?;
        let spare_ranks = (limits.memory() - needed) / size_of::<u64>() as u64;
        let room = (spare_ranks / 2).min((marks.words() / WORDS_PER_LISTED_ROW) as u64) as usize;
        Ok(Self { limits, marks, rows, unseen: rows, frontier: Frontier::default(), mark: 1, room })
    }

    fn run<E: From<OrderError>>(
        mut self,
        start: u64,
        edges: &Generators<'_>,
        mut visit: impl FnMut(u64) -> Result<(), E>,
    ) -> Result<(), E> {
        self.marks.set(start, self.mark);
        self.frontier = Frontier { len: 1, ranks: [start].into() };
        while self.frontier.len > 0 {
            self.unseen -= self.frontier.len;
            self.limits.report(self.rows - self.unseen, self.rows);
            visit(self.frontier.len)?;
            if self.unseen == 0 {
                break;
            }
            self.take_frontier(self.next_frontier(edges)?);
        }
        Ok(())
    }

    fn next_frontier(&self, edges: &Generators<'_>) -> Result<Frontier, OrderError> {
        let ((work, task_len), workers) =
            (self.work_and_task_len(edges), self.limits.workers(0_u8));
        let batch_len = task_len * TASKS_BETWEEN_REPORTS * workers.threads();
        let run =
            |first| Ok::<_, OrderError>(self.run_task(first..work.min(first + task_len), edges));
        let mut next = Frontier::default();
        for batch in (0..work).step_by(batch_len) {
            let tasks = (batch..work.min(batch + batch_len)).step_by(task_len);
            for Reached { count, ranks } in workers.map(tasks, run)? {
                next.len += count;
                next.ranks.extend(ranks.iter().take(self.room - next.ranks.len()));
            }
            self.limits.report(self.rows - self.unseen + next.len, self.rows);
        }
        Ok(next)
    }

    /// The number of listed rows, or else of words, to go through: in all, and in one task.
    fn work_and_task_len(&self, edges: &Generators<'_>) -> (usize, usize) {
        let shrink = match edges {
            Generators::Flips(_) => 1,
            Generators::Moves(_, moves) => moves.forwards.len().div_ceil(MOST).max(1),
            Generators::Any(view) => view().moves.moves().len().max(MOST),
        };
        match self.frontier.is_listed() {
            true => (self.frontier.ranks.len(), LISTED_ROWS_PER_TASK.div_ceil(shrink)),
            false => (self.marks.words(), WORDS_PER_TASK.div_ceil(shrink)),
        }
    }

    fn run_task(&self, part: core::ops::Range<usize>, edges: &Generators<'_>) -> Reached {
        let share = if self.frontier.is_listed() {
            TaskRows::Listed(&self.frontier.ranks[part])
        } else if self.unseen < self.frontier.len.saturating_mul(2)
            && !matches!(edges, Generators::Any(_))
        {
            TaskRows::Unseen(part)
        } else {
            TaskRows::Frontier(part)
        };
        ExpansionTask { marks: &self.marks, mark: self.mark, share }.run(edges)
    }

    fn take_frontier(&mut self, next: Frontier) {
        if self.frontier.is_listed() {
            for &rank in &self.frontier.ranks {
                self.marks.set(rank, DONE);
            }
        } else {
            self.marks.retire(self.mark);
        }
        self.frontier = next;
        self.mark = DONE - self.mark;

        let Frontier { len, ranks } = &mut self.frontier;
        if *len > self.room as u64 {
            *ranks = Vec::new();
        } else if ranks.is_empty() && *len > 0 {
            // A scan lists nothing, but this frontier is small enough to be listed again.
            self.marks.for_each(0..self.marks.words(), self.mark, |rank| ranks.push(rank));
        } else {
            // An odometer only goes forward.
            ranks.sort_unstable();
        }
    }
}
