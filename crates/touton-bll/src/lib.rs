#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod arena;
mod cool_lex;
mod cursor;
mod error;
mod generator;
mod iter;
#[cfg(test)]
mod link_accesses;
mod list;
mod multiset_lex;

pub use arena::Handle;
pub use cool_lex::CoolLexGenerator;
pub use cursor::Cursor;
pub use error::{InsertError, ListError};
pub use generator::{Generator, sequence_r, sequence_t};
pub use iter::Iter;
pub use list::List;
pub use multiset_lex::LexGenerator;
pub use touton_perm::Shift;
pub use touton_ruler::{Direction, Tick};
