//! What every method needs while it runs: limits, threads, progress and cancellation.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock, PoisonError};

use touton_order::Rank;
use touton_order::limits::Workers;
use touton_search::Search;

use crate::error::{Fault, Result};
use crate::{StatsError, Test};

/// The longest that an exact method may be expected to take on one core. The estimates use fixed
/// rates, so the same data is within reach on every machine.
const MOST_SECONDS: f64 = 120.0;
/// The limit that [`Test::only_if_quick`] sets.
const QUICK_SECONDS: f64 = 0.02;
/// Less work than this is not worth a second thread.
const SHARED_SECONDS: f64 = 0.001;

/// The estimated cost of a method, on one core.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

impl Cost {
    /// The cost of a method that does not apply.
    pub const IMPOSSIBLE: Self = Self { seconds: f64::INFINITY, bytes: f64::INFINITY };

    pub fn time(seconds: f64) -> Self {
        Self { seconds, bytes: 0.0 }
    }

    /// The cost of both, when their tables are held at the same time.
    pub fn plus(self, other: Self) -> Self {
        Self { seconds: self.seconds + other.seconds, bytes: self.bytes + other.bytes }
    }
}

/// Works out the number of rearrangements.
type SizeFn<'a> = &'a (dyn Fn() -> Result<Rank> + Sync);

/// One run of a test.
pub(crate) struct Context<'a> {
    test: Test<'a>,
    /// It serves only to poll the cancellation flag.
    poller: Workers<'a>,
    /// The size can be slow to work out, so that waits until a method has been admitted.
    find_size: SizeFn<'a>,
    size: OnceLock<Result<Rank>>,
    workers: OnceLock<Workers<'a>>,
    share_done: Mutex<f64>,
    is_small: AtomicBool,
}

impl<'a> Context<'a> {
    pub fn new(test: &Test<'a>, find_size: SizeFn<'a>) -> Self {
        Self {
            test: *test,
            poller: test.search.current_limits().workers(Rank::ZERO),
            find_size,
            size: OnceLock::new(),
            workers: OnceLock::new(),
            share_done: Mutex::new(0.0),
            is_small: AtomicBool::new(false),
        }
    }

    /// For work that reports no progress, such as reading the data.
    pub fn silent(test: &Test<'a>) -> Self {
        Self::new(&test.progress(&|_, _| ()), &|| Ok(Rank::ZERO))
    }

    pub fn size(&self) -> Result<Rank> {
        self.size.get_or_init(self.find_size).clone()
    }

    pub fn memory_limit(&self) -> f64 {
        self.test.search.current_limits().memory() as f64
    }

    pub fn is_within_reach(&self, cost: Cost) -> bool {
        cost.seconds <= MOST_SECONDS && cost.bytes <= self.memory_limit()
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

    /// Announces work that is accepted however long it takes, unless the test must be quick.
    pub fn expect_seconds(&self, seconds: f64) -> Result<()> {
        if self.test.must_be_quick && seconds > QUICK_SECONDS {
            return Err(Fault::NotQuick.error());
        }
        self.is_small.store(seconds < SHARED_SECONDS, Relaxed);
        Ok(())
    }

    /// Fails if the caller has cancelled. Any loop that can take long calls it.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.poller.check().map_err(|it| StatsError::from_search(it.into()))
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
        self.check()
    }

    /// A search with this test's cancellation flag, memory and threads.
    pub fn search(&self) -> Search<'a> {
        if self.test.is_serial { self.test.search.max_threads(1) } else { self.test.search }
    }

    pub fn threads(&self) -> usize {
        match self.test.is_serial || self.is_small.load(Relaxed) {
            true => 1,
            false => self.test.search.current_limits().threads(),
        }
    }

    fn workers(&self) -> Result<&Workers<'a>> {
        if let Some(workers) = self.workers.get() {
            return Ok(workers);
        }
        let size = self.size()?;
        Ok(self.workers.get_or_init(|| {
            self.test.search.current_limits().max_threads(self.threads()).workers(size)
        }))
    }

    /// Shares jobs between threads, and returns each thread's accumulator. `work` returns the number
    /// of rearrangements to report as done, or 0 if it calls [`advance`](Self::advance) itself.
    pub fn fold<J, A: Default + Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(&mut A, J) -> Result<u64> + Sync,
    ) -> Result<Vec<A>> {
        // `Workers` passes on only the errors of searches, so a job's error is kept here.
        let failure = OnceLock::new();
        let jobs = jobs.take_while(|_| failure.get().is_none());
        let work = |accumulator: &mut A, job| {
            Ok(work(accumulator, job).map_err(|error| failure.set(error)).unwrap_or(0))
        };
        let accumulators = self.workers()?.run(jobs, || Ok(A::default()), work);
        match failure.into_inner() {
            Some(error) => Err(error),
            None => accumulators.map_err(StatsError::from_search),
        }
    }

    /// Shares jobs between threads, and returns their results in the order of the jobs.
    pub fn map<J, T: Send>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        work: impl Fn(J) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let lists = self.fold(jobs.enumerate(), |list: &mut Vec<_>, (index, job)| {
            list.push((index, work(job)?));
            Ok(0)
        })?;
        let mut results: Vec<_> = lists.into_iter().flatten().collect();
        results.sort_unstable_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// Does two jobs, side by side if there are threads for that.
    pub fn map_both<J: Send, T: Send>(
        &self,
        jobs: [J; 2],
        work: impl Fn(J) -> Result<T> + Sync,
    ) -> Result<[T; 2]> {
        let results = self.map(jobs.into_iter(), work)?;
        Ok(results.try_into().unwrap_or_else(|_| unreachable!("two jobs give two results")))
    }

    /// Sorts in pieces, so that a long sort can be cancelled.
    pub fn sort_by_key<T, K: Ord>(&self, items: &mut [T], key: &impl Fn(&T) -> K) -> Result<()> {
        self.poller.sort_by_key(items, key).map_err(|it| StatsError::from_search(it.into()))
    }

    pub fn sort<T: Ord + Copy>(&self, items: &mut [T]) -> Result<()> {
        self.sort_by_key(items, &|&item| item)
    }
}
