//! A test's inputs, checked and made safe to sum.

use alloc::vec;
use alloc::vec::Vec;

use super::StatsError;
use crate::bounds::{EXACT, rounding};
use crate::table::is_whole;

/// Some measured values.
#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    /// The values. A matrix gives its rows end to end.
    pub values: &'a [f64],
    /// How far each may be from what was meant: half an ulp of the largest, in the type that they
    /// came in, or 0 for whole numbers.
    pub uncertainty: f64,
}

impl<'a> Data<'a> {
    /// Values that were rounded to `f64` and to nothing coarser. They are exact if all are whole.
    pub fn rounded(values: &'a [f64]) -> Self {
        let largest = largest(values);
        let is_exact = largest <= EXACT && values.iter().all(|&value| is_whole(value));
        let half_ulp = (largest.next_up().min(f64::MAX) - largest) / 2.0;
        Self { values, uncertainty: if is_exact { 0.0 } else { half_ulp } }
    }

    pub(super) fn check(self, name: &'static str) -> Result<(), StatsError> {
        if self.values.is_empty() {
            Err(StatsError::Empty { name })
        } else if !self.values.iter().all(|value| value.is_finite()) {
            Err(StatsError::NotFinite { name })
        } else if !(0.0..f64::INFINITY).contains(&self.uncertainty) {
            Err(StatsError::Uncertainty { name })
        } else {
            Ok(())
        }
    }

    pub(super) fn check_same_length(self, other: Data) -> Result<(), StatsError> {
        let (first, second) = (self.values.len(), other.values.len());
        if first != second {
            return Err(StatsError::UnequalLengths { first, second });
        }
        Ok(())
    }
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

pub(super) fn sum_of_sizes(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).sum()
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// A power of two to divide values by, so that their products neither overflow nor vanish. It is 1
/// for all but extreme data, so whole numbers stay whole.
pub(super) fn unit(largest: f64) -> f64 {
    if largest == 0.0 || (1e-50..1e50).contains(&largest) {
        return 1.0;
    }
    f64::from_bits(largest.to_bits() >> 52 << 52).max(f64::MIN_POSITIVE)
}

/// The median, or the greater of the two middle values. It is one of the values, so subtracting it
/// keeps whole numbers whole.
pub(super) fn middle(values: &[f64]) -> f64 {
    *values.to_vec().select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}

/// Values less their middle one, in a safe unit.
pub(super) struct Centred {
    pub values: Vec<f64>,
    pub uncertainty: f64,
    pub unit: f64,
}

impl Centred {
    pub fn new(data: Data) -> Self {
        let unit = unit(largest(data.values));
        let middle = middle(data.values) / unit;
        let values = data.values.iter().map(|value| value / unit - middle).collect();
        Self { values, uncertainty: data.uncertainty / unit, unit }
    }
}

/// How far rounding can move the difference of two plain sums of `summands` numbers or products,
/// which are made from these inputs and whose sizes add up to at most `magnitude`.
pub(super) fn sum_rounding(inputs: &[&[f64]], summands: usize, magnitude: f64) -> f64 {
    let are_whole = inputs.iter().copied().flatten().all(|&value| is_whole(value));
    if are_whole && magnitude < EXACT { 0.0 } else { rounding(summands, magnitude) }
}

/// The positions of some values, from the least value to the greatest, with equal ones together.
pub(super) fn tied_groups(values: &[f64]) -> Vec<Vec<usize>> {
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    order.chunk_by(|&a, &b| values[a] == values[b]).map(<[usize]>::to_vec).collect()
}

/// Twice each value's rank from 0, where equal values share the mean of their ranks. Doubling keeps
/// them whole.
pub(super) fn doubled_ranks(values: &[f64]) -> Vec<f64> {
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0);
    for group in tied_groups(values) {
        group.iter().for_each(|&at| ranks[at] = (2 * below + group.len() - 1) as f64);
        below += group.len();
    }
    ranks
}
