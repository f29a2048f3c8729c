//! The shift algorithm of Streitberg and Röhmel, which counts subsets by their size and their sum.
//!
//! For each size it keeps the counts of the sums, from the least sum that can occur to the greatest.
//! A new value v is either left out of a subset or put in. So the counts for size j gain those for
//! size j − 1, shifted by v. With the values 0, 1 and 3:
//!
//! ```text
//!               size 1, from sum 0     size 2, from sum 1
//! after 0, 1    1 1                    1
//! after 3       1 1 0 1                1 0 1 1
//! ```
//!
//! The work grows as the fourth power of the number of ranks. So it is done for each half of the
//! sorted values, which is eight times less in all, and the halves are combined only to sum a tail.
//! With strata, each half is the convolution of the distributions of some of them.

use std::ops::RangeInclusive;

use touton_order::limits::Cost;

use super::SubsetChoice;
use super::band::{Band, Pairing, SECONDS_PER_ADDITION, WaysAtCutoff};
use crate::context::Context;
use crate::design::rough_binomial;
use crate::error::Result;
use crate::integers::prefix_sums;
use crate::tails::{Cutoffs, Tails};

const SECONDS_PER_SHIFT: f64 = 15e-9;
/// The time to allocate a count, and to read it for the tails.
const SECONDS_PER_COUNT: f64 = 6e-9;
/// More strata than this are out of reach even if each adds only one sum.
const MOST_STRATA: usize = 500_000;
/// The subsets of some values in ascending order, for a range of sizes.
pub(crate) struct Subsets<'a> {
    pub values: &'a [i128],
    pub sizes: RangeInclusive<usize>,
}

impl Subsets<'_> {
    fn largest_size(&self) -> usize {
        self.values.len().min(*self.sizes.end())
    }

    /// The sizes that gain from the value at `index`, and that can still reach a wanted size.
    fn sizes_at(&self, index: usize) -> RangeInclusive<usize> {
        let still_to_come = self.values.len() - index - 1;
        self.sizes.start().saturating_sub(still_to_come).max(1)..=self.largest_size().min(index + 1)
    }

    /// The most counts that the band of each size holds. A band stops growing once its size can no
    /// longer reach a wanted one.
    fn widths(&self, prefix: &[i128]) -> impl Iterator<Item = f64> {
        (0..=self.largest_size()).map(move |size| {
            let used = self.values.len() - self.sizes.start().saturating_sub(size);
            (prefix[used] - prefix[used - size] - prefix[size] + 1) as f64
        })
    }

    pub fn cost(&self) -> Cost {
        // After i values, the band of size j has P[i] − P[i − j] − P[j] + 1 counts, where P holds the
        // prefix sums. The prefix sums of P add that over a range of sizes in one step.
        let prefix = prefix_sums(self.values);
        if prefix.iter().any(|sum| sum.unsigned_abs() >> 64 != 0) {
            return Cost::IMPOSSIBLE;
        }
        let twice = prefix_sums(&prefix);
        let mut seconds = 0.0;
        for index in 0..self.values.len() {
            let (least, most) = self.sizes_at(index).into_inner();
            if least <= most {
                let shifts = (most - least + 1) as i128;
                let additions = shifts * (prefix[index] + 1)
                    - (twice[index + 2 - least] - twice[index + 1 - most])
                    - (twice[most] - twice[least - 1]);
                seconds +=
                    additions as f64 * SECONDS_PER_ADDITION + shifts as f64 * SECONDS_PER_SHIFT;
            }
        }
        let counts: f64 = self.widths(&prefix).sum();
        Cost { seconds: seconds + counts * SECONDS_PER_COUNT, bytes: 8.0 * counts }
    }

    /// The band of each size from 0. Those below the wanted sizes are incomplete. It reports `share`
    /// of the test's progress.
    pub fn bands(&self, share: f64, context: &Context) -> Result<Vec<Band>> {
        let prefix = prefix_sums(self.values);
        let mut bands = vec![Band::of_empty_set()];
        for (width, &least_sum) in self.widths(&prefix).zip(&prefix).skip(1) {
            bands.push(Band::with_capacity(least_sum, width as usize)?);
        }
        let share_before = |index: usize| share * (index as f64 / self.values.len() as f64).powi(4);
        for (index, value) in self.values.iter().enumerate() {
            // The larger sizes go first, so that each reads a band that does not have this value yet.
            for size in self.sizes_at(index).rev() {
                let [smaller, band] = &mut bands[size - 1..=size] else { unreachable!() };
                band.add(smaller, *value, 1.0);
            }
            context.advance(share_before(index + 1) - share_before(index))?;
        }
        Ok(bands)
    }
}

/// A null distribution as two halves. Each rearrangement takes one subset from the left and one from
/// the right, whose sizes add up to `picked`.
pub(crate) struct Halves {
    left: Vec<Band>,
    right: Vec<Band>,
    picked: usize,
}

impl Halves {
    pub fn cost(choices: &[SubsetChoice]) -> Cost {
        match choices {
            [only] => halves_of(only).iter().map(Subsets::cost).fold(Cost::default(), Cost::plus),
            _ if choices.len() > MOST_STRATA => Cost::IMPOSSIBLE,
            _ => deal(choices)
                .iter()
                .map(|it| convolution_cost(it))
                .fold(Cost::default(), Cost::plus),
        }
    }

    /// The choices must be reduced.
    pub fn new(choices: &[SubsetChoice], context: &Context) -> Result<Self> {
        if let [only] = choices {
            let [left, right] = context.map_both(halves_of(only), |it| it.bands(0.45, context))?;
            return Ok(Self { left, right, picked: only.picked });
        }
        let [left, right] = context.map_both(deal(choices), |it| convolve(&it, 0.45, context))?;
        Ok(Self { left: vec![left], right: vec![right], picked: 0 })
    }

    pub fn split(&self, cutoff: i128, context: &Context) -> Result<WaysAtCutoff> {
        let pairings = self.left.iter().enumerate().filter_map(|(size, left)| {
            Some(Pairing { left, right: self.right.get(self.picked - size)?, cutoff })
        });
        WaysAtCutoff::of(pairings, context)
    }

    pub fn tails(&self, cutoffs: Cutoffs, context: &Context) -> Result<Tails> {
        WaysAtCutoff::tails(cutoffs, |cutoff| self.split(cutoff, context))
    }
}

fn halves_of(choice: &SubsetChoice) -> [Subsets<'_>; 2] {
    let (left, right) = choice.values.split_at(choice.values.len() / 2);
    [left, right].map(|values| Subsets { values, sizes: 0..=choice.picked })
}

/// The greatest sum of a choice less its least.
fn range(SubsetChoice { values, picked }: &SubsetChoice) -> i128 {
    values.iter().rev().zip(values).take(*picked).map(|(high, low)| high - low).sum()
}

fn whole(choice: &SubsetChoice) -> Subsets<'_> {
    Subsets { values: &choice.values, sizes: choice.picked..=choice.picked }
}

/// Shares the strata between two halves, the narrowest first, which keeps the early bands short.
fn deal(choices: &[SubsetChoice]) -> [Vec<&SubsetChoice>; 2] {
    let mut sorted: Vec<_> = choices.iter().collect();
    sorted.sort_by_cached_key(|choice| range(choice));
    [0, 1].map(|first| sorted.iter().copied().skip(first).step_by(2).collect())
}

fn convolution_cost(choices: &[&SubsetChoice]) -> Cost {
    let (mut seconds, mut largest_table, mut width) = (0.0, 0.0_f64, 1.0);
    for choice in choices {
        let (table, range) = (whole(choice).cost(), range(choice) as f64);
        let sums = rough_binomial(choice.values.len(), choice.picked).min(range + 1.0);
        seconds += table.seconds + (sums * width + range) * SECONDS_PER_ADDITION;
        largest_table = largest_table.max(table.bytes);
        width += range;
    }
    Cost { seconds: seconds + 2.0 * width * SECONDS_PER_COUNT, bytes: largest_table + 16.0 * width }
}

fn convolve(choices: &[&SubsetChoice], share: f64, context: &Context) -> Result<Band> {
    let width = 1 + choices.iter().map(|choice| range(choice) as usize).sum::<usize>();
    let (mut band, mut next) = (Band::with_capacity(0, width)?, Band::with_capacity(0, width)?);
    band.add(&Band::of_empty_set(), 0, 1.0);
    for choice in choices {
        let bands = whole(choice).bands(share / choices.len() as f64, context)?;
        next.set_to_convolution(&band, &bands[choice.picked], context)?;
        std::mem::swap(&mut band, &mut next);
    }
    Ok(band)
}
