//! Lex order of a multiset on the list, for `touton-multiset` to offer.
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

use crate::List;
use crate::arena::{BACK, FRONT};

/// Lists the distinct arrangements of items with repeats in lex order, in worst-case O(1) a row.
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
    pending: Vec<NodePosition>,
    has_started: bool,
}

#[derive(Clone, Copy, Debug)]
struct NodePosition {
    /// The node that stands there, and its left neighbour.
    node: usize,
    left: usize,
    /// The value that it takes next, or `None` while it still holds its first.
    next_value: Option<usize>,
    /// The node just before the sorted suffix that it was pushed from.
    before_suffix: usize,
}

impl<T> LexGenerator<T> {
    /// `values` gives the value of each item, from the front of the list. They must never fall.
    pub fn new(list: List<T>, values: impl Iterator<Item = usize>) -> Self {
        let nodes: Vec<usize> = list.handles().map(|handle| handle.index).collect();
        let mut by_slot = vec![0; list.arena.slots.len()];
        for (&node, value) in nodes.iter().zip(values) {
            by_slot[node] = value + 1;
        }
        let mut pending = Vec::with_capacity(nodes.len());
        if let Some(at) = nodes.windows(2).rposition(|pair| by_slot[pair[0]] < by_slot[pair[1]]) {
            let left = at.checked_sub(1).map_or(FRONT, |before| nodes[before]);
            pending.push(NodePosition {
                node: nodes[at],
                left,
                next_value: None,
                before_suffix: FRONT,
            });
        }
        // The first suffix is the copies of the largest value, so only that entry of a table is read.
        let last = list.arena.end(BACK);
        let (rightmost, next_larger) = (vec![last; by_slot[last] + 1], vec![0; by_slot[last] + 1]);
        Self { list, values: by_slot, rightmost, next_larger, pending, has_started: false }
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
    fn step_at(&mut self, position: NodePosition) {
        let NodePosition { node: pivot, left, before_suffix, .. } = position;
        let value = position.next_value.unwrap_or_else(|| self.second_value_of(pivot));
        let partner = self.rightmost[value];
        let after_partner = self.smaller_neighbour(partner, pivot);
        let before_partner = self.list.arena.beyond(after_partner, partner);
        let largest = self.values[self.list.arena.beyond(left, pivot)];

        // The rightmost copy of the suffix's largest value, as it will be after the exchange.
        let mut end_of_largest = self.rightmost[largest];
        if value < largest {
            let next_value = Some(self.next_larger[value]);
            self.pending.push(NodePosition { node: partner, next_value, ..position });
        } else {
            if left != before_suffix {
                let further_left = self.list.arena.beyond(pivot, left);
                self.pending.push(NodePosition {
                    node: left,
                    left: further_left,
                    next_value: None,
                    before_suffix,
                });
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
            self.pending.push(NodePosition {
                node: next_pivot,
                left,
                next_value: None,
                before_suffix: partner,
            });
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

#[cfg(test)]
mod tests {
    use super::LexGenerator;

    /// The number of rows, and the most link reads and writes in any step.
    fn rows_and_worst_step(values: &[usize]) -> (usize, usize) {
        let mut generator = LexGenerator::new(values.iter().collect(), values.iter().copied());
        generator.list.arena.link_accesses.take();
        let (mut rows, mut worst) = (0, 0);
        while let Some(list) = generator.next_row() {
            rows += 1;
            worst = worst.max(list.arena.link_accesses.take());
        }
        (rows, worst)
    }

    #[test]
    fn the_worst_step_costs_the_same_at_any_size() {
        let (rows, worst) = rows_and_worst_step(&[0, 0, 0, 1, 1, 2]);
        assert!(rows == 60 && (4..=24).contains(&worst), "{worst} link accesses");
        assert_eq!(rows_and_worst_step(&[0, 0, 0, 1, 1, 1, 2, 2, 3, 4]), (50_400, worst));
        assert_eq!(rows_and_worst_step(&[&[0; 200][..], &[1, 1]].concat()), (20_301, worst));
    }
}
