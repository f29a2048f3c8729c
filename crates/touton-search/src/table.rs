//! A table of numbers, as the rule of `touton-number` reads it.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_number::{Decimal, Grids, Number, Reading, Readings, Rule, Value};

use crate::error::{Fault, Result};
use crate::multiples::{ELSEWHERE, Multiples, Stored};
use crate::ratio::{Ratio, Scale, power_below};

/// About how many cells show what a large table is like.
const SAMPLE: usize = 64;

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
        let distinct = alloc::collections::BTreeSet::from_iter(computed.map(|it| it.key()));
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
                (Ratio::of_unit(grid.unit), cells.collect())
            }
            Reading::Floats { values, .. } => {
                let mut cells = Vec::from_iter(values.iter().map(|&value| Decimal::of(value)));
                let exponents = cells.iter().filter(|it| it.digits != 0).map(|it| it.exponent);
                let exponent = exponents.min().unwrap_or(0);
                cells.iter_mut().for_each(|cell| cell.exponent -= exponent);
                (Ratio::power_of_ten(exponent), cells)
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
                let step = grid.unit.times(1, 1);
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
    let mut sizes = Vec::from_iter(
        numbers.step_by(step).filter(|it| it.is_finite() && *it != 0.0).map(f64::abs),
    );
    let at = sizes.len() * which / 4;
    if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(at, f64::total_cmp).1 }
}

impl Table {
    /// With `has_diagonal`, the table is square, and rows may have no use for its diagonal.
    pub fn new<N: Number>(
        name: &'static str,
        rows: &[impl AsRef<[N]>],
        has_diagonal: bool,
    ) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let (mut floats, mut is_double) = (Vec::new(), true);
        floats.reserve(rows.iter().map(|row| row.as_ref().len()).sum());
        for (row, numbers) in rows.iter().map(AsRef::as_ref).enumerate() {
            let (len, values) = (numbers.len(), numbers.iter().map(|number| number.value()));
            if len != columns {
                return Err(Fault::Ragged { table: name, row, len, expected: columns }.error());
            }
            if let Some(column) = values.clone().position(|it| it.to_f64().is_nan()) {
                return Err(Fault::NanCell { table: name, row, column }.error());
            }
            is_double &= values.clone().all(|it| it == it.to_f64().value());
            floats.extend(values.map(Value::to_f64));
        }
        if has_diagonal && rows.len() != columns {
            return Err(Fault::NotSquare { table: name, rows: rows.len(), columns }.error());
        }
        let values = rows.iter().flat_map(AsRef::as_ref).map(|number| number.value());
        let whole =
            |it: Value| it.exact_integer().or(it.to_f64().is_infinite().then_some(ELSEWHERE));
        let whole = values.map(whole).collect();
        let value = |at: usize| rows[at / columns].as_ref()[at % columns].value();
        Ok(Self::read(
            name,
            [rows.len(), columns],
            floats.into(),
            whole,
            &value,
            [has_diagonal, is_double],
        ))
    }

    fn read(
        name: &'static str,
        [rows, columns]: [usize; 2],
        mut floats: Arc<[f64]>,
        whole: Option<Vec<i128>>,
        value: &dyn Fn(usize) -> Value,
        [has_diagonal, is_double]: [bool; 2],
    ) -> Self {
        let (all, is_diagonal) = (0..floats.len(), |at: &usize| at.is_multiple_of(columns + 1));
        let sample =
            all.clone().skip(1).step_by((all.len() / SAMPLE) | 1).filter(|at| !is_diagonal(at));
        let sample = (is_double && whole.is_none() && all.len() >= 4 * SAMPLE)
            .then(|| Group::new(sample, value));
        let (group, scale, multiples);
        if let Some(whole) = whole {
            (group, scale) = (Group::new(0..0, value), Scale::new(Ratio::whole(1)));
            multiples = Multiples::of(Stored::new(whole));
        } else if let Some(sample) = sample.filter(Group::is_continuous) {
            // A float prints with at most 17 digits.
            let sizes = floats.iter().map(|&it| if it == 0.0 { f64::MAX } else { it.abs() });
            let least =
                Decimal::of(f64::from_bits(sizes.map(f64::to_bits).min().unwrap_or(1)).value());
            let exponent = least.exponent + least.digits.ilog10() as i32 - 16;
            (group, scale) = (sample, Scale::new(Ratio::power_of_ten(exponent)));
            multiples = Multiples::of_floats(Arc::clone(&floats), exponent);
        } else {
            let mut groups = vec![Group::new(all.clone(), value)];
            // Whatever fills an unused diagonal must not hide the grid of the other cells.
            let is_filled = || floats.iter().step_by(columns + 1).any(|it| it.is_normal());
            if has_diagonal
                && matches!(groups[0].readings.best, Reading::Floats { .. })
                && is_filled()
            {
                let others = Group::new(all.clone().filter(|at| !is_diagonal(at)), value);
                groups = vec![others, Group::new(all.clone().filter(is_diagonal), value)];
            }
            let (units, cells): (Vec<_>, Vec<_>) = groups.iter().map(Group::decimals).unzip();
            let (unit, mut stored) =
                (Ratio::common(&units), Stored::new(vec![ELSEWHERE; all.len()]));
            for ((group, own), cells) in groups.iter().zip(&units).zip(cells) {
                stored.set(group.places.iter().copied().zip(cells), 0, (own / &unit).floor());
            }
            (group, scale, multiples) =
                (groups.swap_remove(0), Scale::new(unit), Multiples::of(stored));
            floats = nearest_floats(&multiples, &scale, |at| floats[at]);
        }
        let (epsilon, blur, multiples) = (group.epsilon(), group.blur(), multiples.into());
        let small = quartile(floats.iter().copied(), 1);
        Self { name, rows, columns, floats, scale, multiples, epsilon, blur, small }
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
        let (number, multiple) = (factor.floats[0], factor.multiples.get(0).unwrap_or_default());
        let scale = Scale::new(&self.scale.unit * &(&factor.scale.unit * &Ratio::whole(multiple)));
        let infinity = |at: usize| if number < 0.0 { -self.floats[at] } else { self.floats[at] };
        let mut floats = nearest_floats(&self.multiples, &scale, infinity).to_vec();
        for (at, (product, cell)) in floats.iter_mut().zip(&*self.floats).enumerate() {
            if product.is_infinite() && cell.is_finite() {
                // No row may use the diagonal. If one can, a search still reports the overflow.
                if !at.is_multiple_of(self.columns + 1) || self.rows == 1 {
                    return Err(Fault::Overflow.error());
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

    /// The fault of using this cell, which is infinite.
    pub fn infinite_cell(&self, at: usize) -> Fault {
        Fault::InfiniteCell { table: self.name, row: at / self.columns, column: at % self.columns }
    }
}

fn nearest_floats(
    multiples: &Multiples,
    scale: &Scale,
    infinity: impl Fn(usize) -> f64,
) -> Arc<[f64]> {
    let float = |(at, &small): (usize, &i128)| match small {
        ELSEWHERE => {
            multiples.get(at).map_or_else(|| infinity(at), |large| scale.times_big(&large))
        }
        small => scale.times(small),
    };
    multiples.stored().small.iter().enumerate().map(float).collect()
}
