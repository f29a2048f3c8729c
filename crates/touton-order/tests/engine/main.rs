//! The engine's parts that the facade's law suite does not reach.

mod greedy;
mod kernel;
#[cfg(feature = "rayon")]
mod parallel;
mod rank;
mod rank_ops;
