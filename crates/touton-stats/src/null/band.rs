//! Sums as a table of counts, for when they lie close together, as those of ranks do.
//!
//! The work grows as the fourth power of the number of ranks, so two halves of the sorted values take
//! eight times less in all than the whole would.

use std::ops::RangeInclusive;

use touton_order::limits::{Cost, Limits};

use super::halves::{Choice, Half, Subsets, Sums};
use crate::design::prefix_sums;
use crate::error::{Result, out_of_memory, with_capacity};
use crate::tails::{Cutoffs, Tails};

/// The time to add one count to another, and to start on a band.
pub(super) const SECONDS_PER_ADDITION: f64 = 0.5e-9;
const SECONDS_PER_SHIFT: f64 = 15e-9;
/// The time to allocate a count and read it for the tails, and to read it once more.
const SECONDS_PER_COUNT: f64 = 6e-9;
pub(crate) const SECONDS_PER_READ: f64 = 2e-9;
/// The counts of a product that are worked out together, which stay in the cache.
const BLOCK: usize = 1024;

/// A band is scaled down by 2^`RESCALE_BITS` when its total passes `MOST_TOTAL`. The product of two
/// totals then never overflows, and a count that is 10⁻³⁰⁰ of its total never vanishes.
const MOST_TOTAL: f64 = 1e135;
const RESCALE_BITS: i32 = 300;

/// The number of ways to make each sum in a range.
pub(crate) struct Band {
    least_sum: i128,
    /// The true counts are these times 2^`exponent`.
    counts: Vec<f64>,
    exponent: i32,
    total: f64,
}

impl Band {
    pub fn sums(&self) -> RangeInclusive<i128> {
        self.least_sum..=self.least_sum + self.counts.len() as i128 - 1
    }

    /// As [`add`](Sums::add), for this many copies of `other`.
    pub fn add_times(&mut self, other: &Self, increment: i128, ways: f64) {
        let shift = (other.least_sum + increment - self.least_sum) as usize;
        let factor = libm::scalbn(ways, other.exponent - self.exponent);
        self.counts.resize(self.counts.len().max(shift + other.counts.len()), 0.0);
        add_counts(&mut self.counts[shift..], &other.counts, factor);
        self.set_total(self.total + factor * other.total);
    }

    fn set_total(&mut self, total: f64) {
        self.total = total;
        while self.total > MOST_TOTAL {
            let factor = libm::scalbn(1.0, -RESCALE_BITS);
            self.counts.iter_mut().for_each(|count| *count *= factor);
            self.total *= factor;
            self.exponent += RESCALE_BITS;
        }
    }
}

fn add_counts(counts: &mut [f64], more: &[f64], factor: f64) {
    counts.iter_mut().zip(more).for_each(|(count, more)| *count += factor * more);
}

impl Sums for Band {
    fn one() -> Self {
        Self { least_sum: 0, counts: vec![1.0], exponent: 0, total: 1.0 }
    }

    fn with_room(_: f64, sums: RangeInclusive<i128>) -> Result<Self> {
        let counts = with_capacity((sums.end() + 1 - sums.start()) as usize)?;
        Ok(Self { least_sum: *sums.start(), counts, exponent: 0, total: 0.0 })
    }

    fn add(&mut self, other: &Self, increment: i128) {
        self.add_times(other, increment, 1.0);
    }

    /// A count depends only on those that are no higher, so it works in place from the top down.
    fn multiply(&mut self, other: Self, limits: &Limits) -> Result<()> {
        let terms = other.counts.iter().copied().enumerate().skip(1);
        let terms = Vec::from_iter(terms.filter(|&(_, ways)| ways > 0.0));
        let (old, len) = (self.counts.len(), self.counts.len() + other.counts.len() - 1);
        self.counts.try_reserve(len - old).or_else(|_| out_of_memory(8 * len))?;
        self.counts.resize(len, 0.0);
        let (counts, first, mut block) =
            (&mut self.counts, other.counts[0], vec![0.0; len.min(BLOCK)]);
        for start in (0..len).step_by(BLOCK).rev() {
            limits.check()?;
            let near = &terms[terms.partition_point(|it| it.0 + old <= start)..];
            for &(shift, ways) in near.iter().take_while(|it| it.0 < start + BLOCK) {
                let from = start.max(shift);
                add_counts(&mut block[from - start..], &counts[from - shift..old], ways);
            }
            for (count, more) in counts[start..].iter_mut().zip(&mut block) {
                *count = first * *count + std::mem::take(more);
            }
        }
        self.least_sum += other.least_sum;
        self.exponent += other.exponent;
        self.set_total(self.total * other.total);
        Ok(())
    }

    fn tails(&self, other: &Self, Cutoffs { lower, upper }: Cutoffs) -> (Tails, i32) {
        let (left, right) = (self.counts.iter(), other.counts.iter());
        let (least, total) = (self.least_sum + other.least_sum, self.total * other.total);
        let places = (left.len() + right.len() - 1) as i128;
        // Each tail is summed from its own end, as a difference would lose a small one. One that holds
        // everything must give exactly 1, however the sums round.
        let [low, high] = [lower + 1 - least, least + places - upper].map(|it| it.max(0));
        let lower =
            if low < places { leading_sum(left.clone(), right.clone(), low) } else { total };
        let upper = if high < places { leading_sum(left.rev(), right.rev(), high) } else { total };
        (Tails { lower, upper, total }, self.exponent + other.exponent)
    }
}

/// The sum of `left[i] * right[j]` over all i + j < `places`.
fn leading_sum<'a>(
    left: impl DoubleEndedIterator<Item = &'a f64> + ExactSizeIterator,
    mut right: impl Iterator<Item = &'a f64>,
    places: i128,
) -> f64 {
    let left = left.take(places as usize);
    let mut cumulative: f64 = right.by_ref().take(places as usize - left.len()).sum();
    let mut sum = 0.0;
    for count in left.rev() {
        cumulative += right.next().unwrap_or(&0.0);
        sum += count * cumulative;
    }
    sum
}

/// The cost of the bands of some subsets.
pub(crate) fn cost(subsets: &Subsets) -> Cost {
    // After i values, the band of size j has P[i] − P[i − j] − P[j] + 1 counts, where P holds the
    // prefix sums. The prefix sums of P add that over a range of sizes in one step.
    let prefix = prefix_sums(subsets.values);
    if prefix.iter().any(|sum| sum.unsigned_abs() >> 64 != 0) {
        return Cost::IMPOSSIBLE;
    }
    let (twice, mut seconds) = (prefix_sums(&prefix), 0.0);
    for index in (0..subsets.values.len()).filter(|&index| !subsets.sizes_at(index).is_empty()) {
        let (least, most) = subsets.sizes_at(index).into_inner();
        let shifts = (most - least + 1) as i128;
        let additions = shifts * (prefix[index] + 1)
            - (twice[index + 2 - least] - twice[index + 1 - most])
            - (twice[most] - twice[least - 1]);
        seconds += additions as f64 * SECONDS_PER_ADDITION + shifts as f64 * SECONDS_PER_SHIFT;
    }
    let counts =
        1.0 + subsets.ranges().map(|(_, it)| (it.end() + 1 - it.start()) as f64).sum::<f64>();
    Cost { seconds: seconds + counts * SECONDS_PER_COUNT, bytes: 8.0 * counts }
}

/// The halves of some reduced choices, the sum of their sizes, and their cost.
pub(crate) fn plan(choices: &[Choice]) -> ([Half<'_>; 2], usize, Cost) {
    if let [Choice { values, picked }] = choices {
        let (left, right) = values.split_at(values.len() / 2);
        let halves = [left, right].map(|values| Subsets { values, sizes: 0..=*picked });
        let cost = cost(&halves[0]).plus(cost(&halves[1]));
        return (halves.map(Half::Values), *picked, cost);
    }
    // The narrowest strata go first, which keeps the early bands short.
    let mut sorted = Vec::from_iter(choices);
    sorted.sort_by_cached_key(|choice| range(choice));
    let halves = [0, 1].map(|first| Vec::from_iter(sorted.iter().copied().skip(first).step_by(2)));
    let cost = product_cost(&halves[0]).plus(product_cost(&halves[1]));
    (halves.map(Half::Strata), 0, cost)
}

/// The greatest sum of a choice less its least.
fn range(Choice { values, picked }: &Choice) -> i128 {
    values.iter().rev().zip(values).take(*picked).map(|(high, low)| high - low).sum()
}

fn product_cost(choices: &[&Choice]) -> Cost {
    let (mut seconds, mut largest_table, mut width) = (0.0, 0.0_f64, 1.0);
    for choice in choices {
        let (table, range) = (cost(&choice.subsets()), range(choice) as f64);
        let sums = choice.ways().min(range + 1.0);
        seconds += table.seconds + (sums * width + range) * SECONDS_PER_ADDITION;
        largest_table = largest_table.max(table.bytes);
        width += range;
    }
    Cost { seconds: seconds + 2.0 * width * SECONDS_PER_COUNT, bytes: largest_table + 16.0 * width }
}
