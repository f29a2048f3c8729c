//! What searches give. The results of shards merge into the result of the whole.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter::Sum;
use core::ops::{Add, Neg};

use num_bigint::BigInt;
use touton_order::Rank;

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

    /// A number that is less for a better score. Taking it twice gives the score back.
    pub(crate) fn cost<T: Neg<Output = T>>(self, score: T) -> T {
        if matches!(self, Self::Greatest { .. }) { -score } else { score }
    }
}

/// A row and its score.
#[derive(Clone, Debug)]
pub struct Scored {
    pub(crate) score: f64,
    /// The exact score, in its `Score`'s unit. It orders rows whose floats are the same.
    pub(crate) multiple: BigInt,
    pub(crate) row: Vec<u8>,
}

impl PartialEq for Scored {
    fn eq(&self, other: &Self) -> bool {
        (self.score, &self.row) == (other.score, &other.row)
    }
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
        Self::best_of(rows.into_iter().collect(), count, |rising| rising)
    }

    /// The `count` greatest of some rows, the best first. It merges what `greatest` gave.
    pub fn greatest_of(rows: impl IntoIterator<Item = Self>, count: usize) -> Vec<Self> {
        Self::best_of(rows.into_iter().collect(), count, Ordering::reverse)
    }

    fn best_of(mut rows: Vec<Self>, count: usize, turn: fn(Ordering) -> Ordering) -> Vec<Self> {
        rows.sort_unstable_by(|a, b| {
            let rising = a.score.total_cmp(&b.score).then_with(|| a.multiple.cmp(&b.multiple));
            turn(rising).then_with(|| a.row.cmp(&b.row))
        });
        rows.truncate(count);
        rows
    }
}

/// The least few of some items.
#[derive(Clone)]
pub(crate) struct Shortlist<T> {
    pub kept: BTreeSet<T>,
    pub capacity: usize,
}

impl<T: Ord> Shortlist<T> {
    pub fn new(capacity: usize) -> Self {
        Self { kept: BTreeSet::new(), capacity }
    }

    /// The item that a new one must beat, once enough are kept.
    pub fn worst(&self) -> Option<&T> {
        self.kept.last().filter(|_| self.kept.len() == self.capacity)
    }

    pub fn offer(&mut self, item: T) {
        self.kept.insert(item);
        if self.kept.len() > self.capacity {
            self.kept.pop_last();
        }
    }
}

/// A row in the order of the best: by exact score, and then in lex order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    pub cost: BigInt,
    pub row: Vec<u8>,
    /// Its sum in the method's own unit.
    pub sum: i64,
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
