//! Finite data as integers with errors, for the tests that add values.

use touton_number::{Multiples, Number, Reading, Value, common_divisor};

use super::readings::{Data, typical};

/// The magnitudes of floats in fixed point add up to less than 2 to this power, so that their sums
/// fit an `i64`. Those of floats of very different sizes get `WIDE_SUM_BITS`.
const SUM_BITS: u32 = 60;
const WIDE_SUM_BITS: u32 = 116;
/// The ratio of sizes from which floats are very different.
const WIDE_RATIO: f64 = (1 << 24) as f64;

/// How far a number may be from what was meant: in the best reading, and in the blurred one.
pub(crate) type Errors = [i128; 2];

/// Integers whose sums are in the same order as those of the data.
#[derive(Clone, Debug)]
pub(crate) struct Scores {
    pub values: Vec<i128>,
    /// It is empty for decimals, grids and ranks.
    pub errors: Vec<Errors>,
    /// Whether they stand for floats of very different sizes.
    pub is_wide: bool,
}

impl Data {
    /// The scores of the best reading, and then those on a grid that nearly fits. Products have room
    /// for [`SUM_BITS`] bits in each factor.
    pub fn scores(&self, for_products: bool) -> Vec<Scores> {
        let near = self.near_grid().map(|grid| Scores::new(grid, None, for_products));
        let best = Scores::new(&self.readings.best, self.blurs(), for_products);
        [best].into_iter().chain(near).collect()
    }
}

impl Scores {
    pub fn exact(values: Vec<i128>) -> Self {
        Self { values, errors: Vec::new(), is_wide: false }
    }

    fn new(reading: &Reading, blurs: Option<&[f64]>, for_products: bool) -> Self {
        let grid = match reading {
            Reading::Exact(grid) => grid,
            Reading::Floats { values, errors } => {
                return Self::of_floats(values, errors, blurs.unwrap_or(errors), for_products);
            }
        };
        let errors = match blurs.map(|blurs| (blurs, grid.unit.to_f64())) {
            Some((blurs, unit)) => blurs.iter().map(|blur| [0, (blur / unit) as i128]).collect(),
            None => grid.errors.iter().map(|&error| [error; 2]).collect(),
        };
        let scores = Self { errors, ..Self::exact(grid.values.clone()) };
        if !for_products {
            return scores;
        }
        let scores = scores.centred();
        let is_narrow = |it: &i128| it.abs() >> (SUM_BITS - 1 - grid.values.len().ilog2() / 2) == 0;
        if scores.values.iter().chain(scores.errors.as_flattened()).all(is_narrow) {
            return scores;
        }
        let values = Vec::from_iter(scores.values.iter().map(|&it| Value::integer(it)));
        let [errors, blurs] = [0, 1].map(|kind| {
            Vec::from_iter((0..values.len()).map(|at| scores.errors_at(at)[kind] as f64))
        });
        Self::of_floats(&values, &errors, &blurs, true)
    }

    fn of_floats(values: &[Value], errors: &[f64], blurs: &[f64], for_products: bool) -> Self {
        let is_wide = is_wide(values);
        let bits = if is_wide && !for_products { WIDE_SUM_BITS } else { SUM_BITS };
        let (mut values, mut errors) = (values.to_vec(), [errors, blurs].map(<[f64]>::to_vec));
        let mut rising =
            Vec::from_iter((0..values.len()).filter(|&at| is_wide && values[at].key() != 0));
        rising.sort_unstable_by_key(|&at| values[at].key().abs());
        close_gaps(&mut values, &mut errors, &rising, bits as i32 / 2 - 1);

        let exponent = Multiples::exponent_for(&values, &errors[1], bits);
        let [best, blurred] = errors.map(|errors| Multiples::of_floats(&values, &errors, exponent));
        let errors = best.errors.iter().zip(blurred.errors).map(|(&it, blur)| [it, blur.max(it)]);
        let mut scores = Self { values: best.values, errors: errors.collect(), is_wide };
        scores.keep_apart(&values, &rising);
        if for_products { scores.centred() } else { scores }
    }

    /// Keeps the order of values that are too small for the unit. The order of their sums may be lost,
    /// so if there are enough of them for that, they are in doubt.
    fn keep_apart(&mut self, values: &[Value], rising: &[usize]) {
        let (mut size, mut tiny) = (0, Vec::<usize>::new());
        for equal in rising.chunk_by(|&a, &b| values[a].key().abs() == values[b].key().abs()) {
            size += 8;
            if self.values[equal[0]].abs() >= size {
                break;
            }
            equal.iter().for_each(|&at| self.values[at] = size * values[at].key().signum());
            tiny.extend(equal);
        }
        if tiny.len() > 2 {
            tiny.iter().for_each(|&at| self.errors[at][1] += size);
        }
    }

    /// Subtracts the median, and divides by what is then common to the values and their errors.
    pub fn centred(mut self) -> Self {
        let median = *self.values.clone().select_nth_unstable(self.values.len() / 2).1;
        self.values.iter_mut().for_each(|value| *value -= median);
        let divisor = common_divisor(self.values.iter().chain(self.errors.as_flattened()).copied());
        let all = self.values.iter_mut().chain(self.errors.as_flattened_mut());
        all.for_each(|it| *it /= divisor);
        self
    }

    pub fn floats(&self) -> Vec<f64> {
        self.values.iter().map(|&score| score as f64).collect()
    }

    pub fn errors_at(&self, at: usize) -> Errors {
        self.errors.get(at).copied().unwrap_or_default()
    }

    /// The sums of all the errors. Those of a few large values must not make the others tie in the best
    /// reading, so there none counts for more than the median of wide data.
    pub fn total_errors(&self) -> Errors {
        let median = || typical(self.errors.iter().map(|it| it[0] as f64)) as i128;
        let most = if self.is_wide { median() } else { i128::MAX };
        self.errors.iter().fold([0; 2], |sums, it| [sums[0] + it[0].min(most), sums[1] + it[1]])
    }
}

fn is_wide(values: &[Value]) -> bool {
    let sizes = || values.iter().map(|it| it.to_f64().abs()).filter(|&size| size > 0.0);
    sizes().fold(0.0, f64::max) / WIDE_RATIO > sizes().fold(f64::MAX, f64::min)
}

/// Values that are 2⁵⁰ times the others decide every comparison that they do not cancel out of, and
/// would still do so if they were smaller. So such a gap is narrowed to `gap_bits`, which leaves room
/// for the digits below it: 0.1 and 0.2 stay apart beside 10³⁷.
fn close_gaps(values: &mut [Value], errors: &mut [Vec<f64>; 2], rising: &[usize], gap_bits: i32) {
    let (mut below, mut shift) = (None, 0);
    for &at in rising {
        let exponent = libm::ilogb(values[at].to_f64());
        let gap = exponent - below.unwrap_or(exponent);
        shift += if gap > gap_bits.max(50) { gap - gap_bits } else { 0 };
        below = Some(exponent);
        if shift > 0 {
            values[at] = libm::scalbn(values[at].to_f64(), -shift).value();
            errors.iter_mut().for_each(|it| it[at] = libm::scalbn(it[at], -shift));
        }
    }
}
