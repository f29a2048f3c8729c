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

use num_traits::{PrimInt, Signed};

use super::SubsetChoice;
use crate::context::{Context, Cost};
use crate::design::rough_binomial;
use crate::error::{Result, with_capacity};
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
/// A list is multiplied by up to this many sums by merging, and by more by sorting.
const MOST_MERGES: usize = 8;

/// `i64` where the sums fit, and `i128` otherwise.
trait Sum: PrimInt + Signed + Send + Sync {}
impl<T: PrimInt + Signed + Send + Sync> Sum for T {}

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

/// The time of [`CutoffCounts::add_pairs`].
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

/// The sums of the subsets of each size up to `largest_size`, in ascending order.
fn subset_sums<T: Sum>(
    values: &[T],
    largest_size: usize,
    context: &Context,
) -> Result<Vec<Vec<T>>> {
    let mut lists = vec![vec![T::zero()]];
    for size in 1..=largest_size.min(values.len()) {
        lists.push(with_capacity(rough_binomial(values.len(), size).round() as usize)?);
    }
    for (index, &value) in values.iter().enumerate() {
        for size in (1..lists.len().min(index + 2)).rev() {
            context.check()?;
            let [smaller, list] = &mut lists[size - 1..=size] else { unreachable!() };
            merge_shifted(list, smaller, value);
        }
    }
    Ok(lists)
}

/// Merges `more`, with `shift` added to each, into a list. It works from the back, so in place.
fn merge_shifted<T: Sum>(list: &mut Vec<T>, more: &[T], shift: T) {
    let (mut old, mut new) = (list.len(), more.len());
    list.resize(old + new, T::zero());
    while old > 0 && new > 0 {
        let (kept, added) = (list[old - 1], more[new - 1] + shift);
        list[old + new - 1] = kept.max(added);
        // Which is greater cannot be predicted, so this is arithmetic and not a branch.
        old -= usize::from(kept > added);
        new -= usize::from(kept <= added);
    }
    list.iter_mut().zip(&more[..new]).for_each(|(sum, &more)| *sum = more + shift);
}

/// Every sum of one number from each sorted list, in ascending order.
fn pairwise_sums<T: Sum>(a: Vec<T>, b: Vec<T>, context: &Context) -> Result<Vec<T>> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut sums = with_capacity(short.len() * long.len())?;
    for &shift in &short {
        context.check()?;
        match short.len() <= MOST_MERGES {
            true => merge_shifted(&mut sums, &long, shift),
            false => sums.extend(long.iter().map(|&sum| sum + shift)),
        }
    }
    if short.len() > MOST_MERGES {
        context.sort(&mut sums)?;
    }
    Ok(sums)
}

/// How many rearrangements have a sum of at most each of two cutoffs, and how many there are.
#[derive(Clone, Copy, Default)]
struct CutoffCounts {
    at_most: [u128; 2],
    total: u128,
}

impl CutoffCounts {
    /// Counts the sums of one number from each sorted list.
    fn add_pairs<T: Sum>(&mut self, a: &[T], b: &[T], cutoffs: [T; 2]) {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.total += short.len() as u128 * long.len() as u128;
        if short.len() * 2 * (long.len().max(1).ilog2() as usize) < long.len() {
            for &sum in short {
                for (count, cutoff) in self.at_most.iter_mut().zip(cutoffs) {
                    *count += long.partition_point(|&other| sum + other <= cutoff) as u128;
                }
            }
            return;
        }
        let [mut first, mut second] = cutoffs.map(|cutoff| Sweep { short, long, cutoff, pairs: 0 });
        // Each step waits for the one before it, so two sweeps together take no longer than one.
        while first.step() | second.step() {}
        self.at_most[0] += u128::from(first.pairs);
        self.at_most[1] += u128::from(second.pairs);
    }

    fn plus(self, other: Self) -> Self {
        let at_most = [0, 1].map(|index| self.at_most[index] + other.at_most[index]);
        Self { at_most, total: self.total + other.total }
    }
}

/// A two-pointer sweep. As the number from one list rises, fewer from the other keep the sum within
/// the cutoff, so one pass over both lists is enough.
struct Sweep<'a, T> {
    /// The numbers still to be paired.
    short: &'a [T],
    /// The numbers that may still suit them.
    long: &'a [T],
    cutoff: T,
    pairs: u64,
}

impl<T: Sum> Sweep<'_, T> {
    /// Drops a number from one of the lists, or returns false at the end.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let (Some(&least), Some(&greatest)) = (self.short.first(), self.long.last()) else {
            return false;
        };
        let all_suit = usize::from(least + greatest <= self.cutoff);
        self.pairs += (all_suit * self.long.len()) as u64;
        self.short = &self.short[all_suit..];
        self.long = &self.long[..self.long.len() - 1 + all_suit];
        true
    }
}

/// The sorted sums of the left and right parts, by size, and the sorted values of the outer part.
struct Lists<'a, 'c, T> {
    left: Vec<Vec<T>>,
    right: Vec<Vec<T>>,
    outer: &'a [T],
    context: &'a Context<'c>,
}

impl<T: Sum> Lists<'_, '_, T> {
    /// Counts the subsets of `picked` of all `len` values. Each job takes those with a given first
    /// outer value, or those with none.
    fn count_subsets(&self, len: usize, picked: usize, cutoffs: [T; 2]) -> Result<CutoffCounts> {
        let firsts = if picked == 1 { 0..0 } else { 0..self.outer.len() };
        let jobs = std::iter::once(None).chain(firsts.map(Some));
        self.run(jobs, rough_binomial(len, picked), |first, counts| match first {
            Some(index) => self.visit_with(index, picked, cutoffs, counts),
            None => self.finish(0, picked, cutoffs, counts),
        })
    }

    /// Counts the sums of a left sum, a right sum and an offset.
    fn count_offsets(&self, offsets: &[T], cutoffs: [T; 2]) -> Result<CutoffCounts> {
        let total = offsets.len() as f64 * self.left[0].len() as f64 * self.right[0].len() as f64;
        self.run(offsets.iter(), total, |&offset, counts| {
            self.finish(0, 0, cutoffs.map(|cutoff| cutoff - offset), counts)
        })
    }

    fn run<J>(
        &self,
        jobs: impl Iterator<Item = J> + Send,
        total: f64,
        work: impl Fn(J, &mut CutoffCounts) -> Result<()> + Sync,
    ) -> Result<CutoffCounts> {
        let counts = self.context.fold(jobs, |counts: &mut CutoffCounts, job| {
            let before = counts.total;
            work(job, counts)?;
            self.context.advance((counts.total - before) as f64 / total).map(|()| 0)
        })?;
        Ok(counts.into_iter().fold(CutoffCounts::default(), CutoffCounts::plus))
    }

    /// Counts the ways to pick `wanted` more values, of which the first outer one is at `index`.
    fn visit_with(
        &self,
        index: usize,
        wanted: usize,
        cutoffs: [T; 2],
        counts: &mut CutoffCounts,
    ) -> Result<()> {
        let (wanted, cutoffs) = (wanted - 1, cutoffs.map(|cutoff| cutoff - self.outer[index]));
        self.finish(index + 1, wanted, cutoffs, counts)?;
        if wanted > 1 {
            for next in index + 1..self.outer.len() {
                self.visit_with(next, wanted, cutoffs, counts)?;
            }
        }
        Ok(())
    }

    /// Counts the ways to pick `wanted` more values from the left and the right. A single value may
    /// also be an outer one from `start` on.
    fn finish(
        &self,
        start: usize,
        wanted: usize,
        cutoffs: [T; 2],
        counts: &mut CutoffCounts,
    ) -> Result<()> {
        if wanted == 1 {
            counts.add_pairs(&[T::zero()], &self.outer[start..], cutoffs);
        }
        for (size, left) in self.left.iter().enumerate().take(wanted + 1) {
            self.context.check()?;
            if let Some(right) = self.right.get(wanted - size) {
                counts.add_pairs(left, right, cutoffs);
            }
        }
        Ok(())
    }
}
