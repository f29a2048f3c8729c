//! The known orders that a listing is compared with, row by row.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use touton_perm::Perm;

use super::kind::Parts;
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

pub(super) struct KnownOrder {
    pub name: String,
    pub standing: Standing,
    /// Its rows that are not yet compared.
    rows: ExpectedRows,
}

enum ExpectedRows {
    Given(Box<dyn Iterator<Item = Perm> + Send + Sync>),
    /// `row` is the next of `left` rows.
    Stepped {
        cursor: Box<dyn Cursor>,
        row: Vec<usize>,
        left: u128,
    },
}

impl KnownOrder {
    pub fn of_perms(
        name: String,
        rows: impl Iterator<Item = Perm> + Send + Sync + 'static,
    ) -> Self {
        Self { name, standing: Standing::Primary, rows: ExpectedRows::Given(Box::new(rows)) }
    }

    pub fn of_listing(name: String, standing: Standing, listing: &impl Listing) -> Self {
        let (mut cursor, mut row) = (listing.cursor(), vec![0; listing.width()]);
        let left =
            cursor.unrank(&Rank::ZERO, &mut row).map_or(0, |()| listing.span().saturated_len());
        Self { name, standing, rows: ExpectedRows::Stepped { cursor, row, left } }
    }

    /// Takes its next row, and says whether that is this one, which has k colours.
    pub fn goes_on_with(&mut self, row: Parts<'_>, k: usize) -> bool {
        let is_it =
            |own: Parts<'_>| own.indices == row.indices && (k == 1 || own.colours == row.colours);
        match &mut self.rows {
            ExpectedRows::Given(rows) => {
                rows.next().is_some_and(|own| own.k() == k && is_it(Parts::of(&own)))
            }
            ExpectedRows::Stepped { left: 0, .. } => false,
            ExpectedRows::Stepped { cursor, row: own, left } => {
                let colour = |at: usize| if k == 1 { 0 } else { usize::from(row.colours[at]) };
                let entry = |at: usize| colour(at) * own.len() + usize::from(row.indices[at]);
                let agrees = own.iter().enumerate().all(|(at, &it)| it == entry(at));
                *left -= 1;
                if *left > 0 {
                    cursor.advance(own);
                }
                agrees
            }
        }
    }

    pub fn has_ended(&mut self) -> bool {
        match &mut self.rows {
            ExpectedRows::Given(rows) => rows.next().is_none(),
            ExpectedRows::Stepped { left, .. } => *left == 0,
        }
    }
}
