//! Which scores `compare` counts as equal to its value.
//!
//! A score is equal if it lies in a *window* around the value, or is no further from it than the
//! errors of the row's own cells. The methods know only sums, so they get two bands of those:
//!
//! ```text
//!   below  |  look closer  |  equal  |  look closer  |  above
//!          |               └─ inner ─┘               |
//!          └───────────────── outer ─────────────────┘
//! ```
//!
//! On a grid the two bands are nearly always the same, and no row needs a closer look.

use core::cmp::Ordering;

use num_traits::ToPrimitive;
use touton_number::{Decimal, Number, Value};

use crate::bounds::Bounds;
use crate::integers::saturated;
use crate::quantizer::Quantizer;
use crate::ratio::Ratio;
use crate::score::Score;
use crate::table::{Errors, Table};
use crate::term::Kind;

/// In a listing with more rows than this, one bound may stand for the errors of every row.
const MANY_ROWS: f64 = (1 << 24) as f64;
/// It does if it is at most this many times the errors of a row of small cells.
const LOOSEST_BOUND: f64 = 256.0;

pub(crate) struct Window {
    pub low: Ratio,
    pub high: Ratio,
    /// The part of its half-width that allows for the rounding of the value.
    rounding: f64,
    /// Whether to count a second way too, with each cell's error at its worst.
    has_doubts: bool,
}

/// The sums `first..=last`, which may be none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub first: i64,
    pub last: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bands {
    pub outer: Band,
    pub inner: Band,
    /// Whether the rows between the two must be scored. If not, they are equal only at worst.
    pub needs_rows: bool,
}

impl Window {
    pub fn between(low: i128, high: i128) -> Self {
        let high = high.max(low.saturating_sub(1));
        Self { low: Ratio::whole(low), high: Ratio::whole(high), rounding: 0.0, has_doubts: false }
    }

    /// The window of a finite value, for scores that are multiples of `step`.
    pub fn around(value: Value, tolerance: Option<f64>, bounds: &Bounds, step: &Ratio) -> Self {
        let (size, ulp) = (value.to_f64().abs(), value.ulp());
        // Users add up a row's cells in floats. On a grid, such a sum stands for the nearest step.
        let is_whole = step.is_whole();
        let (sums, step) = (if is_whole { 1 } else { bounds.summands + 2 } as f64, step.to_f64());
        let cancelled =
            if is_whole { 0.0 } else { bounds.gains.min(bounds.losses).min(1e3 * step) };
        let added_up = sums * (2.0 * ulp).max(f64::EPSILON * cancelled.max(size));
        // A value that was subtracted or widened is known only to its last set bit.
        let last_bit =
            (1_u64 << (size.to_bits() | 1 << 52).trailing_zeros()) as f64 * size * f64::EPSILON;
        let added_up =
            added_up.max(if is_whole { 0.0 } else { (sums * last_bit).min(1e-4 * step) });
        let is_off_grid = bounds.score.tables().any(|table| !table.errors.is_empty());
        let own = if is_off_grid && size.is_normal() { ulp } else { ulp / 2.0 };
        let rounding = if ulp == 0.0 { 0.0 } else { own.max(added_up.min(step / 4.0)) };

        let given = Ratio::of_decimal(Decimal::of(tolerance.unwrap_or(0.0).value()));
        let reach = &Ratio::of_float(rounding) + &given;
        let centre =
            value.exact_integer().map_or_else(|| Ratio::of_float(value.to_f64()), Ratio::whole);
        let (low, high) = (&centre + &-&reach, &centre + &reach);
        Self { low, high, rounding, has_doubts: tolerance.is_none() }
    }

    /// The side of the window that a row is on: by its cells' rounding, and at worst.
    pub fn place(&self, score: &Score, row: &[usize]) -> [Ordering; 2] {
        let exact = &score.scale.unit * &Ratio::whole(score.multiple(row));
        let (under, over) = (&self.low + &-&exact, &exact + &-&self.high);
        let (side, distance) = match (under.is_positive(), over.is_positive()) {
            (true, _) => (Ordering::Less, under.to_f64()),
            (_, true) => (Ordering::Greater, over.to_f64()),
            _ => return [Ordering::Equal; 2],
        };
        let errors = score.errors(row);
        let errors = [errors[0], errors[usize::from(self.has_doubts)]];
        errors.map(|error| if error > 0.0 && distance <= error { Ordering::Equal } else { side })
    }

    /// `rows` is the size of the whole listing, so that all its shards get the same bands.
    pub fn bands(&self, quantizer: &Quantizer, rows: f64) -> Bands {
        let bounds = quantizer.bounds;
        // The sizes of the summands of a row near the window add up to at most this.
        let reach = self.low.to_f64().abs().max(self.high.to_f64().abs());
        let size = bounds.magnitude.min(1.01 * (reach + 2.0 * bounds.gains.min(bounds.losses)));
        let (cells, [cut, floats]) = (CellErrors::of(bounds), quantizer.errors(size));
        let [by_rounding, at_worst] = [0, usize::from(self.has_doubts)]
            .map(|kind| cut + floats + cells.total[kind].min(cells.relative[kind] * size));

        let usual = self.rounding + cells.relative[0].min(1e-2) * (reach + cells.small_row);
        // Meeting in the middle has no rows to look at. For other scores, narrow floats are worth it.
        let is_worth_a_look = bounds.pair_summands > 0 && by_rounding > 1e-12 * size;
        let needs_rows =
            rows <= MANY_ROWS || by_rounding > LOOSEST_BOUND * usual || is_worth_a_look;
        // Off a grid, a row's own errors cover those of its floats.
        let unsure =
            cut + if cells.total[0] > 0.0 && cells.are_all_off_grid { 0.0 } else { floats };
        let inner = self.band(quantizer, if needs_rows { -unsure } else { by_rounding });
        let is_same = at_worst == 0.0 || !needs_rows && at_worst == by_rounding;
        Bands {
            outer: if is_same { inner } else { self.band(quantizer, at_worst) },
            inner,
            needs_rows,
        }
    }

    /// The sums within `margin` of the window, kept within the range of sums.
    fn band(&self, quantizer: &Quantizer, margin: f64) -> Band {
        let (unit, margin, limit) = (quantizer.unit(), Ratio::of_float(margin), quantizer.limit());
        let floor =
            |end: &Ratio| saturated(&(&(end + &margin) / &unit).floor()).clamp(-limit, limit - 1);
        // The ceiling of x is minus the floor of −x.
        let [first, last] =
            [-floor(&-&self.low), floor(&self.high)].map(|it| it.to_i64().expect("it fits"));
        Band { first, last }
    }
}

/// Bounds on the errors of a row's summands.
#[derive(Default)]
struct CellErrors {
    /// On their sum, and on each as a share of its summand.
    total: Errors,
    relative: Errors,
    /// The sum of the sizes of the summands, in a row whose cells are all rather small.
    small_row: f64,
    are_all_off_grid: bool,
}

impl CellErrors {
    fn of(bounds: &Bounds) -> Self {
        let mut all = Self { are_all_off_grid: true, ..Self::default() };
        for (term, used) in bounds.score.terms.iter().zip(&bounds.used) {
            let is_exact =
                term.table.errors.is_empty() && term.flow().is_none_or(|it| it.errors.is_empty());
            all.are_all_off_grid &= !is_exact;
            if is_exact {
                continue;
            }
            // A row with a clamped cell is far from the window.
            let is_clamped = |cell: f64| term.flow().is_none() && bounds.clamp.apply(cell) != cell;
            let cells =
                Extremes::of(&term.table, |at| used[at] && !is_clamped(term.table.floats[at]));
            let flows = term.flow().map_or(Extremes::ONE, |flow| Extremes::of(flow, |_| true));
            let mut summands = if term.kind == Kind::Linear { bounds.rules.width } else { 0 };
            term.for_each_weighted(bounds.rules.width, |_, _, more| summands += more);
            for kind in 0..2 {
                let error = cells.error[kind] * flows.size + flows.error[kind] * cells.size;
                all.total[kind] += summands as f64 * error;
                all.relative[kind] =
                    all.relative[kind].max(cells.relative[kind] + flows.relative[kind]);
            }
            all.small_row += summands as f64 * cells.small * flows.small;
        }
        all
    }
}

/// The greatest size, error and relative error of some cells, and the lower quartile of the sizes.
struct Extremes {
    size: f64,
    error: Errors,
    relative: Errors,
    small: f64,
}

impl Extremes {
    const ONE: Self = Self { size: 1.0, error: [0.0; 2], relative: [0.0; 2], small: 1.0 };

    fn of(table: &Table, holds: impl Fn(usize) -> bool) -> Self {
        let mut found = Self { size: 0.0, small: table.size_at(0.25), ..Self::ONE };
        for at in (0..table.floats.len()).filter(|&at| holds(at)) {
            let (size, errors) = (table.floats[at].abs(), table.errors_at(at));
            found.size = found.size.max(size);
            for (kind, error) in errors.into_iter().enumerate().filter(|it| it.1 > 0.0) {
                found.error[kind] = found.error[kind].max(error);
                found.relative[kind] = found.relative[kind].max(error / size);
            }
        }
        found
    }
}
