//! From the tails of one test, or of many at once, to what they found.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use touton_number::disagree;
use touton_order::Rank;

use crate::checks::Uses;
use crate::data::Data;
use crate::design::Design;
use crate::error::{Fault, Result};
use crate::interval::{Interval, Location};
use crate::options::Test;
use crate::run::{Run, map};
use crate::tails::Tails;

/// Many small tests go to a thread together, or the threads would mostly wait for the queue.
const MOST_JOBS: usize = 256;

/// What a test found. Two outcomes are equal if their statistics, p-values, exactness and sizes are.
#[derive(Clone)]
pub struct Outcome {
    statistic: f64,
    p_value: f64,
    is_exact: bool,
    size: Rank,
    location: Option<Arc<Location>>,
}

impl Test<'_> {
    /// Calls `run` for each index below `count`, on many threads, with the test that it should use.
    /// Progress is counted in tests. A test whose ties are in doubt gets a p-value of NaN, and no
    /// outcome has an estimate.
    ///
    /// ```
    /// use touton_stats::Test;
    ///
    /// let genes = [[5, 6, 7, 1, 2, 3], [1, 4, 5, 2, 3, 6]];
    /// let run = |test: &Test, at: usize| test.two_sample(&genes[at][..3], &genes[at][3..]);
    /// assert_eq!(Test::new().batch(2, run)?[0].pvalue(), 0.1);
    /// # Ok::<(), touton_stats::StatsError>(())
    /// ```
    ///
    /// # Errors
    /// If any test fails for another reason.
    pub fn batch(
        &self,
        count: usize,
        run: impl Fn(&Test, usize) -> Result<Outcome> + Sync,
    ) -> Result<Vec<Outcome>> {
        let workers = self.limits.workers(count);
        let threads = workers.threads().min(count).max(1);
        let limits = if count > 1 { self.limits.max_threads(1) } else { self.limits }.silent();
        let alone = Test { limits, is_in_batch: true, ..*self };
        let sharing = alone.max_memory(limits.memory() / threads as u64);

        // A test that needs more than its thread's share of the memory waits for its turn with all
        // of it, so what is within reach does not depend on the number of threads.
        let turn = Mutex::new(());
        let run_one = |index| match run(&sharing, index) {
            Err(error) if error.kind() == Fault::OutOfReach && threads > 1 => {
                let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
                run(&alone, index)
            }
            outcome => outcome,
        };
        let run_slice =
            |at| run_one(at).or_else(|it| it.kind().refuse(format!("in slice {at}: {it}")));
        let per_job = count.div_ceil(MOST_JOBS).max(1);
        let jobs = (0..count).step_by(per_job).map(|start| start..count.min(start + per_job));
        let outcomes =
            map(&workers, jobs.collect(), |job| job.map(run_slice).collect::<Result<Vec<_>>>())?;
        workers.report_share(1.0);
        Ok(outcomes.into_iter().flatten().collect())
    }

    /// Runs a test on each reading of its data. The first gives the answer, and the others must agree.
    /// `count` gives the statistic, and its tails in that reading and with the values blurred.
    pub(crate) fn decide<R>(
        &self,
        run: Run,
        readings: Vec<R>,
        mut count: impl FnMut(R, &Run) -> Result<(f64, [Tails; 2])>,
    ) -> Result<Outcome> {
        let (mut readings, is_exact) = (readings.into_iter(), self.samples.is_none());
        let (statistic, tails) = count(readings.next().expect("there is a best reading"), &run)?;
        let [mut p_value, mut other] = tails.map(|tails| tails.p_value(run.tail, is_exact));
        while !disagree(p_value, other)
            && let Some(reading) = readings.next()
        {
            other = count(reading, &run)?.1[0].p_value(run.tail, is_exact);
        }
        if disagree(p_value, other) && self.tolerance.is_none() {
            if !self.is_in_batch {
                return Fault::Doubt.refuse(format!(
                    "the ties are in doubt: the p-value is {p_value:?} or {other:?}, depending on \
                     which nearly equal values or sums differ only by rounding. Give `tolerance`, \
                     the error that each value may have, or 0 to take each as it prints"
                ));
            }
            p_value = f64::NAN;
        }
        Ok(Outcome { statistic, p_value, is_exact, size: run.finish()?, location: None })
    }

    /// Gives an outcome what it needs for an estimate and an interval.
    pub(crate) fn locate(&self, found: Outcome, uses: Uses, design: Design, data: Data) -> Outcome {
        let Self { alternative, samples, seed, limits, .. } = *self;
        let test = Test { alternative, samples, seed, ..Test::new() }.max_memory(limits.memory());
        let location = (!self.is_in_batch).then(|| Arc::new(Location { uses, design, data, test }));
        Outcome { location, ..found }
    }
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
    pub fn estimate(&self) -> Result<f64> {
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
    pub fn confidence_interval(&self, confidence_level: f64) -> Result<Interval> {
        self.confidence_interval_with(confidence_level, &Test::new())
    }

    /// As [`estimate`](Self::estimate), with the threads and the cancellation flag of `runner`.
    ///
    /// # Errors
    /// As for that method, or if it is cancelled.
    pub fn estimate_with(&self, runner: &Test) -> Result<f64> {
        self.location()?.estimate(self.statistic, runner)
    }

    /// As [`confidence_interval`](Self::confidence_interval), with the threads and the cancellation
    /// flag of `runner`.
    ///
    /// # Errors
    /// As for that method, or if it is cancelled.
    pub fn confidence_interval_with(&self, level: f64, runner: &Test) -> Result<Interval> {
        self.location()?.interval(level, runner)
    }

    fn location(&self) -> Result<&Location> {
        let message = "only two_sample, paired, mann_whitney and wilcoxon have an estimate and a \
                       confidence interval, and only without `strata`, `axis` or `statistic`";
        self.location.as_deref().map_or_else(|| Fault::Option.refuse(message), Ok)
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
        let mut fields = f.debug_struct("Outcome");
        fields.field("statistic", &self.statistic).field("pvalue", &self.p_value);
        fields.field("exact", &self.is_exact).field("size", &self.size).finish_non_exhaustive()
    }
}
