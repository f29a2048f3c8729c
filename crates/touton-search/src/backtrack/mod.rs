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
use descent::{Guide, descend};
use supply::InGraph;
use touton_order::Flow;
use touton_order::listing::Listing;

use crate::SearchError;
use crate::enumeration::pool::Pool;
use crate::error::Fault;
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
    rows: Candidates,
}

/// The rows that a search builds.
#[derive(Clone, Debug)]
enum Candidates {
    Pool(Pool),
    Family(InGraph),
}

/// Evaluates an expression with the fastest supply for a search that has rows.
macro_rules! with_supply {
    ($backtrack:expr, $supply:ident => $answer:expr) => {{
        use $crate::backtrack::supply::{Distinct, General};
        match &$backtrack.rows {
            $crate::backtrack::Candidates::Family(family) => {
                let $supply = family.clone();
                $answer
            }
            $crate::backtrack::Candidates::Pool(pool) => match Distinct::new(pool) {
                Some($supply) => $answer,
                None => {
                    let $supply = General::new(pool);
                    $answer
                }
            },
        }
    }};
}

use with_supply;

impl Backtrack {
    /// A search of a listing's rows. Only the set of rows matters, and not the listing's order.
    ///
    /// # Errors
    /// If the listing has more than 256 values, or is one component of a network that has several.
    pub fn new(listing: &impl Listing) -> Result<Self, SearchError> {
        if let Some(family) = InGraph::new(listing) {
            return Ok(Self { rows: Candidates::Family(family) });
        }
        let description = listing.describe();
        check_values(&description.rules)?;
        match description.is_exact {
            true => Ok(Self::over(Pool::unconstrained(&description.rules))),
            false => Err(Fault::Component.error()),
        }
    }

    pub(crate) fn over(pool: Pool) -> Self {
        Self { rows: Candidates::Pool(pool) }
    }

    /// The length of a row, or `None` if there are no rows.
    fn width(&self) -> Option<usize> {
        match &self.rows {
            Candidates::Pool(pool) => (!pool.is_empty()).then_some(pool.places),
            Candidates::Family(family) => Some(family.width),
        }
    }

    /// The same search, a block of prefixes at a time, for a test that is fast on whole arrays.
    pub fn by_blocks(&self) -> PrefixBlocks {
        PrefixBlocks::new(self)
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
        visit: impl FnMut(&S, &[u8]) -> R,
    ) -> R {
        let Some(width) = self.width() else { return R::CONTINUE };
        let guide = &mut Closures { extend, visit };
        let flow = with_supply!(self, supply => descend(supply, width, Vec::new(), root, guide));
        flow.break_value().unwrap_or(R::CONTINUE)
    }
}

struct Closures<E, V> {
    extend: E,
    visit: V,
}

impl<S, R, E, V> Guide<S> for Closures<E, V>
where
    R: Flow,
    E: FnMut(&S, &[u8]) -> Option<S>,
    V: FnMut(&S, &[u8]) -> R,
{
    type Stop = R;

    #[inline(always)]
    fn extend(&mut self, state: &S, prefix: &[u8]) -> Option<S> {
        (self.extend)(state, prefix)
    }

    #[inline(always)]
    fn visit(&mut self, state: &S, row: &[u8]) -> ControlFlow<R> {
        let flow = (self.visit)(state, row);
        if flow.stops() { ControlFlow::Break(flow) } else { ControlFlow::Continue(()) }
    }
}
