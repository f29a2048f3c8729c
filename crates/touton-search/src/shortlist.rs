//! The best rows so far, in the promised order: by plain `f64` score, and then by the row itself.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::results::{Goal, better_first};
use crate::{Score, Scored};

pub(crate) struct Shortlist<'a> {
    score: &'a Score,
    goal: Goal,
    count: usize,
    /// The worst is on top.
    kept: BinaryHeap<Kept>,
    wide_row: Vec<usize>,
}

pub(crate) struct Kept {
    pub cost: f64,
    /// Its sum in whole units.
    pub sum: i64,
    pub row: Vec<u8>,
}

impl<'a> Shortlist<'a> {
    /// About the memory that one kept row takes, with its allocation.
    pub fn bytes_per_row(width: usize) -> usize {
        size_of::<Kept>() + width + 16
    }

    /// `count` must be at least 1.
    pub fn new(score: &'a Score, goal: Goal, count: usize) -> Self {
        Self { score, goal, count, kept: BinaryHeap::new(), wide_row: Vec::new() }
    }

    /// The row that a new one must beat, once enough are kept.
    pub fn worst(&self) -> Option<&Kept> {
        self.kept.peek().filter(|_| self.kept.len() == self.count)
    }

    /// Scores a row that has not been offered before, and keeps it if it is among the best.
    pub fn offer(&mut self, row: &[u8], sum: i64) {
        self.wide_row.clear();
        self.wide_row.extend(row.iter().map(|&entry| usize::from(entry)));
        let cost = self.goal.cost(self.score.sum(&self.wide_row));
        if self.kept.len() < self.count {
            self.kept.push(Kept { cost, sum, row: row.into() });
        } else if let Some(mut worst) = self.kept.peek_mut()
            && better_first((cost, row), (worst.cost, &worst.row)).is_lt()
        {
            (worst.cost, worst.sum) = (cost, sum);
            worst.row.copy_from_slice(row);
        }
    }

    /// The kept rows, in no set order.
    pub fn into_rows(self) -> impl Iterator<Item = Scored> {
        // Taking the cost twice gives the score back.
        let goal = self.goal;
        self.kept.into_iter().map(move |kept| Scored { score: goal.cost(kept.cost), row: kept.row })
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
