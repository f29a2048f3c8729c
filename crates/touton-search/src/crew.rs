//! Sharing jobs between threads, with progress and cancelling.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use touton_order::Rank;

use crate::error::{Fault, Result};

/// What is told the rows done and the rows in all.
pub(crate) type Progress<'a> = &'a (dyn Fn(&Rank, &Rank) + Sync);

/// The threads that a search may use: those of the rayon pool that it is called in.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// The threads of one search, and the caller's hold on them.
pub(crate) struct Crew<'a> {
    #[cfg_attr(not(feature = "rayon"), expect(dead_code, reason = "there is then one thread"))]
    pub threads: usize,
    /// The rows of all the jobs.
    pub total: Rank,
    pub progress: Option<Progress<'a>>,
    pub cancel: Option<&'a AtomicBool>,
}

impl Crew<'_> {
    /// Fails if the caller has cancelled. Any loop that can take long calls it.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Fault::Cancelled.error()),
            _ => Ok(()),
        }
    }

    /// Does every job. Each thread makes a worker and takes jobs from the front, and `work` returns
    /// the rows that a job held. The result is the workers, with what they have gathered.
    pub fn run<J, W: Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        new_worker: impl Fn() -> Result<W> + Sync,
        work: impl Fn(&mut W, J) -> Result<u64> + Sync,
    ) -> Result<Vec<W>> {
        self.check()?;
        #[cfg(feature = "rayon")]
        if self.threads > 1 {
            return self.run_on_threads(jobs, new_worker, work);
        }
        let (mut worker, mut done) = (new_worker()?, Rank::ZERO);
        for job in jobs {
            self.check()?;
            self.report(&mut done, work(&mut worker, job)?);
        }
        Ok(vec![worker])
    }

    fn report(&self, done: &mut Rank, rows: u64) {
        if let Some(progress) = self.progress {
            *done = &*done + rows;
            progress(done, &self.total);
        }
    }

    #[cfg(feature = "rayon")]
    fn run_on_threads<J, W: Send>(
        &self,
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
        let threads = (0..self.threads).into_par_iter().with_max_len(1);
        threads.map(|_| work_through().inspect_err(|_| _ = stop_the_others())).collect()
    }
}
