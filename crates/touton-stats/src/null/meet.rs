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
//! for 3 against 1,000 it takes nearly everything. The shift algorithm is the plan that has bands in
//! place of lists, and no outer part.

use std::ops::RangeInclusive;

use num_traits::PrimInt;
use touton_order::limits::{Cost, Limits, Workers};
use touton_search::support::pairs_below;

use super::band::{self, Band};
use super::halves::{Choice, Half, Halves, Subsets, Sums, product};
use crate::design::rough_binomial;
use crate::error::{Result, with_capacity};
use crate::run::map;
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
trait Sum: PrimInt + Into<i128> + Send + Sync {}
impl<T: PrimInt + Into<i128> + Send + Sync> Sum for T {}

/// Sums from 0 in ascending order, with repeats.
struct List<T>(Vec<T>);

/// A number that is out of range is as good as the nearest that is not.
fn narrow<T: PrimInt>(number: i128) -> T {
    T::from(number.max(0)).unwrap_or(T::max_value())
}

impl<T: Sum> Sums for List<T> {
    fn one() -> Self {
        Self(vec![T::zero()])
    }

    fn with_room(subsets: f64, _: RangeInclusive<i128>) -> Result<Self> {
        with_capacity(subsets.round() as usize).map(Self)
    }

    /// It merges from the back, so in place.
    fn add(&mut self, Self(more): &Self, increment: i128) {
        let (list, shift) = (&mut self.0, narrow::<T>(increment));
        let (mut old, mut new) = (list.len(), if list.is_empty() { 0 } else { more.len() });
        list.extend(more.iter().map(|&sum| sum + shift));
        while old > 0 && new > 0 {
            let (kept, added) = (list[old - 1], more[new - 1] + shift);
            list[old + new - 1] = kept.max(added);
            // Which is greater cannot be predicted, so this is arithmetic and not a branch.
            old -= usize::from(kept > added);
            new -= usize::from(kept <= added);
        }
        list.iter_mut().zip(&more[..new]).for_each(|(sum, &more)| *sum = more + shift);
    }

    fn multiply(&mut self, other: Self, limits: &Limits) -> Result<()> {
        let room = with_capacity(self.0.len() * other.0.len())?;
        let own = std::mem::replace(self, Self(room));
        let (short, long) =
            if own.0.len() < other.0.len() { (own.0, other) } else { (other.0, own) };
        for &shift in &short {
            limits.check()?;
            match short.len() <= MOST_MERGES {
                true => self.add(&long, shift.into()),
                false => self.0.extend(long.0.iter().map(|&sum| sum + shift)),
            }
        }
        let unsorted = if short.len() > MOST_MERGES { &mut self.0[..] } else { &mut [] };
        Ok(limits.sort_by_key(unsorted, &|&sum| sum)?)
    }

    #[inline]
    fn tails(&self, other: &Self, cutoffs: Cutoffs) -> (Tails, i32) {
        (pairs(&self.0, &other.0, cutoffs), 0)
    }
}

/// The tails of the sums of one number from each sorted list.
#[inline(always)]
fn pairs<T: Sum>(a: &[T], b: &[T], Cutoffs { lower, upper }: Cutoffs) -> Tails {
    let [lower, not_upper] = pairs_below(a, b, [narrow(lower + 1), narrow(upper)]);
    let total = a.len() as u64 * b.len() as u64;
    Tails { lower: lower as f64, upper: (total - not_upper) as f64, total: total as f64 }
}

/// How the values are cut into parts, and how the sums of the halves are stored.
pub(super) struct Plan<'a> {
    /// The bytes of a sum in a list. It is `None` for bands.
    sum_bytes: Option<f64>,
    halves: [Half<'a>; 2],
    /// With one stratum, how many values are picked, and those that neither half takes.
    picked: usize,
    outer: &'a [i128],
    /// With several, the strata that neither takes.
    outer_strata: Vec<&'a Choice>,
}

/// A subset of the outer part: its sum, the values that are still wanted, and the first outer value
/// that may be among them.
type Subset = (i128, usize, usize);

/// The ways to count some reduced choices: by the shift algorithm, and by the best plan with lists.
pub(super) fn plans(choices: &[Choice], memory: u64) -> Vec<(Plan<'_>, Cost)> {
    let shift = |(halves, picked, cost)| (Plan::new(halves, picked), cost);
    let picked: usize = choices.iter().map(|it| it.picked).sum();
    let largest = choices.iter().flat_map(|it| it.values.iter().rev().take(it.picked));
    let bytes = if largest.sum::<i128>() < 1 << 62 { 8.0 } else { 16.0 };
    let (plan, [seconds, sums]) = match choices {
        _ if picked > MOST_PICKED => return vec![shift(band::plan(choices))],
        [only] => cut_values(only, MEMORY_SHARE * memory as f64 / bytes),
        _ => deal_strata(choices, memory as f64 / bytes),
    };
    let lists = (Plan { sum_bytes: Some(bytes), ..plan }, Cost { seconds, bytes: sums * bytes });
    // The shortest lists take hardly longer than the estimate for bands would.
    let is_quick = seconds < 4e-6 && sums * bytes <= memory as f64;
    if is_quick { vec![lists] } else { vec![shift(band::plan(choices)), lists] }
}

impl<'a> Plan<'a> {
    fn new(halves: [Half<'a>; 2], picked: usize) -> Self {
        Self { sum_bytes: None, halves, picked, outer: &[], outer_strata: Vec::new() }
    }

    pub fn count(&self, cutoffs: Cutoffs, workers: &Workers) -> Result<Tails> {
        match self.sum_bytes {
            None => {
                Ok(Halves::<Band>::new(&self.halves, 0.9, workers)?.tails(self.picked, cutoffs))
            }
            Some(8.0) => self.meet::<i64>(cutoffs, workers),
            Some(_) => self.meet::<i128>(cutoffs, workers),
        }
    }

    fn meet<T: Sum>(&self, cutoffs: Cutoffs, workers: &Workers) -> Result<Tails> {
        let halves = Halves::<List<T>>::new(&self.halves, 0.0, workers)?;
        let outer = Vec::from_iter(self.outer.iter().map(|&value| narrow(value)));
        // The ways to take the wanted values from the halves. A single one may also be an outer one.
        let finish = |(sum, wanted, start): Subset| {
            let cutoffs = Cutoffs { lower: cutoffs.lower - sum, upper: cutoffs.upper - sum };
            let last = if wanted == 1 { &outer[start..] } else { &[] };
            halves.tails(wanted, cutoffs).plus(pairs(&[T::zero()], last, cutoffs))
        };
        // Each job takes the subsets with a given first outer value, or else one subset alone.
        let List::<T>(offsets) = product(&self.outer_strata, 0.0, workers)?;
        let alone = offsets.into_iter().map(|sum| ((sum.into(), self.picked, 0), false));
        let jobs = alone.chain(self.longer((0, self.picked, 0)).map(|it| (it, true))).collect();
        let tails = map(workers, jobs, |(subset, goes_on)| match goes_on {
            true => self.visit(subset, &|it| Ok(workers.check().map(|()| finish(it))?)),
            false => Ok(finish(subset)),
        });
        Ok(tails?.into_iter().sum())
    }

    /// Adds up what `finish` gives for a subset, and for all the longer ones.
    fn visit(&self, subset: Subset, finish: &impl Fn(Subset) -> Result<Tails>) -> Result<Tails> {
        let add = |sum: Tails, longer| Ok(sum.plus(self.visit(longer, finish)?));
        self.longer(subset).try_fold(finish(subset)?, add)
    }

    /// The subsets that have one more outer value, which is not the last of all.
    fn longer(&self, (sum, wanted, start): Subset) -> impl Iterator<Item = Subset> {
        let end = if wanted > 1 { self.outer.len() } else { 0 };
        (start..end).map(move |at| (sum + self.outer[at], wanted - 1, at + 1))
    }
}

/// An estimate of a plan's seconds, and of the most sums that it holds at once.
type Work = [f64; 2];

/// The work of listing the sums of the subsets of up to `picked` of `len` values.
fn listing_work(len: usize, picked: usize) -> Work {
    // Each value passes over each whole list once.
    let ways =
        |more| (0..=picked.min(len)).map(move |size| rough_binomial(len + more, size + more));
    [ways(1).sum::<f64>() * SECONDS_PER_STEP, ways(0).sum()]
}

/// The time of counting the pairs from two lists.
fn pairing_seconds(left: f64, right: f64) -> f64 {
    let steps = (left + right).min(left.min(right) * 2.0 * (left.max(right) + 1.0).log2());
    if steps == 0.0 { 0.0 } else { SECONDS_PER_LIST + steps * SECONDS_PER_STEP }
}

fn cut_values(&Choice { ref values, picked }: &Choice, most_sums: f64) -> (Plan<'_>, Work) {
    let work_of = |each: usize| {
        let ([listing, sums], outer) = (listing_work(each, picked), values.len() - 2 * each);
        let lengths = Vec::from_iter((0..=picked).map(|size| rough_binomial(each, size)));
        let visits = (picked.saturating_sub(outer).max(1)..=picked).map(|wanted| {
            let pairs = (0..=wanted).map(|it| pairing_seconds(lengths[it], lengths[wanted - it]));
            let visit = pairs.sum::<f64>() + pairing_seconds(1.0, outer as f64);
            rough_binomial(outer, picked - wanted) * visit
        });
        let fits = 2.0 * sums <= most_sums;
        (each, [if fits { 2.0 * listing + visits.sum::<f64>() } else { f64::INFINITY }, 2.0 * sums])
    };
    let (mut each, few_sums) = (values.len() / 2, (values.len() as f64 / 2.0 + 1.0).exp2());
    let mut work = [8.0 * few_sums * SECONDS_PER_STEP, few_sums];
    if values.len() > FEW_VALUES || few_sums > most_sums {
        let sizes = std::iter::successors(Some(each), |each| each.checked_sub(1 + each / 32));
        (each, work) =
            sizes.map(work_of).min_by(|a, b| a.1[0].total_cmp(&b.1[0])).unwrap_or_default();
    }
    let half =
        |at: usize| Half::Values(Subsets { values: &values[at..at + each], sizes: 0..=picked });
    (Plan { outer: &values[2 * each..], ..Plan::new([0, each].map(half), picked) }, work)
}

fn deal_strata(choices: &[Choice], most_sums: f64) -> (Plan<'_>, Work) {
    let mut sorted = Vec::from_iter(choices.iter().map(|choice| (choice, choice.ways())));
    sorted.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut parts, mut lengths) = ([const { Vec::new() }; 3], [1.0_f64; 3]);
    let (mut seconds, mut largest_table) = (0.0, 0.0_f64);
    for (choice, ways) in sorted {
        let shorter = usize::from(lengths[1] < lengths[0]);
        // While a list grows, the list that it grows from is up to half as long again.
        let part = if lengths[shorter] * ways <= most_sums / 3.5 { shorter } else { 2 };
        parts[part].push(choice);
        let passes = if lengths[part].min(ways) > MOST_MERGES as f64 { 8.0 } else { 2.0 };
        lengths[part] *= ways;
        let [listing, table] = listing_work(choice.values.len(), choice.picked);
        seconds += listing + passes * lengths[part] * SECONDS_PER_STEP;
        largest_table = largest_table.max(table);
    }
    seconds += lengths[2] * pairing_seconds(lengths[0], lengths[1]);
    let sums = 1.5 * lengths.iter().sum::<f64>() + 2.0 * largest_table;
    let [left, right, outer_strata] = parts;
    (Plan { outer_strata, ..Plan::new([left, right].map(Half::Strata), 0) }, [seconds, sums])
}
