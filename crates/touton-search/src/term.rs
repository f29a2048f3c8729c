//! The four kinds of score. All that the rest of the crate knows about them is in this file.
//!
//! A score is a sum of *summands*: one number of a table, or the product of two. Each summand
//! depends on the entry at one position, or on the entries at two.

use crate::error::Result;
use crate::table::Table;

/// One of the scores that were added to make a `Score`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Linear(Table),
    Path(Table),
    Tour(Table),
    Quadratic { flow: Table, distance: Table },
}

/// The least and the most that a summand can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    pub least: f64,
    pub most: f64,
}

impl Extremes {
    fn of(mut numbers: impl Iterator<Item = f64>) -> Self {
        let first = numbers.next().unwrap_or(0.0);
        let widen = |so_far: Self, number: f64| Self {
            least: so_far.least.min(number),
            most: so_far.most.max(number),
        };
        numbers.fold(Self { least: first, most: first }, widen)
    }

    fn times(self, factor: f64) -> Self {
        Self::of([self.least * factor, self.most * factor].into_iter())
    }
}

impl Term {
    /// The table with a row for each position, if there is one.
    pub fn by_position(&self) -> Option<&Table> {
        match self {
            Self::Linear(table) | Self::Quadratic { flow: table, .. } => Some(table),
            Self::Path(_) | Self::Tour(_) => None,
        }
    }

    /// The table with a column for each value.
    pub fn by_value(&self) -> &Table {
        match self {
            Self::Linear(table) | Self::Path(table) | Self::Tour(table) => table,
            Self::Quadratic { distance, .. } => distance,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.by_value().is_whole() && self.by_position().is_none_or(Table::is_whole)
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
        match self {
            Self::Linear(table) => {
                for (position, &entry) in row.iter().enumerate() {
                    sum += table.at(position, entry);
                }
            }
            Self::Path(distance) | Self::Tour(distance) => {
                for leg in row.windows(2) {
                    sum += distance.at(leg[0], leg[1]);
                }
                if let (Self::Tour(_), Some(&last)) = (self, row.last()) {
                    sum += distance.at(last, row[0]);
                }
            }
            Self::Quadratic { flow, distance } => {
                for (position, &from) in row.iter().enumerate() {
                    let distances = distance.row(from);
                    for (flow, &to) in flow.row(position).iter().zip(row) {
                        sum += flow * distances[to];
                    }
                }
            }
        }
        sum
    }

    /// The summand that depends on one position alone, when this entry stands there.
    pub fn single(&self, width: usize, position: usize, entry: usize) -> f64 {
        match self {
            Self::Linear(table) => table.at(position, entry),
            _ => self.weight(width, position, position) * self.by_value().at(entry, entry),
        }
    }

    /// How many times the distance from the entry at one position to the entry at another counts.
    pub fn weight(&self, width: usize, from: usize, to: usize) -> f64 {
        match self {
            Self::Linear(_) => 0.0,
            Self::Path(_) => f64::from(to == from + 1),
            Self::Tour(_) => f64::from(to == (from + 1) % width),
            Self::Quadratic { flow, .. } => flow.at(from, to),
        }
    }

    /// Calls `visit` with each pair of positions, from and to, whose weight is not 0.
    pub fn for_each_weighted(&self, width: usize, mut visit: impl FnMut(usize, usize)) {
        match self {
            Self::Linear(_) => {}
            Self::Path(_) => (1..width).for_each(|to| visit(to - 1, to)),
            Self::Tour(_) => (0..width).for_each(|from| visit(from, (from + 1) % width)),
            Self::Quadratic { flow, .. } => {
                for from in 0..width {
                    let weighted = (0..width).filter(|&to| flow.at(from, to) != 0.0);
                    weighted.for_each(|to| visit(from, to));
                }
            }
        }
    }

    /// Calls `visit` with the extremes of each summand. `entries` are those that rows can hold, and
    /// `may_meet` says whether a row can hold two of them at different positions. So a huge number
    /// on the diagonal of a table of distances, which no permutation uses, does no harm.
    pub fn for_each_summand(
        &self,
        width: usize,
        entries: &[usize],
        may_meet: impl Fn(usize, usize) -> bool,
        mut visit: impl FnMut(Extremes),
    ) {
        let table = self.by_value();
        if let Self::Linear(_) = self {
            for position in 0..width {
                visit(Extremes::of(entries.iter().map(|&entry| table.at(position, entry))));
            }
            return;
        }
        let pairs = entries.iter().flat_map(|&a| entries.iter().map(move |&b| (a, b)));
        let meeting = pairs.filter(|&(a, b)| may_meet(a, b));
        let apart = Extremes::of(meeting.map(|(a, b)| table.at(a, b)));
        let diagonal = Extremes::of(entries.iter().map(|&entry| table.at(entry, entry)));
        self.for_each_weighted(width, |from, to| {
            let distances = if from == to { diagonal } else { apart };
            visit(distances.times(self.weight(width, from, to)));
        });
    }
}
