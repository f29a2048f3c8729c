//! A table of numbers, as the rule of `touton-number` reads it.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use touton_number::{Decimal, Grids, Number, Reading, Readings, Rule, Value};

use crate::error::{Fault, Result};
use crate::ratio::{Ratio, Scale};

/// Multiples of this size or more are kept apart, so that sums of the others fit 128 bits.
const LARGE: u128 = 1 << 95;
/// What stands for such a multiple, and for an infinite cell.
pub(crate) const ELSEWHERE: i128 = i128::MIN;

/// How far a number may be from what its user meant: by rounding, and at worst.
pub(crate) type Errors = [f64; 2];

/// A rectangle of numbers with no NaN. Each finite one is a whole multiple of the table's unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// What messages call it.
    pub name: &'static str,
    pub rows: usize,
    pub columns: usize,
    /// The float nearest to each cell, row after row.
    pub floats: Vec<f64>,
    pub scale: Scale,
    pub multiples: Vec<i128>,
    large: BTreeMap<usize, BigInt>,
    /// It is empty on a grid.
    pub errors: Vec<Errors>,
    /// The table moved onto a grid that nearly fits it.
    pub on_near_grid: Option<Arc<Self>>,
}

/// Some cells that are read together.
struct Group {
    places: Vec<usize>,
    readings: Readings,
}

impl Group {
    fn new(values: &[Value], floats: &[f64], holds: impl Fn(usize) -> bool) -> Self {
        let places =
            Vec::from_iter((0..values.len()).filter(|&at| floats[at].is_finite() && holds(at)));
        let held = Vec::from_iter(places.iter().map(|&at| values[at]));
        Self { places, readings: Rule { grids: Grids::Rational, tolerance: None }.read(&held) }
    }

    fn is_on_grid(&self) -> bool {
        matches!(self.readings.best, Reading::Exact(_))
    }

    fn near_grid(&self) -> Option<&Reading> {
        self.readings.doubts.iter().find(|doubt| matches!(doubt, Reading::Exact(_)))
    }
}

impl Table {
    /// With `has_diagonal`, the table is square, and rows may have no use for its diagonal.
    pub fn new<N: Number>(
        name: &'static str,
        rows: &[impl AsRef<[N]>],
        has_diagonal: bool,
    ) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let mut values = Vec::new();
        for (row, numbers) in rows.iter().map(AsRef::as_ref).enumerate() {
            let len = numbers.len();
            if len != columns {
                return Err(Fault::Ragged { table: name, row, len, expected: columns }.error());
            }
            values.extend(numbers.iter().map(|number| number.value()));
        }
        Self::read(name, [rows.len(), columns], &values, has_diagonal)
    }

    pub fn square<N: Number>(name: &'static str, rows: &[impl AsRef<[N]>]) -> Result<Self> {
        let table = Self::new(name, rows, true)?;
        let Self { rows, columns, .. } = table;
        if rows != columns {
            return Err(Fault::NotSquare { table: name, rows, columns }.error());
        }
        Ok(table)
    }

    fn read(
        name: &'static str,
        shape: [usize; 2],
        values: &[Value],
        has_diagonal: bool,
    ) -> Result<Self> {
        let ([rows, columns], floats) =
            (shape, Vec::from_iter(values.iter().map(|it| it.to_f64())));
        if let Some(at) = floats.iter().position(|cell| cell.is_nan()) {
            let (row, column) = (at / columns, at % columns);
            return Err(Fault::NanCell { table: name, row, column }.error());
        }
        let mut groups = vec![Group::new(values, &floats, |_| true)];
        let is_diagonal = |at: usize| at.is_multiple_of(columns + 1);
        let is_filled =
            || floats.iter().step_by(columns + 1).any(|it| it.is_finite() && *it != 0.0);
        // Whatever fills an unused diagonal must not hide the grid of the other cells.
        if has_diagonal && !groups[0].is_on_grid() && is_filled() {
            let others = Group::new(values, &floats, |at| !is_diagonal(at));
            groups = vec![others, Group::new(values, &floats, is_diagonal)];
        }
        let (scale, multiples) = (Scale::new(Ratio::whole(1)), vec![ELSEWHERE; floats.len()]);
        let (large, errors, on_near_grid) = Default::default();
        let mut table =
            Self { name, rows, columns, floats, scale, multiples, large, errors, on_near_grid };
        if groups.iter().any(|group| group.near_grid().is_some()) {
            let mut moved = table.clone();
            moved.fill(&groups, |group| group.near_grid().unwrap_or(&group.readings.best));
            table.on_near_grid = Some(moved.into());
        }
        table.fill(&groups, |group| &group.readings.best);
        table.add_blur(&groups);
        Ok(table)
    }

    /// Sets the cells to one reading of each group. Off a grid, a float is the decimal that it
    /// prints as, so no cell is rounded however far apart their sizes are.
    fn fill(&mut self, groups: &[Group], reading: impl Fn(&Group) -> &Reading) {
        let (units, cells): (Vec<_>, Vec<_>) =
            groups.iter().map(|it| decimals(reading(it))).unzip();
        self.scale = Scale::new(Ratio::common(&units));
        for ((group, unit), cells) in groups.iter().zip(&units).zip(cells) {
            // Item k is the multiple that stands for the group's unit times 10ᵏ.
            let mut powers = vec![(unit / &self.scale.unit).floor()];
            for (&at, Decimal { digits, exponent }) in group.places.iter().zip(cells) {
                while powers.len() <= exponent as usize {
                    powers.push(&powers[powers.len() - 1] * 10_u8);
                }
                let power = &powers[exponent as usize];
                match power.to_i128().and_then(|power| power.checked_mul(digits)) {
                    Some(small) if small.unsigned_abs() < LARGE => self.multiples[at] = small,
                    _ if digits == 0 => self.multiples[at] = 0,
                    _ => _ = self.large.insert(at, power * digits),
                }
            }
            if let Reading::Floats { errors, .. } = reading(group) {
                self.errors.resize(self.floats.len(), [0.0; 2]);
                group.places.iter().zip(errors).for_each(|(&at, &it)| self.errors[at] = [it; 2]);
            }
        }
        self.round_to_floats();
    }

    /// A blur is a share of the spread of the cells. That says nothing of a table whose cells are of
    /// all sizes, where sums that nearly tie are the rule.
    fn add_blur(&mut self, groups: &[Group]) {
        for Group { places, readings } in groups {
            for doubt in &readings.doubts {
                let Reading::Floats { errors: blurs, .. } = doubt else { continue };
                if self.size_at(0.75) < 1e4 * self.size_at(0.25) {
                    self.errors.resize(self.floats.len(), [0.0; 2]);
                    for (&at, &blur) in places.iter().zip(blurs) {
                        self.errors[at][1] = blur.max(self.errors[at][0]);
                    }
                }
            }
        }
    }

    fn round_to_floats(&mut self) {
        for (float, &multiple) in self.floats.iter_mut().zip(&self.multiples) {
            *float = if multiple == ELSEWHERE { *float } else { self.scale.times(multiple) };
        }
        for (&at, multiple) in &self.large {
            self.floats[at] = self.scale.times_big(multiple);
        }
    }

    /// A quantile of the sizes of the cells that are finite and not 0, from up to 1,000 of them.
    pub fn size_at(&self, share: f64) -> f64 {
        let sizes = self.floats.iter().map(|it| it.abs()).filter(|it| it.is_finite() && *it > 0.0);
        let mut sizes = Vec::from_iter(sizes.step_by(self.floats.len() / 1000 + 1));
        let at = (share * sizes.len() as f64) as usize;
        if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(at, f64::total_cmp).1 }
    }

    /// Refuses a table that has an infinite cell.
    pub fn finite(self) -> Result<Self> {
        match self.floats.iter().position(|cell| cell.is_infinite()) {
            Some(at) => Err(self.infinite_cell(at).error()),
            None => Ok(self),
        }
    }

    /// Each cell times the one cell of `factor`. An infinite cell stays infinite, even for 0.
    pub fn times(&self, factor: &Self) -> Result<Self> {
        let (number, mut table) = (factor.floats[0], self.clone());
        let exact = &factor.scale.unit * &Ratio::whole(factor.multiple(0).unwrap_or_default());
        table.scale = Scale::new(&self.scale.unit * &exact);
        table.floats.iter_mut().filter(|_| number < 0.0).for_each(|cell| *cell = -*cell);
        table.round_to_floats();
        for (at, (product, cell)) in table.floats.iter_mut().zip(&self.floats).enumerate() {
            if product.is_infinite() && cell.is_finite() {
                // No row may use the diagonal. If one can, a search still reports the overflow.
                if !at.is_multiple_of(self.columns + 1) || self.rows == 1 {
                    return Err(Fault::Overflow.error());
                }
                *product = f64::MAX.copysign(*product);
            }
        }
        if !self.errors.is_empty() || !factor.errors.is_empty() {
            let of_product = |at: usize| self.errors_of_product(at, number, factor.errors_at(0));
            table.errors = (0..self.floats.len()).map(of_product).collect();
        }
        let moved = self.on_near_grid.as_ref().map(|moved| moved.times(factor).map(Arc::new));
        Ok(Self { on_near_grid: moved.transpose()?, ..table })
    }

    /// The multiple of the unit that a cell is, unless it is infinite.
    pub fn multiple(&self, at: usize) -> Option<BigInt> {
        match self.multiples[at] {
            ELSEWHERE => self.large.get(&at).cloned(),
            small => Some(small.into()),
        }
    }

    pub fn errors_at(&self, at: usize) -> Errors {
        self.errors.get(at).copied().unwrap_or_default()
    }

    /// The errors of a cell times a number that has errors of its own.
    pub fn errors_of_product(&self, at: usize, number: f64, errors: Errors) -> Errors {
        let size = if self.floats[at].is_finite() { self.floats[at].abs() } else { 0.0 };
        [0, 1].map(|kind| self.errors_at(at)[kind] * number.abs() + errors[kind] * size)
    }

    #[inline]
    pub fn place(&self, row: usize, column: usize) -> usize {
        row * self.columns + column
    }

    /// The fault of using this cell, which is infinite.
    pub fn infinite_cell(&self, at: usize) -> Fault {
        Fault::InfiniteCell { table: self.name, row: at / self.columns, column: at % self.columns }
    }
}

/// A unit, and each value of a reading as that unit times a decimal whose exponent is 0 or more.
fn decimals(reading: &Reading) -> (Ratio, Vec<Decimal>) {
    match reading {
        Reading::Exact(grid) => {
            let cells = grid.values.iter().map(|&digits| Decimal { digits, exponent: 0 });
            (Ratio::of_unit(grid.unit), cells.collect())
        }
        Reading::Floats { values, .. } => {
            let mut cells = Vec::from_iter(values.iter().map(|&value| Decimal::of(value)));
            let exponents = cells.iter().filter(|cell| cell.digits != 0).map(|cell| cell.exponent);
            let exponent = exponents.min().unwrap_or(0);
            cells.iter_mut().for_each(|cell| cell.exponent = (cell.exponent - exponent).max(0));
            (Ratio::of_decimal(Decimal { digits: 1, exponent }), cells)
        }
    }
}
