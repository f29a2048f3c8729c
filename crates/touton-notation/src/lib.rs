#![doc = include_str!("../README.md")]

mod error;
mod label_file;
pub mod labels;
mod move_list;
mod number_table;
mod parse;
mod read;
mod table;
mod write;

pub use error::{Error, ErrorKind, Warning, WarningKind};
pub use label_file::LabelFile;
pub use move_list::{MoveList, MoveListError};
#[doc(hidden)]
pub use number_table::{NumberTable, Usage};
#[doc(hidden)]
pub use parse::parse_count;
pub use parse::{Notation, Parsed, Parser, parse_rank};
pub use read::{Ranks, Reader, Status, Subject};
pub use touton_order::listing::Listing;
pub use touton_order::{Move, Perm, PermError, Rank};
pub use touton_perm::AnyMove;
pub use write::{Format, RankCounter, Spelling, Writer};
// The pictures and the command share these, which are not promised to users.
#[doc(hidden)]
pub use touton_perm::support::excerpt;
#[doc(hidden)]
pub use write::visible;
