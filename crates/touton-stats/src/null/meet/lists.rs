//! Sorted lists of subset sums, and the count of the pairs from two of them that are within a cutoff.

use num_traits::{PrimInt, Signed};
use touton_search::pairs_below;

use crate::context::Context;
use crate::design::rough_binomial;
use crate::error::{Result, with_capacity};

/// A list is multiplied by up to this many sums by merging, and by more by sorting.
pub(super) const MOST_MERGES: usize = 8;

/// `i64` where the sums fit, and `i128` otherwise.
pub(super) trait Sum: PrimInt + Signed + Send + Sync {}
impl<T: PrimInt + Signed + Send + Sync> Sum for T {}

/// The sums of the subsets of each size up to `largest_size`, in ascending order.
pub(super) fn subset_sums<T: Sum>(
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
pub(super) fn pairwise_sums<T: Sum>(a: Vec<T>, b: Vec<T>, context: &Context) -> Result<Vec<T>> {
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
pub(super) struct CutoffCounts {
    pub at_most: [u128; 2],
    pub total: u128,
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
        let pairs = pairs_below(short, long, cutoffs.map(|cutoff| cutoff + T::one()));
        self.at_most.iter_mut().zip(pairs).for_each(|(count, pairs)| *count += u128::from(pairs));
    }

    fn plus(self, other: Self) -> Self {
        let at_most = [0, 1].map(|index| self.at_most[index] + other.at_most[index]);
        Self { at_most, total: self.total + other.total }
    }
}

/// The sorted sums of the left and right parts, by size, and the sorted values of the outer part.
pub(super) struct Lists<'a, 'c, T> {
    pub left: Vec<Vec<T>>,
    pub right: Vec<Vec<T>>,
    pub outer: &'a [T],
    pub context: &'a Context<'c>,
}

impl<T: Sum> Lists<'_, '_, T> {
    /// Counts the subsets of `picked` of all `len` values. Each job takes those with a given first
    /// outer value, or those with none.
    pub(super) fn count_subsets(
        &self,
        len: usize,
        picked: usize,
        cutoffs: [T; 2],
    ) -> Result<CutoffCounts> {
        let firsts = if picked == 1 { 0..0 } else { 0..self.outer.len() };
        let jobs = std::iter::once(None).chain(firsts.map(Some));
        self.run(jobs, rough_binomial(len, picked), |first, counts| match first {
            Some(index) => self.visit_with(index, picked, cutoffs, counts),
            None => self.finish(0, picked, cutoffs, counts),
        })
    }

    /// Counts the sums of a left sum, a right sum and an offset.
    pub(super) fn count_offsets(&self, offsets: &[T], cutoffs: [T; 2]) -> Result<CutoffCounts> {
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
