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

use super::subproblem::Subproblem;
use super::tally::{End, Tally};

/// The blocks of a large subproblem, in the order in which its path visits them. It does not hold the
/// multiset, of which a walk keeps one copy for all its levels.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    /// The values of the first block and the last.
    outer: [u16; 2],
    /// Where the last block ends, without its last entry.
    end: End,
    /// The next block's value, and where it starts.
    next: Option<(u16, End)>,
    /// The number of values that have had their turn as a middle block.
    passed: usize,
}

impl Blocks {
    pub fn of(items: &Tally, [start, end]: [End; 2]) -> Self {
        let next = Some((start.last, start.without_last(items)));
        Self { outer: [start.last, end.last], end: end.without_last(items), next, passed: 0 }
    }

    /// The last entry of the next block, and the ends of its path without that entry.
    pub fn next(&mut self, items: &Tally) -> Option<(u16, [End; 2])> {
        let (from, start) = self.next.take()?;
        if from == self.outer[1] {
            return Some((from, [start, self.end]));
        }
        let middle = items.counts[self.passed..].iter().inspect(|_| self.passed += 1);
        let to = middle.map(|it| it.0).find(|it| !self.outer.contains(it)).unwrap_or(self.outer[1]);
        let [exit, entry] = junctions(items, from, to)
            .filter(|&[exit, _]| is_joinable(items, from, [start, exit]))
            .find(|&[_, entry]| to != self.outer[1] || is_joinable(items, to, [entry, self.end]))
            .expect("`proof.rs` shows that some candidate always passes");
        self.next = Some((to, entry));
        Some((from, [start, exit]))
    }
}

/// Whether two rows of the block that ends in this value are joinable.
pub(super) fn is_joinable(items: &Tally, value: u16, ends: [End; 2]) -> bool {
    // A small multiset has at most five values.
    let mut inside = (items.counts.len() <= 6).then(|| items.clone());
    inside.iter_mut().for_each(|inside| inside.take(value));
    match inside.filter(Tally::is_small) {
        Some(items) => Subproblem { items, ends }.is_joinable(),
        None => ends[0].last != ends[1].last,
    }
}

/// The rows `to x` and `from reverse(x)`, by which the path may pass between two blocks, in the order
/// of trial.
pub(super) fn junctions(items: &Tally, from: u16, to: u16) -> impl Iterator<Item = [End; 2]> {
    items.without([from, to]).flat_map(move |(first, _)| {
        items.without([from, to, first]).map(move |(last, _)| {
            let exit = End { front: [to, first], last, is_rising: true };
            [exit, End { front: [from, last], last: first, is_rising: false }]
        })
    })
}
