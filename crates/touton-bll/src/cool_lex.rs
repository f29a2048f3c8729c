//! Cool-lex order on the list.
//!
//! The next shift is decided where the row first rises. After a shift, the new first node is either
//! below the second, so that the row rises at once, or it lengthens a start that never rises, and
//! that start ends at the same node as before. So that node is known without walking to it:
//!
//! ```text
//! 2 1] 2 1    the 1 after the rise is no larger than the bracketed 1, so it goes to the front
//! 1] 2 1 2    it is below the second node, so it is the whole start
//! ```

use alloc::vec::Vec;

use touton_perm::Shift;

use crate::arena::{BACK, FRONT};
use crate::{List, ListError};

/// Lists the distinct arrangements of items with repeats in cool-lex order, where a shift relinks one
/// node. It takes worst-case O(1) a row, at any size.
///
/// ```
/// let mut generator = touton_bll::CoolLexGenerator::new([2, 1], "aab".chars())?;
/// let words = std::iter::from_fn(|| Some(String::from_iter(generator.next_row()?.0)));
/// assert!(words.eq(["baa", "aba", "aab"]));
/// # Ok::<(), touton_bll::ListError>(())
/// ```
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
    /// The generator for `counts[v]` copies of each value v, which may be given as a listing from
    /// `touton-multiset`. The items come grouped by value, from the least, and are never compared.
    ///
    /// # Errors
    /// If there is not one item for each copy.
    pub fn new(
        counts: impl AsRef<[usize]>,
        items: impl IntoIterator<Item = T>,
    ) -> Result<Self, ListError> {
        let (mut list, values) = List::grouped(counts.as_ref(), items)?;
        list.reverse();
        Ok(Self { list, values, stage: Phase::Unstarted })
    }

    /// The next row and the move that made it, or `None` at the end. The first row has no move.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&List<T>, Option<Shift>)> {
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
        Some((&self.list, Some(Shift::new(len))))
    }

    /// Ends the listing, and gives the list as it stands.
    pub fn into_list(self) -> List<T> {
        self.list
    }
}
