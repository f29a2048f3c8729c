//! Confidence intervals for a difference in means.
//!
//! To test a shift δ, subtract it from x. A rearrangement that swaps k values of x, with sum a, for k
//! values of y, with sum b, then has a statistic that is at least the observed one exactly when
//! δ ≥ (a − b) / k. Call that its *crossing*. For pairs, the crossing is the mean of the differences
//! whose signs are flipped. The upper tail at δ holds the data as given and every rearrangement whose
//! crossing is at most δ. So the low end of the interval is an order statistic of the crossings.
//!
//! For 4, 5, 6 against 1, 2, 3 there are 20 rearrangements, and the least crossing is 4 − 3 = 1. Below
//! that the p-value is 1/20, which rejects at 0.05, so the 90% interval starts at 1.
//!
//! An exact test finds the order statistic by bisection on δ. The high end mirrors the low end.

use std::sync::{Mutex, PoisonError};

use super::{Endpoint, LocationData, Significance, bisect};
use crate::context::{Context, Cost};
use crate::data::{Reading, Scores};
use crate::design::TwoGroups;
use crate::error::{Fault, Result, with_capacity};
use crate::null::band::{Band, Pairing, SECONDS_PER_READ, WaysAtCutoff};
use crate::null::shift::Subsets;
use crate::null::{NullDistribution, SubsetSum, common_divisor};
use crate::sampling::{Rng, Sampling, SamplingJob};
use crate::tails::Tail;

/// Floats are rounded so that their sums still fit this many bits when the bisection scales them up.
const SCALED_SUM_BITS: i32 = 59;

pub(super) fn ends(
    location: &LocationData,
    ends: &[Endpoint],
    alpha: &Significance,
    context: &Context,
) -> Result<Vec<f64>> {
    let LocationData { x, y, .. } = location;
    let is_paired = location.is_paired();
    let most_swapped = x.len().min(y.len());
    let reading = match is_paired {
        true => Reading::differences(x, y, context)?,
        false => Reading::centred(&[&x[..], y].concat(), context)?,
    };
    // Two unequal crossings differ by at least 1 / most_swapped².
    let fraction_bits = 2 * (most_swapped.ilog2() + 1);
    let Scores { mut values, step, .. } = match location.sampling {
        Some(_) => reading.scores(most_swapped),
        None => reading.scores_within(most_swapped, SCALED_SUM_BITS - fraction_bits.min(12) as i32),
    };
    let divisor = common_divisor(values.iter().copied());
    values.iter_mut().for_each(|value| *value /= divisor);

    let data = Data { values, x_len: x.len(), is_paired, most_swapped, fraction_bits };
    let crossings = match location.sampling {
        Some(sampling) => data.sampled_ends(sampling, ends, alpha, context)?,
        None => data.exact_ends(ends, alpha, context)?,
    };
    let value = |(crossing, end): (Option<Crossing>, &Endpoint)| match crossing {
        Some(Crossing { sum, swapped }) => step.times(sum * divisor as f64, swapped),
        None => end.unbounded(),
    };
    Ok(crossings.into_iter().zip(ends).map(value).collect())
}

/// The shift `sum / swapped`.
#[derive(Clone, Copy)]
struct Crossing {
    sum: f64,
    swapped: f64,
}

#[derive(Clone)]
struct Data {
    /// The scores of x followed by those of y, or the differences of pairs.
    values: Vec<i128>,
    x_len: usize,
    is_paired: bool,
    most_swapped: usize,
    /// The bisection works in shifts that are multiples of 2 to the minus this power.
    fraction_bits: u32,
}

enum InversionMethod {
    /// Count the subsets of x and of −y by size and sum, once. Those tables serve every shift.
    Tables,
    /// Run the whole test at each shift, which suits floats.
    Retest,
}

impl Data {
    /// The values of x, and the negated values of y, each in ascending order.
    fn sorted_sides(&self, context: &Context) -> Result<[Vec<i128>; 2]> {
        let (x, y) = self.values.split_at(self.x_len);
        let mut sides = [x.to_vec(), y.iter().map(|value| -value).collect()];
        sides.iter_mut().try_for_each(|side| context.sort(side))?;
        Ok(sides)
    }

    fn exact_ends(
        &self,
        ends: &[Endpoint],
        alpha: &Significance,
        context: &Context,
    ) -> Result<Vec<Option<Crossing>>> {
        let sides = self.sorted_sides(context)?;
        let extreme =
            |pick: fn(&[i128]) -> Option<&i128>| sides.iter().filter_map(|it| pick(it)).sum();
        let (least, greatest): (i128, i128) = (extreme(<[_]>::first), extreme(<[_]>::last));
        let magnitude = self.values.iter().map(|value| value.abs()).sum::<i128>() + 1;
        if magnitude.ilog2() + self.values.len().ilog2() + self.fraction_bits > 120 {
            return Err(Fault::OutOfReach.error());
        }
        // These shifts are below every crossing, and above every crossing.
        let (below, above) =
            ((least << self.fraction_bits) - 1, (greatest << self.fraction_bits) + 1);

        let probes = ends.len() as f64 * f64::from((above - below).ilog2() + 2);
        let subsets =
            sides.each_ref().map(|values| Subsets { values, sizes: 0..=self.most_swapped });
        let tables = subsets[0].cost().plus(subsets[1].cost());
        let reads = Cost::time(probes * tables.bytes / 8.0 * SECONDS_PER_READ);
        let one_test = self
            .shifted(below.midpoint(above) | 1, Endpoint::Low)
            .reduced(context)?
            .seconds(context);
        let methods = [
            (InversionMethod::Tables, tables.plus(reads)),
            (InversionMethod::Retest, Cost::time(probes * one_test)),
        ];
        let bands = match context.choose(methods)? {
            InversionMethod::Tables => {
                Some(context.map_both(subsets, |it| it.bands(0.0, context))?)
            }
            InversionMethod::Retest => None,
        };

        let find = |&end: &Endpoint| {
            let is_rejected = |shift: i128| match &bands {
                Some(bands) => self.is_rejected_by_tables(bands, shift, end, alpha, context),
                None => {
                    let tails = self.shifted(shift, end).count(context)?;
                    Ok(alpha.rejects(
                        if end == Endpoint::Low { tails.upper } else { tails.lower },
                        tails.total,
                    ))
                }
            };
            // Both searches go from the shifts that are rejected towards those that are not.
            let sign = if end == Endpoint::Low { 1 } else { -1 };
            let (outside, inside) =
                if end == Endpoint::Low { (below, above) } else { (-above, -below) };
            if !is_rejected(sign * outside)? {
                return Ok(None);
            }
            let first_kept = bisect(outside, inside, |shift| Ok(!is_rejected(sign * shift)?))?;
            let Crossing { sum, swapped } = self.crossing_just_below(first_kept);
            Ok(Some(Crossing { sum: sum * sign as f64 + 0.0, swapped }))
        };
        ends.iter().map(find).collect()
    }

    /// The one possible crossing that is above `shift - 1` and at most `shift`.
    fn crossing_just_below(&self, shift: i128) -> Crossing {
        let sum_at = |shift: i128, swapped: usize| (shift * swapped as i128) >> self.fraction_bits;
        let swapped = (1..self.most_swapped).find(|&it| sum_at(shift, it) > sum_at(shift - 1, it));
        let swapped = swapped.unwrap_or(self.most_swapped);
        Crossing { sum: sum_at(shift, swapped) as f64, swapped: swapped as f64 }
    }

    /// The test of the data with a shift taken from x.
    fn shifted(&self, shift: i128, end: Endpoint) -> SubsetSum {
        let mut values: Vec<_> = self.values.iter().map(|it| it << self.fraction_bits).collect();
        values[..self.x_len].iter_mut().for_each(|value| *value -= shift);
        let tail = if end == Endpoint::Low { Tail::Upper } else { Tail::Lower };
        match self.is_paired {
            true => SubsetSum::of_signs(Scores::exact(values), tail),
            false => SubsetSum::of_groups(self.groups(), &Scores::exact(values), tail),
        }
    }

    fn groups(&self) -> TwoGroups {
        TwoGroups::new(self.x_len, self.values.len() - self.x_len, None)
    }

    fn is_rejected_by_tables(
        &self,
        [x, y]: &[Vec<Band>; 2],
        shift: i128,
        end: Endpoint,
        alpha: &Significance,
        context: &Context,
    ) -> Result<bool> {
        let pairings = x.iter().enumerate().map(|(swapped, left)| {
            // Pairs have no y, so its only subset is the empty one.
            let right = &y[if self.is_paired { 0 } else { swapped }];
            // The high end counts the crossings that are at least the shift, and not only above it.
            let scaled = shift * swapped as i128 - i128::from(end == Endpoint::High);
            Pairing { left, right, cutoff: scaled >> self.fraction_bits }
        });
        let split = WaysAtCutoff::of(pairings, context)?;
        Ok(alpha
            .rejects(if end == Endpoint::Low { split.at_most } else { split.above }, split.total()))
    }

    /// Makes the same draws as the test did, and keeps their crossings.
    fn sampled_ends(
        &self,
        sampling: Sampling,
        ends: &[Endpoint],
        alpha: &Significance,
        context: &Context,
    ) -> Result<Vec<Option<Crossing>>> {
        let samples = sampling.samples;
        if samples as f64 * size_of::<Crossing>() as f64 > context.memory_limit() {
            return Err(Fault::TooManyDraws { samples }.error());
        }
        let groups = (!self.is_paired).then(|| self.groups());
        let indices = Vec::from_iter(0..self.values.len());
        let given = groups.as_ref().map_or(indices.clone(), |groups| groups.lay_out(&indices));
        let crossings = Mutex::new(with_capacity(samples as usize)?);
        context.fold(
            sampling.jobs(given.len(), context)?,
            |(), SamplingJob { mut rng, draws }| {
                let mut indices = given.clone();
                let drawn = (0..draws).map(|_| self.draw(groups.as_ref(), &mut rng, &mut indices));
                let moved: Vec<_> = drawn.filter(|crossing| crossing.swapped > 0.0).collect();
                crossings.lock().unwrap_or_else(PoisonError::into_inner).extend(moved);
                Ok(0)
            },
        )?;
        let mut crossings = crossings.into_inner().unwrap_or_else(PoisonError::into_inner);

        // The data as given, and each draw that moves nothing, is in both tails at every shift.
        let always = samples - crossings.len() as u64 + 1;
        let skipped = (alpha.critical_count(samples as f64 + 1.0) as u64).checked_sub(always);
        let find = |&end: &Endpoint| {
            let skipped = skipped? as usize;
            let index = if end == Endpoint::Low { skipped } else { crossings.len() - 1 - skipped };
            let shift = |crossing: &Crossing| crossing.sum / crossing.swapped;
            Some(*crossings.select_nth_unstable_by(index, |a, b| shift(a).total_cmp(&shift(b))).1)
        };
        Ok(ends.iter().map(find).collect())
    }

    fn draw(&self, groups: Option<&TwoGroups>, rng: &mut Rng, indices: &mut [usize]) -> Crossing {
        let (mut sum, mut swapped) = (0, 0_usize);
        let Some(groups) = groups else {
            for value in &self.values {
                let is_flipped = !rng.coin();
                sum += value & -i128::from(is_flipped);
                swapped += usize::from(is_flipped);
            }
            return Crossing { sum: sum as f64, swapped: swapped as f64 };
        };
        groups.shuffle(rng, indices);
        let own = if groups.picks_y { self.x_len..self.values.len() } else { 0..self.x_len };
        for &index in &indices[..own.len()] {
            sum += self.values[index];
            swapped += usize::from(!own.contains(&index));
        }
        // The picked group has gained a − b if it is y, and has lost that much if it is x.
        let gain = sum - self.values[own].iter().sum::<i128>();
        Crossing {
            sum: (if groups.picks_y { gain } else { -gain }) as f64,
            swapped: swapped as f64,
        }
    }
}
