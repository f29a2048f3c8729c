use alloc::string::String;
use alloc::vec::Vec;

use super::MoveKind;
use crate::listing::Row;

/// What a [`Checker`](super::Checker) found. Places are those that came with the rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(super) rows: u64,
    pub(super) first_repeat: Option<u64>,
    pub(super) first_violation: Option<u64>,
    pub(super) missing_row: Option<Row>,
    pub(super) kinds: Vec<MoveKind>,
    pub(super) first_breaks: [Option<u64>; MoveKind::ALL.len()],
    pub(super) cyclic: bool,
    pub(super) orders: Vec<String>,
}

impl Report {
    /// The number of rows, repeats included.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Whether no row stands twice.
    pub fn is_distinct(&self) -> bool {
        self.first_repeat.is_none()
    }

    /// The place of the first row that repeats an earlier one.
    pub fn first_repeat(&self) -> Option<u64> {
        self.first_repeat
    }

    /// Whether every row that was expected is there.
    pub fn is_complete(&self) -> bool {
        self.missing_row.is_none()
    }

    /// The entries of one row that is not there.
    pub fn missing_row(&self) -> Option<&Row> {
        self.missing_row.as_ref()
    }

    /// The kinds of move that explain every step. With any, the listing is a Gray code. `Reverse`
    /// and `Shift` are named only where no other kind does.
    pub fn kinds(&self) -> &[MoveKind] {
        &self.kinds
    }

    /// The place of the first row that is not one such move from the row before.
    pub fn first_break(&self, kind: MoveKind) -> Option<u64> {
        self.first_breaks[kind as usize]
    }

    /// The place of the first row that no required move reaches from the row before.
    pub fn first_violation(&self) -> Option<u64> {
        self.first_violation
    }

    /// Whether a required move leads from the last row to the first. With no requirement, a move of
    /// one of those [`kinds`](Self::kinds) must.
    pub fn is_cyclic(&self) -> bool {
        self.cyclic
    }

    /// The names of the known orders that the listing equals from end to end.
    pub fn orders(&self) -> impl Iterator<Item = &str> {
        self.orders.iter().map(String::as_str)
    }
}
