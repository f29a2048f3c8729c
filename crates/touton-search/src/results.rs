//! What searches give. The results of shards merge into the result of the whole.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::iter::Sum;
use core::ops::{Add, Neg};

use num_bigint::BigInt;
use touton_order::Rank;

use crate::score::Score;

/// A search that [`Search::estimate`](crate::Search::estimate) is asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The rows with the least scores.
    Least {
        /// How many rows.
        count: usize,
    },
    /// The rows with the greatest scores.
    Greatest {
        /// How many rows.
        count: usize,
    },
    /// The counts on each side of a value.
    Compare,
    /// The count of each score.
    Histogram,
}

impl Question {
    /// How many best rows it asks for, unless it asks for counts.
    pub(crate) fn count(self) -> Option<usize> {
        let (Self::Least { count } | Self::Greatest { count }) = self else { return None };
        Some(count)
    }

    pub(crate) fn goal(self) -> Goal {
        if matches!(self, Self::Greatest { .. }) { Goal::Greatest } else { Goal::Least }
    }
}

/// Which end of the scores a search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Least,
    Greatest,
}

impl Goal {
    /// A number that is less for a better score.
    pub fn cost<T: Neg<Output = T>>(self, score: T) -> T {
        if self == Self::Least { score } else { -score }
    }
}

/// A row and its score.
#[derive(Clone, Debug)]
pub struct Scored {
    score: f64,
    /// The exact score, in its `Score`'s unit. It orders rows whose floats are the same.
    multiple: BigInt,
    row: Vec<u8>,
}

impl PartialEq for Scored {
    fn eq(&self, other: &Self) -> bool {
        (self.score, &self.row) == (other.score, &other.row)
    }
}

impl Scored {
    /// The score, as [`Score::of`] gives it.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// The row, as bytes.
    pub fn row(&self) -> &[u8] {
        &self.row
    }

    /// The `count` least of some rows, the best first. It merges what `least` gave for each shard.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    /// use touton_search::{Score, Scored};
    ///
    /// let score = Score::linear(&[[3.0, 1.0, 2.0], [1.0, 5.0, 9.0], [4.0, 4.0, 0.0]])?;
    /// let all = Lex::new(3)?.span();
    /// let (front, back) = all.split();
    /// let found = [score.least(&front, 2)?, score.least(&back, 2)?].concat();
    /// assert_eq!(Scored::least_of(found, 2), score.least(&all, 2)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn least_of(rows: impl IntoIterator<Item = Self>, count: usize) -> Vec<Self> {
        Self::best_of(rows.into_iter().collect(), count, Goal::Least)
    }

    /// The `count` greatest of some rows, the best first. It merges what `greatest` gave.
    pub fn greatest_of(rows: impl IntoIterator<Item = Self>, count: usize) -> Vec<Self> {
        Self::best_of(rows.into_iter().collect(), count, Goal::Greatest)
    }

    pub(crate) fn best_of(mut rows: Vec<Self>, count: usize, goal: Goal) -> Vec<Self> {
        rows.sort_unstable_by(|a, b| {
            let rising = a.score.total_cmp(&b.score).then_with(|| a.multiple.cmp(&b.multiple));
            let better_first = if goal == Goal::Least { rising } else { rising.reverse() };
            better_first.then_with(|| a.row.cmp(&b.row))
        });
        rows.truncate(count);
        rows
    }
}

/// The best rows so far: by exact score, and then in lex order.
#[derive(Clone)]
pub(crate) struct Shortlist<'a> {
    score: &'a Score,
    goal: Goal,
    count: usize,
    /// The worst is on top.
    kept: BinaryHeap<Kept>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Kept {
    pub cost: BigInt,
    pub row: Vec<u8>,
    /// Its sum in the method's own unit.
    pub sum: i64,
}

impl<'a> Shortlist<'a> {
    /// About the memory that one kept row takes, with its allocations.
    pub fn bytes_per_row(width: usize) -> usize {
        size_of::<Kept>() + width + 32
    }

    /// `count` must be at least 1.
    pub fn new(score: &'a Score, goal: Goal, count: usize) -> Self {
        Self { score, goal, count, kept: BinaryHeap::new() }
    }

    /// The row that a new one must beat, once enough are kept.
    pub fn worst(&self) -> Option<&Kept> {
        self.kept.peek().filter(|_| self.kept.len() == self.count)
    }

    /// Scores a row that has not been offered before, and keeps it if it is among the best.
    pub fn offer(&mut self, row: &[u8], sum: i64) {
        let cost = self.goal.cost(self.score.sum(row).total());
        if self.kept.len() < self.count {
            self.kept.push(Kept { cost, row: row.into(), sum });
        } else if let Some(mut worst) = self.kept.peek_mut()
            && (&cost, row) < (&worst.cost, &worst.row)
        {
            (worst.cost, worst.sum) = (cost, sum);
            worst.row.copy_from_slice(row);
        }
    }

    /// The kept rows, in no set order.
    pub fn into_rows(self) -> impl Iterator<Item = Scored> {
        self.kept.into_iter().map(move |Kept { cost, row, .. }| {
            // Taking the cost twice gives the score back.
            let multiple = self.goal.cost(cost);
            Scored { score: self.score.scale.times_big(&multiple), multiple, row }
        })
    }
}

/// How many rows score below, equal to and above a value. The counts of shards add with `+`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub(crate) below: Rank,
    pub(crate) equal: Rank,
    pub(crate) above: Rank,
}

impl Counts {
    /// The rows that score below the value.
    pub fn below(&self) -> Rank {
        self.below.clone()
    }

    /// The rows that tie with the value.
    pub fn equal(&self) -> Rank {
        self.equal.clone()
    }

    /// The rows that score above the value.
    pub fn above(&self) -> Rank {
        self.above.clone()
    }

    /// All the rows that were counted.
    pub fn total(&self) -> Rank {
        &self.below + &self.equal + &self.above
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, Self { below, equal, above }: Self) -> Self {
        Self { below: self.below + below, equal: self.equal + equal, above: self.above + above }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), Add::add)
    }
}

/// How many rows have each score. The histograms of shards add with `+`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Histogram {
    /// It holds no count of 0.
    pub(crate) counts: BTreeMap<i64, Rank>,
}

impl Histogram {
    /// The rows with this score.
    pub fn count(&self, score: i64) -> Rank {
        self.counts.get(&score).cloned().unwrap_or_default()
    }

    /// Each score that some row has, from the least, with its count.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (i64, Rank)> + ExactSizeIterator {
        self.counts.iter().map(|(&score, count)| (score, count.clone()))
    }
}

impl Add for Histogram {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (score, count) in other.counts {
            *self.counts.entry(score).or_default() += count;
        }
        self
    }
}

impl Sum for Histogram {
    fn sum<I: Iterator<Item = Self>>(histograms: I) -> Self {
        histograms.reduce(Add::add).unwrap_or_default()
    }
}
