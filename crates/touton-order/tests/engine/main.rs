//! The engine's parts that the facade's law suite does not reach.

mod greedy;
#[cfg(feature = "rayon")]
mod parallel;
mod rank;
mod rank_ops;
