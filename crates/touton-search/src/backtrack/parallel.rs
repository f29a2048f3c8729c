//! Backtracking on all threads.
//!
//! Nobody knows beforehand which subtrees are large, so work is shared out on demand. Whenever no
//! task is waiting for a thread, a running task gives away the untried entries of its shortest
//! prefix that has any, each as a new task. An entry leaves the set of the untried when it is asked
//! about, so no prefix is asked about twice.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::ControlFlow;
use core::sync::atomic::AtomicIsize;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rayon::Scope;
use touton_order::Flow;

use super::Backtrack;
use super::descent::{FrameStack, descend};
use super::supply::{AnySupply, Set, Supply, with_supply};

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
        let Some(width) = self.width else { return R::CONTINUE };
        // A lone thread has nobody to share with, so it acts as if a task were always waiting.
        let waiting = &AtomicIsize::new(isize::from(rayon::current_num_threads() == 1));
        let result = Mutex::new(None);
        let visit = |state: &S, row: &[u8]| {
            if waiting.load(Relaxed) >= 0 {
                let flow = visit(state, row);
                if !flow.stops() {
                    return ControlFlow::Continue(());
                }
                waiting.store(STOPPED, Relaxed);
                result.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(flow);
            }
            ControlFlow::Break(())
        };
        with_supply!(&self.supply, supply => {
            let shared = Shared { supply, width, extend, visit, waiting };
            rayon::scope(|scope| shared.spawn(scope, Vec::new(), root));
        });
        result.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or(R::CONTINUE)
    }
}

/// What all the tasks of a search see.
struct Shared<'a, P, E, V> {
    supply: &'a P,
    width: usize,
    extend: E,
    visit: V,
    /// The tasks that no thread has started, or about `STOPPED`. One load then tells a task whether
    /// it must do anything but go on.
    waiting: &'a AtomicIsize,
}

impl<P: Supply, E: Sync, V: Sync> Shared<'_, P, E, V> {
    fn spawn<'s, S: Send + 's>(&'s self, scope: &Scope<'s>, prefix: Vec<u8>, state: S)
    where
        E: Fn(&S, &[u8]) -> Option<S>,
        V: Fn(&S, &[u8]) -> ControlFlow<()>,
    {
        let Self { supply, width, ref extend, ref visit, waiting } = *self;
        waiting.fetch_add(1, Relaxed);
        scope.spawn(move |scope| {
            if waiting.fetch_sub(1, Relaxed) < 0 {
                return;
            }
            let _guard = StopOnPanic(waiting);
            let give = |state: &S, longer: &[u8]| {
                extend(state, longer)
                    .into_iter()
                    .for_each(|it| self.spawn(scope, longer.into(), it));
            };
            let pause = |stack: &mut FrameStack<S, P::Set>, prefix: &[u8]| {
                match waiting.load(Relaxed) {
                    1.. => {}
                    0 => give_away(stack, prefix, give),
                    ..0 => return ControlFlow::Break(()),
                }
                ControlFlow::Continue(())
            };
            // `visit` has kept the reason why a task stopped.
            let _ = descend(supply.clone(), width, (prefix, state), extend, visit, pause);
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

/// Empties the untried entries of the shortest prefix that has any. `give` gets that prefix's
/// state, and the prefix with each of those entries after it.
#[cold]
fn give_away<S, T: Set>(stack: &mut FrameStack<S, T>, prefix: &[u8], give: impl Fn(&S, &[u8])) {
    let Some(frame) = stack.iter_mut().flatten().find(|it| it.untried != T::default()) else {
        return;
    };
    let mut longer = prefix[..=frame.len].to_vec();
    while let Some(entry) = frame.untried.pop() {
        longer[frame.len] = entry;
        give(&frame.state, &longer);
    }
}
