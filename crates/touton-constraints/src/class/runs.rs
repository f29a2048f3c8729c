//! Rows that rise and fall at given positions.

use alloc::vec::Vec;

use crate::Family;

/// The rows with a given set of descents. The state is the last entry. That serves a relative
/// family too, because an unused value is below the last entry just if its rank is.
pub(super) struct Descents {
    pub width: usize,
    pub values: usize,
    pub is_relative: bool,
    /// For each position but the last, whether it may be no descent, and whether it may be one.
    /// Without it, every row is kept.
    pub may_be: Option<Vec<[bool; 2]>>,
}

impl Family for Descents {
    type State = u8;

    fn width(&self) -> usize {
        self.width
    }

    fn value_count(&self) -> usize {
        self.values
    }

    fn start(&self) -> u8 {
        0
    }

    fn step(&self, &last: &u8, position: usize, entry: usize) -> Option<u8> {
        let Some(may_be) = &self.may_be else { return Some(0) };
        let is_descent = entry < last.into();
        (position == 0 || may_be[position - 1][usize::from(is_descent)]).then_some(entry as u8)
    }

    fn is_relative(&self) -> bool {
        self.is_relative
    }
}

/// The combinations of a multiset: its rows that never fall. The state is the last entry, and the
/// copies of it that are used.
pub(crate) struct Rising {
    pub counts: Vec<usize>,
    pub width: usize,
}

impl Family for Rising {
    type State = (usize, usize);

    fn width(&self) -> usize {
        self.width
    }

    fn value_count(&self) -> usize {
        self.counts.len()
    }

    fn start(&self) -> Self::State {
        (0, 0)
    }

    fn step(&self, &(last, used): &Self::State, _: usize, entry: usize) -> Option<Self::State> {
        let used = if entry == last { used } else { 0 };
        (entry >= last && used < self.counts[entry]).then_some((entry, used + 1))
    }
}
