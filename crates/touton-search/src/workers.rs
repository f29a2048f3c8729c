//! Sharing jobs between threads, with progress and cancelling.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use touton_order::Rank;

use crate::error::{Fault, Result};

/// What is told the rows done and the rows in all.
pub(crate) type ProgressCallback<'a> = &'a (dyn Fn(&Rank, &Rank) + Sync);

/// The threads that a search may use: those of the rayon pool that it is called in.
pub fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Work that is not counted in rows reports its progress in this many equal parts.
const PARTS: u32 = 1 << 20;
/// The longest slice that is sorted without a look at the cancellation flag.
const LONGEST_SORT: usize = 1 << 19;

/// The threads of one search, with its cancellation flag and its progress callback.
pub struct Workers<'a> {
    /// The most threads that the caller allows.
    max_threads: usize,
    /// The rows of all the jobs.
    total: Rank,
    progress: Option<ProgressCallback<'a>>,
    cancel: Option<&'a AtomicBool>,
    /// How many of the `PARTS` have been reported.
    parts_reported: AtomicU32,
}

impl<'a> Workers<'a> {
    pub(crate) fn new(
        total: Rank,
        max_threads: usize,
        progress: Option<ProgressCallback<'a>>,
        cancel: Option<&'a AtomicBool>,
    ) -> Self {
        Self { max_threads, total, progress, cancel, parts_reported: AtomicU32::new(0) }
    }

    /// The threads that can work. With a limit of one, it does not start rayon's global pool.
    pub fn threads(&self) -> usize {
        if self.max_threads <= 1 { 1 } else { self.max_threads.min(threads()) }
    }

    /// Reports that this share of the work, from 0 to 1, is done. The callback hears of it as the
    /// same share of the rows, and only if that is more than it last heard. Call it from one thread
    /// at a time.
    pub fn report_share(&self, share: f64) {
        let Some(progress) = self.progress else { return };
        let parts = ((share * f64::from(PARTS)) as u32).min(PARTS);
        let before = self.parts_reported.fetch_max(parts, Ordering::Relaxed);
        if parts > before && self.rows_in(parts) > self.rows_in(before) {
            progress(&self.rows_in(parts), &self.total);
        }
    }

    pub(crate) fn limits(&self) -> touton_order::limits::Limits<'a> {
        let limits = touton_order::limits::Limits::new().max_threads(self.max_threads);
        self.cancel.map_or(limits, |flag| limits.cancel_on(flag))
    }

    fn rows_in(&self, parts: u32) -> Rank {
        &self.total * parts / PARTS
    }

    /// Any loop that can take long calls this.
    ///
    /// # Errors
    /// If the caller has cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Fault::Cancelled.error()),
            _ => Ok(()),
        }
    }

    /// Sorts in pieces on this thread, so that a long sort can be cancelled.
    ///
    /// # Errors
    /// If the caller has cancelled.
    pub fn sort_by_key<T, K: Ord>(&self, items: &mut [T], key: &impl Fn(&T) -> K) -> Result<()> {
        self.check()?;
        if items.len() <= LONGEST_SORT {
            items.sort_unstable_by_key(key);
            return Ok(());
        }
        let (lesser, _, greater) = items.select_nth_unstable_by_key(items.len() / 2, key);
        self.sort_by_key(lesser, key)?;
        self.sort_by_key(greater, key)
    }

    /// Does every job. Each thread makes a worker and takes jobs from the front, and `work` returns
    /// the rows that a job held. The result is the workers, with what they have gathered.
    ///
    /// # Errors
    /// If the caller has cancelled, or a closure fails.
    pub fn run<J, W: Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64> + Sync,
    ) -> Result<Vec<W>> {
        self.run_on(self.threads(), jobs, new_worker, work)
    }

    /// As [`run`](Self::run), on some of the threads.
    pub(crate) fn run_on<J, W: Send>(
        &self,
        #[cfg_attr(not(feature = "rayon"), expect(unused_variables))] threads: usize,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64> + Sync,
    ) -> Result<Vec<W>> {
        self.check()?;
        #[cfg(feature = "rayon")]
        if threads > 1 {
            return self.run_on_threads(threads, jobs, new_worker, work);
        }
        let (mut worker, mut done) = (new_worker()?, Rank::ZERO);
        for job in jobs {
            self.check()?;
            self.report(&mut done, work(&mut worker, job)?);
        }
        Ok(vec![worker])
    }

    fn report(&self, done: &mut Rank, rows: u64) {
        let Some(progress) = self.progress.filter(|_| rows > 0) else { return };
        *done += rows;
        // A method that gave up part of the way has already reported its share.
        let parts = self.parts_reported.load(Ordering::Relaxed);
        if parts == 0 || *done > self.rows_in(parts) {
            progress(done, &self.total);
        }
        if *done == self.total {
            self.parts_reported.store(PARTS, Ordering::Relaxed);
        }
    }

    #[cfg(feature = "rayon")]
    fn run_on_threads<J, W: Send>(
        &self,
        threads: usize,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64> + Sync,
    ) -> Result<Vec<W>> {
        use rayon::prelude::*;

        struct Queue<I> {
            /// `None` once a thread has failed.
            jobs: Option<I>,
            done: Rank,
        }

        // Progress is reported under the lock, so its calls come one at a time and in order. If
        // one panics, the lock is poisoned, and the other threads find no more jobs.
        let queue = std::sync::Mutex::new(Queue { jobs: Some(jobs.fuse()), done: Rank::ZERO });
        let next_job = |finished: Option<u64>| {
            let mut queue = queue.lock().ok()?;
            if let Some(rows) = finished {
                self.report(&mut queue.done, rows);
            }
            queue.jobs.as_mut()?.next()
        };
        let work_through = || {
            let (mut worker, mut finished) = (new_worker()?, None);
            while let Some(job) = next_job(finished) {
                self.check()?;
                finished = Some(work(&mut worker, job)?);
            }
            Ok(worker)
        };
        let stop_the_others = || queue.lock().map(|mut queue| queue.jobs = None).ok();
        let threads = (0..threads).into_par_iter().with_max_len(1);
        threads.map(|_| work_through().inspect_err(|_| _ = stop_the_others())).collect()
    }
}

impl fmt::Debug for Workers<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workers").field("max_threads", &self.max_threads).finish_non_exhaustive()
    }
}
