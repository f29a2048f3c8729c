//! Meeting in the middle (Horowitz and Sahni), for sums that are too spread out to count in a table.
//!
//! The values are cut into a left part, a right part and an outer part. The subset sums of the left
//! and of the right are listed in order, for each size. One pass over two such lists counts the pairs
//! whose total is at most a cutoff. With left sums 1, 4, 6 and right sums 2, 3, 7, the totals of at
//! most 7 are 1 with {2, 3} and 4 with {2, 3}, which is four of the nine.
//!
//! The subsets of the outer part are visited one by one, and each lowers the cutoff by its sum. The
//! last value of a subset is counted by bisection. The plan picks the sizes of the parts. For 20
//! against 20 the outer part is empty. For 28 against 28 it takes what does not fit in memory, and
//! for 3 against 1,000 it takes nearly everything.

mod lists;

use lists::{CutoffCounts, Lists, MOST_MERGES, Sum, pairwise_sums, subset_sums};
use touton_order::limits::Cost;

use super::SubsetChoice;
use crate::context::Context;
use crate::design::rough_binomial;
use crate::error::Result;
use crate::tails::{Cutoffs, Tails};

/// The time to merge one sum into a list, or to pass one sum in counting pairs.
const SECONDS_PER_STEP: f64 = 3e-9;
const SECONDS_PER_LIST: f64 = 10e-9;
/// No plan that picks more than this many values is within reach.
const MOST_PICKED: usize = 70;
/// Lists for one stratum could fill any amount of memory, so they leave some for the caller.
const MEMORY_SHARE: f64 = 0.75;
/// Up to this many values, equal halves are always good enough.
const FEW_VALUES: usize = 20;

/// How the values are cut into parts.
pub(super) struct MeetPlan {
    parts: Partition,
    needs_wide_sums: bool,
}

enum Partition {
    /// There is one stratum, and the left and the right each take this many of its values.
    Values { each: usize },
    /// The left, the right and the outer part each take whole strata, given by their indices.
    Strata([Vec<usize>; 3]),
}

impl MeetPlan {
    /// The choices must be reduced.
    pub fn cheapest(choices: &[SubsetChoice], memory: f64) -> (Self, Cost) {
        let needs_wide_sums = largest_sum(choices) >= 1 << 62;
        let sum_bytes = if needs_wide_sums { 16.0 } else { 8.0 };
        let most_sums = memory / sum_bytes;
        let (parts, work) = match choices {
            _ if choices.iter().map(|choice| choice.picked).sum::<usize>() > MOST_PICKED => {
                (Partition::Values { each: 0 }, Work { seconds: f64::INFINITY, sums: 0.0 })
            }
            [only] => cut_values(only.values.len(), only.picked, MEMORY_SHARE * most_sums),
            _ => deal_strata(choices, most_sums),
        };
        let cost = Cost { seconds: work.seconds, bytes: work.sums * sum_bytes };
        (Self { parts, needs_wide_sums }, cost)
    }

    pub fn count(
        &self,
        choices: &[SubsetChoice],
        cutoffs: Cutoffs,
        context: &Context,
    ) -> Result<Tails> {
        match self.needs_wide_sums {
            true => self.count_in::<i128>(choices, cutoffs, context),
            false => self.count_in::<i64>(choices, cutoffs, context),
        }
    }

    fn count_in<T: Sum>(
        &self,
        choices: &[SubsetChoice],
        cutoffs: Cutoffs,
        context: &Context,
    ) -> Result<Tails> {
        let narrow = |sum: i128| T::from(sum).expect("the plan chose a type that holds every sum");
        let values_of =
            |choice: &SubsetChoice| choice.values.iter().map(|&it| narrow(it)).collect::<Vec<_>>();
        let largest = largest_sum(choices);
        let cutoffs = [cutoffs.lower, cutoffs.upper - 1].map(|it| narrow(it.clamp(-1, largest)));
        let counts = match &self.parts {
            &Partition::Values { each } => {
                let (values, picked) = (values_of(&choices[0]), choices[0].picked);
                let (halves, outer) = values.split_at(2 * each);
                let halves = [&halves[..each], &halves[each..]];
                let [left, right] =
                    context.map_both(halves, |it| subset_sums(it, picked, context))?;
                Lists { left, right, outer, context }.count_subsets(
                    values.len(),
                    picked,
                    cutoffs,
                )?
            }
            Partition::Strata([left, right, outer]) => {
                let sums_of = |part: &Vec<usize>| {
                    part.iter().try_fold(vec![T::zero()], |sums, &index| {
                        let (values, picked) = (values_of(&choices[index]), choices[index].picked);
                        let more = subset_sums(&values, picked, context)?.swap_remove(picked);
                        pairwise_sums(sums, more, context)
                    })
                };
                let [left, right] = context.map_both([left, right], sums_of)?.map(|it| vec![it]);
                Lists { left, right, outer: &[], context }
                    .count_offsets(&sums_of(outer)?, cutoffs)?
            }
        };
        let CutoffCounts { at_most: [lower, not_upper], total } = counts;
        Ok(Tails { lower: lower as f64, upper: (total - not_upper) as f64, total: total as f64 })
    }
}

/// A bound on every sum, and on every part of one.
fn largest_sum(choices: &[SubsetChoice]) -> i128 {
    choices.iter().flat_map(|choice| choice.values.iter().rev().take(choice.picked)).sum()
}

/// An estimate of a plan's time, and of the most sums that it holds at once.
#[derive(Clone, Copy, Default)]
struct Work {
    seconds: f64,
    sums: f64,
}

/// The work of [`subset_sums`].
fn listing_work(len: usize, picked: usize) -> Work {
    (0..=picked.min(len)).fold(Work::default(), |work, size| Work {
        // Each value passes over the whole list once.
        seconds: work.seconds + rough_binomial(len + 1, size + 1) * SECONDS_PER_STEP,
        sums: work.sums + rough_binomial(len, size),
    })
}

fn bisection_steps(len: f64) -> f64 {
    2.0 * (len + 1.0).log2()
}

/// The time of counting the pairs from two lists.
fn pairing_seconds(left: f64, right: f64) -> f64 {
    let steps = (left + right).min(left.min(right) * bisection_steps(left.max(right)));
    if steps == 0.0 { 0.0 } else { SECONDS_PER_LIST + steps * SECONDS_PER_STEP }
}

fn cut_values(len: usize, picked: usize, most_sums: f64) -> (Partition, Work) {
    let work_of = |each: usize| {
        let (listing, outer) = (listing_work(each, picked), len - 2 * each);
        let lengths: Vec<_> = (0..=picked).map(|size| rough_binomial(each, size)).collect();
        let mut seconds = 2.0 * listing.seconds;
        for wanted in picked.saturating_sub(outer).max(1)..=picked {
            let pairs =
                (0..=wanted).map(|size| pairing_seconds(lengths[size], lengths[wanted - size]));
            let visit = pairs.sum::<f64>() + pairing_seconds(1.0, outer as f64);
            seconds += rough_binomial(outer, picked - wanted) * visit;
        }
        Work { seconds, sums: 2.0 * listing.sums }
    };
    let halves_fit = || (len as f64 / 2.0 + 1.0).exp2() <= most_sums;
    let least = if len <= FEW_VALUES && halves_fit() { len / 2 } else { 0 };
    let sizes =
        std::iter::successors(Some(len / 2), |&each| (each > least).then(|| each - 1 - each / 32));
    let plans = sizes.map(|each| (Partition::Values { each }, work_of(each)));
    let seconds = |work: &Work| if work.sums <= most_sums { work.seconds } else { f64::INFINITY };
    plans.min_by(|(_, a), (_, b)| seconds(a).total_cmp(&seconds(b))).expect("there is a first size")
}

fn deal_strata(choices: &[SubsetChoice], most_sums: f64) -> (Partition, Work) {
    let ways = |index: usize| rough_binomial(choices[index].values.len(), choices[index].picked);
    let mut indices: Vec<_> = (0..choices.len()).collect();
    indices.sort_by(|&a, &b| ways(b).total_cmp(&ways(a)));
    let (mut parts, mut lengths) = ([const { Vec::new() }; 3], [1.0_f64; 3]);
    let (mut seconds, mut largest_table) = (0.0, 0.0_f64);
    for index in indices {
        let shorter = usize::from(lengths[1] < lengths[0]);
        // While a list grows, the list that it grows from is up to half as long again.
        let part = if lengths[shorter] * ways(index) <= most_sums / 3.5 { shorter } else { 2 };
        parts[part].push(index);
        let needs_sorting = lengths[part].min(ways(index)) > MOST_MERGES as f64;
        lengths[part] *= ways(index);
        let table = listing_work(choices[index].values.len(), choices[index].picked);
        let steps = lengths[part] * if needs_sorting { 8.0 } else { 2.0 };
        seconds += table.seconds + steps * SECONDS_PER_STEP;
        largest_table = largest_table.max(table.sums);
    }
    let [left, right, outer] = lengths;
    seconds += outer * pairing_seconds(left, right);
    let sums = 1.5 * (left + right + outer) + 2.0 * largest_table;
    (Partition::Strata(parts), Work { seconds, sums })
}
