use alloc::vec::Vec;
use core::fmt;

use touton_order::author::{arrange, put_back};
use touton_order::{Flow, Move, OrderError, Rank, Span};
use touton_perm::{Flip, Reverse, Shift, Swap, SwapReverse};

use crate::cool_lex::shift_after;
use crate::cursor::RowCursor;
use crate::flip::Walk;
use crate::lex::LexStep;
use crate::scheme::Scheme;
use crate::{CoolLex, FlipOrder, Multiset};

/// An order of a multiset, in which each row is one move from the one before. The trait is sealed.
pub trait InPlace: Scheme {
    /// The kind of move.
    type Move: Copy + Into<Move>;

    /// The walk that stands at this rank, for an order whose next move cannot be read from the row.
    fn in_place_walk(&self, _rank: &Rank) -> Option<Walk> {
        None
    }

    /// The move that leaves a row that is not the last.
    fn move_after(row: &[u16], walk: &mut Option<Walk>) -> Option<Self::Move>;
}

impl InPlace for Multiset {
    type Move = SwapReverse;

    #[inline]
    fn move_after(row: &[u16], _: &mut Option<Walk>) -> Option<SwapReverse> {
        let LexStep { pivot, partner } = LexStep::after(row)?;
        Some(SwapReverse::new(Swap::new(pivot, partner), Reverse::new(pivot + 1, row.len() - 1)))
    }
}

impl InPlace for CoolLex {
    type Move = Shift;

    #[inline]
    fn move_after(row: &[u16], _: &mut Option<Walk>) -> Option<Shift> {
        Some(shift_after(row))
    }
}

impl InPlace for FlipOrder {
    type Move = Flip;

    fn in_place_walk(&self, rank: &Rank) -> Option<Walk> {
        Some(self.walk_at(rank))
    }

    #[inline]
    fn move_after(_: &[u16], walk: &mut Option<Walk>) -> Option<Flip> {
        walk.as_mut()?.next_flip().map(Flip::new)
    }
}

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
#[must_use = "a walk does nothing until it is driven"]
pub struct Permute<'a, L, T> {
    cursor: RowCursor<L>,
    walk: Option<Walk>,
    items: &'a mut [T],
    /// Where each item came from. It is empty if they are not to be put back.
    homes: Vec<u16>,
    /// The rows not yet given. It may saturate, as nobody walks 2¹²⁷ of them.
    left: u128,
    has_started: bool,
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
        let mut cursor = RowCursor::new(span.order());
        let (mut homes, mut walk) = (Vec::new(), None);
        let left = span.saturated_len();
        if left > 0 {
            cursor.seek(&span.start());
            walk = span.order().in_place_walk(&span.start());
            homes = homes_of(&cursor);
            arrange(items, &mut homes.clone());
        }
        Ok(Self { cursor, walk, items, homes, left, has_started: false })
    }

    /// The next row and the move that made it, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&[T], Option<L::Move>)> {
        self.left = self.left.checked_sub(1)?;
        if !self.has_started {
            self.has_started = true;
            return Some((self.items, None));
        }
        let step = L::move_after(&self.cursor.state, &mut self.walk)?;
        let (state, homes) = (&mut self.cursor.state[..], &mut self.homes[..]);
        step.into().for_each_swap(|one, other| {
            state.swap(one, other);
            homes.swap(one, other);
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

/// For each entry of the cursor's row, the place of its item among the grouped ones.
fn homes_of(cursor: &RowCursor<impl Scheme>) -> Vec<u16> {
    let mut next_home = Vec::new();
    let mut items = 0;
    for value in 0..cursor.scheme.value_count() {
        next_home.push(items);
        items += cursor.scheme.copies_of(value) as u16;
    }
    let mut take_home = |value: usize| {
        next_home[value] += 1;
        next_home[value] - 1
    };
    cursor.row().iter().map(|&value| take_home(value.into())).collect()
}

impl<L, T> Drop for Permute<'_, L, T> {
    fn drop(&mut self) {
        put_back(self.items, &mut self.homes);
    }
}

impl<L: fmt::Debug, T: fmt::Debug> fmt::Debug for Permute<'_, L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Permute")
            .field("listing", &self.cursor.scheme)
            .field("items", &self.items)
            .finish_non_exhaustive()
    }
}
