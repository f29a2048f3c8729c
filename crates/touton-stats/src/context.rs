//! What every method needs while it runs: the choice by cost, threads and progress.

use std::ops::Deref;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock, PoisonError};

use touton_order::Rank;
use touton_order::limits::{Cost, Limits, Workers};

use crate::error::{Fault, Result};

/// The longest that an exact method may be expected to take on one core.
const MOST_SECONDS: f64 = 120.0;
/// Less work than this is not worth a second thread.
const SHARED_SECONDS: f64 = 0.001;

/// Works out the number of rearrangements.
type SizeFn<'a> = &'a (dyn Fn() -> Result<Rank> + Sync);

/// One run of a test within its [`Limits`], to which it dereferences.
pub(crate) struct Context<'a> {
    limits: Limits<'a>,
    /// The caller's own limit on the expected time.
    seconds: Option<f64>,
    /// The size can be slow to work out, so that waits until a method has been admitted.
    find_size: SizeFn<'a>,
    size: OnceLock<Result<Rank>>,
    workers: OnceLock<Workers<'a>>,
    share_done: Mutex<f64>,
    is_small: AtomicBool,
}

impl<'a> Deref for Context<'a> {
    type Target = Limits<'a>;

    fn deref(&self) -> &Limits<'a> {
        &self.limits
    }
}

impl<'a> Context<'a> {
    pub fn new(limits: Limits<'a>, seconds: Option<f64>, find_size: SizeFn<'a>) -> Self {
        let (size, workers, share_done, is_small) = Default::default();
        Self { limits, seconds, find_size, size, workers, share_done, is_small }
    }

    pub fn size(&self) -> Result<Rank> {
        self.size.get_or_init(self.find_size).clone()
    }

    pub fn is_within_reach(&self, cost: Cost) -> bool {
        cost.seconds <= MOST_SECONDS && cost.bytes <= self.memory() as f64
    }

    /// Picks the quickest of the methods that are within reach.
    pub fn choose<M>(&self, methods: impl IntoIterator<Item = (M, Cost)>) -> Result<M> {
        let within_reach = methods.into_iter().filter(|&(_, cost)| self.is_within_reach(cost));
        let quickest = within_reach.min_by(|(_, a), (_, b)| a.seconds.total_cmp(&b.seconds));
        let (method, cost) = quickest.ok_or(Fault::OutOfReach.error())?;
        self.expect_seconds(cost.seconds)?;
        Ok(method)
    }

    /// Refuses a method that is out of reach.
    pub fn admit(&self, cost: Cost) -> Result<()> {
        self.choose([((), cost)])
    }

    /// Announces work that is accepted however long it takes, unless the caller has set a limit.
    pub fn expect_seconds(&self, seconds: f64) -> Result<()> {
        if self.seconds.is_some_and(|most| seconds > most) {
            return Err(Fault::TooSlow.error());
        }
        self.is_small.store(seconds < SHARED_SECONDS, Relaxed);
        Ok(())
    }

    /// Reports that a further share of the work, from 0 to 1, is done.
    pub fn advance(&self, share: f64) -> Result<()> {
        let mut done = self.share_done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += share;
        // The last report is left to the end of the test, whatever the rounding.
        self.report_share(done.min(0.999))
    }

    /// Reports that this share of the work is done in all. Call it from one thread at a time.
    pub fn report_share(&self, share: f64) -> Result<()> {
        self.workers()?.report_share(share);
        Ok(self.check()?)
    }

    pub fn workers(&self) -> Result<&Workers<'a>> {
        if let Some(workers) = self.workers.get() {
            return Ok(workers);
        }
        let limits = if self.is_small.load(Relaxed) { self.max_threads(1) } else { self.limits };
        let size = self.size()?;
        Ok(self.workers.get_or_init(|| limits.workers(size)))
    }

    /// Shares jobs between threads, and returns each thread's accumulator. `work` returns the number
    /// of rearrangements to report as done, or 0 if it calls [`advance`](Self::advance) itself.
    pub fn fold<J, A: Default + Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(&mut A, J) -> Result<u64> + Sync,
    ) -> Result<Vec<A>> {
        self.workers()?.run(jobs, || Ok(A::default()), work)
    }

    /// Does two jobs, side by side if there are threads for that.
    pub fn map_both<J: Send, T: Send>(
        &self,
        jobs: [J; 2],
        work: impl Fn(J) -> Result<T> + Sync,
    ) -> Result<[T; 2]> {
        let results = self.workers()?.map(jobs.into_iter(), work)?;
        Ok(results.try_into().unwrap_or_else(|_| unreachable!("two jobs give two results")))
    }

    pub fn sort<T: Ord + Copy>(&self, items: &mut [T]) -> Result<()> {
        Ok(self.sort_by_key(items, &|&item| item)?)
    }
}
