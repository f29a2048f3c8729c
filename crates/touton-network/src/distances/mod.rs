//! Breadth-first search from the sorted row, with two bits for each row.
//!
//! The step from one frontier to the next is cut into tasks for the threads, in one of three ways:
//!
//! - A small frontier is kept as a list too. Without that, a graph with thousands of distances
//!   would spend all its time scanning the marks.
//! - A large frontier is found by a scan of the marks.
//! - Late in the search it is quicker to ask of each unseen row whether the frontier leads to it.

mod lanes;
mod marks;
mod odometer;
mod task;

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::{fmt, mem};

#[cfg(feature = "rayon")]
use rayon::prelude::*;
use touton_pancake::{OrderError, Rank};

use self::marks::{DONE, Marks};
use self::odometer::{MOST, Ranking};
use self::task::{ExpansionTask, Generators, Reached, TaskRows};
use crate::{CayleyGraph, Network, Stopped};

/// A task's size when a row has at most [`MOST`] neighbours. It shrinks for more.
const WORDS_PER_TASK: usize = 1 << 12;
const LISTED_ROWS_PER_TASK: usize = 1 << 10;
/// How many tasks each thread does between two calls of `stop`.
const TASKS_BETWEEN_STOPS: usize = 32;
/// Listing a row costs about as much as scanning this many words of marks.
const WORDS_PER_LISTED_ROW: usize = 32;

impl Network {
    /// Counts the stacks at each distance from the sorted one, by breadth-first search. The last
    /// distance is the diameter. Stacks in other components are at no distance.
    ///
    /// Complexity: two bits of memory and O(n) time for each stack. It takes up to a quarter more
    /// memory, if `max_bytes` allows, to spare a scan of all the stacks at each distance.
    ///
    /// # Errors
    /// At once, if that needs more than `max_bytes` or the system refuses it.
    pub fn distances(&self, max_bytes: u64) -> Result<Distances, OrderError> {
        let rows = self.components().size();
        BreadthFirst::start(self.n, self.spin.sides, &rows, max_bytes, || Ok(Generators::Flips))
    }
}

impl CayleyGraph {
    /// Counts the rows that are each number of moves from the sorted one. If the moves do not reach
    /// every row, the counts add up to less than [`vertices`](Self::vertices).
    ///
    /// Complexity: memory as for [`Network::distances`], even for the rows that are not reached,
    /// and O(n²) vector operations for each move from each 64 rows.
    ///
    /// # Errors
    /// At once, if that needs more than `max_bytes` or the system refuses it.
    pub fn distances(&self, max_bytes: u64) -> Result<Distances, OrderError> {
        let edges = || Ok(Generators::Moves(self.move_perms()?));
        BreadthFirst::start(self.n(), self.k(), &self.vertices(), max_bytes, edges)
    }
}

/// The number of stacks at each distance, from 0. Each is searched for when it is asked for.
#[must_use = "iterators are lazy"]
pub struct Distances<F = fn(u64)> {
    search: BreadthFirst,
    progress: F,
}

impl<F: Fn(u64) + Sync> Distances<F> {
    /// The number of stacks that the search reaches in all. For a [`CayleyGraph`] it is the number
    /// of rows, which the moves may not all reach.
    pub fn stacks(&self) -> u64 {
        self.search.rows
    }

    /// Calls `progress`, often and from any thread, with the number of stacks newly reached.
    pub fn with_progress<G: Fn(u64) + Sync>(self, progress: G) -> Distances<G> {
        Distances { search: self.search, progress }
    }

    /// As `next`, but it calls `stop` several times a second, on this thread.
    ///
    /// ```
    /// let mut counts = touton_network::Network::new(3)?.distances(1 << 20)?;
    /// assert_eq!(counts.next(), Some(1));
    /// assert!(counts.next_until(|| true).is_err());
    /// assert_eq!(counts.next_until(|| false), Ok(Some(2)));
    /// # Ok::<(), touton_network::OrderError>(())
    /// ```
    ///
    /// # Errors
    /// If `stop` returns true. No work is lost: the next call goes on from there.
    pub fn next_until(&mut self, stop: impl FnMut() -> bool) -> Result<Option<u64>, Stopped> {
        let search = &mut self.search;
        if search.unseen == search.rows {
            // The first frontier is the sorted row, which is marked from the start.
            (self.progress)(1);
        } else if search.unseen == 0 || search.frontier.len == 0 {
            return Ok(None);
        } else {
            search.mark_next_frontier(&self.progress, stop)?;
            search.take_next_frontier();
        }
        search.unseen -= search.frontier.len;
        Ok(Some(search.frontier.len).filter(|&len| len > 0))
    }
}

impl<F: Fn(u64) + Sync> Iterator for Distances<F> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.next_until(|| false).unwrap_or(None)
    }
}

impl<F: Fn(u64) + Sync> FusedIterator for Distances<F> {}

impl<F> fmt::Debug for Distances<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Distances")
            .field("stacks", &self.search.rows)
            .field("unseen", &self.search.unseen)
            .finish_non_exhaustive()
    }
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

struct BreadthFirst {
    ranking: Ranking,
    edges: Generators,
    marks: Marks,
    rows: u64,
    /// The rows beyond the distance given last.
    unseen: u64,
    /// The rows at that distance, and their mark.
    frontier: Frontier,
    mark: u32,
    /// What the first `tasks_done` tasks have found of the next frontier.
    next: Frontier,
    tasks_done: usize,
    /// The most ranks that a frontier lists.
    room: usize,
}

impl BreadthFirst {
    /// `edges` is called only once the rows are known to be few enough.
    fn start(
        n: usize,
        sides: usize,
        rows: &Rank,
        max_bytes: u64,
        edges: impl FnOnce() -> Result<Generators, OrderError>,
    ) -> Result<Distances, OrderError> {
        let needed = Marks::bytes_for(rows, max_bytes)?;
        let rows = rows.to_u64().filter(|_| n <= MOST).ok_or(OrderError::OutOfMemory { needed })?;
        let marks = Marks::unseen(rows)?;
        let spare_ranks = (max_bytes - needed) / size_of::<u64>() as u64;
        let room = (spare_ranks / 2).min((marks.words() / WORDS_PER_LISTED_ROW) as u64) as usize;
        let (ranking, mark) = (Ranking::new(n, sides), 1);
        marks.set(ranking.sorted(), mark);
        let search = Self {
            frontier: Frontier { len: 1, ranks: [ranking.sorted()].into() },
            ranking,
            edges: edges()?,
            marks,
            rows,
            unseen: rows,
            mark,
            next: Frontier::default(),
            tasks_done: 0,
            room,
        };
        Ok(Distances { search, progress: |_| {} })
    }

    fn mark_next_frontier(
        &mut self,
        progress: &(impl Fn(u64) + Sync),
        mut stop: impl FnMut() -> bool,
    ) -> Result<(), Stopped> {
        let (work, task_len) = self.work_and_task_len();
        let task_count = work.div_ceil(task_len);
        while self.tasks_done < task_count {
            if stop() {
                return Err(Stopped);
            }
            let end = task_count.min(self.tasks_done + TASKS_BETWEEN_STOPS * thread_count());
            let tasks = self.tasks_done..end;
            #[cfg(feature = "rayon")]
            let tasks = tasks.into_par_iter().with_max_len(1);
            let run = |task: usize| {
                let reached = self.run_task(task * task_len..work.min((task + 1) * task_len));
                progress(reached.count);
                reached
            };
            for Reached { count, ranks } in tasks.map(run).collect::<Vec<_>>() {
                self.next.len += count;
                self.next.ranks.extend(ranks.iter().take(self.room - self.next.ranks.len()));
            }
            self.tasks_done = end;
        }
        Ok(())
    }

    /// The number of listed rows, or else of words, to go through: in all, and in one task.
    fn work_and_task_len(&self) -> (usize, usize) {
        let shrink = match &self.edges {
            Generators::Flips => 1,
            Generators::Moves(moves) => moves.forwards.len().div_ceil(MOST).max(1),
        };
        match self.frontier.is_listed() {
            true => (self.frontier.ranks.len(), LISTED_ROWS_PER_TASK.div_ceil(shrink)),
            false => (self.marks.words(), WORDS_PER_TASK.div_ceil(shrink)),
        }
    }

    fn run_task(&self, part: core::ops::Range<usize>) -> Reached {
        let share = if self.frontier.is_listed() {
            TaskRows::Listed(&self.frontier.ranks[part])
        } else if self.unseen < self.frontier.len.saturating_mul(2) {
            TaskRows::Unseen(part)
        } else {
            TaskRows::Frontier(part)
        };
        ExpansionTask { ranking: &self.ranking, marks: &self.marks, mark: self.mark, share }
            .run(&self.edges)
    }

    fn take_next_frontier(&mut self) {
        if self.frontier.is_listed() {
            for &rank in &self.frontier.ranks {
                self.marks.set(rank, DONE);
            }
        } else {
            self.marks.retire(self.mark);
        }
        self.frontier = mem::take(&mut self.next);
        self.mark = DONE - self.mark;
        self.tasks_done = 0;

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

fn thread_count() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}
