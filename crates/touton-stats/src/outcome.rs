use std::fmt;

use touton_order::Rank;

use crate::error::{Fault, Result};
use crate::interval::LocationData;
use crate::{StatsError, Test};

/// What a test found. Two outcomes are equal if their statistics, p-values, exactness and sizes are.
#[derive(Clone)]
pub struct Outcome {
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    pub(crate) is_exact: bool,
    pub(crate) size: Rank,
    pub(crate) location: Option<Box<LocationData>>,
}

/// A confidence interval, which includes both of its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower end, which is −∞ if the data cannot bound it.
    pub low: f64,
    /// The upper end, which is ∞ if the data cannot bound it.
    pub high: f64,
}

impl Outcome {
    /// The statistic of the data as given. It is NaN if the data has none, as when every value in
    /// an ANOVA is the same.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The share of the rearrangements that are at least as extreme as the data.
    pub fn pvalue(&self) -> f64 {
        self.p_value
    }

    /// Whether every rearrangement was counted.
    pub fn exact(&self) -> bool {
        self.is_exact
    }

    /// The number of rearrangements that were counted or drawn.
    pub fn size(&self) -> Rank {
        self.size.clone()
    }

    /// The estimated shift of x from y. For a test of means it is the statistic. For a rank test it
    /// is the Hodges–Lehmann estimate: the median of all the differences x − y for Mann–Whitney, and
    /// of the Walsh averages for Wilcoxon.
    ///
    /// # Errors
    /// Unless the test was [`two_sample`](Test::two_sample), [`paired`](Test::paired),
    /// [`mann_whitney`](Test::mann_whitney) or [`wilcoxon`](Test::wilcoxon).
    pub fn estimate(&self) -> Result<f64, StatsError> {
        self.estimate_with(&Test::new())
    }

    /// A confidence interval for the shift, found by inverting the test. If the test was one-sided,
    /// one end is infinite. `confidence_level` is read as a decimal, so 0.9 means exactly nine tenths.
    ///
    /// It keeps to the test's limit on memory.
    ///
    /// A sampled test of means inverts its own draws. A rank test uses the null distribution without
    /// ties, which is conservative if there are ties. Past about 700 values against 700, or 6,000
    /// pairs, it uses the normal approximation to that distribution.
    ///
    /// ```
    /// use touton_stats::{Interval, Test};
    ///
    /// let outcome = Test::new().two_sample(&[4, 5, 6], &[1, 2, 3])?;
    /// assert_eq!(outcome.confidence_interval(0.9)?, Interval { low: 1.0, high: 5.0 });
    /// assert_eq!(outcome.confidence_interval(0.95)?.high, f64::INFINITY);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`estimate`](Self::estimate); if `confidence_level` is not between 0 and 1; or if an exact interval
    /// for means is out of reach. It takes more work than its test, so that can happen to the
    /// largest tests.
    pub fn confidence_interval(&self, confidence_level: f64) -> Result<Interval, StatsError> {
        self.confidence_interval_with(confidence_level, &Test::new())
    }

    /// As [`estimate`](Self::estimate), with the threads and the cancellation flag of `runner`.
    ///
    /// # Errors
    /// As for that method, or if it is cancelled.
    pub fn estimate_with(&self, runner: &Test) -> Result<f64, StatsError> {
        self.location()?.estimate(self.statistic, runner)
    }

    /// As [`confidence_interval`](Self::confidence_interval), with the threads and the cancellation
    /// flag of `runner`.
    ///
    /// # Errors
    /// As for that method, or if it is cancelled.
    pub fn confidence_interval_with(
        &self,
        confidence_level: f64,
        runner: &Test,
    ) -> Result<Interval, StatsError> {
        self.location()?.interval(confidence_level, runner)
    }

    fn location(&self) -> Result<&LocationData> {
        self.location.as_deref().ok_or(Fault::NoLocation.error())
    }
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        (self.statistic, self.p_value, self.is_exact, &self.size)
            == (other.statistic, other.p_value, other.is_exact, &other.size)
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Outcome")
            .field("statistic", &self.statistic)
            .field("pvalue", &self.p_value)
            .field("exact", &self.is_exact)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
