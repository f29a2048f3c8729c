//! The graph of any list of moves, and its shortest sorts.

mod bidirectional;
mod edges;
mod invariants;
mod twists;
mod visited;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

pub use edges::Edges;
use touton_order::support::{check_memory, check_size};
use touton_pancake::{Listing, MinFlip, OrderError, Perm, Rank};
use touton_perm::AnyMove;

use crate::SortError;

/// A Cayley graph: a vertex for each row of n elements with k colours, and an edge for each move.
///
/// The moves need not undo one another, nor reach every row.
///
/// ```
/// use touton_network::{CayleyGraph, Move, Perm};
///
/// let moves: [Move; 2] = ["rotate 4".parse()?, "swap 1 2".parse()?];
/// let graph = CayleyGraph::new(4, 1, moves)?;
/// assert_eq!(graph.distances(1 << 20)?.collect::<Vec<_>>(), [1, 2, 3, 5, 5, 5, 3]);
///
/// let sorting = graph.sort(&Perm::parse("4 2 1 3", 1)?, 1 << 20)?.unwrap();
/// assert!(sorting.iter().map(|step| step.to_string()).eq(["rotate 4", "swap 1 2"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CayleyGraph {
    n: usize,
    k: usize,
    moves: Vec<AnyMove>,
}

/// The moves as permutations to compose with. None is repeated, and none leaves a row as it is.
#[derive(Default)]
pub(crate) struct MovePerms {
    pub forwards: Vec<Perm>,
    /// The inverse of each.
    pub backwards: Vec<Perm>,
    /// Where each first stands among the graph's moves.
    places: Vec<usize>,
}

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
        check_size(n, k)?;
        let moves: Vec<AnyMove> = moves.into_iter().map(Into::into).collect();
        moves.iter().try_for_each(|step| step.check(n, k))?;
        Ok(Self { n, k, moves })
    }

    /// The number of elements.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of colours.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The moves, as they were given.
    pub fn moves(&self) -> &[AnyMove] {
        &self.moves
    }

    /// The number of rows, whether the moves reach them or not.
    pub fn vertices(&self) -> Rank {
        MinFlip::coloured(self.n, self.k).map(|order| order.count()).unwrap_or_default()
    }

    /// The fewest moves that sort a row, in the order to make them, or `None` if no moves can.
    ///
    /// Complexity: exponential, by a bidirectional breadth-first search that stores each row that it
    /// meets. When the moves are all the twists, the Hannenhalli–Pevzner formula takes polynomial time
    /// and stores no rows.
    ///
    /// # Errors
    /// If the row's n or k differs from the graph's, or the search needs more than `max_bytes`.
    pub fn sort(&self, row: &Perm, max_bytes: u64) -> Result<Option<Vec<AnyMove>>, SortError> {
        self.sort_until(row, max_bytes, || false)
    }

    /// As [`sort`](Self::sort), but it calls `stop` every millisecond or so.
    ///
    /// # Errors
    /// As for [`sort`](Self::sort), and if `stop` returns true.
    pub fn sort_until(
        &self,
        row: &Perm,
        max_bytes: u64,
        stop: impl FnMut() -> bool,
    ) -> Result<Option<Vec<AnyMove>>, SortError> {
        row.check_size(self.n, self.k)?;
        let mut poller = StopPoller { stop, work: 0 };
        if *row == Perm::identity(self.n, self.k)? {
            return Ok(Some(Vec::new()));
        }
        if twists::are_all(&self.moves, self.n) {
            return twists::sort(row, &mut poller).map(Some);
        }
        let move_bytes = check_memory(self.move_perms_bytes(), max_bytes)?;
        let moves = self.move_perms_while(|| match poller.is_stopped_after(self.n) {
            true => Err(SortError::Stopped { lower_bound: 1 }),
            false => Ok(()),
        })?;
        if invariants::forbid_sorting(row, &moves.forwards) {
            return Ok(None);
        }
        let path = bidirectional::search(row, &moves, max_bytes - move_bytes, &mut poller)?;
        let named = |step: usize| self.moves[moves.places[step]].clone();
        Ok(path.map(|path| path.into_iter().map(named).collect()))
    }

    /// A move is kept forwards, backwards and in the set that finds repeats.
    fn move_perms_bytes(&self) -> Rank {
        let perm_bytes = size_of::<Perm>() + 2 * size_of::<u16>() * self.n;
        Rank::from(3 * perm_bytes) * self.moves.len()
    }

    pub(crate) fn move_perms(&self) -> Result<MovePerms, OrderError> {
        self.move_perms_while(|| Ok(()))
    }

    /// `go_on` is called before each move, and its error ends the work.
    fn move_perms_while<E: From<touton_perm::PermError>>(
        &self,
        mut go_on: impl FnMut() -> Result<(), E>,
    ) -> Result<MovePerms, E> {
        let identity = Perm::identity(self.n, self.k)?;
        let mut seen = BTreeSet::from([identity.clone()]);
        let mut perms = MovePerms::default();
        for (place, step) in self.moves.iter().enumerate() {
            go_on()?;
            let mut perm = identity.clone();
            step.apply(&mut perm)?;
            if seen.insert(perm.clone()) {
                perms.backwards.push(perm.inverse());
                perms.forwards.push(perm);
                perms.places.push(place);
            }
        }
        Ok(perms)
    }
}

/// Calls a caller's `stop` after each so much work, as reading a clock costs more than a move.
struct StopPoller<F> {
    stop: F,
    work: usize,
}

impl<F: FnMut() -> bool> StopPoller<F> {
    const ENTRIES_BETWEEN_STOPS: usize = 1 << 16;

    /// Takes note that about so many entries of rows were looked at.
    #[inline]
    fn is_stopped_after(&mut self, entries: usize) -> bool {
        self.work += entries;
        if self.work < Self::ENTRIES_BETWEEN_STOPS {
            return false;
        }
        self.work = 0;
        (self.stop)()
    }
}
