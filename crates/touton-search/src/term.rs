//! The five kinds of score.
//!
//! A score is a sum of *summands*: one cell of a table, or the product of two. A linear summand
//! depends on the entry at one position. Every other is a *weight*, which depends on two positions,
//! times a *distance*, which depends on the entries there.

use crate::error::Result;
use crate::results::Goal;
use crate::table::Table;

/// One of the scores that were added to make a `Score`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Linear(Table),
    Path(Table),
    Tour(Table),
    Ordering(Table),
    Quadratic { flow: Table, distance: Table },
}

/// Summands that have the same weight, and whose two positions are in the same order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weighted {
    pub weight: f64,
    /// How the first position compares with the second.
    pub order: core::cmp::Ordering,
    pub summands: usize,
}

impl Term {
    /// The table with a row for each position, if there is one.
    pub fn by_position(&self) -> Option<&Table> {
        match self {
            Self::Linear(table) | Self::Quadratic { flow: table, .. } => Some(table),
            Self::Path(_) | Self::Tour(_) | Self::Ordering(_) => None,
        }
    }

    /// The table with a column for each value.
    pub fn by_value(&self) -> &Table {
        match self {
            Self::Linear(table) | Self::Path(table) | Self::Tour(table) => table,
            Self::Ordering(table) | Self::Quadratic { distance: table, .. } => table,
        }
    }

    /// Whether an infinite cell can stand for one that is forbidden.
    pub fn can_forbid(&self) -> bool {
        matches!(self, Self::Linear(_) | Self::Path(_) | Self::Tour(_))
    }

    pub fn times(&self, factor: f64) -> Result<Self> {
        self.by_value().times(factor).map(|table| self.with_table(table))
    }

    /// The term with its finite cells made cheaper where they can be, so long as each summand that
    /// changes still costs at least `cap`.
    pub fn capped(&self, goal: Goal, mut cap: f64) -> Self {
        if let Self::Quadratic { flow, .. } = self {
            let weights = flow.cells().iter().copied().filter(|&weight| weight != 0.0);
            match weights.fold(1.0, f64::min) {
                least if least > 0.0 => cap /= least,
                _ => return self.clone(),
            }
        }
        let lower =
            |cell: f64| if cell.is_finite() { goal.cost(goal.cost(cell).min(cap)) } else { cell };
        self.with_table(self.by_value().map(lower))
    }

    fn with_table(&self, table: Table) -> Self {
        match self {
            Self::Linear(_) => Self::Linear(table),
            Self::Path(_) => Self::Path(table),
            Self::Tour(_) => Self::Tour(table),
            Self::Ordering(_) => Self::Ordering(table),
            Self::Quadratic { flow, .. } => Self::Quadratic { flow: flow.clone(), distance: table },
        }
    }

    pub fn check_shape(&self, width: usize, values: usize) -> Result<()> {
        if let Some(table) = self.by_position() {
            table.check_width(width)?;
        }
        match self {
            // A table with no rows cannot show how many columns it has.
            Self::Linear(_) if width == 0 => Ok(()),
            _ => self.by_value().check_values(values),
        }
    }

    /// Adds a row's summands to `sum`, from left to right. The row must fit the tables.
    pub fn add_row(&self, mut sum: f64, row: &[usize]) -> f64 {
        self.for_each_summand(row, |weight, _, _, cell| sum += weight * cell);
        sum
    }

    /// Refuses a row that uses an infinite cell.
    pub fn check_finite(&self, row: &[usize]) -> Result<()> {
        let mut first = None;
        self.for_each_summand(row, |_, row, column, cell| {
            if cell.is_infinite() {
                first.get_or_insert_with(|| self.by_value().infinite_cell(row, column));
            }
        });
        first.map_or(Ok(()), |fault| Err(fault.error()))
    }

    /// Calls `visit` with the weight of each summand of a row, and with the row, the column and the
    /// number of its cell in [`by_value`](Self::by_value).
    #[inline(always)]
    fn for_each_summand(&self, row: &[usize], mut visit: impl FnMut(f64, usize, usize, f64)) {
        let table = self.by_value();
        let mut cell = |weight: f64, a: usize, b: usize| visit(weight, a, b, table.at(a, b));
        match self {
            Self::Linear(_) => row.iter().enumerate().for_each(|(at, &entry)| cell(1.0, at, entry)),
            Self::Path(_) | Self::Tour(_) => {
                row.windows(2).for_each(|leg| cell(1.0, leg[0], leg[1]));
                if let (Self::Tour(_), Some(&last)) = (self, row.last()) {
                    cell(1.0, last, row[0]);
                }
            }
            Self::Ordering(_) => {
                for (position, &a) in row.iter().enumerate() {
                    row[position + 1..].iter().for_each(|&b| cell(1.0, a, b));
                }
            }
            Self::Quadratic { flow, .. } => {
                for (position, &a) in row.iter().enumerate() {
                    // A cell with no weight is not used, so it may be infinite.
                    let weighted = flow.row(position).iter().zip(row).filter(|it| *it.0 != 0.0);
                    weighted.for_each(|(&weight, &b)| cell(weight, a, b));
                }
            }
        }
    }

    /// The summand that depends on one position alone, when this entry stands there.
    #[inline]
    pub fn single(&self, width: usize, position: usize, entry: usize) -> f64 {
        match self {
            Self::Linear(table) => table.at(position, entry),
            _ => self.weighted(self.weight(width, position, position), entry, entry),
        }
    }

    /// A weight times the distance from one entry to another. With no weight it is 0.
    #[inline]
    pub fn weighted(&self, weight: f64, from: usize, to: usize) -> f64 {
        if weight == 0.0 { 0.0 } else { weight * self.by_value().at(from, to) }
    }

    /// How many times the distance from the entry at one position to the entry at another counts.
    #[inline]
    pub fn weight(&self, width: usize, from: usize, to: usize) -> f64 {
        match self {
            Self::Linear(_) => 0.0,
            Self::Path(_) => f64::from(to == from + 1),
            Self::Tour(_) => f64::from(to == (from + 1) % width),
            Self::Ordering(_) => f64::from(from < to),
            Self::Quadratic { flow, .. } => flow.at(from, to),
        }
    }

    /// Calls `visit` with the summands whose weight is not 0. A linear term has none.
    pub fn for_each_weighted(&self, width: usize, mut visit: impl FnMut(Weighted)) {
        let mut one = |from: usize, to: usize| {
            let weight = self.weight(width, from, to);
            if weight != 0.0 {
                visit(Weighted { weight, order: from.cmp(&to), summands: 1 });
            }
        };
        match self {
            Self::Linear(_) => {}
            Self::Path(_) | Self::Tour(_) => (0..width).for_each(|at| one(at, (at + 1) % width)),
            Self::Quadratic { .. } => {
                (0..width).for_each(|from| (0..width).for_each(|to| one(from, to)));
            }
            Self::Ordering(_) if width < 2 => {}
            Self::Ordering(_) => {
                let (order, summands) = (core::cmp::Ordering::Less, width * (width - 1) / 2);
                visit(Weighted { weight: 1.0, order, summands });
            }
        }
    }

    /// Whether positions that are not neighbours, even around a circle, can have a weight.
    pub fn links_distant_positions(&self) -> bool {
        matches!(self, Self::Ordering(_) | Self::Quadratic { .. })
    }
}
