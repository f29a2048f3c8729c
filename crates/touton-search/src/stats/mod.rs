//! Permutation tests, exact and sampled, for the Python package. It is outside the promise to users.
//!
//! Each test finds a plain sum that orders the rearrangements as its statistic does. An exact test
//! gives that sum to [`Search`] as a score, and a sampled one works it out for each draw.
//!
//! ```
//! use touton_search::stats::{Alternative, Data, Test};
//!
//! let test = Test { alternative: Alternative::Greater, ..Test::default() };
//! let outcome = test.two_sample(Data::rounded(&[0.1, 0.2]), Data::rounded(&[0.3, 0.0]))?;
//! assert_eq!((outcome.p_value, outcome.size), (4.0 / 6.0, 6_u8.into()));
//! # Ok::<(), touton_search::stats::StatsError>(())
//! ```
//!
//! # Ties
//!
//! The decimal 1000000.3 has no exact `f64`, so sums that tie on paper may not tie as stored. Each
//! input is therefore taken as uncertain by its [`Data::uncertainty`], and two sums tie if that, with
//! their own rounding, can explain their difference. A middle value is subtracted from the data
//! first, so that a large offset adds no rounding.

mod correlation;
mod data;
mod groups;
mod sampling;

use std::string::String;

pub use correlation::Correlation;
pub use data::Data;
use touton_order::Rank;

use crate::problem::Task;
use crate::rows::{Rows, Selection};
use crate::{Counts, Score, Search, SearchError};

/// Which rearrangements count as at least as extreme as the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alternative {
    /// Twice the smaller tail, and at most 1.
    #[default]
    TwoSided,
    /// Those whose statistic is at most the observed one.
    Less,
    /// Those whose statistic is at least the observed one.
    Greater,
}

/// Which rearrangements are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// All of them.
    #[default]
    Exact,
    /// Some, drawn at random. A seed gives the same result on any number of threads.
    Sampled {
        /// How many to draw.
        samples: u64,
        /// What fixes the draws.
        seed: u64,
    },
}

/// How to run a test.
#[derive(Clone, Copy, Debug, Default)]
pub struct Test<'a> {
    /// Which tail gives the p-value.
    pub alternative: Alternative,
    /// Exact, or sampled.
    pub method: Method,
    /// Progress, cancelling and memory. Its tolerance is not used.
    pub search: Search<'a>,
}

/// What a test found.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The statistic of the data as given.
    pub statistic: f64,
    /// The share of the rearrangements that are as extreme, ties included. A sampled test counts the
    /// data as one more sample.
    pub p_value: f64,
    /// Whether every rearrangement was counted.
    pub exact: bool,
    /// The rearrangements that were counted.
    pub size: Rank,
}

/// Why a test was refused, or did not finish. Each `name` is that of an argument.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say what each case and field is")]
pub enum StatsError {
    #[error("`{name}` is empty")]
    Empty { name: &'static str },
    #[error("`{name}` has a NaN or an infinity")]
    NotFinite { name: &'static str },
    #[error("the uncertainty of `{name}` must be finite, and 0 or more")]
    Uncertainty { name: &'static str },
    #[error("`{name}` is constant, so it has no correlation")]
    Constant { name: &'static str },
    #[error("the two sets of data must have the same size, but have {first} and {second} values")]
    UnequalLengths { first: usize, second: usize },
    #[error("`{name}` has {len} values, which do not make a square matrix")]
    NotSquare { name: &'static str, len: usize },
    #[error("`samples` must be at least 1")]
    NoSamples,
    #[error("this exact test takes at most {limit}: give `samples` for a sampled test")]
    TooLargeForExact { limit: String },
    /// The test was cancelled, or the system refused memory.
    #[error(transparent)]
    Search(#[from] SearchError),
}

/// The sum for the data as given, and how far from it another may be and still tie.
#[derive(Clone, Copy)]
struct Observed {
    sum: f64,
    reach: f64,
}

impl Test<'_> {
    /// Counts every row of a plan against the row that stands for the data as given. `doubt` is how
    /// far the inputs' uncertainty can move the difference of two scores.
    fn count_all(
        &self,
        score: &Score,
        plan: Rows,
        given: &[usize],
        doubt: f64,
    ) -> Result<Counts, StatsError> {
        let task = Task::Compare { value: score.sum(given) };
        Ok(self.search.tolerance(doubt.min(f64::MAX)).solve(score, &plan, task)?.counts)
    }

    fn outcome(&self, statistic: f64, counts: &Counts) -> Outcome {
        let exact = self.method == Method::Exact;
        let float = |rows: Rank| {
            let rows = rows.to_u128().expect("no test counts 2¹²⁸ rearrangements");
            (rows + u128::from(!exact)) as f64
        };
        let tail = |beyond: Rank| float(beyond + counts.equal()) / float(counts.total());
        let (less, greater) = (tail(counts.below()), tail(counts.above()));
        let p_value = match self.alternative {
            Alternative::Less => less,
            Alternative::Greater => greater,
            Alternative::TwoSided => (2.0 * less.min(greater)).min(1.0),
        };
        Outcome { statistic, p_value, exact, size: counts.total() }
    }
}

/// Refuses an exact test of more than `most` things.
fn check_exact_size(len: usize, most: usize, things: &str) -> Result<(), StatsError> {
    if len > most {
        return Err(StatsError::TooLargeForExact { limit: std::format!("{most} {things}") });
    }
    Ok(())
}

fn multiset(counts: alloc::vec::Vec<usize>, count: Rank) -> Rows<'static> {
    use touton_constraints::graph::{Draw, Rules};
    let rules = Rules::new(Draw::AnyOrder, counts.iter().sum(), 1, counts);
    Rows { rules, count, selection: Selection::All, span: None }
}
