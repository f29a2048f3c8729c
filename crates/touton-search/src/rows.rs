//! The rows to be searched. The listing's type ends here, so the methods are compiled only once.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::listing::{Batch, Listing};
use touton_order::rules::{Description, Draw, Rules, Symmetry};
use touton_order::{OrderError, Rank, Span};

use crate::error::{Fault, Result};

pub(crate) struct SearchSpace<'a> {
    /// The rows of the whole listing. For one component, it is the rows of all the components.
    pub rules: Rules,
    /// The number of rows to be searched.
    pub count: Rank,
    pub selection: Selection,
    /// About the number of rows in the whole listing.
    pub listing_size: f64,
    /// The classes of which the listing keeps one row each.
    pub symmetry: Option<Symmetry>,
    /// A way to walk the rows, if they come from a listing.
    pub span: Option<Box<dyn Walkable + 'a>>,
}

/// Which of the rows that obey the rules are searched.
pub(crate) enum Selection {
    All,
    /// A run of rows in lex order, by its first and last.
    Between([Vec<u8>; 2]),
    /// Rows that only a walk can tell.
    Scattered,
}

/// A span that can be walked a piece at a time.
pub(crate) trait Walkable: Sync {
    fn walk(&self, piece: &Piece, kernel: Kernel, visit: &mut dyn FnMut(Batch)) -> Result<()>;
}

/// Consecutive rows of a span.
pub(crate) struct Piece {
    pub skipped: Rank,
    pub rows: u64,
}

impl<L: Listing> Walkable for &Span<L> {
    fn walk(&self, piece: &Piece, kernel: Kernel, visit: &mut dyn FnMut(Batch)) -> Result<()> {
        let rows = self.skip(&piece.skipped).take(piece.rows).columns(self.order().width(), kernel);
        rows.map_err(|error| Fault::Walk(error).error())?.for_each_batch(visit);
        Ok(())
    }
}

impl<'a> SearchSpace<'a> {
    pub fn of(span: &'a Span<impl Listing>) -> Result<Self> {
        let Description { rules, is_exact, is_lex, symmetry } = span.order().describe();
        check_values(&rules)?;
        // The ends of a constrained listing tell enumeration which rows it need not look at.
        let selection = if span.is_whole() && is_exact && !rules.has_constraints() {
            Selection::All
        } else if is_exact && is_lex && !span.is_empty() {
            Selection::Between(ends(span).map_err(|error| Fault::Walk(error).error())?)
        } else {
            Selection::Scattered
        };
        let listing_size = span.order().count().to_f64();
        Ok(Self {
            rules,
            count: span.len(),
            selection,
            listing_size,
            symmetry,
            span: Some(Box::new(span)),
        })
    }

    /// The same rows, with no way to walk them.
    pub fn without_span(self) -> SearchSpace<'static> {
        let Self { rules, count, selection, listing_size, symmetry, .. } = self;
        SearchSpace { rules, count, selection, listing_size, symmetry, span: None }
    }

    /// Every row of zeros and ones.
    pub fn of_bits(width: usize) -> Self {
        let rules = Rules::new(Draw::WithReplacement, width, 1, vec![usize::MAX; 2]);
        let mut digits = vec![0; width / 8 + 1];
        digits[width / 8] = 1 << (width % 8);
        let count = Rank::from_le_bytes(&digits);
        let listing_size = count.to_f64();
        Self { rules, count, selection: Selection::All, listing_size, symmetry: None, span: None }
    }
}

pub(crate) fn check_values(rules: &Rules) -> Result<()> {
    match rules.values() {
        0..=256 => Ok(()),
        values => Err(Fault::TooManyValues { values }.error()),
    }
}

/// The first and last rows of a span that has some.
fn ends(span: &Span<impl Listing>) -> Result<[Vec<u8>; 2], OrderError> {
    let row_at = |rank: Rank| {
        let mut row = vec![0_u8; span.order().width()];
        span.order().unrank_many(&[rank], &mut row).map(|()| row)
    };
    let last = span.end().checked_sub(1_u8).unwrap_or_default();
    Ok([row_at(span.start())?, row_at(last)?])
}
