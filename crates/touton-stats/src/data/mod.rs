//! Reading the data, which decides what counts as a tie.
//!
//! The decimal 0.1 has no exact float, so sums that tie on paper may differ as stored. Most data was
//! typed as decimals, so [`decimal`] recovers those, and the tests then work in exact integers. Other
//! data is rounded to fixed point by [`reading`], and its sums tie if they are within a tolerance.

mod decimal;
mod missing;
mod ranks;
mod reading;
mod value;

pub(crate) use decimal::{DecimalStep, Decimals};
pub(crate) use missing::{DataPolicy, Name};
pub(crate) use ranks::{MidRanks, SignedRanks, from_ordered_bits, ordered_bits};
pub(crate) use reading::{Reading, Scores, largest, mean, median, rounding_error};
pub(crate) use value::values_of;
pub use value::{Number, Precision, Value};
