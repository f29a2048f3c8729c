//! Hamilton paths with both ends given, and which pairs of ends have one.

use super::posa::FlipGraph;
use super::short_row::{CAPACITY, ShortRow, ValueCounts, present_values};

/// Up to this many rows, many pairs have no path, and only a search tells which. Such a multiset is
/// never a block of a large one.
pub(super) const MOST_ROWS_SEARCHED: u128 = 12;

/// The three pairs that have no path for no simple reason, with their values named in the order in
/// which they first appear.
const SPORADIC_PAIRS: [[&[u8]; 2]; 3] = [
    [&[0, 1, 0, 0, 0, 1], &[1, 0, 0, 0, 0, 1]],
    [&[0, 1, 1, 0, 0, 0], &[1, 1, 0, 0, 0, 0]],
    [&[0, 1, 0, 0, 0, 2], &[1, 0, 0, 0, 0, 2]],
];

/// The task of going by flips from one arrangement of a multiset to another, through all the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subproblem {
    /// The number of arrangements.
    pub rows: u128,
    pub start: ShortRow,
    pub end: ShortRow,
}

impl Subproblem {
    /// The whole listing of the multiset that has this sorted row.
    pub fn whole(sorted: ShortRow, rows: u128) -> Self {
        match minority_entries(&sorted.counts()) {
            0 => Self { rows, start: sorted, end: sorted },
            1 => {
                // Only one path exists, so once its ends are known the search finds it.
                let n = sorted.full_flip();
                let start =
                    if n > 2 && sorted[0] != sorted[1] { sorted.flipped(n) } else { sorted };
                let flips = [n, n - 1].into_iter().cycle().take(sorted.len() - 1);
                Self { rows, start, end: flips.fold(start, ShortRow::flipped) }
            }
            _ => {
                let to = |end| Self { rows, start: sorted, end };
                let mut cycles = sorted.neighbours().rev().map(|neighbour| to(neighbour.row));
                cycles.find(Self::is_joinable).expect("the sorted row has a joinable neighbour")
            }
        }
    }

    /// Whether it is solved by search, and not by splitting it into blocks.
    pub fn is_small(&self) -> bool {
        let len = self.start.len();
        // Two minority entries make at most n(n-1) rows, which saves counting in most large cases.
        let has_few_minority_entries =
            || self.rows < (len * len) as u128 && minority_entries(&self.start.counts()) <= 2;
        len <= 5 || self.rows <= 60 || has_few_minority_entries()
    }

    /// Whether the construction joins its two ends.
    pub fn is_joinable(&self) -> bool {
        if !self.is_small() {
            return self.start.last_entry() != self.end.last_entry();
        }
        if self.start == self.end {
            return false;
        }
        if self.rows <= MOST_ROWS_SEARCHED {
            return FlipGraph::of(self.start).hamilton_path(self.start, self.end).is_some();
        }
        let reversed = Self { start: self.end, end: self.start, ..*self };
        !self.is_listed_exception() && !reversed.is_listed_exception()
    }

    fn is_listed_exception(&self) -> bool {
        // The row `0…0xy` has only two neighbours. A path from one to the other cannot pass through it
        // and also visit the other rows.
        let n = self.start.full_flip();
        let between = self.start.flipped(n);
        let has_two_neighbours = between[..between.len() - 2].iter().all(|&it| it == between[0]);
        let is_sporadic = || {
            let Self { start, end, .. } = self.named_by_first_appearance();
            SPORADIC_PAIRS.contains(&[&start, &end])
        };
        (has_two_neighbours && between.flipped(n - 1) == self.end) || (n == 6 && is_sporadic())
    }

    /// One representative of all the subproblems that are solved by the same flips.
    ///
    /// The search never compares values, so any renaming of a small subproblem will do. Splitting
    /// sorts them, so a renaming of a large one must keep their order.
    pub fn canonical(&self) -> Self {
        match self.is_small() {
            true => self.named_by_first_appearance(),
            false => self.named_in_order_of(present_values(self.start.counts())),
        }
    }

    fn named_by_first_appearance(&self) -> Self {
        let firsts =
            self.start.iter().enumerate().filter(|&(at, it)| !self.start[..at].contains(it));
        self.named_in_order_of(firsts.map(|(_, &value)| value))
    }

    /// Renames these values to 0, 1, 2 and so on.
    fn named_in_order_of(&self, values: impl Iterator<Item = u8>) -> Self {
        let mut names = [0; CAPACITY];
        values.zip(0..).for_each(|(value, name)| names[usize::from(value)] = name);
        Self { rows: self.rows, start: self.start.renamed(&names), end: self.end.renamed(&names) }
    }
}

/// The number of entries that are left when one commonest value is removed.
fn minority_entries(counts: &ValueCounts) -> u8 {
    counts.iter().sum::<u8>() - counts.iter().copied().max().unwrap_or(0)
}
