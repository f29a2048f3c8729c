#![doc = include_str!("../README.md")]
#![no_std]

// How a search by score goes, from the top:
//
//   search, shortcuts      the settings, and the public searches
//   planner, attempt       the choice of a method
//   method/                one file for each method
//   dynamic/               what the methods of dynamic programming share
//   enumeration/           what the methods that visit rows share
//   problem, window        the question, and the scores that equal a value
//   rows, part             the span, and the prefixes that make it up
//   quantizer, integers    the score as whole numbers that fit a method's lanes
//   bounds, co_occurrence  how large the sums can be, from the cells that rows can use
//   score, term, table     the tables, and the exact score of one row
//   multiples, ratio       cells as multiples of a unit, and the unit as a fraction
//
// Beside those, backtrack/ takes the user's own test, and statistics/ has descents and the like.

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod attempt;
mod backtrack;
mod bounds;
mod co_occurrence;
mod dynamic;
mod enumeration;
mod error;
mod estimate;
mod integers;
mod lane;
mod method;
mod multiples;
mod pairs;
mod part;
mod planner;
mod problem;
mod quantizer;
mod ratio;
mod results;
mod rows;
mod score;
mod search;
mod shortcuts;
mod statistics;
mod symmetry;
mod table;
mod term;
mod window;

pub use backtrack::{Backtrack, PrefixBlocks};
pub use error::{SearchError, SearchErrorKind};
pub use estimate::{Estimate, Question};
pub use pairs::pairs_below;
pub use results::{Counts, Histogram, Scored};
pub use score::Score;
pub use search::Search;
pub use statistics::Statistic;
pub use touton_number::{Number, Precision, Value};
pub use touton_order::listing::{Entry, Listing};
pub use touton_order::{Flow, Lex, Order, OrderError, Rank, Span};
