//! Depth-first search, for jobs that need few of the rows.

mod blocks;
mod descent;
#[cfg(feature = "rayon")]
mod parallel;
mod supply;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::ControlFlow;

pub use blocks::PrefixBlocks;
use descent::descend;
use supply::{AnySupply, Distinct, General, InGraph, with_supply};
use touton_order::Flow;
use touton_order::listing::Listing;
use touton_order::rules::{Description, Rules};

use crate::error::{Fault, SearchError};
use crate::rows::check_values;

/// Builds the rows of a listing an entry at a time, in lex order, and skips every row that starts
/// with a prefix that you rule out.
///
/// Each prefix has a state of your own, such as the squares under attack or the length so far.
/// `extend` gets the state of a prefix and that prefix with one more entry. It returns the new
/// state, or `None` to rule the longer prefix out. `visit` gets each whole row that `extend` accepted.
///
/// ```
/// use touton_order::Lex;
/// use touton_search::Backtrack;
///
/// // The state is the two sets of columns that the queens so far attack along diagonals.
/// let mut solutions = 0;
/// Backtrack::new(&Lex::new(8)?)?.for_each(
///     (0_u32, 0_u32),
///     |&(left, right), prefix| {
///         let queen = 1 << prefix[prefix.len() - 1];
///         ((left | right) & queen == 0).then_some(((left | queen) << 1, (right | queen) >> 1))
///     },
///     |_state, _row| solutions += 1,
/// );
/// assert_eq!(solutions, 92);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Backtrack {
    supply: AnySupply,
    /// It is `None` if there are no rows.
    width: Option<usize>,
}

impl Backtrack {
    /// A search of a listing's rows. Only the set of rows matters, and not the listing's order.
    ///
    /// # Errors
    /// If the listing has more than 256 values, or is neither a family nor all the rows of some items,
    /// as one component of a network is not.
    pub fn new(listing: &impl Listing) -> Result<Self, SearchError> {
        if let Some(family) = InGraph::new(listing) {
            return Ok(Self { supply: AnySupply::Family(family), width: Some(listing.width()) });
        }
        let Description { rules, is_exact, .. } = listing.describe();
        check_values(&rules)?;
        match rules.width {
            0 => Ok(Self::over(&Rules::new(rules.draw, 0, 1, Vec::new()))),
            _ if is_exact && !rules.has_constraints() => Ok(Self::over(&rules)),
            _ => Err(Fault::Component.error()),
        }
    }

    /// The rules must have no constraints.
    pub(crate) fn over(rules: &Rules) -> Self {
        let width = (rules.copies() >= rules.width).then_some(rules.width);
        let general = || AnySupply::General(General::new(rules));
        Self { supply: Distinct::new(rules).map_or_else(general, AnySupply::Distinct), width }
    }

    /// Visits each row whose prefixes are all accepted. `root` is the state of the empty prefix,
    /// which `extend` is not asked about.
    #[inline]
    pub fn for_each<S>(
        &self,
        root: S,
        extend: impl FnMut(&S, &[u8]) -> Option<S>,
        mut visit: impl FnMut(&S, &[u8]),
    ) {
        let Ok(()) = self.try_for_each(root, extend, |state, row| {
            visit(state, row);
            Ok::<(), Infallible>(())
        });
    }

    /// As [`for_each`](Self::for_each), until `visit` returns an `Err` or a `Break`, which is then
    /// the result.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use touton_order::Lex;
    /// use touton_search::Backtrack;
    ///
    /// // The first of the 30! rows in which nothing is in its own place.
    /// let found = Backtrack::new(&Lex::new(30)?)?.try_for_each(
    ///     (),
    ///     |(), prefix| (usize::from(prefix[prefix.len() - 1]) != prefix.len() - 1).then_some(()),
    ///     |(), row| ControlFlow::Break(row.to_vec()),
    /// );
    /// assert_eq!(found.break_value().unwrap()[..4], [1, 0, 3, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn try_for_each<S, R: Flow>(
        &self,
        root: S,
        extend: impl FnMut(&S, &[u8]) -> Option<S>,
        mut visit: impl FnMut(&S, &[u8]) -> R,
    ) -> R {
        let Some(width) = self.width else { return R::CONTINUE };
        let visit = |state: &S, row: &[u8]| match visit(state, row) {
            flow if flow.stops() => ControlFlow::Break(flow),
            _ => ControlFlow::Continue(()),
        };
        let flow = with_supply!(&self.supply, supply => {
            descend(supply.clone(), width, (Vec::new(), root), extend, visit, |_, _| ControlFlow::Continue(()))
        });
        flow.break_value().unwrap_or(R::CONTINUE)
    }
}
