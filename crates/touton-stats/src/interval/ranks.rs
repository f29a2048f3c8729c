//! Hodges–Lehmann estimates, and the confidence intervals of the rank tests.
//!
//! Both are order statistics of the differences x − y, for Mann–Whitney, or of the Walsh averages
//! (dᵢ + dⱼ) / 2 for i ≤ j, for Wilcoxon. There can be too many to list, so one is selected by bisection
//! on its value, with a two-pointer sweep that counts those up to a given value.

use std::f64::consts::SQRT_2;

use touton_number::{Number, Reading, Unit, Value};
use touton_order::limits::Limits;

use super::{Endpoint, LocationData, Significance, bisect};
use crate::context::Context;
use crate::error::Result;
use crate::null::band::SECONDS_PER_READ;
use crate::null::shift::Halves;
use crate::null::{Reduced, SubsetChoice};

/// The normal approximation takes over when the exact distribution would take longer than this. By
/// then it moves the order statistic by a tiny share of the whole.
const MOST_EXACT_SECONDS: f64 = 20.0;

pub(super) fn hodges_lehmann(location: &LocationData, limits: &Limits) -> Result<f64> {
    let sums = PairwiseSums::of(location, limits)?;
    let count = sums.count();
    let (low, high) = (sums.select((count + 1) / 2, limits)?, sums.select(count / 2 + 1, limits)?);
    Ok(sums.value(low.midpoint(high)))
}

pub(super) fn ends(
    location: &LocationData,
    ends: &[Endpoint],
    alpha: &Significance,
    context: &Context,
) -> Result<Vec<f64>> {
    let sums = PairwiseSums::of(location, context)?;
    let k = critical_rank(&sums, alpha, context)?;
    let find = |&end: &Endpoint| match end {
        _ if k == 0 => Ok(end.unbounded()),
        Endpoint::Low => Ok(sums.value(sums.select(k, context)?)),
        Endpoint::High => Ok(sums.value(sums.select(sums.count() + 1 - k, context)?)),
    };
    ends.iter().map(find).collect()
}

/// The largest k with P(U < k) ≤ α, where the statistic U runs from 0 to the number of sums and there are no ties.
fn critical_rank(sums: &PairwiseSums, alpha: &Significance, context: &Context) -> Result<i128> {
    let (m, n, most) = (sums.rows.len(), sums.columns.len(), sums.count());
    let (null, least_sum, variance) = if sums.is_triangular {
        let ranks = Vec::from_iter(1..=n as i128);
        (Reduced::of_signs(&ranks, context)?, 0, most as f64 * (2 * n + 1) as f64 / 12.0)
    } else {
        let picked = m.min(n);
        let choice = SubsetChoice { values: (0..(m + n) as i128).collect(), picked };
        let least_sum = picked as i128 * (picked as i128 - 1) / 2;
        (Reduced::new([choice], context)?, least_sum, most as f64 * (m + n + 1) as f64 / 12.0)
    };
    let mut cost = Halves::cost(&null.choices);
    cost.seconds += f64::from(most.ilog2() + 1) * cost.bytes / 8.0 * SECONDS_PER_READ;
    // The least u with P(U ≤ u) > α is that k.
    if cost.seconds <= MOST_EXACT_SECONDS && context.is_within_reach(cost) {
        context.admit(cost)?;
        let halves = Halves::new(&null.choices, context)?;
        return bisect(-1, most, |u| {
            let split = halves.split(least_sum + u, context)?;
            Ok(!alpha.rejects(split.at_most, split.total()))
        });
    }
    bisect(-1, most, |u| {
        let z = (u as f64 + 0.5 - most as f64 / 2.0) / variance.sqrt();
        Ok(libm::erfc(-z / SQRT_2) / 2.0 > alpha.float)
    })
}

/// The sums of one number from `rows` and one from `columns`, which are both in ascending order.
struct PairwiseSums {
    rows: Vec<f64>,
    columns: Vec<f64>,
    /// Whether the two lists are the same, and each unordered pair is taken once.
    is_triangular: bool,
    /// What a sum of 1 is worth on a grid, whose values are added as whole numbers so as not to round.
    unit: Option<Unit>,
    scale: f64,
}

impl PairwiseSums {
    fn of(location: &LocationData, limits: &Limits) -> Result<Self> {
        let data = &location.data;
        let values = data.with_infinities(data.values(), f64::value);
        let (x, y) = values.split_at(location.x_len);
        let mut lists: [Vec<_>; 2] = if location.is_paired() {
            [(); 2].map(|()| x.iter().map(|it| it.to_f64() / 2.0).collect())
        } else {
            // Integers above 2⁵³ are measured from one of them, so that their differences survive.
            let is_long = |it: &Value| it.key() != it.to_f64().value().key();
            let origin = values.iter().copied().find(is_long).unwrap_or(0.value());
            let rows = x.iter().map(|x| x.minus(origin, 1.0)).collect();
            [rows, y.iter().map(|&y| origin.minus(y, 1.0)).collect()]
        };
        lists
            .iter_mut()
            .try_for_each(|it| limits.sort_by_key(it, &|&float| ordered_bits(float)))?;
        let unit =
            if let Reading::Exact(grid) = &data.readings.best { Some(grid.unit) } else { None };
        let [rows, columns] = lists;
        Ok(Self { rows, columns, is_triangular: location.is_paired(), unit, scale: data.scale })
    }

    fn count(&self) -> i128 {
        let (rows, columns) = (self.rows.len() as i128, self.columns.len() as i128);
        if self.is_triangular { rows * (rows + 1) / 2 } else { rows * columns }
    }

    fn value(&self, sum: f64) -> f64 {
        // The mean of two Walsh averages is a whole number of quarters.
        let unit = self.unit.filter(|_| sum.is_finite());
        self.scale * unit.map_or(sum, |unit| unit.times((4.0 * sum) as i128, 4))
    }

    /// The k-th least sum, counting from 1.
    fn select(&self, k: i128, limits: &Limits) -> Result<f64> {
        let infinity = i128::from(ordered_bits(f64::INFINITY));
        let bits = bisect(-infinity - 1, infinity, |bits| {
            limits.check()?;
            Ok(self.count_at_most(from_ordered_bits(bits as i64)) >= k)
        })?;
        Ok(from_ordered_bits(bits as i64))
    }

    fn count_at_most(&self, limit: f64) -> i128 {
        // Equal infinities tie, so ∞ − ∞ counts as 0. That keeps every row and column in order.
        let sum = |row: f64, column: f64| if row == -column { 0.0 } else { row + column };
        let (mut count, mut columns) = (0, self.columns.len());
        for (index, row) in self.rows.iter().enumerate() {
            while columns > 0 && sum(*row, self.columns[columns - 1]) > limit {
                columns -= 1;
            }
            count += columns.saturating_sub(if self.is_triangular { index } else { 0 }) as i128;
        }
        count
    }
}

/// An integer that orders as a float does, with −0 and 0 equal.
fn ordered_bits(float: f64) -> i64 {
    let magnitude = float.abs().to_bits() as i64;
    if float < 0.0 { -magnitude } else { magnitude }
}

fn from_ordered_bits(bits: i64) -> f64 {
    f64::from_bits(bits.unsigned_abs()).copysign(bits as f64)
}
