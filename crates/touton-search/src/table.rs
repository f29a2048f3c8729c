//! A table of numbers, as the rule of `touton-number` reads it.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use once_cell::race::OnceBox;
use touton_number::{Decimal, Grids, Number, Ratio, Reading, Readings, Rule, Scale, Value};
use touton_number::{power_below, quantile};

use crate::error::{Fault, Result};

pub(crate) const OVERFLOW: &str =
    "the tables' numbers are so large that a score could overflow: scale them down";
/// About how many cells show what a large table is like.
const SAMPLE: usize = 64;
/// Multiples of this size or more are kept apart, so that sums of the others fit 128 bits.
const LARGE: u128 = 1 << 95;
/// What stands for such a multiple, and for an infinite cell.
pub(crate) const ELSEWHERE: i128 = i128::MIN;

/// A rectangle of numbers with no NaN. Each finite one is a whole multiple of the table's unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// What messages call it.
    pub name: &'static str,
    pub rows: usize,
    pub columns: usize,
    /// The float nearest to each cell, row after row.
    pub floats: Arc<[f64]>,
    pub scale: Scale,
    pub multiples: Arc<Multiples>,
    /// Off a grid, the ulp of 1 in the cells' type. On a grid it is 0.
    pub epsilon: f64,
    /// How far a cell may be from what was meant, if the rule's doubts are right.
    pub blur: f64,
    /// The lower quartile of the sizes of the cells that are not 0.
    pub small: f64,
}

/// Some finite cells that are read together.
struct Group {
    places: Vec<usize>,
    values: Vec<Value>,
    readings: Readings,
}

impl Group {
    fn new(places: impl Iterator<Item = usize>, value: &dyn Fn(usize) -> Value) -> Self {
        let cells = places.map(|at| (at, value(at))).filter(|it| it.1.to_f64().is_finite());
        let (places, values): (_, Vec<_>) = cells.unzip();
        let readings = Rule { grids: Grids::Rational, tolerance: None }.read(&values);
        Self { places, values, readings }
    }

    /// Whether enough different floats lie on no grid, nor near one, to rule one out for the table.
    fn is_continuous(&self) -> bool {
        let computed = self.values.iter().filter(|it| is_long(it));
        let distinct = BTreeSet::from_iter(computed.map(|it| it.key()));
        let mut readings = self.readings.doubts.iter().chain([&self.readings.best]);
        // The rule narrows floats that were widened.
        distinct.len() >= SAMPLE / 4
            && readings
                .all(|it| matches!(it, Reading::Floats { values, .. } if *values == self.values))
    }

    /// A unit, and the cells in that unit.
    fn decimals(&self) -> (Ratio, Vec<Decimal>) {
        match &self.readings.best {
            Reading::Exact(grid) => {
                let cells = grid.values.iter().map(|&digits| Decimal { digits, exponent: 0 });
                (grid.unit.clone(), cells.collect())
            }
            Reading::Floats { values, .. } => {
                let mut cells = Vec::from_iter(values.iter().map(|&value| Decimal::of(value)));
                let exponents = cells.iter().filter(|it| it.digits != 0).map(|it| it.exponent);
                let exponent = exponents.min().unwrap_or(0);
                cells.iter_mut().for_each(|cell| cell.exponent -= exponent);
                (Ratio::decimal(1, exponent), cells)
            }
        }
    }

    fn epsilon(&self) -> f64 {
        let Reading::Floats { values, .. } = &self.readings.best else { return 0.0 };
        // Short decimals are exact, even if their sizes are too far apart for a grid.
        let floats = values.iter().filter(|it| it.to_f64().is_normal() && is_long(it)).take(SAMPLE);
        floats.map(|it| it.ulp() / power_below(it.to_f64())).reduce(f64::min).unwrap_or(0.0)
    }

    fn blur(&self) -> f64 {
        let floats = || self.values.iter().map(|it| it.to_f64());
        let of_doubt = |doubt: &Reading| match doubt {
            // The step was fitted to these cells, so they may be further from the true grid.
            Reading::Exact(grid) => {
                let step = grid.unit.to_f64();
                let near = floats().zip(&grid.values).filter(|it| it.1.abs() < 1_000_000);
                2.0 * near.map(|(cell, &it)| (cell - it as f64 * step).abs()).fold(0.0, f64::max)
            }
            // Such a blur is a share of the spread. That says nothing of cells of all sizes, among
            // which sums that nearly tie are the rule.
            _ if quartile(floats(), 3) > 1e4 * quartile(floats(), 1) => 0.0,
            Reading::Floats { errors, .. } => quartile(errors.iter().copied(), 3),
        };
        // Subnormal floats are a grid of their own, so lying near another raises no doubt.
        self.readings.doubts.iter().map(of_doubt).filter(|it| it.is_normal()).fold(0.0, f64::max)
    }
}

/// Whether a number has too many digits to have been typed.
fn is_long(value: &Value) -> bool {
    value.exact_integer().is_none() && Decimal::of(*value).digits.abs() >= 1_000_000
}

/// A quartile of the sizes that are finite and not 0, from a sample of them.
fn quartile(numbers: impl ExactSizeIterator<Item = f64>, which: usize) -> f64 {
    let step = (numbers.len() / (4 * SAMPLE)) | 1;
    quantile(numbers.step_by(step).filter(|it| it.is_finite() && *it != 0.0).map(f64::abs), which)
}

impl Table {
    /// With `is_square`, rows may have no use for the diagonal.
    pub fn new<N: Number>(
        name: &'static str,
        rows: &[impl AsRef<[N]>],
        is_square: bool,
    ) -> Result<Self> {
        let columns =
            check_shape(name, rows.iter().map(|row| row.as_ref().len()).collect(), is_square)?;
        let (mut floats, mut is_double) = (Vec::with_capacity(rows.len() * columns), true);
        for values in rows.iter().map(|row| row.as_ref().iter().map(|number| number.value())) {
            is_double &= values.clone().all(|it| it == it.to_f64().value());
            floats.extend(values.map(Value::to_f64));
        }
        let values = rows.iter().flat_map(AsRef::as_ref).map(|number| number.value());
        let whole =
            |it: Value| it.exact_integer().or(it.to_f64().is_infinite().then_some(ELSEWHERE));
        let whole: Option<_> = values.map(whole).collect();
        if let Some(at) = floats.iter().position(|it| it.is_nan()) {
            let place = format!("row {}, column {}", at / columns, at % columns);
            return Fault::Number.refuse(format!("`{name}` has a NaN in {place}"));
        }
        let value = |at: usize| rows[at / columns].as_ref()[at % columns].value();
        let (rows, small) = (rows.len(), quartile(floats.iter().copied(), 1));
        let (floats, scale) = (floats.into(), Ratio::whole(1).into());
        let (multiples, epsilon, blur) = Default::default();
        let mut table =
            Self { name, rows, columns, floats, scale, multiples, epsilon, blur, small };
        match whole {
            Some(small) => table.multiples = Multiples::of(Stored::new(small)).into(),
            None => table.read(&value, is_square, is_double),
        }
        Ok(table)
    }

    /// Finds the unit and the multiples of a table that is not all whole numbers.
    fn read(&mut self, value: &dyn Fn(usize) -> Value, is_square: bool, is_double: bool) {
        let (all, diagonal) = (0..self.floats.len(), self.columns + 1);
        let is_off = |at: &usize| !at.is_multiple_of(diagonal);
        let sample = all.clone().skip(1).step_by((all.len() / SAMPLE) | 1).filter(is_off);
        let sample = (is_double && all.len() >= 4 * SAMPLE).then(|| Group::new(sample, value));
        if let Some(sample) = sample.filter(Group::is_continuous) {
            // A float prints with at most 17 digits.
            let sizes = self.floats.iter().map(|&it| if it == 0.0 { f64::MAX } else { it.abs() });
            let least =
                Decimal::of(f64::from_bits(sizes.map(f64::to_bits).min().unwrap_or(1)).value());
            let exponent = least.exponent + least.digits.ilog10() as i32 - 16;
            self.scale = Ratio::decimal(1, exponent).into();
            let floats = Arc::clone(&self.floats);
            self.multiples = Multiples { floats, exponent, ..Multiples::default() }.into();
            (self.epsilon, self.blur) = (sample.epsilon(), sample.blur());
            return;
        }
        let mut groups = vec![Group::new(all.clone(), value)];
        // Whatever fills an unused diagonal must not hide the grid of the other cells.
        let is_filled = is_square && self.floats.iter().step_by(diagonal).any(|it| it.is_normal());
        if is_filled && matches!(groups[0].readings.best, Reading::Floats { .. }) {
            let others = Group::new(all.clone().filter(is_off), value);
            groups = vec![others, Group::new(all.clone().step_by(diagonal), value)];
        }
        let (units, cells): (Vec<_>, Vec<_>) = groups.iter().map(Group::decimals).unzip();
        let (unit, mut stored) = (Ratio::common(&units), Stored::new(vec![ELSEWHERE; all.len()]));
        for ((group, own), cells) in groups.iter().zip(&units).zip(cells) {
            stored.set(group.places.iter().copied().zip(cells), 0, (own / &unit).floor());
        }
        (self.scale, self.multiples) = (unit.into(), Multiples::of(stored).into());
        (self.epsilon, self.blur) = (groups[0].epsilon(), groups[0].blur());
        self.floats = self.nearest_floats(&self.scale, 1.0).into();
        self.small = quartile(self.floats.iter().copied(), 1);
    }

    /// The float nearest to each multiple of a unit. The infinite cells are multiplied by `sign`.
    fn nearest_floats(&self, scale: &Scale, sign: f64) -> Vec<f64> {
        let large = |at| self.multiples.get(at).map(|large| scale.times_big(&large));
        let float = |(at, &small): (usize, &i128)| match small {
            ELSEWHERE => large(at).unwrap_or(sign * self.floats[at]),
            small => scale.times(small),
        };
        self.multiples.stored().small.iter().enumerate().map(float).collect()
    }

    /// Each cell times the one cell of `factor`. An infinite cell stays infinite, even for 0.
    pub fn times(&self, factor: &Self) -> Result<Self> {
        let (number, multiple) = (factor.floats[0], factor.multiples.get(0).unwrap_or_default());
        let scale = Scale::from(&self.scale.unit * &(&factor.scale.unit * &Ratio::whole(multiple)));
        let mut floats = self.nearest_floats(&scale, if number < 0.0 { -1.0 } else { 1.0 });
        for (at, (product, cell)) in floats.iter_mut().zip(&*self.floats).enumerate() {
            if product.is_infinite() && cell.is_finite() {
                // No row may use the diagonal. If one can, a search still reports the overflow.
                if !at.is_multiple_of(self.columns + 1) || self.rows == 1 {
                    return Fault::Number.refuse(OVERFLOW);
                }
                *product = f64::MAX.copysign(*product);
            }
        }
        let [blur, small] = [self.blur, self.small].map(|it| it * number.abs());
        let epsilon = self.epsilon + factor.epsilon;
        Ok(Self { floats: floats.into(), scale, epsilon, blur, small, ..self.clone() })
    }

    #[inline]
    pub fn place(&self, row: usize, column: usize) -> usize {
        row * self.columns + column
    }

    /// Refuses the use of a cell if it is infinite.
    pub fn check_finite(&self, at: usize) -> Result<()> {
        if self.floats[at].is_finite() {
            return Ok(());
        }
        let (name, row, column) = (self.name, at / self.columns, at % self.columns);
        Fault::Number.refuse(format!(
            "`{name}` has an infinity in row {row}, column {column}. Only in a linear, path or tour \
             table can one forbid a cell: inf for the least rows, and -inf for the greatest"
        ))
    }
}

/// Returns the number of columns, given the length of each row.
fn check_shape(name: &str, lens: Vec<usize>, is_square: bool) -> Result<usize> {
    let (rows, columns) = (lens.len(), lens.first().copied().unwrap_or(0));
    Fault::Shape.refuse(match lens.into_iter().enumerate().find(|it| it.1 != columns) {
        Some((row, len)) => {
            format!("row {row} of `{name}` has length {len}, but row 0 has length {columns}")
        }
        None if !is_square || rows == columns => return Ok(columns),
        None => format!("`{name}` is {rows} by {columns}, but must be square"),
    })
}

#[derive(Debug, PartialEq)]
pub(crate) struct Stored {
    pub small: Vec<i128>,
    large: BTreeMap<usize, BigInt>,
}

impl Stored {
    fn new(small: Vec<i128>) -> Self {
        Self { small, large: BTreeMap::new() }
    }

    /// Sets some cells to decimals, given the multiple that stands for 10^`power`.
    fn set(&mut self, cells: impl Iterator<Item = (usize, Decimal)>, power: i32, one: BigInt) {
        let mut powers = vec![one];
        for (at, cell) in cells {
            let shift = if cell.digits == 0 { 0 } else { (cell.exponent - power) as usize };
            while powers.len() <= shift {
                powers.push(&powers[powers.len() - 1] * 10_u8);
            }
            match powers[shift].to_i128().and_then(|power| power.checked_mul(cell.digits)) {
                Some(small) if small.unsigned_abs() < LARGE => self.small[at] = small,
                _ => _ = self.large.insert(at, &powers[shift] * cell.digits),
            }
        }
    }
}

/// The finite cells of a table, as whole multiples of its unit.
///
/// Finding the decimal that a float prints as takes longer than all else that an assignment does with
/// the cell, and a search for the best rows needs the exact scores of only a few. So for continuous
/// floats the multiples are found one at a time, until so many have been that storing them all pays.
#[derive(Debug, Default)]
pub(crate) struct Multiples {
    stored: OnceBox<Stored>,
    /// Until they are stored, they are the decimals of these floats in units of 10^`exponent`.
    floats: Arc<[f64]>,
    exponent: i32,
    found_singly: AtomicUsize,
    /// Whether all are stored and fit 32 bits.
    pub is_narrow: bool,
}

impl Multiples {
    fn of(stored: Stored) -> Self {
        let is_narrow = stored.small.iter().all(|&it| i32::try_from(it).is_ok());
        Self { stored: OnceBox::with_value(Box::new(stored)), is_narrow, ..Self::default() }
    }

    fn decimal(&self, at: usize) -> Option<Decimal> {
        self.floats[at].is_finite().then(|| Decimal::of(self.floats[at].value()))
    }

    pub fn stored(&self) -> &Stored {
        self.stored.get_or_init(|| {
            let mut stored = Stored::new(vec![ELSEWHERE; self.floats.len()]);
            let cells = (0..self.floats.len()).filter_map(|at| Some((at, self.decimal(at)?)));
            stored.set(cells, self.exponent, 1.into());
            Box::new(stored)
        })
    }

    /// The multiple of a cell, if it is small and stored, or else [`ELSEWHERE`].
    #[inline]
    pub fn at_hand(&self) -> impl Fn(usize) -> i128 {
        let small = self.stored.get().map_or(&[][..], |stored| &stored.small);
        |at| small.get(at).copied().unwrap_or(ELSEWHERE)
    }

    /// The multiple of a cell, unless it is infinite.
    pub fn get(&self, at: usize) -> Option<BigInt> {
        let is_rare = || self.found_singly.fetch_add(1, Ordering::Relaxed) < self.floats.len() / 4;
        if self.stored.get().is_none() && is_rare() {
            let Decimal { digits, exponent } = self.decimal(at)?;
            return Some(BigInt::from(10).pow(exponent.abs_diff(self.exponent)) * digits);
        }
        match self.stored().small[at] {
            ELSEWHERE => self.stored().large.get(&at).cloned(),
            small => Some(small.into()),
        }
    }
}

impl PartialEq for Multiples {
    fn eq(&self, other: &Self) -> bool {
        self.stored() == other.stored()
    }
}
