#![doc = include_str!("../README.md")]
#![no_std]

// How a search by score goes, from the top:
//
//   search, settings        the public searches, and their settings
//   planner, method/        the choice of a method, and one file for each
//   dynamic/, enumeration/  what the methods of dynamic programming share, and those that visit rows
//   problem, window         the question, and the scores that equal a value
//   rows                    the span, and the prefixes that make it up
//   quantizer, bounds       the score as whole numbers that fit a method's lanes, and their range
//   score, term, table      the tables, and the exact score of one row
//
// Beside those, backtrack/ takes the user's own test, and statistics/ has descents and the like.

#[macro_use]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backtrack;
mod bounds;
mod dynamic;
mod enumeration;
mod error;
mod lane;
mod method;
mod planner;
mod problem;
mod quantizer;
mod results;
mod rows;
mod score;
mod search;
mod settings;
mod statistics;
pub mod support;
mod symmetry;
mod table;
mod term;
mod window;

pub use backtrack::Backtrack;
pub use backtrack::blocks::PrefixBlocks;
pub use error::{SearchError, SearchErrorKind};
pub use planner::Estimate;
pub use results::{Counts, Histogram, Question, Scored};
pub use score::Score;
pub use settings::Search;
pub use statistics::Statistic;
pub use touton_number::{Number, Precision, Value};
pub use touton_order::listing::{Entry, Listing};
pub use touton_order::{Flow, Lex, Order, OrderError, Rank, Span};
