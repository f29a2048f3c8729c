#![doc = include_str!("../README.md")]
#![no_std]

// How a search by score goes, from the top:
//
//   score, term, table     the tables, and the score of one row
//   search                 the settings, and the public searches
//   rows, problem          the span and the question, with the checks that come before any work
//   bounds, co_occurrence  how large the sums can be, from the cells that rows can use
//   planner                the choice of a method
//   method/                one file for each method
//   quantizer              the score as whole numbers, so that sums are exact in any order
//   dynamic/               what the methods of dynamic programming share
//   enumeration/           what the methods that visit rows share
//   workers                threads, progress and cancelling

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backtrack;
mod bounds;
mod co_occurrence;
mod dynamic;
mod enumeration;
mod error;
mod estimate;
mod lane;
mod method;
mod planner;
mod problem;
mod quantizer;
mod results;
mod rows;
mod score;
mod search;
mod shortlist;
mod table;
mod term;
mod workers;

pub use backtrack::{Backtrack, PrefixBlocks};
pub use error::{SearchError, SearchErrorKind};
pub use estimate::{Estimate, Question};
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
