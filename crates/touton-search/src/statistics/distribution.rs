use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_order::limits::Cost;
use touton_order::{Listing, Rank, Span};

use super::by_prefixes::ByPrefixes;
use super::by_rows::{Counted, Tuples};
use super::definitions::PERMUTATION;
use super::statistic::Statistic;
use crate::dynamic::Stage;
use crate::error::{Fault, Result};
use crate::problem::Stop;
use crate::rows::SearchSpace;
use crate::settings::Search;

/// The estimate of memory ignores sums that cannot occur, so a plan is tried up to this far over.
const MEMORY_DOUBT: f64 = 4.0;

type Distribution = BTreeMap<Vec<u32>, Rank>;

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

    fn count_tuples(&self, asked: &[Statistic], rows: &SearchSpace) -> Result<Distribution> {
        if asked.is_empty() {
            let need = "a distribution needs at least one statistic, such as descents";
            return Fault::Statistic.refuse(need);
        } else if rows.rules.colours > 1 {
            return Fault::Statistic.refuse("statistics need rows with no colours");
        }
        let (mut statistics, width) = (Vec::new(), rows.rules.width);
        for statistic in asked {
            if statistic.needs() & PERMUTATION != 0 && rows.rules.counts != vec![1; width] {
                return statistic.not_a_permutation(&"these rows repeat values, or leave some out");
            }
            let bounded = (statistic, statistic.most(width)?);
            statistics.extend(Some(bounded).filter(|it| !statistics.contains(it)));
        }
        // The least ranges come first, which keeps the polynomials of short prefixes short.
        statistics.sort_by_key(|&(_, most)| most);
        let (workers, mut all) = (self.limits.workers(&rows.count), Distribution::new());
        let tuples = Tuples { statistics, rows, stage: Stage::whole(&workers, self.kernel) };
        for (tuple, count) in self.by_either_method(&tuples)? {
            let value = |of| tuples.statistics.iter().position(|it| it.0 == of).map(|at| tuple[at]);
            *all.entry(asked.iter().filter_map(value).collect()).or_default() += count;
        }
        workers.report_share(1.0);
        Ok(all)
    }

    fn by_either_method(&self, tuples: &Tuples) -> Result<Counted> {
        if tuples.rows.count == Rank::ZERO {
            return Ok(Vec::new());
        }
        let seconds = tuples.rows.count.to_f64() * tuples.seconds_per_row();
        let is_chosen =
            |cost: Cost| self.method.map_or(cost.seconds < seconds, |it| it == "prefixes");
        let plan = ByPrefixes::new(tuples).filter(|plan| is_chosen(plan.cost));
        let advice = match &plan {
            Some(_) => "Use fewer items or statistics, or a larger `max_memory`",
            None => "It must visit every row: use fewer items, or a sample",
        };
        let guard = |seconds| self.guard(seconds / self.limits.threads() as f64, &|| advice.into());
        let room = MEMORY_DOUBT * self.limits.memory() as f64;
        if let Some(plan) = plan.filter(|plan| plan.cost.bytes <= room) {
            guard(plan.cost.seconds)?;
            match plan.run() {
                Ok(counted) => return Ok(counted),
                Err(Stop::Failed(error)) => return Err(error),
                Err(_) => {}
            }
        }
        guard(seconds).and_then(|()| tuples.count_rows())
    }
}
