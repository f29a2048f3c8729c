//! Every family is a listing. Its type ends here, so the engine is compiled once for all of them.

mod filler;
mod memo;
mod path;
mod table;

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::hash::{Hash, Hasher};

use filler::BlockFiller;
use path::Path;
pub(crate) use table::Table;
use touton_order::kernel::FillRequest;
use touton_order::limits::Limits;
use touton_order::listing::{AutoTraits, Cursor, Filler, Listing, Row};
use touton_order::rules::{Automaton, Description};
use touton_order::{OrderError, Rank};

use crate::explore::{Explore, automaton};
use crate::steps::Counted;

/// The most memory for the graph that a search asks of a family with a formula.
const SEARCHED_GRAPH_BYTES: u64 = 64 << 20;

/// The rows of a [`Family`](crate::Family), or those that obey some [`Constraints`](crate::Constraints), in lex
/// order. Its clones share their memory.
///
/// ```
/// use touton_constraints::{Constraints, Listing};
///
/// let derangements = Constraints::derangements(4).listing()?;
/// assert_eq!(derangements.count().to_u64(), Some(9));
/// assert_eq!(derangements.unrank(8_u8)?[..], [3, 2, 1, 0]);
/// assert!(derangements.rank(&[0, 2, 3, 1]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Complexity: `rank` and `unrank` take up to one addition of counts for each position and value.
#[derive(Clone)]
pub struct Constrained {
    paths: Arc<dyn Paths>,
    description: Arc<Description>,
    /// The family, if the description lacks its graph.
    unexplored: Option<Arc<dyn Explore>>,
    count: Rank,
}

trait Paths: AutoTraits {
    fn cursor(self: Arc<Self>, of: &Constrained) -> Box<dyn Cursor>;
    fn filler(self: Arc<Self>, of: &Constrained, request: &FillRequest<'_>) -> Box<dyn Filler>;
}

impl<F: Counted> Paths for F {
    fn cursor(self: Arc<Self>, of: &Constrained) -> Box<dyn Cursor> {
        Box::new(Path::new(self, &of.count, &of.description))
    }

    fn filler(self: Arc<Self>, of: &Constrained, request: &FillRequest<'_>) -> Box<dyn Filler> {
        Box::new(BlockFiller::new(Path::new(self, &of.count, &of.description), request))
    }
}

impl Constrained {
    /// The listing of a graph that has just the described rows.
    pub(crate) fn new(graph: Arc<impl Counted>, description: Description) -> Self {
        let count = graph.paths_from(&graph.root(), 0);
        Self { paths: graph, description: Arc::new(description), unexplored: None, count }
    }

    /// The listing of a family with a formula, whose rows are some of those described.
    pub(crate) fn of_formula(family: impl Counted, description: Description) -> Self {
        let family = Arc::new(family);
        let listing = Self::new(family.clone(), Description { is_exact: false, ..description });
        Self { unexplored: Some(family), ..listing }
    }

    /// The listing of the paths of an automaton, which obey the described rules.
    pub(crate) fn of_automaton(
        automaton: Automaton,
        description: Description,
        limits: Limits<'_>,
    ) -> Result<Self, OrderError> {
        let (automaton, values) = (Arc::new(automaton), description.rules.values());
        let table = Table::new(Arc::clone(&automaton).into(), values, limits.silent())?;
        let rules = description.rules.with_automaton(automaton);
        Ok(Self::new(Arc::new(table), Description { rules, ..description }))
    }
}

impl Listing for Constrained {
    type Row = Row;

    fn width(&self) -> usize {
        self.description.rules.width
    }

    fn value_count(&self) -> usize {
        self.description.rules.values()
    }

    fn count(&self) -> Rank {
        self.count.clone()
    }

    fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
        self.cursor().rank(row)
    }

    fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
        Row::unrank(&mut *self.cursor(), self.width(), &rank.into())
    }

    fn cursor(&self) -> Box<dyn Cursor> {
        Arc::clone(&self.paths).cursor(self)
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        Ok(Arc::clone(&self.paths).filler(self, request))
    }

    /// A family with a formula has no stored graph, so one is made here if it is small.
    fn describe(&self) -> Description {
        let mut description = Description::clone(&self.description);
        let limits = Limits::new().max_memory(SEARCHED_GRAPH_BYTES).max_threads(1);
        if let Some(Ok(automaton)) = self.unexplored.as_deref().map(|it| automaton(it, limits)) {
            description.rules = description.rules.with_automaton(Arc::new(automaton));
            description.is_exact = true;
        }
        description
    }
}

/// Listings are equal when they have the same rules. Different rules can still leave the same rows.
/// A family with a formula of its own equals only its clones.
impl PartialEq for Constrained {
    fn eq(&self, other: &Self) -> bool {
        let (own, others) = (&self.description, &other.description);
        Arc::ptr_eq(&self.paths, &other.paths)
            || (own.is_exact && others.is_exact && own.rules == others.rules)
    }
}

impl Eq for Constrained {}

impl Hash for Constrained {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.width(), &self.description.rules.counts, &self.count).hash(state);
    }
}

impl fmt::Debug for Constrained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Constrained")
            .field("values", &self.value_count())
            .field("width", &self.width())
            .field("rows", &self.count)
            .finish_non_exhaustive()
    }
}
