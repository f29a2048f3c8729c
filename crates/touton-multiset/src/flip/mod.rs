//! A Gray code by prefix reversals for any multiset. [`FlipOrder`] defines it.
//!
//! | File | Holds |
//! |---|---|
//! | `tally.rs` | A multiset, and the few rows of it at which a path can start or end |
//! | `subproblem.rs` | A Hamilton path with both ends given, and which pairs of ends are joinable |
//! | `split.rs` | The recursion, which splits a large subproblem into blocks |
//! | `posa.rs` | The search, which solves a small one |
//! | `strands.rs` | The search for a small one of more than 32 entries |
//! | `cache.rs` | The paths that have been worked out |
//! | `walk.rs`, `fill.rs` | Finding a row and walking on from it; byte rows in bulk |
//!
//! `tests/internals/proof.rs` shows that no walk can fail.

mod cache;
mod fill;
mod posa;
mod split;
mod strands;
mod subproblem;
mod tally;
mod walk;

use alloc::sync::Arc;
use core::hash::{Hash, Hasher};

use cache::PathCache;
pub(crate) use fill::filler;
use posa::FlipGraph;
use tally::{End, FlipRow, Tally};
use touton_order::listing::Way;
use touton_order::{Flip, Move, Rank};
use walk::{Target, Walk, Whole};

use crate::bag::Bag;
use crate::cursor::Scheme;
use crate::lex::reverse_short;
use crate::ranks::Count;
use crate::{InPlace, Moves, MultisetError};

/// The distinct arrangements of items with repeats, each one [`Flip`] (a prefix reversal) from the
/// one before. It starts with the sorted row. It is cyclic, unless it has only one row, or the items
/// are one of one value and two or more of another: those have no Hamilton cycle of flips.
///
/// ```
/// use touton_multiset::Listing;
///
/// let order = touton_multiset::FlipOrder::new(&[2, 2])?;
/// let rows: Vec<_> = order.iter().map(|row| row.to_string().replace(' ', "")).collect();
/// assert_eq!(rows, ["1122", "2112", "1212", "2121", "1221", "2211"]);
/// assert!(order.moves().map(|flip| flip.len()).eq([3, 2, 4, 2, 3]));
/// assert_eq!(order.closing_move().map(|flip| flip.len()), Some(4));
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
///
/// # Definition
///
/// What follows fixes every row and rank, in every release. A row's *neighbours* are the other rows
/// that one flip reaches, in order of the flip's length. A *path* is a Hamilton path: it goes from
/// neighbour to neighbour, through every arrangement once.
///
/// The *minority entries* of a multiset are those left when one commonest value is removed. The
/// multiset is *small* if it has at most 5 entries, at most 60 arrangements, or at most 2 minority
/// entries. Otherwise it is *large*. Two different rows are *joinable* as follows.
///
/// | Multiset | The rows are joinable |
/// |---|---|
/// | Large | If their last entries differ |
/// | Small, with at most 12 arrangements | If the search below finds a path between them |
/// | Any other small one | Unless they are, in either order and under some renaming of the values, `10…01` and `110…0`, `10…02` and `210…0`, `010001` and `100001`, `011000` and `110000`, or `010002` and `100002` |
///
/// The listing is path(u, v), where u is the sorted row and v is its last joinable neighbour. With
/// exactly one minority entry, it instead starts with that entry last (or sorted, if there are two
/// entries), and makes flips of lengths n, n−1, n, n−1 and so on.
///
/// ## path(u, v) in a large multiset
///
/// The rows that end in one value form a *block*. The path visits the block of u, then the other
/// blocks by rising value, and last the block of v. It leaves block a for block b at a row `b x a`,
/// by the full flip to `a reverse(x) b`. The candidates for x are a first value, then the remaining
/// entries in rising order, then a last value. They are sorted by first value and then by last value,
/// and x is the first that makes the two ends of block a joinable, and also those of block b if that
/// is the last block. The ends of a block are compared without their last entry, and within the block
/// the path is path(start, end) on those shorter rows.
///
/// ## path(u, v) in a small multiset
///
/// This is the first success in a sequence of attempts, by Pósa's extension and rotation. For
/// i = 1, 2 and so on there are four: from u to v, from v to u, and then the same two with the target
/// *reserved*, which means that it counts as visited but is not on the path. A path from v to u is
/// reversed. One attempt runs as follows.
///
/// 1. Step to the i-th last neighbour of the start. Fail if there is none, or it is reserved.
/// 2. While some row is unvisited, rotate the path until its end has an unvisited neighbour. Step to
///    the one that has the fewest unvisited neighbours itself, or the first such on a tie.
/// 3. Rotate the path until it ends at the target. If the target is reserved, rotate until it ends at
///    a neighbour of the target, and then step to the target.
///
/// A *rotation* takes a neighbour of the path's end that is on the path, and reverses all that comes
/// after that neighbour. To *rotate until* an end qualifies, keep the path if its end does. Otherwise
/// search breadth first: rotate each path in the queue about each neighbour of its end in order, drop
/// the result if its end has been seen in this search, take it if its end qualifies, and else add it
/// to the queue. The attempt fails if the queue runs out.
///
/// Past 32 entries the search runs on a smaller graph, in which each of the *strands* that the manual
/// defines is cut down to its two ends and one vertex between them. That vertex is the last neighbour
/// of each end, and has the strand's first row as its own first neighbour. The graph is that for 33 or
/// 34 entries, whichever differs from the row's length by an even number.
///
/// # Complexity
///
/// `rank`, `unrank`, `next` and `prev` go down one branch of the recursion, and need the path of one
/// small multiset. With d values they take O(n·d) steps, and O(n) operations on ranks.
/// A walk takes O(1) time a row on average, besides
/// making the flip. Paths are cached, so a walk allocates when it first meets one. With `std`, a
/// listing shares one cache with all its clones, spans and walks. Without it, each walk has its own,
/// and each rank repeats the search.
#[derive(Clone, Debug)]
pub struct FlipOrder {
    pub(crate) bag: Bag,
    whole: Whole,
    closing_flip: Option<u16>,
    cache: PathCache,
}

/// The moves of a span of [`FlipOrder`].
pub type Flips = Moves<FlipOrder>;

impl FlipOrder {
    /// The listing for `counts[v]` copies of each value v. A count may be 0.
    ///
    /// # Errors
    /// If there are more than 65,535 items or values.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        let (bag, items) = (Bag::new(counts)?, Tally::of(counts));
        let (mut first, n) = (FlipRow::from_iter(bag.sorted()), bag.width as u16);
        let (whole, closing_flip) = match items.majority() {
            (_, 0) => (Whole::Listed(first[..].into(), Arc::default()), None),
            (commonest, 1) => {
                if n > 2 && first[0] != commonest {
                    first.reverse();
                }
                let flips = [n, n - 1].into_iter().cycle().take(bag.width - 1).collect();
                (Whole::Listed(first[..].into(), flips), (n == 2).then_some(2))
            }
            _ if items.has_rows_up_to(12) => {
                let graph = FlipGraph::of(&first);
                let to = |(end, flip)| Some((graph.flips_between(&first, &end)?, flip));
                let (flips, flip) =
                    posa::neighbours(&first).rev().find_map(to).expect("it has a cycle");
                (Whole::Listed(first[..].into(), flips.into()), Some(flip))
            }
            // The last neighbour of the sorted row is its reversal, and those two are joinable.
            _ => (Whole::Between(End::sorted_and_reversed(&items)), Some(n)),
        };
        Ok(Self { bag, whole, closing_flip, cache: PathCache::default() })
    }

    /// The flip from the last row to the first, if the listing is cyclic.
    pub fn closing_move(&self) -> Option<Flip> {
        self.closing_flip.map(|len| Flip::new(len.into()))
    }

    /// A walk that gives no flips until it has located a row.
    fn walk(&self) -> Walk {
        Walk::new(self.bag.clone(), self.whole.clone(), self.cache.clone())
    }
}

// Unlike the other listings, this one has no local rule for the next row. A single step goes by way
// of the rank, and so the cursor keeps a `Walk`, which holds its place in the recursion.
impl Scheme for FlipOrder {
    type Scratch<C: Count> = Option<Walk>;

    fn read_rank<C: Count>(&self, row: &[u16], walk: &mut Option<Walk>) -> C {
        walk.get_or_insert_with(|| self.walk()).locate(Target::Row(row))
    }

    fn write_row<C: Count>(&self, rank: C, row: &mut [u16], walk: &mut Option<Walk>) {
        let walk = walk.get_or_insert_with(|| self.walk());
        walk.locate(Target::Rank(rank));
        row.copy_from_slice(&walk.row);
    }

    fn step<C: Count>(&self, row: &mut [u16], way: Way, walk: &mut Option<Walk>) -> bool {
        let (rank, last) = (self.read_rank::<C>(row, walk), C::of(&(self.bag.count() - 1_u8)));
        let (beside, wrapped) = match way {
            Way::Forwards => ((rank < last).then(|| rank + C::from(1)), C::default()),
            Way::Backwards => ((rank > C::default()).then(|| rank - C::from(1)), last),
        };
        let beside = beside.or(self.closing_flip.map(|_| wrapped));
        beside.map(|rank| self.write_row(rank, row, walk)).is_some()
    }

    fn advance<C: Count>(&self, row: &mut [u16], walk: &mut Option<Walk>) {
        reverse_short(&mut row[..walk.as_mut().and_then(Walk::next_flip).unwrap_or(0)]);
    }

    fn move_into<C: Count>(_: &[u16], walk: &Option<Walk>) -> Option<Move> {
        Some(Flip::new(walk.as_ref()?.flip_into?.into()).into())
    }
}

impl InPlace for FlipOrder {
    type Move = Flip;
    type Walk = Walk;

    fn walk_at(&self, rank: &Rank) -> Walk {
        let mut walk = self.walk();
        walk.locate(Target::Rank(rank.clone()));
        walk
    }

    #[inline]
    fn next_move(walk: &mut Walk) -> Option<Flip> {
        walk.next_flip().map(Flip::new)
    }
}

// The counts decide everything else, and the cache must not show.
impl PartialEq for FlipOrder {
    fn eq(&self, other: &Self) -> bool {
        self.bag == other.bag
    }
}

impl Eq for FlipOrder {}

impl Hash for FlipOrder {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bag.hash(state);
    }
}
