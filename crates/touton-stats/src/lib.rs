#![doc = include_str!("../README.md")]

// A test goes through these modules in order:
//
//   options, checks                  what the caller asks for, and whether the data will do
//   location, several, association   each named test: its statistic and its design
//   data/                            the values as integer scores or ranks, and what counts as a tie
//   run                              the choice of an exact method, or the random draws
//   null/                            the tails of each design's null distribution
//   outcome, interval/               the p-value, on which the readings must agree; the estimates
//
// `custom` tests the caller's own statistic.

mod association;
mod checks;
mod custom;
mod data;
mod design;
mod error;
mod interval;
mod location;
mod null;
mod options;
mod outcome;
mod run;
mod several;
mod tails;

pub use association::Correlation;
pub use custom::Rearrangements;
pub use design::Strata;
pub use error::{StatsError, StatsErrorKind};
pub use interval::Interval;
pub use location::ZeroMethod;
pub use options::{Alternative, NanPolicy, Test, TwoSided};
pub use outcome::Outcome;
pub use touton_number::{Number, Precision, Value};
pub use touton_order::Rank;
