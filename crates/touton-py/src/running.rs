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
    pub progress: Option<Bound<'py, PyAny>>,
    max_memory: u64,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives a `UserWarning` at the line that called the package's Python function.
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let category = py.get_type::<PyUserWarning>();
    py.import("warnings")?.call_method1("warn", (message, category, 2)).map(drop)
}

impl Settings<'_> {
    /// Does the work on a pool of its own, while this thread watches for signals and reports
    /// progress. A pool that outlived the call would hang a forked child, which has none of its
    /// threads, and would make calls from several Python threads wait for each other.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Limits<'_>, &Mutex<Vec<String>>) -> T + Send,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let (cancel, latest, warnings) =
            (AtomicBool::new(false), Mutex::new(None), Mutex::default());
        let report = |done: &Rank, total: &Rank| {
            *locked(&latest) = Some((Int(done.clone()), Int(total.clone())));
        };
        let limits = Limits::from(self.max_memory).cancel_on(&cancel);
        let limits = if self.progress.is_some() { limits.progress(&report) } else { limits };
        let progress = self.progress.clone().map(Bound::unbind);
        let poll = |py: Python<'_>| {
            py.check_signals()?;
            let messages: Vec<String> = std::mem::take(&mut *locked(&warnings));
            messages.iter().try_for_each(|message| warn(py, message))?;
            let latest = locked(&latest).take().filter(|_| !IS_EXITING.load(Relaxed));
            let Some((progress, latest)) = progress.as_ref().zip(latest) else { return Ok(()) };
            CALLBACKS.fetch_add(1, Relaxed);
            let outcome = progress.call1(py, latest);
            CALLBACKS.fetch_sub(1, Relaxed);
            outcome.map(drop)
        };
        let result: PyResult<_> = py.detach(|| {
            let ((sender, receiver), warnings) = (mpsc::channel(), &warnings);
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(work(limits, warnings)));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Err(mpsc::RecvTimeoutError::Timeout) => {}
                        ended => return Ok(ended),
                    }
                    Python::attach(poll).inspect_err(|_| cancel.store(true, Relaxed))?;
                }
            })
        });
        let value = result?.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        poll(py).map(|()| value)
    }

    /// Runs work that takes [`Limits`].
    pub fn within<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Limits<'_>) -> T + Send,
    ) -> PyResult<T> {
        self.run(py, |limits, _| work(limits))
    }

    /// Runs work that takes a [`Search`], and passes its warnings on.
    pub fn search<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Search<'_>) -> T + Send,
    ) -> PyResult<T> {
        self.run(py, |limits, warnings| {
            let warn = |message: &str| locked(warnings).push(message.into());
            work(Search::new().limits(limits).warn_with(&warn))
        })
    }
}
