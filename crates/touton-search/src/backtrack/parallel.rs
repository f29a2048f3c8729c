//! Backtracking on all threads.
//!
//! Nobody knows beforehand which subtrees are large, so work is shared out on demand. Whenever no
//! task is waiting for a thread, a running task gives away the untried entries of its shortest
//! prefix that has any, each as a new task. An entry leaves the set of the untried when it is asked
//! about, so no prefix is asked about twice.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::sync::atomic::AtomicIsize;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rayon::Scope;
use touton_order::Flow;

use super::Backtrack;

/// What the count of waiting tasks is set to, to stop the search. No number of tasks brings it to 0.
const STOPPED: isize = isize::MIN / 2;

/// These need the `rayon` feature.
impl Backtrack {
    /// As [`for_each`](Self::for_each), on all threads and in no set order. Each prefix is still
    /// asked about exactly once. A panic in either closure stops every thread.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicU32, Ordering};
    /// use touton_order::Lex;
    /// use touton_search::Backtrack;
    ///
    /// // Rows that go up, down, up, down.
    /// let zigzags = AtomicU32::new(0);
    /// Backtrack::new(&Lex::new(9)?)?.par_for_each(
    ///     (),
    ///     |(), prefix| match prefix {
    ///         [.., a, b] if (a < b) != (prefix.len() % 2 == 0) => None,
    ///         _ => Some(()),
    ///     },
    ///     |(), _row| _ = zigzags.fetch_add(1, Ordering::Relaxed),
    /// );
    /// assert_eq!(zigzags.into_inner(), 7936);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn par_for_each<S: Send>(
        &self,
        root: S,
        extend: impl Fn(&S, &[u8]) -> Option<S> + Sync,
        visit: impl Fn(&S, &[u8]) + Sync,
    ) {
        let Ok(()) = self.par_try_for_each(root, extend, |state, row| {
            visit(state, row);
            Ok::<(), Infallible>(())
        });
    }

    /// As [`par_for_each`](Self::par_for_each), until some call of `visit` returns an `Err` or a
    /// `Break`, which is then the result. Which one may differ from run to run.
    pub fn par_try_for_each<S: Send, R: Flow + Send>(
        &self,
        root: S,
        extend: impl Fn(&S, &[u8]) -> Option<S> + Sync,
        visit: impl Fn(&S, &[u8]) -> R + Sync,
    ) -> R {
        // A lone thread has nobody to share with, so it acts as if a task were always waiting.
        let waiting = &AtomicIsize::new(isize::from(rayon::current_num_threads() == 1));
        let shared = Shared { search: self, extend, visit, waiting, result: Mutex::new(None) };
        rayon::scope(|scope| shared.spawn(scope, Vec::new(), root));
        shared.result.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or(R::CONTINUE)
    }
}

/// What all the tasks of a search see.
struct Shared<'a, E, V, R> {
    search: &'a Backtrack,
    extend: E,
    visit: V,
    /// The tasks that no thread has started, or about `STOPPED`. One load then tells a task whether
    /// it must do anything but go on.
    waiting: &'a AtomicIsize,
    /// What stopped the search.
    result: Mutex<Option<R>>,
}

impl<E: Sync, V: Sync, R: Flow + Send> Shared<'_, E, V, R> {
    fn spawn<'s, S: Send + 's>(&'s self, scope: &Scope<'s>, prefix: Vec<u8>, state: S)
    where
        E: Fn(&S, &[u8]) -> Option<S>,
        V: Fn(&S, &[u8]) -> R,
    {
        let Self { search, ref extend, ref visit, waiting, .. } = *self;
        waiting.fetch_add(1, Relaxed);
        scope.spawn(move |scope| {
            if waiting.fetch_sub(1, Relaxed) < 0 {
                return;
            }
            let _guard = StopOnPanic(waiting);
            let give = |state: &S, longer: &[u8]| {
                _ = extend(state, longer).map(|state| self.spawn(scope, longer.into(), state))
            };
            let flow =
                search.descend((prefix, state), extend, visit, (|| waiting.load(Relaxed), give));
            if flow.stops() {
                waiting.store(STOPPED, Relaxed);
                self.result.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(flow);
            }
        });
    }
}

struct StopOnPanic<'a>(&'a AtomicIsize);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.store(STOPPED, Relaxed);
        }
    }
}
