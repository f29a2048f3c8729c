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

use touton_number::{Multiples, Reading, common_divisor};
use touton_order::limits::Cost;

use super::inversion::{Inversion, bisect};
use crate::data::{Scores, typical};
use crate::error::{Fault, Result, out_of_reach, with_capacity};
use crate::null::SubsetSum;
use crate::null::band::{self, Band, SECONDS_PER_READ};
use crate::null::halves::{Half, Halves, Subsets, Sums, add_up};
use crate::tails::{Cutoffs, Tails};

/// Floats are rounded so that their sums still fit this many bits when the bisection scales them up.
const SCALED_SUM_BITS: u32 = 59;
/// If that leaves a typical value with fewer than `TYPICAL_BITS`, their sums take this many.
const WIDE_SUM_BITS: u32 = 118;
const TYPICAL_BITS: u32 = 24;

/// The shift `sum / swapped`, as those two.
type Crossing = [f64; 2];

pub(super) fn ends(inversion: &Inversion) -> Result<Vec<Option<f64>>> {
    let Inversion { data, design, run, .. } = inversion;
    // Two unequal crossings differ by at least 1 / k², where k is the most values that can swap.
    let (fraction_bits, is_paired) = (2 * (design.picked.len().ilog2() + 1), design.is_paired);
    let Multiples { mut values, unit, .. } = match &data.readings.best {
        Reading::Exact(grid) => grid.clone(),
        Reading::Floats { values, .. } => {
            let narrow = SCALED_SUM_BITS - fraction_bits.min(12);
            let wide = WIDE_SUM_BITS - fraction_bits - values.len().ilog2();
            let fixed = |bits| {
                Multiples::of_floats(values, &[], Multiples::exponent_for(values, &[], bits))
            };
            let is_fine = |Multiples { values, .. }: &Multiples| {
                let median = *values.clone().select_nth_unstable(values.len() / 2).1;
                let offsets =
                    values.iter().map(|it| (it - if is_paired { 0 } else { median }) as f64);
                typical(offsets) >= f64::from(1 << TYPICAL_BITS)
            };
            let message =
                "the values differ too much in size for an interval of means: use a rank test";
            let fine = [narrow, wide].into_iter().map(fixed).find(is_fine);
            fine.map_or_else(|| Fault::Data.refuse(message), Ok)?
        }
    };
    let origin = if is_paired { 0 } else { values[0] };
    let divisor = common_divisor(values.iter().map(|value| value - origin));
    values.iter_mut().for_each(|value| *value = (*value - origin) / divisor);
    let shifts = Shifts { values, inversion, bits: fraction_bits };
    let crossings = match run.samples {
        Some(samples) => shifts.sampled_ends(samples)?,
        None => shifts.exact_ends()?,
    };
    let value =
        |[sum, swapped]: Crossing| unit.times(sum as i128 * divisor, swapped as u64) * data.scale;
    Ok(crossings.into_iter().map(|crossing| crossing.map(value)).collect())
}

/// The tests of the shifts of some data.
struct Shifts<'a, 'r> {
    /// The scores of x followed by those of y, or the differences of pairs.
    values: Vec<i128>,
    inversion: &'a Inversion<'r>,
    /// The bisection works in shifts that are multiples of 2 to the minus this power.
    bits: u32,
}

impl Shifts<'_, '_> {
    fn exact_ends(&self) -> Result<Vec<Option<Crossing>>> {
        let Inversion { design, ends, run, .. } = self.inversion;
        let (x, y) = self.values.split_at(design.x_len);
        let mut sides = [x.to_vec(), y.iter().map(|value| -value).collect()];
        sides.iter_mut().try_for_each(|side| run.limits.sort_by_key(side, &|&value| value))?;
        let magnitude = self.values.iter().map(|value| value.abs()).sum::<i128>() + 1;
        if magnitude.ilog2() + self.values.len().ilog2() + self.bits > 120 {
            return out_of_reach();
        }
        // These shifts are below every crossing, and above every crossing.
        let below = (sides.iter().filter_map(|it| it.first()).sum::<i128>() << self.bits) - 1;
        let above = (sides.iter().filter_map(|it| it.last()).sum::<i128>() << self.bits) + 1;

        // Tables of the subsets of x and of −y, by size and sum, serve every shift. For floats it is
        // quicker to run the whole test at each.
        let probes = ends.len() as f64 * f64::from((above - below).ilog2() + 2);
        let subsets =
            sides.each_ref().map(|values| Subsets { values, sizes: 0..=design.picked.len() });
        let mut tables = band::cost(&subsets[0]).plus(band::cost(&subsets[1]));
        tables.seconds += probes * tables.bytes / 8.0 * SECONDS_PER_READ;
        let retests = probes * self.test(below.midpoint(above) | 1).seconds(run)?;
        let (halves, workers) =
            run.choose([(Some(subsets.map(Half::Values)), tables), (None, Cost::time(retests))])?;
        let tables = halves.map(|halves| Halves::<Band>::new(&halves, 0.0, workers)).transpose()?;

        let is_kept = |end: i128, shift: i128| {
            workers.check()?;
            let tails = match &tables {
                None => self.test(shift).tails(run)?[0],
                Some(Halves(sides)) => add_up(sides[0].iter().enumerate().map(|(swapped, x)| {
                    // Pairs have no y, so its only subset is the empty one.
                    let y = &sides[1][if design.is_paired { 0 } else { swapped }];
                    // The test's upper tail holds the crossings that are at most the shift.
                    let cutoffs =
                        Cutoffs { lower: shift * swapped as i128, upper: shift * swapped as i128 };
                    let (tails, exponent) = x.tails(y, cutoffs.reduced(0, 1 << self.bits));
                    (Tails { lower: tails.upper, upper: tails.lower, ..tails }, exponent)
                })),
            };
            Ok(if end > 0 { tails.upper } else { tails.lower }
                > self.inversion.critical_count(tails.total))
        };
        // Both searches go from the shifts that are rejected towards those that are not.
        let find = |&end: &i128| {
            let (outside, inside) = if end > 0 { (below, above) } else { (-above, -below) };
            if is_kept(end, end * outside)? {
                return Ok(None);
            }
            let [sum, swapped] =
                self.crossing_just_below(bisect(outside, inside, |it| is_kept(end, end * it))?);
            Ok(Some([sum * end as f64, swapped]))
        };
        ends.iter().map(find).collect()
    }

    /// The one possible crossing that is above `shift - 1` and at most `shift`.
    fn crossing_just_below(&self, shift: i128) -> Crossing {
        let (most, bits) = (self.inversion.design.picked.len() as i128, self.bits);
        let swapped =
            (1..most).find(|it| (shift * it) >> bits > ((shift - 1) * it) >> bits).unwrap_or(most);
        [((shift * swapped) >> bits) as f64, swapped as f64]
    }

    /// The test of the data with a shift taken from x.
    fn test(&self, shift: i128) -> SubsetSum<'_> {
        let mut values = Vec::from_iter(self.values.iter().map(|it| it << self.bits));
        values[..self.inversion.design.x_len].iter_mut().for_each(|value| *value -= shift);
        SubsetSum::new(self.inversion.design, Scores::exact(values))
    }

    /// Makes the same draws as the test did, and keeps their crossings.
    fn sampled_ends(&self, samples: u64) -> Result<Vec<Option<Crossing>>> {
        let Inversion { design, ends, run, .. } = self.inversion;
        if samples as f64 * size_of::<Crossing>() as f64 > run.limits.memory() as f64 {
            return Fault::Option.refuse(format!(
                "the interval would keep {samples} draws, which do not fit in memory: use fewer `samples`"
            ));
        }
        let (jobs, workers) = run.jobs(design.steps())?;
        let observed: i128 = self.values[design.picked.clone()].iter().sum();
        let (values, crossings) = (&self.values, Mutex::new(with_capacity(samples as usize)?));
        workers.map(jobs, |(mut rng, draws)| {
            let mut arrangement = design.given.clone();
            let draw = |_| {
                let mut swapped = 0_usize;
                let sum = design.draw(&mut rng, &mut arrangement, |index| {
                    swapped += usize::from(!design.picked.contains(&index));
                    values.get(index).copied().unwrap_or(0)
                });
                // The picked group has gained a − b if it is y, and has lost that much if it is x.
                let sum = if design.picks_y() { sum - observed } else { observed - sum };
                (swapped > 0).then_some([sum as f64, swapped as f64])
            };
            let moved = Vec::from_iter((0..draws).filter_map(draw));
            crossings.lock().unwrap_or_else(PoisonError::into_inner).extend(moved);
            Result::<_>::Ok(())
        })?;
        let mut crossings = crossings.into_inner().unwrap_or_else(PoisonError::into_inner);

        // The data as given, and each draw that moves nothing, is in both tails at every shift.
        let always = samples - crossings.len() as u64 + 1;
        let skipped =
            (self.inversion.critical_count(samples as f64 + 1.0) as u64).checked_sub(always);
        let find = |&end: &i128| {
            let skipped = skipped? as usize;
            let index = if end > 0 { skipped } else { crossings.len() - 1 - skipped };
            let by_shift = |a: &Crossing, b: &Crossing| (a[0] / a[1]).total_cmp(&(b[0] / b[1]));
            Some(*crossings.select_nth_unstable_by(index, by_shift).1)
        };
        Ok(ends.iter().map(find).collect())
    }
}
