//! Long work, with the GIL released, that Ctrl-C can still interrupt.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyUserWarning};
use pyo3::prelude::*;
use touton::Rank;
use touton::limits::Limits;
use touton::search::Search;

use crate::convert::Int;

/// About how often Python checks for signals.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Does `work` on consecutive ranges of `0..len`, which grow while each is quick.
pub fn in_slices(
    py: Python<'_>,
    len: usize,
    mut work: impl FnMut(Range<usize>) -> PyResult<()> + Send,
) -> PyResult<()> {
    let mut done = 0;
    let mut slice = 1_usize;
    while done < len {
        // Taking the GIL back can mean a wait, so it stays released over many slices.
        py.detach(|| {
            let released = Instant::now();
            while done < len && released.elapsed() < SIGNAL_INTERVAL {
                let (started, end) = (Instant::now(), done.saturating_add(slice).min(len));
                work(done..end)?;
                done = end;
                if started.elapsed() < SIGNAL_INTERVAL / 8 {
                    slice = slice.saturating_mul(4);
                }
            }
            PyResult::Ok(())
        })?;
        py.check_signals()?;
    }
    Ok(())
}

/// Whether Python has begun to exit, and the threads that are inside a progress callback. Both change
/// only under the GIL.
static IS_EXITING: AtomicBool = AtomicBool::new(false);
static CALLBACKS: AtomicUsize = AtomicUsize::new(0);

/// Runs at exit. Python then ends a daemon thread by unwinding it, which aborts the process if the
/// thread is in a function that Rust called. So this waits a while for those, and allows no more.
#[pyfunction]
pub fn end_callbacks(py: Python<'_>) {
    IS_EXITING.store(true, Relaxed);
    let start = Instant::now();
    while CALLBACKS.load(Relaxed) > 0 && start.elapsed() < Duration::from_secs(5) {
        py.detach(|| std::thread::sleep(Duration::from_millis(1)));
    }
}

/// How the caller wants a search to be run.
#[derive(FromPyObject)]
pub struct Settings<'py> {
    /// 0 stands for all cores.
    threads: usize,
    progress: Option<Bound<'py, PyAny>>,
    max_memory: u64,
}

/// What the calling thread shares with the work: the cancellation flag, the latest progress and the
/// warnings.
#[derive(Default)]
pub struct Monitor {
    cancel: AtomicBool,
    latest: Mutex<Option<ProgressReport>>,
    warnings: Mutex<Vec<String>>,
}

struct ProgressReport {
    done: Rank,
    total: Rank,
}

impl Monitor {
    pub fn report(&self, done: &Rank, total: &Rank) {
        *locked(&self.latest) = Some(ProgressReport { done: done.clone(), total: total.clone() });
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives a `UserWarning` at the line that called the package's Python function.
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let category = py.get_type::<PyUserWarning>();
    py.import("warnings")?.call_method1("warn", (message, category, 2)).map(drop)
}

impl<'py> Settings<'py> {
    pub fn progress(&self) -> Option<&Bound<'py, PyAny>> {
        self.progress.as_ref()
    }

    /// Does the work on a pool of its own, while this thread watches for signals and reports
    /// progress. A pool that outlived the call would hang a forked child, which has none of its
    /// threads, and would make calls from several Python threads wait for each other.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Monitor) -> T + Send,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let monitor = Monitor::default();
        let progress = self.progress.clone().map(Bound::unbind);
        let poll = |py: Python<'_>| {
            py.check_signals()?;
            let warnings = std::mem::take(&mut *locked(&monitor.warnings));
            warnings.iter().try_for_each(|message| warn(py, message))?;
            let latest = locked(&monitor.latest).take();
            match (&progress, latest) {
                (Some(progress), Some(ProgressReport { done, total }))
                    if !IS_EXITING.load(Relaxed) =>
                {
                    CALLBACKS.fetch_add(1, Relaxed);
                    let outcome = progress.call1(py, (Int(done), Int(total)));
                    CALLBACKS.fetch_sub(1, Relaxed);
                    outcome.map(drop)
                }
                _ => Ok(()),
            }
        };
        let result = py.detach(|| {
            let (sender, receiver) = mpsc::channel();
            pool.in_place_scope(|scope| {
                let monitor = &monitor;
                scope.spawn(move |_| _ = sender.send(work(monitor)));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Err(mpsc::RecvTimeoutError::Timeout) => {}
                        ended => return Ok(ended),
                    }
                    Python::attach(poll).inspect_err(|_| monitor.cancel.store(true, Relaxed))?;
                }
            })
        });
        let result: PyResult<_> = result;
        let value = result?.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        poll(py)?;
        Ok(value)
    }

    /// As [`run`](Self::run), for work that takes [`Limits`].
    pub fn within<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Limits<'_>, &Monitor) -> T + Send,
    ) -> PyResult<T> {
        let (is_watched, max_memory) = (self.progress.is_some(), self.max_memory);
        self.run(py, |monitor| {
            let report = |done: &Rank, total: &Rank| monitor.report(done, total);
            let limits = Limits::new().cancel_on(&monitor.cancel).max_memory(max_memory);
            work(if is_watched { limits.progress(&report) } else { limits }, monitor)
        })
    }

    /// As [`run`](Self::run), for work that takes a [`Search`].
    pub fn search<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Search<'_>) -> T + Send,
    ) -> PyResult<T> {
        self.within(py, |limits, monitor| {
            let warn = |message: &str| locked(&monitor.warnings).push(message.into());
            work(Search::new().limits(limits).warn_with(&warn))
        })
    }
}
