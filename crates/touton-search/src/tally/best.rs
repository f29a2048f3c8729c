use alloc::borrow::ToOwned;
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Lane, Sums, Tally};
use crate::Scored;
use crate::grid::Grid;
use crate::results::better_first;

/// Keeps the best few rows.
///
/// Results are ordered by each row's plain `f64` score, but the methods give sums on the grid. So
/// those only filter: a row whose sum is near enough to the worst one kept is then scored alone.
pub(crate) struct Best<'a> {
    grid: &'a Grid<'a>,
    count: usize,
    slack: i64,
    /// The worst is on top.
    kept: BinaryHeap<Kept>,
    /// Only rows with a sum below this can be kept.
    bar: i64,
    /// No row that is now being offered comes before this one.
    first_row: Vec<u8>,
    row: Vec<u8>,
    wide_row: Vec<usize>,
}

struct Kept {
    cost: f64,
    sum: i64,
    row: Vec<u8>,
}

impl<'a> Best<'a> {
    /// About the memory that one kept row takes, with its allocation.
    pub fn bytes_a_row(width: usize) -> usize {
        size_of::<Kept>() + width + 16
    }

    /// `count` must be at least 1.
    pub fn new(grid: &'a Grid<'a>, count: usize) -> Self {
        Self {
            grid,
            count,
            slack: grid.slack(),
            kept: BinaryHeap::new(),
            bar: grid.limit(),
            first_row: Vec::new(),
            row: vec![0; grid.width],
            wide_row: Vec::new(),
        }
    }

    pub fn into_rows(self) -> impl Iterator<Item = Scored> {
        // Taking the cost twice gives the score back.
        let goal = self.grid.goal;
        self.kept.into_iter().map(move |kept| Scored { score: goal.cost(kept.cost), row: kept.row })
    }

    /// The row that a new one must beat, once enough are kept.
    fn worst(&self) -> Option<&Kept> {
        self.kept.peek().filter(|_| self.kept.len() == self.count)
    }

    fn set_bar(&mut self) {
        let Some(worst) = self.worst() else { return };
        // A row that ties wins only by coming first. Ruling that out for a whole job keeps tables
        // with many ties from sending every row down the slow path.
        let ties_lose = self.slack == 0 && self.first_row >= worst.row;
        let bar = if ties_lose { worst.sum } else { worst.sum + self.slack + 1 };
        self.bar = bar.min(self.grid.limit());
    }

    /// The slow path, for the few rows that may be among the best.
    #[inline(never)]
    fn sift<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: &dyn Fn(usize, &mut [u8])) {
        sums.for_each_less(0, |number, sum| {
            if sum.into() < self.bar {
                write_row(number, &mut self.row);
                self.offer(sum.into());
            }
        });
    }

    /// Keeps `self.row` if it is among the best so far.
    fn offer(&mut self, sum: i64) {
        let loses_tie = |worst: &Kept| sum == worst.sum && self.row > worst.row;
        if self.slack == 0 && self.worst().is_some_and(loses_tie) {
            return;
        }
        self.wide_row.clear();
        self.wide_row.extend(self.row.iter().map(|&entry| usize::from(entry)));
        let cost = self.grid.goal.cost(self.grid.score.sum(&self.wide_row));
        if self.kept.len() < self.count {
            self.kept.push(Kept { cost, sum, row: self.row.clone() });
        } else if let Some(mut worst) = self.kept.peek_mut()
            && better_first((cost, &self.row), (worst.cost, &worst.row)).is_lt()
        {
            worst.cost = cost;
            worst.sum = sum;
            worst.row.copy_from_slice(&self.row);
        }
        self.set_bar();
    }
}

impl Tally for Best<'_> {
    const IS_CHOOSY: bool = true;

    fn start_from(&mut self, first_row: &[u8]) {
        first_row.clone_into(&mut self.first_row);
        self.set_bar();
    }

    #[inline(always)]
    fn wants(&self, floor: i64) -> bool {
        floor < self.bar
    }

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>, write_row: impl Fn(usize, &mut [u8])) {
        let mut signs = T::default();
        sums.for_each_less(
            self.bar,
            #[inline(always)]
            |_, excess| signs = signs.or(excess),
        );
        if signs < T::default() {
            self.sift(sums, &write_row);
        }
    }
}

impl Ord for Kept {
    fn cmp(&self, other: &Self) -> Ordering {
        better_first((self.cost, &self.row), (other.cost, &other.row))
    }
}

impl PartialOrd for Kept {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Kept {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Kept {}
