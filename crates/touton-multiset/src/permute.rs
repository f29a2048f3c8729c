//! The moves of an order of a multiset, alone or made on your own items.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::iter::FusedIterator;

use touton_order::author::put_back;
use touton_order::listing::{Listing, Row};
use touton_order::support::size_hint;
use touton_order::{Flow, Move, OrderError, Rank, Span};

/// An order of a multiset, in which each row is one move from the one before.
pub trait InPlace: Listing<Row = Row> {
    /// The kind of move.
    type Move: Copy + Into<Move>;

    /// A place in the listing, which knows the next move.
    type Walk: Clone + Debug;

    /// The place of a rank, which must be in range.
    fn walk_at(&self, rank: &Rank) -> Self::Walk;

    /// Leaves a row that is not the last.
    fn next_move(walk: &mut Self::Walk) -> Option<Self::Move>;
}

/// The moves of a span, one fewer than its rows.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Moves<L: InPlace> {
    walk: Option<L::Walk>,
    /// The moves not yet given. It may saturate, as nobody makes 2¹²⁷ of them.
    left: u128,
}

impl<L: InPlace> Moves<L> {
    /// The moves between the rows of a span.
    pub fn new(span: &Span<L>) -> Self {
        let left = span.saturated_len().saturating_sub(1);
        Self { walk: (left > 0).then(|| span.order().walk_at(&span.start())), left }
    }
}

impl<L: InPlace> Iterator for Moves<L> {
    type Item = L::Move;

    #[inline]
    fn next(&mut self) -> Option<L::Move> {
        self.left = self.left.checked_sub(1)?;
        L::next_move(self.walk.as_mut()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.left)
    }
}

impl<L: InPlace> FusedIterator for Moves<L> {}

/// A walk that arranges your own items in place. Each row comes with the move that made it, which
/// is `None` on the first.
///
/// The items must start grouped by value: first the copies of value 0, then those of value 1, and so
/// on, as [`sort_and_count`](crate::sort_and_count) leaves them. They are never compared. Dropping
/// the walk puts each back where it was, even when a callback panics.
///
/// ```
/// use touton_multiset::{CoolLex, Listing, Permute};
///
/// let (mut items, mut words) = (['a', 'a', 'b', 'b'], Vec::new());
/// let span = CoolLex::new(&[2, 2])?.span().shard(1, 2)?;
/// Permute::new(&span, &mut items)?.for_each(|row, _| words.push(String::from_iter(row)));
/// assert_eq!(words, ["abab", "aabb", "baab"]);
/// assert_eq!(items, ['a', 'a', 'b', 'b']);
/// # Ok::<(), touton_multiset::MultisetError>(())
/// ```
#[derive(Debug)]
#[must_use = "a walk does nothing until it is driven"]
pub struct Permute<'a, L: InPlace, T> {
    moves: Moves<L>,
    items: &'a mut [T],
    /// Where each item came from. It is empty if they are not to be put back.
    homes: Vec<u16>,
    /// Whether the items stand in a row that is still to be given.
    is_fresh: bool,
}

impl<'a, L: InPlace, T> Permute<'a, L, T> {
    /// The walk through a span.
    ///
    /// # Errors
    /// If there is not one item for each entry of a row.
    pub fn new(span: &Span<L>, items: &'a mut [T]) -> Result<Self, OrderError> {
        let (len, expected) = (items.len(), span.order().width());
        if len != expected {
            return Err(OrderError::WrongLength { argument: "items", len, expected });
        }
        let (first, mut homes) = (span.order().unrank(span.start()), Vec::new());
        if let (Ok(first), false) = (first, span.is_empty()) {
            // Sorting the positions by their values lines them up with the grouped items.
            homes.extend(0..len as u16);
            let mut places = homes.clone();
            places.sort_by_key(|&at| first[usize::from(at)]);
            put_back(&mut homes, &mut places.clone());
            put_back(items, &mut places);
        }
        Ok(Self { moves: Moves::new(span), items, homes, is_fresh: !span.is_empty() })
    }

    /// The next row and the move that made it, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&[T], Option<L::Move>)> {
        if core::mem::take(&mut self.is_fresh) {
            return Some((self.items, None));
        }
        let step = self.moves.next()?;
        step.into().for_each_swap(|one, other| {
            self.homes.swap(one, other);
            self.items.swap(one, other);
        });
        Some((self.items, Some(step)))
    }

    /// Calls `visit` with each remaining row and the move that made it.
    #[inline]
    pub fn for_each(mut self, mut visit: impl FnMut(&[T], Option<L::Move>)) {
        while let Some((row, step)) = self.next_row() {
            visit(row, step);
        }
    }

    /// As [`for_each`](Self::for_each), until `visit` returns an `Err` or a `Break`, which it
    /// returns. You can then [`keep`](Self::keep) that row, or go on from the row after.
    #[inline]
    pub fn try_for_each<R: Flow>(
        &mut self,
        mut visit: impl FnMut(&[T], Option<L::Move>) -> R,
    ) -> R {
        while let Some((row, step)) = self.next_row() {
            let flow = visit(row, step);
            if flow.stops() {
                return flow;
            }
        }
        R::CONTINUE
    }

    /// Ends the walk and leaves the items as they stand, in the row given last.
    pub fn keep(mut self) {
        self.homes.clear();
    }
}

impl<L: InPlace, T> Drop for Permute<'_, L, T> {
    fn drop(&mut self) {
        put_back(self.items, &mut self.homes);
    }
}
