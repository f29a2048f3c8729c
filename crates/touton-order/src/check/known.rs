//! The known orders that a listing is compared with, row by row.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::Rank;
use crate::listing::{Cursor, Listing};

/// How readily a report names an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Whenever the listing equals it.
    Primary,
    /// Only if the listing equals no primary one.
    Secondary,
}

#[derive(Debug)]
pub(super) struct KnownOrder {
    pub name: String,
    pub standing: Standing,
    cursor: Box<dyn Cursor>,
    /// The next of the `left` rows that are not yet compared.
    row: Vec<usize>,
    pub left: u128,
}

impl KnownOrder {
    pub fn new(name: String, standing: Standing, listing: &impl Listing) -> Self {
        let (mut cursor, mut row) = (listing.cursor(), vec![0; listing.width()]);
        let left =
            cursor.unrank(&Rank::ZERO, &mut row).map_or(0, |()| listing.span().saturated_len());
        Self { name, standing, cursor, row, left }
    }

    /// Takes its next row, if that is this one.
    pub fn goes_on_with(&mut self, row: &[usize]) -> bool {
        if self.left == 0 || self.row != row {
            return false;
        }
        self.left -= 1;
        if self.left > 0 {
            self.cursor.advance(&mut self.row);
        }
        true
    }
}
