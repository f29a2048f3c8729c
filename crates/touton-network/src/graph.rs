//! The graph that some moves make of a listing.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::limits::Limits;
use touton_order::listing::{Cursor, Listing, Row};
use touton_order::rules::Draw;
use touton_order::{MoveSet, Offer, OrderError, Perm, Rank};
use touton_pancake::MinFlip;
use touton_perm::AnyMove;

/// A vertex for each row of a listing, and an edge for each move that leads to another of its rows.
/// The moves need not undo one another, nor reach every row.
///
/// ```
/// use touton_network::{Graph, MoveSet};
///
/// let graph = Graph::of(touton_order::Lex::new(3)?, MoveSet::new(3, 1)?.then_jumps()?)?;
/// assert_eq!(graph.distances(1 << 20)?.collect::<Vec<_>>(), [1, 2, 2, 1]);
/// assert!(graph.hamilton(true, 0, 1 << 20)?.is_cyclic);
/// # Ok::<(), touton_network::OrderError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph<L> {
    listing: L,
    moves: MoveSet,
    vertices: Rank,
    /// Whether the rows are all the permutations of one size, which no move can leave.
    pub(crate) is_whole_group: bool,
}

/// The graph of all the rows of n elements with k colours.
pub type CayleyGraph = Graph<MinFlip>;

impl CayleyGraph {
    /// The graph of these moves, each of which is a [`Move`](crate::Move) or a [`Perm`].
    ///
    /// # Errors
    /// If n or k is past the limits, or a move does not fit them.
    pub fn new(
        n: usize,
        k: usize,
        moves: impl IntoIterator<Item = impl Into<AnyMove>>,
    ) -> Result<Self, OrderError> {
        Self::of(MinFlip::coloured(n, k)?, MoveSet::new(n, k)?.then(moves)?)
    }
}

impl<L: Listing> Graph<L> {
    /// The graph of any listing.
    ///
    /// # Errors
    /// If the moves are for rows of another size, or the rows have colours and are not permutations.
    pub fn of(listing: L, moves: MoveSet) -> Result<Self, OrderError> {
        let (n, k, vertices) = (listing.width(), listing.k(), listing.count());
        moves.check_size(n, k)?;
        if k > 1 {
            moves.check_size(listing.value_count() / k, k)?;
        }
        let is_whole_group = vertices == MinFlip::coloured(n, k)?.count() && {
            let rules = listing.describe().rules;
            rules.draw == Draw::AnyOrder && rules.counts == vec![1; n]
        };
        Ok(Self { listing, moves, vertices, is_whole_group })
    }

    /// The listing.
    pub fn listing(&self) -> &L {
        &self.listing
    }

    /// The moves.
    pub fn moves(&self) -> &MoveSet {
        &self.moves
    }

    /// The number of rows, whether the moves reach them or not.
    pub fn vertices(&self) -> Rank {
        self.vertices.clone()
    }

    /// Whether it has every permutation and no jumps, so that it looks the same from every row.
    pub fn is_cayley(&self) -> bool {
        self.is_whole_group && !self.moves.has_jumps()
    }

    /// Where a walk starts: at the given row, or else the sorted one, or else the listing's first.
    /// An empty listing has no such row.
    ///
    /// # Errors
    /// If the given row is not in the listing.
    pub fn start(&self, given: Option<&[usize]>) -> Result<Option<Row>, OrderError> {
        let (mut cursor, width) = (self.listing.cursor(), self.listing.width());
        if let Some(row) = given {
            return cursor.rank(row).map(|_| Some(row.into()));
        }
        let Ok(first) = Row::unrank(&mut *cursor, width, &Rank::ZERO) else { return Ok(None) };
        let mut sorted =
            if self.listing.k() > 1 { Vec::from_iter(0..width) } else { first.to_vec() };
        sorted.sort_unstable();
        Ok(Some(cursor.rank(&sorted).map_or(first, |_| sorted[..].into())))
    }

    /// The other rows that one move makes of a row, by priority. Each comes once, with the first move
    /// that makes it, which is `None` for a jump.
    ///
    /// # Errors
    /// If the row is not in the listing.
    pub fn neighbours(&self, row: &[usize]) -> Result<Vec<(Row, Option<&AnyMove>)>, OrderError> {
        self.by_ranks().neighbours(row)
    }

    pub(crate) fn by_ranks(&self) -> ByRanks<'_> {
        let (cursor, row) = (self.listing.cursor(), vec![0; self.listing.width()]);
        ByRanks { moves: &self.moves, cursor, next: row.clone(), row }
    }

    /// What the moves leave of some limits.
    pub(crate) fn spare<'a>(&self, limits: impl Into<Limits<'a>>) -> Limits<'a> {
        limits.into().less_memory(MoveSet::bytes_for(self.moves.moves().len()))
    }
}

/// The moves as permutations to compose with. None is repeated, and none leaves a row as it is.
#[derive(Default)]
pub(crate) struct MovePerms {
    pub forwards: Vec<Perm>,
    /// The inverse of each.
    pub backwards: Vec<Perm>,
    /// Where each first stands among the graph's moves.
    pub places: Vec<usize>,
    /// Whether some inverse is not among the moves.
    pub is_directed: bool,
    pub bytes: u64,
}

impl MovePerms {
    /// Each is kept forwards, backwards and in the set that finds repeats.
    pub fn of(
        moves: &[AnyMove],
        n: usize,
        k: usize,
        limits: Limits<'_>,
    ) -> Result<Self, OrderError> {
        let perm_bytes = size_of::<Perm>() + 2 * size_of::<u16>() * n;
        let bytes = limits.check_memory(Rank::from(3 * perm_bytes) * moves.len())?;
        let (identity, mut perms) = (Perm::identity(n, k)?, Self { bytes, ..Self::default() });
        let mut seen = BTreeSet::from([identity.clone()]);
        for (place, step) in moves.iter().enumerate() {
            limits.check()?;
            let mut perm = identity.clone();
            step.apply(&mut perm)?;
            if seen.insert(perm.clone()) {
                perms.backwards.push(perm.inverse());
                perms.forwards.push(perm);
                perms.places.push(place);
            }
        }
        perms.is_directed = perms.backwards.iter().any(|inverse| !seen.contains(inverse));
        Ok(perms)
    }
}

/// Makes a view for each thread. It hides the listing's type, so the searches are compiled once.
pub(crate) type Views<'a> = &'a (dyn Fn() -> ByRanks<'a> + Sync);

/// One thread's view of a graph.
pub(crate) struct ByRanks<'a> {
    pub moves: &'a MoveSet,
    pub cursor: Box<dyn Cursor>,
    pub row: Vec<usize>,
    pub next: Vec<usize>,
}

impl<'a> ByRanks<'a> {
    fn neighbours(mut self, row: &[usize]) -> Result<Vec<(Row, Option<&'a AnyMove>)>, OrderError> {
        let (mut seen, mut found) = (BTreeSet::from([self.cursor.rank(row)?]), Vec::new());
        self.moves.offer(row, &mut self.next, |next, step| {
            let Some(rank) = self.cursor.find(next) else { return Offer::Outside };
            found.extend(seen.insert(rank).then(|| (next.into(), step)));
            Offer::Pass
        });
        Ok(found)
    }

    /// Visits the rank of each row that a move makes of this one. They may repeat, and must fit.
    pub fn for_each_neighbour(&mut self, rank: u64, visit: &mut dyn FnMut(u64)) {
        self.cursor.unrank(&rank.into(), &mut self.row).expect("it is a vertex");
        self.moves.offer(&self.row, &mut self.next, |next, _| {
            let found = self.cursor.find(next).and_then(|rank| rank.to_u64());
            found.map(&mut *visit).map_or(Offer::Outside, |()| Offer::Pass)
        });
    }
}
