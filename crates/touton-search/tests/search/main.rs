//! Searches against naive definitions, on every kind of listing and every instruction set.

mod backtrack;
mod faults;
mod naive;
mod planner;
mod scores;
mod statistics;
mod ties;

/// Does some work on a pool of this many threads.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
