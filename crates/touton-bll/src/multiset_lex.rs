//! Lex order of a multiset on the list.
//!
//! A step is the classic one of Narayana Pandita. The *pivot* is the last item that is smaller than
//! its right neighbour, so the suffix after it never rises. The *partner* is the rightmost copy of the
//! least value in that suffix that is above the pivot. Exchange the two, and reverse the suffix:
//!
//! ```text
//! 0 [1] 3 2 (2) 1 0      pivot and partner
//! 0 (2) 3 2 [1] 1 0      exchanged
//! 0  2  0 1  1  2 3      suffix reversed
//! ```
//!
//! The list does both in O(1), so all that is left is to find the two nodes without a search.
//!
//! **The pivot** is the top of a stack of the positions that have a larger value still to take. After a
//! reversal, that holds for every position of the suffix before its last run of equal values. Only the
//! rightmost of them is pushed, and each pushes its left neighbour when it takes its last value.
//!
//! **The partner** comes from two tables, which describe the suffix whenever it does not rise: each
//! value's rightmost node, and the next larger value. Wherever such a suffix falls, as in `3 2`, the
//! left item was put there by the last step at its position, and has not moved since. So that step
//! leaves both entries right, and no later step overwrites them before they are read.

use alloc::vec;
use alloc::vec::Vec;

use crate::arena::{BACK, FRONT};
use crate::{List, ListError};

/// Lists the distinct arrangements of items with repeats in lex order, in worst-case O(1) a row.
///
/// ```
/// let mut generator = touton_bll::LexGenerator::new([2, 1], "aab".chars())?;
/// let words = std::iter::from_fn(|| generator.next_row().map(String::from_iter));
/// assert!(words.eq(["aab", "aba", "baa"]));
/// # Ok::<(), touton_bll::ListError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LexGenerator<T> {
    list: List<T>,
    /// The value of the item in each slot, from 1. The two end nodes have 0.
    values: Vec<usize>,
    /// By value, its rightmost node in the suffix after the pivot.
    rightmost: Vec<usize>,
    /// By value, the next larger one in that suffix.
    next_larger: Vec<usize>,
    /// The positions that have a larger value still to take, from left to right.
    pending: Vec<Position>,
    has_started: bool,
}

#[derive(Clone, Copy, Debug)]
struct Position {
    /// The node that stands there, and its left neighbour.
    node: usize,
    left: usize,
    /// The value that it takes next, or `None` while it still holds its first.
    next_value: Option<usize>,
    /// The node just before the sorted suffix that it was pushed from.
    before_suffix: usize,
}

impl Position {
    fn holding_its_first(node: usize, left: usize, before_suffix: usize) -> Self {
        Self { node, left, next_value: None, before_suffix }
    }
}

impl<T> LexGenerator<T> {
    /// The generator for `counts[v]` copies of each value v, which may be given as a listing from
    /// `touton-multiset`. The items come grouped by value, from the least, and are never compared.
    ///
    /// # Errors
    /// If there is not one item for each copy.
    pub fn new(
        counts: impl AsRef<[usize]>,
        items: impl IntoIterator<Item = T>,
    ) -> Result<Self, ListError> {
        let (list, values) = List::grouped(counts.as_ref(), items)?;
        let mut pending = Vec::with_capacity(list.len());
        // The items of a new list fill the slots after `BACK`, in order.
        if let Some(node) = (BACK + 1..values.len() - 1).rfind(|&it| values[it] < values[it + 1]) {
            let left = list.arena.beyond(node + 1, node);
            pending.push(Position::holding_its_first(node, left, FRONT));
        }
        // The first suffix is the copies of the largest value, so only that entry of a table is read.
        let last = list.arena.end(BACK);
        let (rightmost, next_larger) = (vec![last; values[last] + 1], vec![0; values[last] + 1]);
        Ok(Self { list, values, rightmost, next_larger, pending, has_started: false })
    }

    /// The next row, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<&List<T>> {
        if core::mem::replace(&mut self.has_started, true) {
            let position = self.pending.pop()?;
            self.step_at(position);
        }
        Some(&self.list)
    }

    #[inline]
    fn step_at(&mut self, position: Position) {
        let Position { node: pivot, left, before_suffix, .. } = position;
        let value = position.next_value.unwrap_or_else(|| self.second_value_of(pivot));
        let partner = self.rightmost[value];
        let after_partner = self.smaller_neighbour(partner, pivot);
        let before_partner = self.list.arena.beyond(after_partner, partner);
        let largest = self.values[self.list.arena.beyond(left, pivot)];

        // The rightmost copy of the suffix's largest value, as it will be after the exchange.
        let mut end_of_largest = self.rightmost[largest];
        if value < largest {
            let next_value = Some(self.next_larger[value]);
            self.pending.push(Position { node: partner, next_value, ..position });
        } else {
            if left != before_suffix {
                let further_left = self.list.arena.beyond(pivot, left);
                self.pending.push(Position::holding_its_first(left, further_left, before_suffix));
            }
            end_of_largest = before_partner;
            if before_partner == pivot {
                // The last copy of this value leaves the suffix, so the pivot's value is now largest.
                let smaller = self.values[pivot];
                self.next_larger[smaller] = value;
                if self.values[after_partner] == smaller {
                    end_of_largest = self.rightmost[smaller];
                }
            }
        }

        self.list.arena.transpose(pivot, partner);
        let next_pivot = self.smaller_neighbour(end_of_largest, partner);
        let new_last = self.list.arena.beyond(left, partner);
        self.list.arena.reverse_from(BACK, [partner, new_last]);
        self.rightmost[self.values[new_last]] = new_last;
        if next_pivot != BACK {
            let left = self.list.arena.beyond(end_of_largest, next_pivot);
            self.pending.push(Position::holding_its_first(next_pivot, left, partner));
        }
    }

    /// The next value of a pivot that holds its first, which no item after it is below.
    #[inline]
    fn second_value_of(&self, pivot: usize) -> usize {
        let least = self.values[self.list.arena.end(BACK)];
        if least > self.values[pivot] { least } else { self.next_larger[least] }
    }

    /// The right neighbour of a value's rightmost node, in the suffix that follows `pivot`. The list
    /// does not know left from right, but the values do.
    #[inline]
    fn smaller_neighbour(&self, node: usize, pivot: usize) -> usize {
        let [one, other] = self.list.arena.links(node).pair();
        if one != pivot && self.values[one] < self.values[node] { one } else { other }
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.list
    }
}
