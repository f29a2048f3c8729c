use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::limits::Limits;
use touton_order::{OrderError, Rank};

use super::by_prefixes::Plan;
use super::{Statistic, by_rows};
use crate::error::{Fault, Result};
use crate::estimate::{Warn, guard};
use crate::rows::SearchSpace;

/// The estimate of memory ignores sums that cannot occur, so a plan is tried up to this far over.
const MEMORY_DOUBT: f64 = 4.0;

pub(crate) fn distribution(
    statistics: &[Statistic],
    rows: &SearchSpace,
    limits: Limits,
    warn: Option<Warn>,
    kernel: Kernel,
    method: Option<&str>,
) -> Result<BTreeMap<Vec<u32>, Rank>> {
    let rules = &rows.rules;
    if statistics.is_empty() || rules.colours > 1 {
        return Err(
            if statistics.is_empty() { Fault::NoStatistic } else { Fault::Coloured }.error()
        );
    }
    if !rules.uses_every_copy() || rules.counts.iter().any(|&count| count != 1) {
        statistics.iter().try_for_each(Statistic::check_takes_repeats)?;
    }
    // The least ranges come first, which keeps the polynomials of short prefixes short.
    let mut distinct = Vec::new();
    for statistic in statistics {
        let bounded = (statistic, statistic.most(rules.width)?);
        distinct.extend(Some(bounded).filter(|it| !distinct.contains(it)));
    }
    distinct.sort_by_key(|&(_, most)| most);
    let as_asked = |(values, count): (Vec<u32>, Rank)| {
        let value =
            |statistic| distinct.iter().position(|it| it.0 == statistic).map(|at| values[at]);
        (statistics.iter().filter_map(value).collect(), count)
    };
    if rows.count == Rank::ZERO {
        return Ok(BTreeMap::new());
    }

    let workers = &limits.workers(rows.count.clone());
    let threads = workers.threads() as f64;
    let seconds = rows.count.to_f64() * by_rows::seconds_per_row(&distinct, rows);
    let plan = Plan::new(&distinct, rows)
        .filter(|plan| method.map_or(plan.cost.seconds < seconds, |it| it == "prefixes"));
    let advice = || match &plan {
        Some(_) => String::from("Use fewer items or statistics, or a larger `max_memory`"),
        None => String::from("It must visit every row: use fewer items, or a sample"),
    };
    let is_worth_trying = |plan: &&Plan| plan.cost.bytes <= MEMORY_DOUBT * limits.memory() as f64;
    if let Some(plan) = plan.as_ref().filter(is_worth_trying) {
        guard(plan.cost.seconds / threads, warn, &advice)?;
        match plan.run(workers, kernel) {
            Ok(counts) => return Ok(counts.into_iter().map(as_asked).collect()),
            Err(OrderError::Cancelled(cancelled)) => return Err(cancelled.into()),
            Err(_) => {}
        }
    }
    guard(seconds / threads, warn, &advice)?;
    Ok(by_rows::count(&distinct, rows, workers, kernel)?.into_iter().map(as_asked).collect())
}
