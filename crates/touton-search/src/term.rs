//! The five kinds of score.
//!
//! A score is a sum of *summands*: one cell of a table, or the product of two. A linear summand
//! depends on the entry at one position. Every other is a *weight*, which depends on two positions,
//! times a *distance*, which depends on the entries there.

use alloc::sync::Arc;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use touton_number::{Ratio, power_below};
use touton_order::listing::Entry;
use touton_order::support::counted;

use crate::error::{Fault, Result};
use crate::table::{ELSEWHERE, Table};

/// One of the scores that were added to make a `Score`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub kind: Kind,
    /// The table with a column for each value.
    pub table: Arc<Table>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Linear,
    Path,
    Tour,
    Ordering,
    /// It holds the flows.
    Quadratic(Arc<Table>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    Rotation,
    Reflection,
}

impl Turn {
    pub fn apply(self, position: usize, width: usize) -> usize {
        if self == Self::Rotation { (position + 1) % width } else { width - 1 - position }
    }
}

/// The finite summands of a row, added up in 128 bits for as long as they fit.
#[derive(Default)]
pub(crate) struct Sum {
    pub small: i128,
    pub large: Option<BigInt>,
    /// The number of the other summands.
    pub infinite: usize,
}

impl Sum {
    #[inline(always)]
    fn add(&mut self, number: i128, shift: u32, factor: &BigInt) {
        let product = match factor.to_i64() {
            Some(1) if shift == 0 => Some(number),
            small => small.and_then(|it| number.checked_mul(it.into())?.checked_mul(1 << shift)),
        };
        match product.and_then(|product| product.checked_add(self.small)) {
            Some(sum) => self.small = sum,
            None => *self.large.get_or_insert_default() += (factor * number) << shift,
        }
    }

    pub fn total(self) -> BigInt {
        self.large.map_or_else(|| self.small.into(), |large| large + self.small)
    }
}

impl Term {
    pub fn flow(&self) -> Option<&Table> {
        if let Kind::Quadratic(flow) = &self.kind { Some(flow) } else { None }
    }

    /// Each summand is a whole multiple of this, which may have any sign.
    pub fn unit(&self) -> Ratio {
        let unit = &self.table.scale.unit;
        self.flow().map_or_else(|| unit.clone(), |flow| unit * &flow.scale.unit)
    }

    /// The share of a summand's leading bit that is the ulps of its cells. It is 0 on a grid.
    pub fn epsilon(&self) -> f64 {
        self.table.epsilon + self.flow().map_or(0.0, |flow| flow.epsilon)
    }

    /// Whether turning a row plainly leaves it the same summands, in another order.
    pub fn is_kept_by(&self, turn: Turn, width: usize) -> bool {
        let pairs = |n: usize| (0..n).flat_map(move |a| (0..n).map(move |b| (a, b)));
        let cell = |a, b| self.table.floats[self.table.place(a, b)];
        let is_symmetric = || pairs(self.table.rows).all(|(a, b)| cell(a, b) == cell(b, a));
        let keeps_weight = |(from, to)| {
            let turned = self.weight(width, turn.apply(from, width), turn.apply(to, width));
            self.weight(width, from, to) == turned
        };
        match self.kind {
            Kind::Linear => false,
            Kind::Path => turn == Turn::Reflection && is_symmetric(),
            Kind::Tour => turn == Turn::Rotation || is_symmetric(),
            Kind::Ordering => is_symmetric(),
            Kind::Quadratic(_) => pairs(width).all(keeps_weight),
        }
    }

    pub fn check_width(&self, width: usize) -> Result<()> {
        match self.flow().or((self.kind == Kind::Linear).then_some(&self.table)) {
            Some(&Table { name, rows, .. }) if rows != width => Fault::Shape.refuse(format!(
                "`{name}` has {}, but needs {width}: one for each position of a row",
                counted(rows, "row", "rows")
            )),
            _ => Ok(()),
        }
    }

    /// Adds the summands of a row that fits the tables, as multiples of the term's unit, times `factor`.
    #[inline]
    pub fn add_row(&self, sum: &mut Sum, row: &[impl Entry], factor: &BigInt) {
        let (cells, flow) = (self.table.multiples.at_hand(), self.flow().unwrap_or(&self.table));
        let (flows, mut parts, mut is_complete) = (flow.multiples.at_hand(), [0_i128; 3], true);
        if self.table.multiples.is_narrow && flow.multiples.is_narrow {
            let product = |flow: Option<_>, at| flow.map_or(1, &flows) as i64 * cells(at) as i64;
            self.for_each_summand(row, |flow_at, at| parts[0] += i128::from(product(flow_at, at)));
            return sum.add(parts[0], 0, factor);
        }
        // A product can have 190 bits, so each of its factors is cut in two at bit 48.
        let halves =
            |it: i128| [i128::from(it as i64 & ((1 << 48) - 1)), i128::from((it >> 48) as i64)];
        self.for_each_summand(
            row,
            #[inline(always)]
            |flow_at, at| match (flow_at.map(&flows), cells(at)) {
                (Some(ELSEWHERE), _) | (_, ELSEWHERE) => is_complete = false,
                (None, cell) => parts[0] += cell,
                (Some(weight), cell) => {
                    let ([a, b], [c, d]) = (halves(weight), halves(cell));
                    parts = [parts[0] + a * c, parts[1] + a * d + b * c, parts[2] + b * d];
                }
            },
        );
        sum.add(parts[0], 0, factor);
        if self.flow().is_some() && parts[1] | parts[2] != 0 {
            sum.add(parts[1], 48, factor);
            sum.add(parts[2], 96, factor);
        }
        if !is_complete {
            self.for_each_summand(row, |flow_at, at| {
                if flow_at.map(&flows) == Some(ELSEWHERE) || cells(at) == ELSEWHERE {
                    let weight = flow_at.and_then(|at| flow.multiples.get(at)).unwrap_or(1.into());
                    match self.table.multiples.get(at) {
                        Some(cell) => *sum.large.get_or_insert_default() += cell * weight * factor,
                        None => sum.infinite += 1,
                    }
                }
            });
        }
    }

    /// Refuses a row that uses an infinite cell.
    pub fn check_finite(&self, row: &[impl Entry]) -> Result<()> {
        let mut places = Vec::new();
        self.for_each_summand(row, |_, at| places.push(at));
        places.into_iter().try_for_each(|at| self.table.check_finite(at))
    }

    /// The sum of the ulps of a row's finite summands. It is 0 on a grid.
    pub fn ulps(&self, row: &[u8]) -> f64 {
        let (mut ulps, epsilon) = (0.0, self.epsilon());
        self.for_each_summand(row, |flow_at, at| {
            let weight = self.flow().zip(flow_at).map_or(1.0, |(flow, at)| flow.floats[at]);
            let summand = weight * self.table.floats[at];
            ulps += if summand.is_finite() { epsilon * power_below(summand) } else { 0.0 };
        });
        ulps
    }

    /// Calls `visit` with the place of each summand's flow, if it has one, and of its other cell.
    #[inline(always)]
    fn for_each_summand<E: Entry>(&self, row: &[E], mut visit: impl FnMut(Option<usize>, usize)) {
        let cell = |row: usize, column: E| self.table.place(row, column.to_entry());
        let place = |a: E, b: E| cell(a.to_entry(), b);
        match &self.kind {
            Kind::Linear => row.iter().enumerate().for_each(|(at, &it)| visit(None, cell(at, it))),
            Kind::Path | Kind::Tour => {
                row.windows(2).for_each(|leg| visit(None, place(leg[0], leg[1])));
                if let (Kind::Tour, Some(&last)) = (&self.kind, row.last()) {
                    visit(None, place(last, row[0]));
                }
            }
            Kind::Ordering => {
                for (position, &a) in row.iter().enumerate() {
                    row[position + 1..].iter().for_each(|&b| visit(None, place(a, b)));
                }
            }
            Kind::Quadratic(flow) => {
                for (position, &a) in row.iter().enumerate() {
                    // A cell with no weight is not used, so it may be infinite.
                    for (at, &b) in (flow.place(position, 0)..).zip(row) {
                        if flow.floats[at] != 0.0 {
                            visit(Some(at), place(a, b));
                        }
                    }
                }
            }
        }
    }

    /// How many times the distance from the entry at one position to the entry at another counts.
    #[inline]
    pub fn weight(&self, width: usize, from: usize, to: usize) -> f64 {
        match &self.kind {
            Kind::Linear => 0.0,
            Kind::Path => f64::from(to == from + 1),
            Kind::Tour => f64::from(to == (from + 1) % width),
            Kind::Ordering => f64::from(from < to),
            Kind::Quadratic(flow) => flow.floats[flow.place(from, to)],
        }
    }

    /// Pairs of positions that have a weight, each with the number of summands that it stands for.
    pub fn weighted(&self, width: usize) -> impl Iterator<Item = (usize, usize, usize)> {
        let (pairs, summands) = match self.kind {
            Kind::Linear => (0, 0),
            Kind::Path | Kind::Tour => (width, 1),
            Kind::Ordering => (usize::from(width > 1), width * width.saturating_sub(1) / 2),
            Kind::Quadratic(_) => (width * width, 1),
        };
        let pair = move |at: usize| match self.kind {
            Kind::Quadratic(_) => (at / width, at % width, summands),
            _ => (at, (at + 1) % width, summands),
        };
        (0..pairs).map(pair).filter(move |&(from, to, _)| self.weight(width, from, to) != 0.0)
    }
}
