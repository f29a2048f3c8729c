//! The five kinds of score.
//!
//! A score is a sum of *summands*: one cell of a table, or the product of two. A linear summand
//! depends on the entry at one position. Every other is a *weight*, which depends on two positions,
//! times a *distance*, which depends on the entries there.

use alloc::sync::Arc;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use crate::error::{Fault, Result};
use crate::ratio::Ratio;
use crate::table::{ELSEWHERE, Errors, Table};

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

/// A whole number that is added up in 128 bits for as long as it fits them.
#[derive(Default)]
pub(crate) struct Sum {
    pub small: i128,
    pub large: BigInt,
}

impl Sum {
    #[inline]
    fn add(&mut self, number: i128, shift: u32, factor: &BigInt) {
        let product =
            factor.to_i128().and_then(|it| it.checked_mul(number)?.checked_mul(1 << shift));
        match product.and_then(|product| product.checked_add(self.small)) {
            Some(sum) => self.small = sum,
            None => self.large += (factor * number) << shift,
        }
    }

    pub fn total(self) -> BigInt {
        if self.large.is_zero() { self.small.into() } else { self.large + self.small }
    }
}

impl Term {
    pub fn flow(&self) -> Option<&Table> {
        if let Kind::Quadratic(flow) = &self.kind { Some(flow) } else { None }
    }

    /// Whether an infinite cell can stand for one that is forbidden.
    pub fn can_forbid(&self) -> bool {
        matches!(self.kind, Kind::Linear | Kind::Path | Kind::Tour)
    }

    /// Each summand is a whole multiple of this, which may have any sign.
    pub fn unit(&self) -> Ratio {
        let unit = &self.table.scale.unit;
        self.flow().map_or_else(|| unit.clone(), |flow| unit * &flow.scale.unit)
    }

    /// The term with each table moved onto a grid that nearly fits it.
    pub fn on_near_grids(&self) -> Self {
        let moved = |table: &Arc<Table>| table.on_near_grid.as_ref().unwrap_or(table).clone();
        let kind = match &self.kind {
            Kind::Quadratic(flow) => Kind::Quadratic(moved(flow)),
            kind => kind.clone(),
        };
        Self { kind, table: moved(&self.table) }
    }

    pub fn check_width(&self, width: usize) -> Result<()> {
        match self.flow().or((self.kind == Kind::Linear).then_some(&self.table)) {
            Some(&Table { name: table, rows, .. }) if rows != width => {
                Err(Fault::WrongWidth { table, rows, width }.error())
            }
            _ => Ok(()),
        }
    }

    pub fn check_shape(&self, width: usize, values: usize) -> Result<()> {
        self.check_width(width)?;
        let Table { name: table, columns, .. } = *self.table;
        // A table with no rows cannot show how many columns it has.
        if columns != values && (self.kind != Kind::Linear || width > 0) {
            return Err(Fault::WrongValues { table, columns, values }.error());
        }
        Ok(())
    }

    /// Adds the finite summands of a row, as multiples of the term's unit, times `factor`. It returns
    /// the number of the others. The row must fit the tables.
    #[inline]
    pub fn add_row(&self, sum: &mut Sum, row: &[usize], factor: &BigInt) -> usize {
        // A product can have 190 bits, so each of its factors is cut in two at bit 48.
        let halves =
            |it: i128| [i128::from(it as i64 & ((1 << 48) - 1)), i128::from((it >> 48) as i64)];
        let (mut parts, mut infinite) = ([0_i128; 3], 0);
        self.for_each_summand(
            row,
            #[inline(always)]
            |weight, at| match (
                weight.map(|(flow, at)| flow.multiples[at]),
                self.table.multiples[at],
            ) {
                (Some(ELSEWHERE), _) | (_, ELSEWHERE) => {
                    let weight =
                        weight.and_then(|(flow, at)| flow.multiple(at)).unwrap_or(1.into());
                    match self.table.multiple(at) {
                        Some(cell) => sum.large += cell * weight * factor,
                        None => infinite += 1,
                    }
                }
                (None, cell) => parts[0] += cell,
                (Some(weight), cell) => {
                    let ([a, b], [c, d]) = (halves(weight), halves(cell));
                    parts = [parts[0] + a * c, parts[1] + a * d + b * c, parts[2] + b * d];
                }
            },
        );
        for (part, shift) in parts.into_iter().zip([0, 48, 96]).filter(|it| it.0 != 0) {
            sum.add(part, shift, factor);
        }
        infinite
    }

    /// Refuses a row that uses an infinite cell.
    pub fn check_finite(&self, row: &[usize]) -> Result<()> {
        let mut first = None;
        self.for_each_summand(row, |_, at| {
            first = first.or(self.table.floats[at].is_infinite().then_some(at))
        });
        first.map_or(Ok(()), |at| Err(self.table.infinite_cell(at).error()))
    }

    /// Adds the errors of a row's summands.
    pub fn add_errors(&self, sums: &mut Errors, row: &[usize]) {
        self.for_each_summand(row, |weight, at| {
            let weight =
                weight.map_or((1.0, [0.0; 2]), |(flow, at)| (flow.floats[at], flow.errors_at(at)));
            let errors = self.table.errors_of_product(at, weight.0, weight.1);
            *sums = [sums[0] + errors[0], sums[1] + errors[1]];
        });
    }

    /// Calls `visit` with the place of each summand's flow, if it has one, and of its other cell.
    #[inline(always)]
    fn for_each_summand(
        &self,
        row: &[usize],
        mut visit: impl FnMut(Option<(&Table, usize)>, usize),
    ) {
        let place = |a: usize, b: usize| self.table.place(a, b);
        match &self.kind {
            Kind::Linear => row.iter().enumerate().for_each(|(at, &it)| visit(None, place(at, it))),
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
                        if flow.multiples[at] != 0 {
                            visit(Some((flow, at)), place(a, b));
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

    /// Calls `visit` with two positions that have a weight, and with the number of summands that
    /// they stand for. A linear term has none.
    pub fn for_each_weighted(&self, width: usize, mut visit: impl FnMut(usize, usize, usize)) {
        let mut some = |from: usize, to: usize, summands: usize| {
            if self.weight(width, from, to) != 0.0 && summands > 0 {
                visit(from, to, summands);
            }
        };
        match self.kind {
            Kind::Linear => {}
            Kind::Path | Kind::Tour => (0..width).for_each(|at| some(at, (at + 1) % width, 1)),
            Kind::Ordering => some(0, 1, width * width.saturating_sub(1) / 2),
            Kind::Quadratic(_) => (0..width * width).for_each(|at| some(at / width, at % width, 1)),
        }
    }
}
