#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod error;
mod gray;
mod ruler;
mod tick;

pub use error::RulerError;
pub use gray::GrayCode;
pub use ruler::Ruler;
pub use tick::{Direction, Tick};
