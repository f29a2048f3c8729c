//! The options of a test, and the choice between counting every rearrangement and sampling.

use std::sync::atomic::AtomicBool;

use touton_order::Rank;
use touton_search::Search;

use crate::Outcome;
use crate::context::Context;
use crate::error::Result;
use crate::null::NullDistribution;
use crate::sampling::Sampling;
use crate::tails::{Tail, Tails};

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
    samples: Option<u64>,
    seed: u64,
    /// It holds the progress callback, the cancellation flag and the limit on memory.
    pub(crate) search: Search<'a>,
    /// Whether the test must stay on the calling thread.
    pub(crate) is_serial: bool,
    pub(crate) must_be_quick: bool,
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

    /// Calls `report` with the rearrangements done and the rearrangements in all. Methods that do
    /// not visit them one by one report the same share of their work. Calls come one at a time,
    /// from any of the threads.
    pub fn progress(self, report: &'a (impl Fn(&Rank, &Rank) + Sync)) -> Self {
        Self { search: self.search.progress(report), ..self }
    }

    /// Ends a test with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { search: self.search.cancel_on(flag), ..self }
    }

    /// Limits the bytes that an exact method may take for its tables. It is 1 GiB by default.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { search: self.search.max_memory(bytes), ..self }
    }

    /// Uses at most this many threads of the pool. With 1, the test stays on the calling thread.
    pub fn max_threads(self, threads: usize) -> Self {
        Self { search: self.search.max_threads(threads.max(1)), is_serial: threads <= 1, ..self }
    }

    /// Stays on the calling thread, and refuses work of more than some hundredths of a second. The
    /// Python binding tries this before it starts any threads. It is outside the promise to users.
    #[doc(hidden)]
    pub fn only_if_quick(self) -> Self {
        Self { is_serial: true, must_be_quick: true, ..self }
    }

    pub(crate) fn sampling(&self) -> Option<Sampling> {
        self.samples.map(|samples| Sampling { samples, seed: self.seed })
    }

    pub(crate) fn tail(&self) -> Tail {
        match (self.alternative, self.two_sided) {
            (Alternative::Less, _) => Tail::Lower,
            (Alternative::Greater, _) => Tail::Upper,
            (Alternative::TwoSided, TwoSided::Double) => Tail::Doubled,
            (Alternative::TwoSided, TwoSided::Distance) => Tail::Distance,
        }
    }

    /// Counts or samples the rearrangements of a design.
    pub(crate) fn run(&self, statistic: f64, null: &impl NullDistribution) -> Result<Outcome> {
        let size = || self.samples.map_or_else(|| null.size(), |samples| Ok(samples.into()));
        let context = Context::new(self, &size);
        let tails = match self.sampling() {
            Some(sampling) => null.sample(sampling, &context)?,
            None => null.count(&context)?,
        };
        self.conclude(statistic, tails, null.tail(), &context)
    }

    pub(crate) fn conclude(
        &self,
        statistic: f64,
        tails: Tails,
        tail: Tail,
        context: &Context,
    ) -> Result<Outcome> {
        let is_exact = self.samples.is_none();
        if is_exact {
            context.report_share(1.0)?;
        }
        let p_value = tails.p_value(tail, is_exact);
        Ok(Outcome { statistic, p_value, is_exact, size: context.size()?, location: None })
    }
}
