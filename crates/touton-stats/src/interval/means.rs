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

use touton_number::{Multiples, Reading};
use touton_order::limits::Cost;

use super::{Endpoint, LocationData, Significance, bisect};
use crate::context::Context;
use crate::data::{Scores, typical};
use crate::design::TwoGroups;
use crate::error::{Fault, Result, with_capacity};
use crate::integers::common_divisor;
use crate::null::band::{Band, Pairing, SECONDS_PER_READ, WaysAtCutoff};
use crate::null::shift::Subsets;
use crate::null::{NullDistribution, SubsetSum};
use crate::sampling::{Rng, Sampling, SamplingJob};
use crate::tails::Tail;

/// Floats are rounded so that their sums still fit this many bits when the bisection scales them up.
const SCALED_SUM_BITS: u32 = 59;
/// If that leaves a typical value with fewer than `TYPICAL_BITS`, their sums take this many.
const WIDE_SUM_BITS: u32 = 118;
const TYPICAL_BITS: u32 = 24;

pub(super) fn ends(
    location: &LocationData,
    ends: &[Endpoint],
    alpha: &Significance,
    context: &Context,
) -> Result<Vec<f64>> {
    let (is_paired, x_len, len) =
        (location.is_paired(), location.x_len, location.data.values().len());
    let most_swapped = if is_paired { len } else { x_len.min(len - x_len) };
    // Two unequal crossings differ by at least 1 / most_swapped².
    let fraction_bits = 2 * (most_swapped.ilog2() + 1);
    let (mut values, unit) = match &location.data.readings.best {
        Reading::Exact(grid) => (grid.values.clone(), grid.unit),
        Reading::Floats { values, .. } => {
            let (narrow, wide) = (
                SCALED_SUM_BITS - fraction_bits.min(12),
                WIDE_SUM_BITS - fraction_bits - len.ilog2(),
            );
            let fixed = |bits| {
                Multiples::of_floats(values, &[], Multiples::exponent_for(values, &[], bits))
            };
            let is_fine = |it: &Multiples| {
                let origin =
                    if is_paired { 0 } else { *it.values.clone().select_nth_unstable(len / 2).1 };
                typical(it.values.iter().map(|it| (it - origin) as f64))
                    >= f64::from(1 << TYPICAL_BITS)
            };
            let fixed = [narrow, wide]
                .into_iter()
                .map(fixed)
                .find(is_fine)
                .ok_or(Fault::TooWide.error())?;
            (fixed.values, fixed.unit)
        }
    };
    let origin = if is_paired { 0 } else { values[0] };
    values.iter_mut().for_each(|value| *value -= origin);
    let divisor = common_divisor(values.iter().copied());
    values.iter_mut().for_each(|value| *value /= divisor);

    let data = Data {
        values,
        x_len,
        groups: (!is_paired).then(|| TwoGroups::new(x_len, len - x_len, None)),
        most_swapped,
        fraction_bits,
    };
    let crossings = match location.sampling {
        Some(sampling) => data.sampled_ends(sampling, ends, alpha, context)?,
        None => data.exact_ends(ends, alpha, context)?,
    };
    let value = |(crossing, end): (Option<Crossing>, &Endpoint)| match crossing {
        Some(Crossing { sum, swapped }) => {
            unit.times(sum as i128 * divisor, swapped as u64) * location.data.scale
        }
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

struct Data {
    /// The scores of x followed by those of y, or the differences of pairs.
    values: Vec<i128>,
    x_len: usize,
    groups: Option<TwoGroups>,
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
        let middle = self.shifted(below.midpoint(above) | 1);
        let one_test =
            self.test(middle.clone(), Endpoint::Low).reduced(&middle, context)?.seconds(context);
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
                    let [tails, _] = self.test(self.shifted(shift), end).count(context)?;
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

    /// The data with a shift taken from x.
    fn shifted(&self, shift: i128) -> Vec<i128> {
        let mut values: Vec<_> = self.values.iter().map(|it| it << self.fraction_bits).collect();
        values[..self.x_len].iter_mut().for_each(|value| *value -= shift);
        values
    }

    fn test(&self, values: Vec<i128>, end: Endpoint) -> SubsetSum<'_> {
        let tail = if end == Endpoint::Low { Tail::Upper } else { Tail::Lower };
        match &self.groups {
            None => SubsetSum::of_signs(Scores::exact(values), tail),
            Some(groups) => SubsetSum::of_groups(groups, &Scores::exact(values), tail),
        }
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
            let right = &y[if self.groups.is_none() { 0 } else { swapped }];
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
        if samples as f64 * size_of::<Crossing>() as f64 > context.memory() as f64 {
            return Err(Fault::TooManyDraws { samples }.error());
        }
        let indices = Vec::from_iter(0..self.values.len());
        let given = self.groups.as_ref().map_or(indices.clone(), |groups| groups.lay_out(&indices));
        let crossings = Mutex::new(with_capacity(samples as usize)?);
        context.fold(
            sampling.jobs(given.len(), context)?,
            |(), SamplingJob { mut rng, draws }| {
                let mut indices = given.clone();
                let drawn = (0..draws).map(|_| self.draw(&mut rng, &mut indices));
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

    fn draw(&self, rng: &mut Rng, indices: &mut [usize]) -> Crossing {
        let (mut sum, mut swapped) = (0, 0_usize);
        let Some(groups) = &self.groups else {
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
