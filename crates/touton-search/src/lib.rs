#![doc = include_str!("../README.md")]
#![no_std]

// How a search by score goes, from the top:
//
//   score, term   the tables, and the score of one row
//   search        settings, and the checks before any work
//   bounds, grid  the score as whole numbers, so that sums are exact in any order
//   plan          the span as jobs, and the method that suits them
//   pool, split   the rows of any listing as products of two short lists
//   workers          jobs on threads
//   method/       the sums of a job's rows
//   tally/        what is kept of them

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backtrack;
mod bounds;
mod error;
mod grid;
mod method;
mod plan;
mod pool;
mod results;
mod score;
mod search;
mod split;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod stats;
mod table;
mod tally;
mod term;
mod workers;

pub use backtrack::Backtrack;
pub use error::{SearchError, SearchErrorKind};
pub use results::{Counts, Histogram, Scored};
pub use score::Score;
pub use search::Search;
pub use touton_order::listing::{Entry, Listing};
pub use touton_order::{Flow, Lex, Order, OrderError, Rank, Span};

/// What sibling crates use to run long work as a search does. It is outside the promise to users.
#[doc(hidden)]
pub mod support {
    pub use crate::workers::{Workers, threads};
}
