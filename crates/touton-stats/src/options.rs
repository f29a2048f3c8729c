//! The options of a test.

use std::cell::OnceCell;
use std::sync::atomic::AtomicBool;

use touton_order::Rank;
use touton_order::limits::Limits;

use crate::run::{Run, Size};
use crate::tails::Tail;

/// Which rearrangements count as at least as extreme as the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alternative {
    /// Those in either direction, by the rule that [`TwoSided`] names.
    #[default]
    TwoSided,
    /// Those whose statistic is at most the observed one.
    Less,
    /// Those whose statistic is at least the observed one.
    Greater,
}

/// How a two-sided p-value is defined. The rules agree when the null distribution is symmetric.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TwoSided {
    /// Twice the smaller tail, and at most 1, as in SciPy.
    #[default]
    Double,
    /// P(|T − E T| ≥ |t − E T|), where t is the observed statistic, as in R's coin.
    Distance,
}

/// What a test does with a NaN in its data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NanPolicy {
    /// Return an error.
    #[default]
    Raise,
    /// Omit the value, together with the rest of its pair or block.
    Omit,
}

/// The options of a permutation test. Its methods run the tests.
///
/// A test is exact unless [`samples`](Self::samples) is set. It estimates the cost of each exact
/// method and runs the cheapest. If none would finish within about two minutes on one core and
/// within [`max_memory`](Self::max_memory), it returns an error before it does any counting.
///
/// With the `rayon` feature, a test uses the threads of the pool that it is called in. The result
/// does not depend on their number.
///
/// ```
/// use touton_stats::{Alternative, Test};
///
/// let test = Test::new().alternative(Alternative::Greater);
/// assert_eq!(test.two_sample(&[0.1, 0.2], &[0.3, 0.0])?.pvalue(), 4.0 / 6.0);
/// assert!(!test.samples(9999).seed(1).two_sample(&[7, 9], &[1, 3, 8])?.exact());
/// # Ok::<(), touton_stats::StatsError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Test<'a> {
    pub(crate) alternative: Alternative,
    pub(crate) two_sided: TwoSided,
    pub(crate) nan_policy: NanPolicy,
    pub(crate) samples: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) tolerance: Option<f64>,
    pub(crate) limits: Limits<'a>,
    pub(crate) seconds: Option<f64>,
    /// Whether a doubt gives a p-value of NaN, and not an error. There are then no estimates.
    pub(crate) is_in_batch: bool,
}

impl<'a> Test<'a> {
    /// An exact, two-sided test.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the direction. [`anova`](Self::anova), [`kruskal`](Self::kruskal) and
    /// [`friedman`](Self::friedman) ignore it, and always use the upper tail.
    pub fn alternative(self, alternative: Alternative) -> Self {
        Self { alternative, ..self }
    }

    /// Sets the rule for two-sided p-values.
    pub fn two_sided(self, two_sided: TwoSided) -> Self {
        Self { two_sided, ..self }
    }

    /// Sets what happens to a NaN. [`mantel`](Self::mantel) cannot omit one, and ignores this.
    pub fn nan_policy(self, nan_policy: NanPolicy) -> Self {
        Self { nan_policy, ..self }
    }

    /// Says that each value is known to within this much, which settles any doubt about ties.
    ///
    /// Without it, a float means the decimal that it prints as, or the point of an evenly spaced grid
    /// that it was rounded from, and a test is refused if another likely reading changes its p-value by
    /// over 0.1%. With it, each value is the decimal that it prints as, and two values tie if they are
    /// within twice the tolerance. In ranks, such ties chain.
    ///
    /// ```
    /// use touton_stats::{StatsErrorKind, Test};
    ///
    /// let (x, y) = ([1.0, 2.0, 2.0 + 3e-11], [2.0 + 7e-11, 3.0 + 1e-9 / 7.0, 2_f64.exp()]);
    /// assert_eq!(Test::new().mann_whitney(&x, &y).unwrap_err().kind(), StatsErrorKind::Doubt);
    /// assert_eq!(Test::new().tolerance(0.0).mann_whitney(&x, &y)?.pvalue(), 0.1);
    /// assert_eq!(Test::new().tolerance(1e-9).mann_whitney(&x, &y)?.pvalue(), 0.3);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Draws this many rearrangements at random, and does not count them all. Each tail is then
    /// (count + 1) / (samples + 1).
    pub fn samples(self, samples: u64) -> Self {
        Self { samples: Some(samples), ..self }
    }

    /// Sets the seed of a sampled test, which is 0 by default. A seed gives the same draws on any
    /// number of threads, and in every release.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the memory, the threads, the progress callback and the cancellation flag at once.
    pub fn limits(self, limits: Limits<'a>) -> Self {
        Self { limits, ..self }
    }

    /// Calls `report` with the rearrangements done and the rearrangements in all. Methods that do
    /// not visit them one by one report the same share of their work. Calls come one at a time,
    /// from any of the threads.
    pub fn progress(self, report: &'a (impl Fn(&Rank, &Rank) + Sync)) -> Self {
        self.limits(self.limits.progress(report))
    }

    /// Ends a test with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        self.limits(self.limits.cancel_on(flag))
    }

    /// Limits the bytes that an exact method may take for its tables. It is 1 GiB by default.
    pub fn max_memory(self, bytes: u64) -> Self {
        self.limits(self.limits.max_memory(bytes))
    }

    /// Uses at most this many threads of the pool. With 1, the test stays on the calling thread.
    pub fn max_threads(self, threads: usize) -> Self {
        self.limits(self.limits.max_threads(threads))
    }

    /// Refuses work, exact or sampled, that is expected to take more than this many seconds on one
    /// core. It brings nothing more within reach, and changes no result.
    pub fn only_within(self, seconds: f64) -> Self {
        Self { seconds: Some(seconds), ..self }
    }

    pub(crate) fn tail(&self) -> Tail {
        match (self.alternative, self.two_sided) {
            (Alternative::Less, _) => Tail::Lower,
            (Alternative::Greater, _) => Tail::Upper,
            (Alternative::TwoSided, TwoSided::Double) => Tail::Doubled,
            (Alternative::TwoSided, TwoSided::Distance) => Tail::Distance,
        }
    }

    pub(crate) fn run(&self, tail: Tail, size: Size<'a>) -> Run<'a> {
        let Self { limits, seconds, samples, seed, .. } = *self;
        Run { limits, seconds, tail, samples, seed, size, started: OnceCell::new() }
    }
}
