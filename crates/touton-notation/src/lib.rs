#![doc = include_str!("../README.md")]

mod error;
mod label_file;
pub mod labels;
mod move_list;
mod number;
mod number_table;
mod parse;
mod read;
mod setting;
mod table;
mod write;

pub use error::{Error, ErrorKind, Warning};
pub use label_file::LabelFile;
pub use move_list::{MoveList, MoveListError};
pub use number_table::{NumberTable, TableOptions, Usage};
pub use parse::{Parsed, Parser, Ranks, parse_count, parse_rank};
pub use read::{Reader, Status, Subject};
pub use setting::{Decimal, Notation, Setting};
pub use touton_order::listing::Listing;
pub use touton_order::{Move, Perm, PermError, Rank};
pub use touton_perm::AnyMove;
pub use touton_perm::support::excerpt;
pub use write::{BulkText, Format, RankCounter, Spelling, Writer, visible};
