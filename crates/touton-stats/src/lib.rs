#![doc = include_str!("../README.md")]

// A test goes through these modules in order:
//
//   test                             the options, and the choice between counting and sampling
//   location, several, association   each named test: its checks, its statistic and its design
//   data/                            the values as integer scores or ranks, and what counts as a tie
//   null/                            the null distribution of each design, exact or sampled
//   ties, tails                      from the counts to a p-value, in each reading of the data
//   interval/                        estimates and confidence intervals
//
// `custom` tests the caller's own statistic. `context` holds the limits on time and memory, and the
// threads, progress and cancellation of one test.

mod association;
mod batch;
mod context;
mod custom;
mod data;
mod design;
mod error;
mod integers;
mod interval;
mod location;
mod null;
mod outcome;
mod sampling;
mod several;
mod tails;
mod test;
mod ties;

pub use association::Correlation;
pub use custom::Rearrangements;
pub use design::Strata;
pub use error::{StatsError, StatsErrorKind};
pub use location::ZeroMethod;
pub use outcome::{Interval, Outcome};
pub use test::{Alternative, NanPolicy, Test, TwoSided};
pub use touton_number::{Number, Precision, Value};
pub use touton_order::Rank;
