//! A Gray code by prefix reversals for any multiset. [`FlipOrder`] defines it.
//!
//! | File | Holds |
//! |---|---|
//! | `short_row.rs` | A row of at most 32 entries, with its values numbered densely |
//! | `subproblem.rs` | A Hamilton path with both ends given, and which pairs of ends are joinable |
//! | `split.rs` | The recursion, which splits a large subproblem into blocks |
//! | `posa.rs` | The search, which solves a small one |
//! | `cache.rs` | The paths that have been worked out |
//! | `walk.rs`, `fill.rs` | Finding a row and walking on from it; byte rows in bulk |
//! | `proof.rs` | The tests that show that no walk can fail |

mod cache;
mod fill;
mod posa;
#[cfg(test)]
mod proof;
mod short_row;
mod split;
mod subproblem;
mod walk;

use alloc::sync::Arc;
use core::fmt;
use core::hash::{Hash, Hasher};

use cache::PathCache;
use short_row::ShortRow;
use subproblem::Subproblem;
use touton_order::listing::{Listing, Way};
use touton_order::rules::Rules;
use touton_order::{Flip, Move, OrderError, Rank};
pub use walk::Flips;
pub(crate) use walk::Walk;
use walk::{Position, Target};

use crate::bag::Bag;
use crate::methods::listing;
use crate::ranks::Count;
use crate::scheme::{Dimensions, Scheme, Scratch, StateValue};
use crate::{MultisetError, Permute};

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
/// # Complexity
///
/// `rank`, `unrank`, `next` and `prev` go down one branch of the recursion, and need the path of one
/// small multiset, which has at most 992 rows. A walk takes O(1) time a row on average, besides
/// making the flip. Paths are cached, so a walk allocates when it first meets one. With `std`, a
/// listing shares one cache with all its clones, spans and walks. Without it, each walk has its own,
/// and each rank repeats the search.
#[derive(Clone)]
pub struct FlipOrder {
    bag: Bag,
    /// The values whose count is not 0. The recursion knows each by its index here.
    values: Arc<[u16]>,
    whole: Subproblem,
    cache: PathCache,
}

impl FlipOrder {
    /// The most entries in a row. Up to this size, every case that the recursion can reach has been
    /// checked by computer.
    pub const MAX_ITEMS: usize = 32;

    /// The listing for `counts[v]` copies of each value v. A count may be 0.
    ///
    /// # Errors
    /// If there are more than [`MAX_ITEMS`](Self::MAX_ITEMS) items, or more than 65,535 values.
    pub fn new(counts: &[usize]) -> Result<Self, MultisetError> {
        let items = counts.iter().map(|&count| count as u128).sum();
        if items > Self::MAX_ITEMS as u128 {
            return Err(MultisetError::TooManyToFlip { items });
        }
        let bag = Bag::new(counts)?;
        let values: Arc<[u16]> =
            (0..counts.len()).filter(|&it| counts[it] > 0).map(u16::of).collect();
        let sorted = dense_row(&values, bag.sorted().map(u16::of));
        let whole = Subproblem::whole(sorted, bag.small_count.expect("32! fits 128 bits"));
        Ok(Self { bag, values, whole, cache: PathCache::default() })
    }

    /// The number of copies of each value.
    pub fn counts(&self) -> &[usize] {
        &self.bag.counts
    }

    /// Arranges your items as each row in turn. See [`Permute`].
    ///
    /// # Errors
    /// If there is not one item for each entry of a row.
    pub fn permute<'a, T>(&self, items: &'a mut [T]) -> Result<Permute<'a, Self, T>, OrderError> {
        Permute::new(&self.span(), items)
    }

    /// The moves alone, one fewer than the rows.
    pub fn moves(&self) -> Flips {
        Flips::new(&self.span())
    }

    /// The flip from the last row to the first, if the listing is cyclic.
    pub fn closing_move(&self) -> Option<Flip> {
        let Subproblem { start, end, .. } = self.whole;
        end.neighbours().find(|it| it.row == start).map(|it| Flip::new(it.flip.into()))
    }

    #[inline]
    fn shape(&self) -> Dimensions {
        self.bag.shape()
    }

    fn rules(&self) -> Rules {
        self.bag.rules()
    }

    fn exact_count(&self) -> Rank {
        self.whole.rows.into()
    }

    fn locate(&self, target: Target) -> Position {
        walk::locate(self.whole, target, &mut self.cache.clone(), |_| {})
    }

    fn locate_row(&self, row: &[u16]) -> Position {
        self.locate(Target::Row(dense_row(&self.values, row.iter().copied())))
    }

    /// Writes a row of the recursion in the listing's own values.
    fn write_values<T: StateValue>(&self, dense: &ShortRow, row: &mut [T]) {
        for (slot, &index) in row.iter_mut().zip(dense.iter()) {
            *slot = T::of(self.values[usize::from(index)].into());
        }
    }
}

/// Replaces each entry by its index among the values.
fn dense_row(values: &[u16], row: impl Iterator<Item = u16>) -> ShortRow {
    row.map(|entry| u8::of(values.partition_point(|&value| value < entry))).collect()
}

listing!(FlipOrder, is_lex: false, filler: fill::filler, cursor: walk::FlipCursor::new);

// Unlike the other listings, this one has no local rule for the next row. A single step goes by way
// of the rank, and so walks use a `Walk`, which keeps its place in the recursion.
impl Scheme for FlipOrder {
    fn copies_of(&self, value: usize) -> usize {
        self.bag.counts[value]
    }

    fn advance<T: StateValue>(&self, state: &mut [T]) {
        let row = dense_row(&self.values, state.iter().map(|&entry| u16::of(entry.into())));
        let rank = self.locate(Target::Row(row)).rank;
        self.write_values(&self.locate(Target::Rank(rank + 1)).row, state);
    }

    fn step(&self, row: &mut [u16], way: Way, _: &mut [usize]) -> bool {
        let (rank, last) = (self.locate_row(row).rank, self.whole.rows - 1);
        let (beside, wrapped) = match way {
            Way::Forwards => ((rank < last).then_some(rank + 1), 0),
            Way::Backwards => (rank.checked_sub(1), last),
        };
        let beside = beside.or_else(|| self.closing_move().map(|_| wrapped));
        beside
            .inspect(|&rank| self.write_values(&self.locate(Target::Rank(rank)).row, row))
            .is_some()
    }

    fn move_into(&self, row: &[u16]) -> Option<Move> {
        self.locate_row(row).flip_into.map(|len| Flip::new(len.into()).into())
    }

    fn write_row<C: Count>(&self, rank: &C, row: &mut [u16], _: Scratch<'_, C>) {
        self.write_values(&self.locate(Target::at(&rank.clone().into())).row, row);
    }

    fn read_rank<C: Count>(&self, row: &[u16], _: Scratch<'_, C>) -> C {
        C::of(&self.locate_row(row).rank.into())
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

impl fmt::Debug for FlipOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FlipOrder").field("counts", &self.counts()).finish_non_exhaustive()
    }
}
