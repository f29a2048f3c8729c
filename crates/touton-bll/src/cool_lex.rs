//! Cool-lex order on the list, for `touton-multiset` to offer.
//!
//! The next shift is decided where the row first rises. After a shift, the new first node is either
//! below the second, so that the row rises at once, or it lengthens a start that never rises, and
//! that start ends at the same node as before. So that node is known without walking to it:
//!
//! ```text
//! 2 1] 2 1    the 1 after the rise is no larger than the bracketed 1, so it goes to the front
//! 1] 2 1 2    it is below the second node, so it is the whole start
//! ```

use alloc::vec;
use alloc::vec::Vec;

use crate::List;
use crate::arena::{BACK, FRONT};

/// Lists the distinct arrangements of items with repeats, in worst-case O(1) a row.
#[derive(Clone, Debug)]
pub struct CoolLexGenerator<T> {
    list: List<T>,
    /// The value of the item in each slot.
    values: Vec<usize>,
    stage: Phase,
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// The items fall, and that row is still to be given.
    Unstarted,
    /// The falling row was given last.
    First,
    Later(Rise),
}

/// Where the row first rises.
#[derive(Clone, Copy, Debug)]
struct Rise {
    /// The last node of the start that never rises, and that start's length.
    low: usize,
    len: usize,
    /// The larger node after it.
    high: usize,
}

impl<T> CoolLexGenerator<T> {
    /// `values` gives the value of each item, from the front of the list. They must never fall.
    pub fn new(mut list: List<T>, values: impl Iterator<Item = usize>) -> Self {
        let mut by_slot = vec![0; list.arena.slots.len()];
        for (node, value) in list.handles().zip(values) {
            by_slot[node.index] = value;
        }
        list.reverse();
        Self { list, values: by_slot, stage: Phase::Unstarted }
    }

    /// The next row, and the length of the shift that made it.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&List<T>, Option<usize>)> {
        let arena = &self.list.arena;
        let head = arena.end(FRONT);
        let (shifted, len, rise) = match self.stage {
            Phase::Unstarted => {
                self.stage = Phase::First;
                return Some((&self.list, None));
            }
            Phase::First => {
                let last = arena.end(BACK);
                if self.values[last] == self.values[head] {
                    return None;
                }
                (last, self.list.len(), None)
            }
            Phase::Later(Rise { low, len, high }) => match arena.beyond(low, high) {
                // This shift would make the row fall again, and so close the cycle.
                BACK if self.values[high] >= self.values[head] => return None,
                second if second != BACK && self.values[second] <= self.values[low] => {
                    (second, len + 2, Some(Rise { low, len: len + 1, high }))
                }
                second => (high, len + 1, Some(Rise { low, len: len + 1, high: second })),
            },
        };
        self.list.arena.unlink(shifted);
        self.list.arena.link(shifted, FRONT, head);
        self.stage = Phase::Later(match rise {
            Some(rise) if self.values[shifted] >= self.values[head] => rise,
            _ => Rise { low: shifted, len: 1, high: head },
        });
        Some((&self.list, Some(len)))
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.list
    }
}

#[cfg(test)]
mod tests {
    use super::CoolLexGenerator;

    /// The number of rows, and the most link reads and writes in any step.
    fn rows_and_worst_step(values: &[usize]) -> (usize, usize) {
        let mut generator = CoolLexGenerator::new(values.iter().collect(), values.iter().copied());
        generator.list.arena.link_accesses.take();
        let (mut rows, mut worst) = (0, 0);
        while let Some((list, _)) = generator.next_row() {
            rows += 1;
            worst = worst.max(list.arena.link_accesses.take());
        }
        (rows, worst)
    }

    #[test]
    fn the_worst_step_costs_the_same_at_any_size() {
        let (rows, worst) = rows_and_worst_step(&[0, 0, 1, 2]);
        assert!(rows == 12 && (4..=20).contains(&worst), "{worst} link accesses");
        assert_eq!(rows_and_worst_step(&[0, 0, 0, 1, 1, 1, 2, 2, 3, 4]), (50_400, worst));
        assert_eq!(rows_and_worst_step(&[&[0; 200][..], &[1, 1]].concat()), (20_301, worst));
    }
}
