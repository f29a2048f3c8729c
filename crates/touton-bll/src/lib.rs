#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod arena;
mod cool_lex;
mod cursor;
mod error;
mod generator;
mod iter;
mod list;
mod multiset_lex;
mod sequences;
mod traits;

pub use arena::Handle;
// `touton-multiset` offers it. Here it is outside the promise to users.
#[doc(hidden)]
pub use cool_lex::CoolLexGenerator;
pub use cursor::Cursor;
pub use error::{InsertError, ListError};
pub use generator::Generator;
pub use iter::{Handles, IntoIter, Iter, IterMut};
pub use list::List;
// `touton-multiset` offers it. Here it is outside the promise to users.
#[doc(hidden)]
pub use multiset_lex::LexGenerator;
pub use sequences::{sequence_r, sequence_t};
pub use touton_ruler::{Direction, Tick};
