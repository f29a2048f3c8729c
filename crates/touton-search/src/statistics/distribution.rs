use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use touton_order::{Listing, Rank, Span};

use super::by_prefixes::ByPrefixes;
use super::by_rows;
use super::columns::PERMUTATION;
use super::statistic::Statistic;
use crate::error::{Fault, Result};
use crate::problem::Stop;
use crate::rows::SearchSpace;
use crate::settings::Search;

/// The estimate of memory ignores sums that cannot occur, so a plan is tried up to this far over.
const MEMORY_DOUBT: f64 = 4.0;

impl Search<'_> {
    /// Counts the rows of a span that have each tuple of values of some statistics.
    ///
    /// # Errors
    /// Before any work: if there is no statistic, or the listing has colours or over 256 values, or
    /// is not of the permutations that a statistic needs. Later: if it is cancelled, or the counts
    /// do not fit in memory.
    pub fn distribution(
        &self,
        statistics: &[Statistic],
        span: &Span<impl Listing>,
    ) -> Result<BTreeMap<Vec<u32>, Rank>> {
        self.count_tuples(statistics, &SearchSpace::of(span)?)
    }

    fn count_tuples(
        &self,
        asked: &[Statistic],
        rows: &SearchSpace,
    ) -> Result<BTreeMap<Vec<u32>, Rank>> {
        let mut distinct = Vec::new();
        if asked.is_empty() {
            return Fault::Statistic
                .refuse("a distribution needs at least one statistic, such as descents");
        } else if rows.rules.colours > 1 {
            return Fault::Statistic.refuse("statistics need rows with no colours");
        }
        let is_permutations = rows.rules.counts == vec![1; rows.rules.width];
        for statistic in asked {
            if statistic.needs() & PERMUTATION != 0 && !is_permutations {
                return statistic.not_a_permutation(&"these rows repeat values, or leave some out");
            }
            let bounded = (statistic, statistic.most(rows.rules.width)?);
            distinct.extend(Some(bounded).filter(|it| !distinct.contains(it)));
        }
        // The least ranges come first, which keeps the polynomials of short prefixes short.
        distinct.sort_by_key(|&(_, most)| most);
        let as_asked = |(values, count): (Vec<u32>, Rank)| {
            let value = |of| distinct.iter().position(|it| it.0 == of).map(|at| values[at]);
            (asked.iter().filter_map(value).collect(), count)
        };
        if rows.count == Rank::ZERO {
            return Ok(BTreeMap::new());
        }

        let workers = &self.limits.workers(&rows.count);
        let seconds = rows.count.to_f64() * by_rows::seconds_per_row(&distinct, rows);
        let plan = ByPrefixes::new(&distinct, rows)
            .filter(|plan| self.method.map_or(plan.cost.seconds < seconds, |it| it == "prefixes"));
        let advice = || match &plan {
            Some(_) => String::from("Use fewer items or statistics, or a larger `max_memory`"),
            None => String::from("It must visit every row: use fewer items, or a sample"),
        };
        let guard = |seconds: f64| self.guard(seconds / workers.threads() as f64, &advice);
        if let Some(plan) =
            plan.as_ref().filter(|it| it.cost.bytes <= MEMORY_DOUBT * workers.memory() as f64)
        {
            guard(plan.cost.seconds)?;
            match plan.run(workers, self.kernel) {
                Ok(counts) => return Ok(counts.into_iter().map(as_asked).collect()),
                Err(Stop::Failed(error)) => return Err(error),
                Err(_) => {}
            }
        }
        guard(seconds)?;
        Ok(by_rows::count(&distinct, rows, workers, self.kernel)?
            .into_iter()
            .map(as_asked)
            .collect())
    }
}
