//! What the methods of dynamic programming have in common.
//!
//! They see a search as shortest paths, or counts of paths, in the state graph of `touton-constraints`.
//!
//! | Module | Holds |
//! |---|---|
//! | `structure` | Whether a score is a sum over the edges of that graph, and the parts that have a graph each |
//! | `costs` | What each edge adds to the sum, and a smaller graph for the counts of a linear score |
//! | `completions`, `best_first` | The least sum from each state, and the best rows from such a bound |
//! | `polynomial` | Counts by sum |

pub(crate) mod best_first;
pub(crate) mod completions;
pub(crate) mod costs;
pub(crate) mod polynomial;
pub(crate) mod structure;

use touton_order::kernel::Kernel;
use touton_order::limits::Workers;

/// A stretch of a whole search: what it runs on, and its share of the progress.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub workers: &'a Workers<'a>,
    pub kernel: Kernel,
    start: f64,
    len: f64,
}

impl<'a> Stage<'a> {
    /// All but the very end, which is reported with the answer.
    pub fn whole(workers: &'a Workers, kernel: Kernel) -> Self {
        Self { workers, kernel, start: 0.0, len: 0.999 }
    }

    /// The `len` steps after the first `start`, out of `steps`.
    pub fn part(self, start: usize, len: usize, steps: usize) -> Self {
        let step = self.len / steps as f64;
        Self { start: self.start + start as f64 * step, len: len as f64 * step, ..self }
    }

    pub fn report(self, done: usize, steps: usize) {
        self.workers.report_share(self.part(done, 0, steps).start);
    }

    /// The threads for a layer of this many edges. A small one is not worth a second.
    pub fn threads_for(self, edges: usize) -> usize {
        if edges < 20_000 { 1 } else { self.workers.threads() }
    }
}
