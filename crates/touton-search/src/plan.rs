//! From a span to jobs, and from jobs to tallies by the method that suits them.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::author::RowSet;
use touton_order::kernel::Kernel;
use touton_order::listing::{Batch, Listing};
use touton_order::{OrderError, Rank, Span};

use crate::Search;
use crate::error::{Fault, Result, check_memory};
use crate::grid::Grid;
use crate::method::{batches, middle, pairwise};
use crate::pool::Pool;
use crate::split::{Ends, Job, jobs};
use crate::tally::{Lane, PairTally, Tally};
use crate::workers::{self, Workers};

/// Fewer rows than this are not worth a second thread.
const WORTH_SHARING: u32 = 1 << 16;

/// The rows to be searched. The listing's type ends here, so the methods are compiled only once.
pub(crate) struct Plan<'a> {
    /// The rows of the whole listing.
    pub pool: Pool,
    /// The number of rows to be searched.
    pub rows: Rank,
    route: Route<'a>,
}

enum Route<'a> {
    /// All of the pool, or the run of it between two rows in lex order.
    Splits(Option<Ends>),
    Batches(Box<dyn Pieces + 'a>),
}

/// A span that can be walked a piece at a time.
trait Pieces: Sync {
    fn walk(&self, piece: &Piece, kernel: Kernel, visit: &mut dyn FnMut(Batch)) -> Walked;
}

type Walked = Result<(), OrderError>;

struct Piece {
    skipped: Rank,
    rows: u64,
}

impl<L: Listing> Pieces for &Span<L> {
    fn walk(&self, piece: &Piece, kernel: Kernel, visit: &mut dyn FnMut(Batch)) -> Walked {
        let span = self.skip(&piece.skipped).take(piece.rows);
        span.columns(self.order().width(), kernel)?.for_each_batch(visit);
        Ok(())
    }
}

impl<'a> Plan<'a> {
    pub fn of(span: &'a Span<impl Listing>) -> Result<Self> {
        let description = span.order().describe();
        let pool = Pool::of(&description.set)?;
        let is_component = matches!(description.set, RowSet::Component { .. });
        let route = if span.is_whole() && !is_component {
            Route::Splits(None)
        } else if description.is_lex && !span.is_empty() {
            Route::Splits(Some(ends(span).map_err(|error| Fault::Walk(error).error())?))
        } else {
            Route::Batches(Box::new(span))
        };
        Ok(Self { pool, rows: span.len(), route })
    }

    /// All of a pool, which has this many rows.
    pub fn whole(pool: Pool, rows: Rank) -> Self {
        Self { pool, rows, route: Route::Splits(None) }
    }

    /// Gives every row to one of the tallies, of which there is one for each thread.
    pub fn tally_rows<K: Tally>(
        self,
        search: &Search,
        grid: &Grid,
        share: Share,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        let workers = search.workers(self.rows, share.threads);
        let kernel = search.kernel;
        match self.route {
            Route::Splits(ends) => {
                let longest = share.sums_a_side().min(pairwise::LONGEST_SIDE) as f64;
                let fits = |pool: &Pool| {
                    pairwise::has_small_tables(pool) && pool.largest_side() <= longest
                };
                let jobs = jobs(self.pool, ends, fits);
                match grid.is_narrow() {
                    true => in_lanes::<i32, K>(grid, &workers, kernel, jobs, new_tally),
                    false => in_lanes::<i64, K>(grid, &workers, kernel, jobs, new_tally),
                }
            }
            Route::Batches(span) => {
                let pieces = pieces(&workers.total, batches::rows_a_job(grid));
                let work = |worker: &mut batches::Worker<K>, piece: Piece| {
                    let walked = span.walk(&piece, kernel, &mut |batch| worker.take(grid, &batch));
                    walked.map(|()| piece.rows).map_err(|error| Fault::Walk(error).error())
                };
                let done = workers.run(pieces, || new_tally().map(batches::Worker::new), work)?;
                Ok(done.into_iter().map(|worker| worker.tally).collect())
            }
        }
    }

    /// As [`tally_rows`](Self::tally_rows), but it meets in the middle where it can.
    pub fn tally_sums<K: PairTally>(
        self,
        search: &Search,
        grid: &Grid,
        share: Share,
        new_tally: impl Fn() -> Result<K> + Sync,
    ) -> Result<Vec<K>> {
        match self.route {
            Route::Splits(ends) if grid.is_linear() => {
                let workers = search.workers(self.rows, share.threads);
                let longest = share.sums_a_side().min(middle::LONGEST_SIDE) as f64;
                let jobs = jobs(self.pool, ends, |pool| pool.largest_side() <= longest);
                let new_worker = || new_tally().map(middle::Worker::new);
                let done =
                    workers.run(jobs, new_worker, |it, job| it.work(grid, &job, &workers))?;
                Ok(done.into_iter().map(|worker| worker.tally).collect())
            }
            _ => self.tally_rows(search, grid, share, new_tally),
        }
    }

    /// Shares out the memory, when each thread's tally needs `tally_bytes` of it.
    pub fn share(&self, memory: u64, tally_bytes: Rank) -> Result<Share> {
        let tally_bytes = check_memory(tally_bytes, memory)?;
        let wanted = if self.rows < WORTH_SHARING.into() { 1 } else { workers::threads() as u64 };
        let threads = wanted.min(memory.checked_div(tally_bytes).unwrap_or(u64::MAX));
        Ok(Share { threads: threads as usize, spare_bytes: memory / threads - tally_bytes })
    }
}

/// How many threads work, and the memory that each has beside its tally.
#[derive(Clone, Copy)]
pub(crate) struct Share {
    threads: usize,
    spare_bytes: u64,
}

impl Share {
    /// The longest that each of two lists of sums may be. A few always fit.
    fn sums_a_side(self) -> usize {
        let sums = self.spare_bytes / (2 * size_of::<i64>() as u64);
        usize::try_from(sums).unwrap_or(usize::MAX).max(8)
    }
}

fn in_lanes<T: Lane, K: Tally>(
    grid: &Grid,
    workers: &Workers,
    kernel: Kernel,
    jobs: impl Iterator<Item = Job> + Send,
    new_tally: impl Fn() -> Result<K> + Sync,
) -> Result<Vec<K>> {
    let new_worker = || new_tally().map(pairwise::Worker::<K, T>::new);
    let done =
        workers.run(jobs, new_worker, |worker, job| worker.work(grid, &job, kernel, workers))?;
    Ok(done.into_iter().map(|worker| worker.tally).collect())
}

/// The first and last rows of a span that has some.
fn ends(span: &Span<impl Listing>) -> Result<Ends, OrderError> {
    let row_at = |rank: Rank| {
        let mut row = vec![0_u8; span.order().width()];
        span.order().unrank_many(&[rank], &mut row).map(|()| row)
    };
    let last = span.end().checked_sub(1_u8).unwrap_or_default();
    Ok(Ends { first: row_at(span.start())?, last: row_at(last)? })
}

/// Cuts some rows into pieces of at most `most`.
fn pieces(rows: &Rank, most: u64) -> impl Iterator<Item = Piece> + Send {
    let mut done = Rank::ZERO;
    core::iter::from_fn(move || {
        let left = rows.checked_sub(&done)?.to_u64().unwrap_or(u64::MAX);
        let piece = Piece { skipped: done.clone(), rows: left.min(most) };
        done = &done + piece.rows;
        (piece.rows > 0).then_some(piece)
    })
}
