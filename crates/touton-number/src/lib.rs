#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod decimal;
mod grid;
mod ratio;
mod reading;
mod rule;
mod sample;
mod value;

pub use decimal::Decimal;
pub use grid::Grids;
pub use ratio::{Ratio, Scale, common_divisor};
pub use reading::{Multiples, Reading};
pub use rule::{Readings, Rule, disagree};
pub use sample::quantile;
pub use value::{Number, Precision, Value, power_below, values_of};
