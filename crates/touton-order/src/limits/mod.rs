//! What a long call may use, and how to watch or stop it.
//!
//! Counting a class, searching, testing and walking a graph all take the same [`Limits`].
//!
//! ```
//! use std::sync::atomic::AtomicBool;
//! use touton_order::limits::Limits;
//!
//! let stop = AtomicBool::new(true);
//! let limits = Limits::new().max_memory(1 << 20).max_threads(1).cancel_on(&stop);
//! assert_eq!((limits.less_memory(1 << 19).memory(), limits.threads()), (1 << 19, 1));
//! assert!(limits.check().is_err());
//! ```

mod cost;
mod workers;

use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};

pub use cost::{Cost, Duration};
pub use workers::Workers;

pub use crate::error::Cancelled;
use crate::{OrderError, Rank};

/// What is told how much of the work is done, and how much there is in all.
pub type Progress<'a> = &'a (dyn Fn(&Rank, &Rank) + Sync);

/// The longest slice that is sorted without a look at the cancellation flag.
const LONGEST_SORT: usize = 1 << 19;

/// The memory and threads of one whole call, with its progress callback and its cancellation flag.
#[derive(Clone, Copy)]
#[must_use]
pub struct Limits<'a> {
    memory: u64,
    threads: usize,
    progress: Option<Progress<'a>>,
    cancel: Option<&'a AtomicBool>,
    #[cfg(feature = "std")]
    deadline: Option<std::time::Instant>,
}

impl<'a> Limits<'a> {
    /// The bytes that a call may take unless it is told otherwise: 1 GiB.
    pub const DEFAULT_MEMORY: u64 = 1 << 30;

    /// The default memory, and every thread of the rayon pool that the call is made in.
    pub const fn new() -> Self {
        Self {
            memory: Self::DEFAULT_MEMORY,
            threads: usize::MAX,
            progress: None,
            cancel: None,
            #[cfg(feature = "std")]
            deadline: None,
        }
    }

    /// Limits the bytes that the call holds at one time.
    pub const fn max_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Limits the threads. With one, the call does not start rayon's global pool.
    pub const fn max_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports the work that is done and the work in all, one call at a time and in rising order.
    pub const fn progress(self, report: Progress<'a>) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Ends the call with an error soon after any thread sets this flag.
    pub const fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Cancels the call once this much time has passed, counted from now.
    #[cfg(feature = "std")]
    pub fn time_limit(self, limit: core::time::Duration) -> Self {
        Self { deadline: std::time::Instant::now().checked_add(limit), ..self }
    }

    /// What is left for the rest of a call that already holds this many bytes.
    pub const fn less_memory(self, held: u64) -> Self {
        self.max_memory(self.memory.saturating_sub(held))
    }

    /// The same limits, for a part of the call that reports no progress.
    pub const fn silent(self) -> Self {
        Self { progress: None, ..self }
    }

    /// The bytes that the call may take.
    pub const fn memory(&self) -> u64 {
        self.memory
    }

    /// The threads that can work.
    pub fn threads(&self) -> usize {
        #[cfg(feature = "rayon")]
        if self.threads > 1 {
            return self.threads.min(rayon::current_num_threads());
        }
        self.threads.clamp(1, 1)
    }

    /// Reports progress, for work on one thread that is not cut into jobs.
    pub fn report(&self, done: impl Into<Rank>, total: impl Into<Rank>) {
        self.progress.inspect(|report| report(&done.into(), &total.into()));
    }

    /// Any loop that can take long calls this.
    ///
    /// # Errors
    /// If the caller has cancelled.
    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        #[cfg(feature = "std")]
        if self.deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline) {
            return Err(Cancelled);
        }
        match self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Cancelled),
            _ => Ok(()),
        }
    }

    /// Gives a number of bytes back, if they fit.
    ///
    /// # Errors
    /// If they are more than the limit.
    pub fn check_memory(&self, needed: impl Into<Rank>) -> Result<u64, OrderError> {
        let (needed, limit) = (needed.into(), self.memory);
        needed.to_u64().filter(|&it| it <= limit).ok_or(OrderError::MemoryLimit { needed, limit })
    }

    /// Sorts in pieces on this thread, so that a long sort can be cancelled.
    ///
    /// # Errors
    /// If the caller has cancelled.
    pub fn sort_by_key<T, K: Ord>(
        &self,
        items: &mut [T],
        key: &impl Fn(&T) -> K,
    ) -> Result<(), Cancelled> {
        self.check()?;
        if items.len() <= LONGEST_SORT {
            items.sort_unstable_by_key(key);
            return Ok(());
        }
        let (lesser, _, greater) = items.select_nth_unstable_by_key(items.len() / 2, key);
        self.sort_by_key(lesser, key)?;
        self.sort_by_key(greater, key)
    }
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// A limit on memory alone, in bytes.
impl From<u64> for Limits<'_> {
    fn from(bytes: u64) -> Self {
        Self::new().max_memory(bytes)
    }
}

impl fmt::Debug for Limits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { memory, threads, .. } = self;
        f.debug_struct("Limits").field("memory", memory).field("threads", threads).finish()
    }
}
