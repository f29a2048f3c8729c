//! Sharing jobs between threads, with progress and cancelling.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Deref;
use core::sync::atomic::{AtomicU32, Ordering};

use super::{Cancelled, Limits};
use crate::Rank;

/// Work that is not counted in rows reports its progress in this many equal parts.
const PARTS: u32 = 1 << 20;

/// One call at work within its [`Limits`], to which it dereferences.
#[derive(Debug)]
pub struct Workers<'a> {
    limits: Limits<'a>,
    /// The rows of all the jobs.
    total: Rank,
    /// How many of the `PARTS` have been reported.
    parts_reported: AtomicU32,
}

impl<'a> Deref for Workers<'a> {
    type Target = Limits<'a>;

    fn deref(&self) -> &Limits<'a> {
        &self.limits
    }
}

impl<'a> Limits<'a> {
    /// Starts on this much work, which is usually a number of rows.
    pub fn workers(self, total: impl Into<Rank>) -> Workers<'a> {
        Workers { limits: self, total: total.into(), parts_reported: AtomicU32::new(0) }
    }
}

impl Workers<'_> {
    /// Reports that this share of the work, from 0 to 1, is done. The callback hears of it as the
    /// same share of the rows, and only if that is more than it last heard. Call it from one thread
    /// at a time.
    pub fn report_share(&self, share: f64) {
        let Some(progress) = self.limits.progress else { return };
        let parts = ((share * f64::from(PARTS)) as u32).min(PARTS);
        let before = self.parts_reported.fetch_max(parts, Ordering::Relaxed);
        if parts > before && self.rows_in(parts) > self.rows_in(before) {
            progress(&self.rows_in(parts), &self.total);
        }
    }

    fn rows_in(&self, parts: u32) -> Rank {
        &self.total * parts / PARTS
    }

    /// Does every job. Each thread makes a worker and takes jobs from the front, and `work` returns
    /// the rows that a job held. The result is the workers, with what they have gathered.
    ///
    /// # Errors
    /// If the caller has cancelled, or a closure fails.
    pub fn run<J, W: Send, E: From<Cancelled> + Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W, E> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64, E> + Sync,
    ) -> Result<Vec<W>, E> {
        self.run_on(self.threads(), jobs, new_worker, work)
    }

    /// As [`run`](Self::run), on some of the threads.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_on<J, W: Send, E: From<Cancelled> + Send>(
        &self,
        #[cfg_attr(not(feature = "rayon"), expect(unused_variables))] threads: usize,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W, E> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64, E> + Sync,
    ) -> Result<Vec<W>, E> {
        self.check()?;
        #[cfg(feature = "rayon")]
        if threads > 1 {
            // Progress is reported under the lock, so its calls come one at a time and in order. If
            // one panics, the lock is poisoned, and the other threads find no more jobs.
            // The queue has the jobs, until a thread fails, and the rows that are done.
            let queue = std::sync::Mutex::new((Some(jobs.fuse()), Rank::ZERO));
            let next_job = |finished: u64| {
                let (jobs, done) = &mut *queue.lock().ok()?;
                self.report(done, finished);
                jobs.as_mut()?.next()
            };
            let work_through = || {
                let (mut worker, mut finished) = (new_worker()?, 0);
                while let Some(job) = next_job(finished) {
                    self.check()?;
                    finished = work(&mut worker, job)?;
                }
                Ok(worker)
            };
            let stop_the_others = || queue.lock().map(|mut queue| queue.0 = None).ok();
            let results = std::sync::Mutex::new(Vec::new());
            on_threads(threads, &|| {
                let result = work_through().inspect_err(|_| _ = stop_the_others());
                results.lock().expect("a push does not panic").push(result);
            });
            return results.into_inner().expect("a push does not panic").into_iter().collect();
        }
        let (mut worker, mut done) = (new_worker()?, Rank::ZERO);
        for job in jobs {
            self.check()?;
            self.report(&mut done, work(&mut worker, job)?);
        }
        Ok(vec![worker])
    }

    /// Does every job, and returns their results in the order of the jobs. It reports no progress.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn map<J, T: Send, E: From<Cancelled> + Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(J) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let is_single = jobs.size_hint().1.is_some_and(|most| most <= 1);
        let threads = if is_single { 1 } else { self.threads() };
        let keep = |list: &mut Vec<_>, (index, job)| {
            list.push((index, work(job)?));
            Ok::<_, E>(0)
        };
        let lists = self.run_on(threads, jobs.enumerate(), || Ok(Vec::new()), keep)?;
        let mut results: Vec<_> = lists.into_iter().flatten().collect();
        results.sort_unstable_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn report(&self, done: &mut Rank, rows: u64) {
        let Some(progress) = self.limits.progress.filter(|_| rows > 0) else { return };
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
}

/// It is not generic, so that rayon's machinery is compiled once and not for every kind of job.
#[cfg(feature = "rayon")]
fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    use rayon::prelude::*;

    (0..threads).into_par_iter().with_max_len(1).for_each(|_| work());
}
