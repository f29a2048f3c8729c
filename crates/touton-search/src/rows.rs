//! The rows to be searched. The listing's type ends here, so the methods are compiled only once.

use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::listing::{Batch, Listing};
use touton_order::rules::{Description, Rules, Symmetry};
use touton_order::{Rank, Span};

use crate::error::{Fault, Result};

pub(crate) struct SearchSpace {
    /// The rows of the whole listing. For one component, it is the rows of all the components.
    pub rules: Rules,
    /// The number of rows to be searched.
    pub count: Rank,
    pub selection: Selection,
    /// About the number of rows in the whole listing.
    pub listing_size: f64,
    /// The classes of which the listing keeps one row each.
    pub symmetry: Option<Symmetry>,
    /// The rows themselves, if they come from a listing.
    pub span: Option<Span<()>>,
}

/// Which of the rows that obey the rules are searched.
#[derive(PartialEq)]
pub(crate) enum Selection {
    All,
    /// A run of rows in lex order, by its first and last.
    Between([Vec<u8>; 2]),
    /// Rows that only a walk can tell.
    Scattered,
}

impl SearchSpace {
    pub fn of(span: &Span<impl Listing>) -> Result<Self> {
        let Description { rules, is_exact, is_lex, symmetry } = span.order().describe();
        check_values(&rules)?;
        let row_at = |rank: Rank| {
            let mut row = vec![0_u8; rules.width];
            span.order().unrank_many(&[rank], &mut row).map(|()| row)
        };
        // The ends of a constrained listing tell enumeration which rows it need not look at.
        let selection = if span.is_whole() && is_exact && !rules.has_constraints() {
            Selection::All
        } else if is_exact && is_lex && !span.is_empty() {
            Selection::Between([row_at(span.start())?, row_at(span.end() - 1_u8)?])
        } else {
            Selection::Scattered
        };
        let (count, listing_size) = (span.len(), span.order().count().to_f64());
        Ok(Self { rules, count, selection, listing_size, symmetry, span: Some(span.erased()) })
    }

    /// The span in pieces of at most this many rows.
    pub fn pieces(&self, most: u64) -> impl Iterator<Item = Span<()>> {
        let rests = core::iter::successors(self.span.clone(), move |rest| Some(rest.skip(most)));
        rests.take_while(|rest| !rest.is_empty()).map(move |rest| rest.take(most))
    }

    /// Visits the rows of a piece, and returns their number.
    pub fn walk(
        &self,
        piece: Span<()>,
        kernel: Kernel,
        visit: &mut dyn FnMut(Batch),
    ) -> Result<u64> {
        piece.columns(self.rules.width, kernel)?.for_each_batch(visit);
        Ok(piece.saturated_len() as u64)
    }
}

pub(crate) fn check_values(rules: &Rules) -> Result<()> {
    let message = |many| format!("the listing has {many} values, but a search takes at most 256");
    if rules.values() > 256 { Fault::Listing.refuse(message(rules.values())) } else { Ok(()) }
}
