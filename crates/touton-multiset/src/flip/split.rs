//! The recursion: a large subproblem is a sequence of blocks, one for each last entry.
//!
//! For counts 2,2,2 the path from `001122` to `221100` has three blocks. The first and the last are
//! those of the two ends, and a full flip leads from the end of each block to the start of the next:
//!
//! ```text
//! block   start     end
//! 2       00112 2   10120 2
//! 1       20210 1   00221 1
//! 0       11220 0   22110 0
//! ```
//!
//! Block 2 must end at a row `1 x 2`, so that the flip enters block 1. The first candidate for x is
//! `0120`, and it passes, because `00112` and `10120` are joinable.

use core::iter::repeat_n;

use super::short_row::{ShortRow, ValueCounts, present_values, without};
use super::subproblem::Subproblem;

/// The rows of a subproblem that end in one value.
pub(super) struct Block {
    pub value: u8,
    /// The path through them, without that last entry.
    pub inside: Subproblem,
}

/// The blocks of a large subproblem, in the order in which its path visits them.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    parent: Subproblem,
    counts: ValueCounts,
    /// The first row of the next block, with its last entry.
    next_start: Option<ShortRow>,
    /// One bit for each block that is neither the first nor the last, and is not yet entered.
    middle_values: u32,
}

impl Blocks {
    pub fn of(parent: Subproblem) -> Self {
        debug_assert!(!parent.is_small() && parent.is_joinable());
        let present = parent.start.iter().fold(0, |bits, value| bits | 1 << value);
        let outer = 1 << parent.start.last_entry() | 1 << parent.end.last_entry();
        let (counts, middle_values) = (parent.start.counts(), present & !outer);
        Self { parent, counts, next_start: Some(parent.start), middle_values }
    }

    /// The length of the flip from each block to the next.
    pub fn flip_between(&self) -> u8 {
        self.parent.start.full_flip()
    }

    fn rows_ending_in(&self, value: u8) -> u128 {
        self.parent.rows * u128::from(self.counts[usize::from(value)])
            / u128::from(self.flip_between())
    }
}

impl Iterator for Blocks {
    type Item = Block;

    fn next(&mut self) -> Option<Block> {
        let start = self.next_start.take()?;
        let (value, last_value) = (start.last_entry(), self.parent.end.last_entry());
        let rows = self.rows_ending_in(value);
        if value == last_value {
            return Some(block(rows, start, self.parent.end));
        }

        let is_next_last = self.middle_values == 0;
        let next_value =
            if is_next_last { last_value } else { self.middle_values.trailing_zeros() as u8 };
        self.middle_values &= !(1 << next_value);
        let entry_after = |exit: ShortRow| exit.flipped(exit.full_flip());
        let joins_last_block = |exit| {
            let rows = self.rows_ending_in(last_value);
            block(rows, entry_after(exit), self.parent.end).inside.is_joinable()
        };
        let exit = exit_candidates(self.counts, value, next_value)
            .filter(|&exit| block(rows, start, exit).inside.is_joinable())
            .find(|&exit| !is_next_last || joins_last_block(exit))
            .expect("`proof.rs` shows that some candidate always passes");
        self.next_start = Some(entry_after(exit));
        Some(block(rows, start, exit))
    }
}

/// The block between two rows that have the same last entry.
fn block(rows: u128, start: ShortRow, end: ShortRow) -> Block {
    let inside = Subproblem { rows, start: start.without_last(), end: end.without_last() };
    Block { value: start.last_entry(), inside }
}

/// The rows `to x from` at which the path may leave one block for another, in the order of trial.
pub(super) fn exit_candidates(
    counts: ValueCounts,
    from: u8,
    to: u8,
) -> impl Iterator<Item = ShortRow> {
    let in_x = without(without(counts, from), to);
    present_values(in_x).flat_map(move |first| {
        let after_first = without(in_x, first);
        present_values(after_first).map(move |last| {
            let middle = (0..).zip(without(after_first, last));
            let rising = middle.flat_map(|(value, count)| repeat_n(value, count.into()));
            [to, first].into_iter().chain(rising).chain([last, from]).collect()
        })
    })
}
