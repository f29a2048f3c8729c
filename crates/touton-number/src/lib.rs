#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod decimal;
mod grid;
mod reading;
mod rule;
mod sample;
mod unit;
mod value;

pub use decimal::Decimal;
pub use grid::Grids;
pub use reading::{Multiples, Reading};
pub use rule::{Readings, Rule, disagree};
pub use unit::{Unit, nearest};
pub use value::{Number, Precision, Value, values_of};
