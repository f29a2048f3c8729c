//! Statistics of rows, and their exact distributions.
//!
//! | File | Holds |
//! |---|---|
//! | `definitions.rs` | Each statistic, for one row and for many at once |
//! | `by_prefixes.rs` | A distribution by dynamic programming, which visits no row |
//! | `by_rows.rs` | A distribution from batches of rows |
//! | `distribution.rs` | The choice between those two |

mod by_prefixes;
mod by_rows;
mod definitions;
mod distribution;
mod statistic;

pub use statistic::Statistic;
