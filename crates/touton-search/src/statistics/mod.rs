//! Statistics of rows, and their exact distributions.
//!
//! | File | Holds |
//! |---|---|
//! | `table.rs` | The definitions |
//! | `columns.rs` | A statistic of many rows at once, in vector instructions |
//! | `by_prefixes.rs` | A distribution by dynamic programming, which visits no row |
//! | `by_rows.rs` | A distribution from batches of rows |
//! | `distribution.rs` | The choice between those two |

mod by_prefixes;
mod by_rows;
mod columns;
mod distribution;
mod statistic;
mod table;

pub use statistic::Statistic;
