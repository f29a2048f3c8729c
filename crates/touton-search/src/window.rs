//! Which scores `compare` counts as equal to its value.
//!
//! A score is equal if it lies in a *window* around the value, or is no further from it than the
//! ulps of the row's own cells. The methods know only sums, so they get three nested bands of those:
//!
//! ```text
//!   below          |  score the row  |  equal  |  score the row  |          above
//!                  |                 └─ sure ──┘                 |
//!          |       └───────────────── possible ──────────────────┘       |
//!          └───────────────────────── blurred ───────────────────────────┘
//! ```
//!
//! The blurred band holds the rows that would be equal if the doubts about the tables were right.
//! On a grid the three are nearly always the same, and no row needs to be scored.

use core::cmp::Ordering;

use touton_number::{Decimal, Number, Ratio, Value};

use crate::bounds::Bounds;
use crate::quantizer::{Integers, Quantizer, saturated};
use crate::score::Score;
use crate::term::Term;

/// In a listing with more rows than this, one bound may stand for the ulps of every row.
const MANY_ROWS: f64 = (1 << 24) as f64;
/// It does if it is at most this many times the ulps of a row of small cells.
const LOOSEST_BOUND: f64 = 256.0;

#[derive(Clone)]
pub(crate) struct Window {
    pub low: Ratio,
    pub high: Ratio,
    /// The part of its half-width that allows for the rounding of the value.
    rounding: f64,
    /// What the doubts about the tables add to that. It is 0 if a tolerance has settled them.
    blur: f64,
}

/// The sums `first..=last`, which may be none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub first: i64,
    pub last: i64,
}

impl Band {
    /// The side of the band that a sum is on.
    pub fn place(self, sum: i64) -> Ordering {
        if sum < self.first { Ordering::Less } else { sum.max(self.last).cmp(&self.last) }
    }
}

/// The blurred, possible and sure bands.
pub(crate) type Bands = [Band; 3];

impl Window {
    pub fn between(low: i128, high: i128) -> Self {
        let high = high.max(low.saturating_sub(1));
        Self { low: Ratio::whole(low), high: Ratio::whole(high), rounding: 0.0, blur: 0.0 }
    }

    /// The window of a finite value.
    pub fn around(value: Value, tolerance: Option<f64>, bounds: &Bounds, exact: &Integers) -> Self {
        let (size, ulp, totals) = (value.to_f64().abs(), value.ulp(), &bounds.totals);
        // Users add up a row's cells in floats. On a grid, such a sum stands for the nearest step.
        let (is_whole, step, sums) =
            (exact.unit.is_whole(), exact.unit.to_f64(), totals.summands as f64 + 2.0);
        let mut added_up = 2.0 * ulp;
        if !is_whole {
            let cancelled = totals.gains.min(totals.losses).min(1e3 * step);
            added_up = sums * added_up.max(f64::EPSILON * cancelled.max(size));
            // A value that was subtracted or widened is known only to its last set bit.
            let last_bit = (1_u64 << (size.to_bits() | 1 << 52).trailing_zeros()) as f64;
            added_up = added_up.max((sums * last_bit * f64::EPSILON * size).min(1e-4 * step));
        }
        let is_off_grid = bounds.score.terms.iter().any(|term| term.epsilon() > 0.0);
        let own = if is_off_grid && size.is_normal() { 2.0 * ulp } else { ulp };
        // Half the least float is no float, so this is twice the rounding.
        let width = if ulp == 0.0 { 0.0 } else { own.max((2.0 * added_up).min(step / 2.0)) };

        let given = Decimal::of(tolerance.unwrap_or(0.0).value()).to_ratio();
        let reach = &(&Ratio::of_float(width) / &Ratio::whole(2)) + &given;
        let centre =
            value.exact_integer().map_or_else(|| Ratio::of_float(value.to_f64()), Ratio::whole);
        let blur = if tolerance.is_none() { totals.blur } else { 0.0 };
        Self { low: &centre - &reach, high: &centre + &reach, rounding: width / 2.0, blur }
    }

    /// The side of the window that a row is on: with the blur, and without it.
    pub fn place(&self, score: &Score, row: &[u8]) -> [Ordering; 2] {
        let (exact, ulps) =
            (&score.scale.unit * &Ratio::whole(score.sum(row).total()), score.ulps(row));
        let (under, over) = (&self.low - &exact, &exact - &self.high);
        let (side, distance) =
            if under.is_positive() { (Ordering::Less, under) } else { (Ordering::Greater, over) };
        let is_beyond = |margin| (&distance - &Ratio::of_float(margin)).is_positive();
        [ulps + self.blur, ulps]
            .map(|margin| if is_beyond(margin) { side } else { Ordering::Equal })
    }

    /// `rows` is the size of the whole listing, so that all its shards get the same bands.
    pub fn bands(&self, quantizer: &Quantizer, rows: f64) -> Bands {
        let Bounds { score, totals, .. } = quantizer.bounds;
        // The sizes of the summands of a row near the window add up to at most this.
        let reach = self.low.to_f64().abs().max(self.high.to_f64().abs());
        let size = totals.magnitude.min(1.01 * (reach + 2.0 * totals.gains.min(totals.losses)));
        let epsilons = || score.terms.iter().map(Term::epsilon);
        let (epsilon, [cut, floats]) = (epsilons().fold(0.0, f64::max), quantizer.errors(size));
        let margin = cut + floats + epsilon * size;

        let usual = self.rounding + epsilon * (reach + totals.small_row);
        // Meeting in the middle has no rows to look at. For other scores, narrow floats are worth it.
        let is_worth_a_look = totals.pair_summands > 0 && margin > 1e-12 * size;
        let needs_rows = rows <= MANY_ROWS || margin > LOOSEST_BOUND * usual || is_worth_a_look;
        // Off a grid, a row's own ulps cover the errors of its floats.
        let unsure = cut + if epsilons().all(|it| it > 0.0) { 0.0 } else { floats };

        let (unit, limit) = (quantizer.unit(), quantizer.limit());
        [margin + self.blur, margin, if needs_rows { -unsure } else { margin }].map(|margin| {
            let steps = |end: &Ratio| (&(end + &Ratio::of_float(margin)) / &unit).floor();
            let floor = |end: &Ratio| saturated(&steps(end)).clamp(-limit, limit - 1) as i64;
            // The ceiling of x is minus the floor of −x.
            Band { first: -floor(&(&Ratio::whole(0) - &self.low)), last: floor(&self.high) }
        })
    }
}
