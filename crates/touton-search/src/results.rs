//! What searches give. The results of shards merge into the result of the whole.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter::Sum;
use core::ops::Add;

use touton_order::Rank;

/// Which end of the scores a search is after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Least,
    Greatest,
}

impl Goal {
    /// A number that is less for a better score.
    #[inline]
    pub fn cost(self, score: f64) -> f64 {
        match self {
            Self::Least => score,
            Self::Greatest => -score,
        }
    }
}

/// A row and its score.
#[derive(Clone, Debug, PartialEq)]
pub struct Scored {
    pub(crate) score: f64,
    pub(crate) row: Vec<u8>,
}

impl Scored {
    /// The score, as [`Score::of`](crate::Score::of) gives it.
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
            better_first((goal.cost(a.score), &a.row), (goal.cost(b.score), &b.row))
        });
        rows.truncate(count);
        rows
    }
}

/// The order of results: by cost, and then with the lexicographically smaller row first.
pub(crate) fn better_first(a: (f64, &[u8]), b: (f64, &[u8])) -> Ordering {
    // Costs are never NaN.
    a.partial_cmp(&b).unwrap_or(Ordering::Equal)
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

    fn add(self, other: Self) -> Self {
        Self {
            below: self.below + other.below,
            equal: self.equal + other.equal,
            above: self.above + other.above,
        }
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
            let sum = self.counts.entry(score).or_default();
            *sum = count + &*sum;
        }
        self
    }
}

impl Sum for Histogram {
    fn sum<I: Iterator<Item = Self>>(histograms: I) -> Self {
        histograms.reduce(Add::add).unwrap_or_default()
    }
}
