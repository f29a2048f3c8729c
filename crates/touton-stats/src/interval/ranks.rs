//! Hodges–Lehmann estimates, and the confidence intervals of the rank tests.
//!
//! Both are order statistics of the differences x − y, for Mann–Whitney, or of the Walsh averages
//! (dᵢ + dⱼ) / 2 for i ≤ j, for Wilcoxon. There can be too many to list, so one is selected by bisection
//! on its value, with a two-pointer sweep that counts those up to a given value.

use std::f64::consts::SQRT_2;

use touton_number::{Number, Ratio, Reading, Value};
use touton_order::limits::Limits;

use super::inversion::{Inversion, bisect};
use crate::data::Data;
use crate::design::Design;
use crate::error::Result;
use crate::null::band::{self, Band, SECONDS_PER_READ};
use crate::null::halves::{Choice, Halves};
use crate::tails::Cutoffs;

/// The normal approximation takes over when the exact distribution would take longer than this. By
/// then it moves the order statistic by a tiny share of the whole.
const MOST_EXACT_SECONDS: f64 = 20.0;

pub(super) fn hodges_lehmann(data: &Data, design: &Design, limits: &Limits) -> Result<f64> {
    let sums = PairwiseSums::of(data, design, limits)?;
    let count = sums.count();
    let (low, high) = (sums.select((count + 1) / 2, limits)?, sums.select(count / 2 + 1, limits)?);
    Ok(sums.value(low.midpoint(high)))
}

pub(super) fn ends(inversion: &Inversion) -> Result<Vec<Option<f64>>> {
    let Inversion { data, design, ends, run, .. } = inversion;
    let sums = PairwiseSums::of(data, design, &run.limits)?;
    let k @ 1.. = critical_rank(&sums, inversion)? else { return Ok(vec![None; ends.len()]) };
    let place = |end: i128| if end > 0 { k } else { sums.count() + 1 - k };
    ends.iter().map(|&end| Ok(Some(sums.value(sums.select(place(end), &run.limits)?)))).collect()
}

/// The largest k with P(U < k) ≤ α, where the statistic U runs from 0 to the number of sums and there are no ties.
fn critical_rank(sums: &PairwiseSums, it @ Inversion { run, .. }: &Inversion) -> Result<i128> {
    let (m, n, most) = (sums.rows.len() as i128, sums.columns.len() as i128, sums.count());
    let (choices, least_sum) = if sums.is_triangular {
        ((1..=n).map(|rank| Choice { values: vec![0, rank], picked: 1 }).collect(), 0)
    } else {
        let choice = Choice { values: (0..m + n).collect(), picked: m.min(n) as usize };
        (vec![choice], m.min(n) * (m.min(n) - 1) / 2)
    };
    let (halves, picked, mut cost) = band::plan(&choices);
    cost.seconds += f64::from(most.ilog2() + 1) * cost.bytes / 8.0 * SECONDS_PER_READ;
    // The least u with P(U ≤ u) > α is that k.
    if cost.seconds <= MOST_EXACT_SECONDS && run.is_within_reach(cost) {
        let halves = Halves::<Band>::new(&halves, 0.0, run.admit(cost)?)?;
        return bisect(-1, most, |u| {
            run.limits.check()?;
            let tails = halves.tails(picked, Cutoffs { lower: least_sum + u, upper: least_sum });
            Ok(tails.lower > it.critical_count(tails.total))
        });
    }
    let variance = most as f64 * (m + n + 1) as f64 / 12.0;
    bisect(-1, most, |u| {
        let z = (u as f64 + 0.5 - most as f64 / 2.0) / variance.sqrt();
        Ok(libm::erfc(-z / SQRT_2) / 2.0 > it.alpha.to_f64())
    })
}

/// The sums of one number from `rows` and one from `columns`, which are both in ascending order.
struct PairwiseSums {
    rows: Vec<f64>,
    columns: Vec<f64>,
    /// Whether the two lists are the same, and each unordered pair is taken once.
    is_triangular: bool,
    /// What a sum of 1 is worth on a grid, whose values are added as whole numbers so as not to round.
    unit: Option<Ratio>,
    scale: f64,
}

impl PairwiseSums {
    fn of(data: &Data, design: &Design, limits: &Limits) -> Result<Self> {
        let values = data.with_infinities(data.values(), f64::value);
        let (x, y) = values.split_at(design.x_len);
        let mut lists: [Vec<f64>; 2] = if design.is_paired {
            [(); 2].map(|()| x.iter().map(|it| it.to_f64() / 2.0).collect())
        } else {
            // Integers above 2⁵³ are measured from one of them, so that their differences survive.
            let is_long = |it: &Value| it.key() != it.to_f64().value().key();
            let origin = values.iter().copied().find(is_long).unwrap_or(0.value());
            let rows = x.iter().map(|x| x.minus(origin, 1.0)).collect();
            [rows, y.iter().map(|&y| origin.minus(y, 1.0)).collect()]
        };
        lists.iter_mut().try_for_each(|it| limits.sort_by_key(it, &|it| it.value().key()))?;
        let unit = match &data.readings.best {
            Reading::Exact(grid) => Some(grid.unit.clone()),
            Reading::Floats { .. } => None,
        };
        let [rows, columns] = lists;
        Ok(Self { rows, columns, is_triangular: design.is_paired, unit, scale: data.scale })
    }

    fn count(&self) -> i128 {
        let (rows, columns) = (self.rows.len() as i128, self.columns.len() as i128);
        if self.is_triangular { rows * (rows + 1) / 2 } else { rows * columns }
    }

    fn value(&self, sum: f64) -> f64 {
        // The mean of two Walsh averages is a whole number of quarters.
        let unit = self.unit.as_ref().filter(|_| sum.is_finite());
        self.scale * unit.map_or(sum, |unit| unit.times((4.0 * sum) as i128, 4))
    }

    /// The k-th least sum, counting from 1.
    fn select(&self, k: i128, limits: &Limits) -> Result<f64> {
        let infinity = i128::from(f64::INFINITY.to_bits());
        let number = bisect(-infinity - 1, infinity, |number| {
            limits.check()?;
            Ok(self.count_at_most(numbered_float(number)) >= k)
        })?;
        Ok(numbered_float(number))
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

/// The floats in their order, numbered from 0 in both directions.
fn numbered_float(number: i128) -> f64 {
    f64::from_bits(number.unsigned_abs() as u64).copysign(number as f64)
}
