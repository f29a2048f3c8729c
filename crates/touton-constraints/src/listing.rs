use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::hash::{Hash, Hasher};

use touton_order::author::{
    Converter, Description, Filler, Opaque, RowSet, Source, Stepper, impl_row_listing,
};
use touton_order::kernel::FillRequest;
use touton_order::{OrderError, Rank};

use crate::completions::Completions;
use crate::constraints::Draft;
use crate::error::Result;
use crate::filler::BlockFiller;
use crate::graph::{Edge, GraphCursor, Rules};
use crate::path::Path;

/// The rows that obey some [`Constraints`](crate::Constraints), in lex order. Its clones share their memory.
///
/// ```
/// let derangements = touton_constraints::Constraints::derangements(4).listing()?;
/// assert_eq!(derangements.count().to_u64(), Some(9));
/// assert_eq!(derangements.unrank(8_u8)?[..], [3, 2, 1, 0]);
/// assert!(derangements.rank(&[0, 2, 3, 1]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Complexity: `rank` and `unrank` take up to one addition of counts for each position and value.
#[derive(Clone)]
pub struct Constrained(Arc<Inner>);

struct Inner {
    draft: Draft,
    rules: Rules,
    completions: Completions,
    count: Rank,
}

impl Constrained {
    pub(crate) fn new(
        draft: Draft,
        max_memory: u64,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let rules = draft.rules();
        let completions = Completions::new(&rules, max_memory, is_cancelled)?;
        let count = completions.count(0, 0);
        Ok(Self(Arc::new(Inner { draft, rules, completions, count })))
    }

    pub(crate) fn draft(&self) -> Draft {
        self.0.draft.clone()
    }

    pub(crate) fn completions(&self) -> &Completions {
        &self.0.completions
    }
}

/// What searches need. It is outside the promise to users.
#[doc(hidden)]
impl Constrained {
    /// The listing that a description stands for, if that has constraints.
    pub fn behind(set: &RowSet) -> Option<&Self> {
        match set {
            RowSet::Constrained(listing) => listing.downcast(),
            _ => None,
        }
    }

    /// The definition of its rows.
    pub fn rules(&self) -> &Rules {
        &self.0.rules
    }

    /// The edges out of a state of its graph that lead to some row, by rising entry.
    #[inline]
    pub fn live_edges<'a>(
        &'a self,
        cursor: &'a mut GraphCursor,
        layer: usize,
        state: u32,
    ) -> impl DoubleEndedIterator<Item = Edge> {
        self.0.completions.live_edges(cursor, layer, state)
    }
}

impl_row_listing!(Constrained {
    width: |listing| listing.0.rules.width,
    value_count: |listing| listing.0.rules.values(),
    count: |listing| listing.0.count.clone(),
});

impl Source for Constrained {
    fn describe(&self) -> Description {
        Description { set: RowSet::Constrained(Opaque::new(self.clone())), is_lex: true }
    }

    fn small_count(&self) -> Option<u128> {
        self.0.count.to_u128()
    }

    fn converter(&self) -> Box<dyn Converter> {
        Box::new(Path::new(self))
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        Ok(Box::new(BlockFiller::new(self, request.layout)))
    }

    fn stepper(&self) -> Box<dyn Stepper> {
        Box::new(Path::new(self))
    }
}

/// Listings are equal when they have the same rules. Different rules can still leave the same rows.
impl PartialEq for Constrained {
    fn eq(&self, other: &Self) -> bool {
        self.0.rules == other.0.rules
    }
}

impl Eq for Constrained {}

impl Hash for Constrained {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.rules.hash(state);
    }
}

impl fmt::Debug for Constrained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Constrained")
            .field("counts", &self.0.rules.counts)
            .field("width", &self.0.rules.width)
            .field("rows", &self.0.count)
            .finish_non_exhaustive()
    }
}
