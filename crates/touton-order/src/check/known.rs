//! The known orders that a listing is compared with, row by row.

use alloc::boxed::Box;
use alloc::string::String;

use touton_perm::Perm;

use crate::Rank;
use crate::listing::Listing;
use crate::listing::source::{Parts, Stepper};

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
    /// The stepper stands on the next of `left` rows.
    Stepped {
        stepper: Box<dyn Stepper>,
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
        let left = listing.whole().saturated_len();
        let mut stepper = listing.stepper();
        if left > 0 {
            stepper.seek(&Rank::ZERO);
        }
        Self { name, standing, rows: ExpectedRows::Stepped { stepper, left } }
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
            ExpectedRows::Stepped { stepper, left } => {
                let agrees = is_it(stepper.parts());
                *left -= 1;
                if *left > 0 {
                    stepper.advance();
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
