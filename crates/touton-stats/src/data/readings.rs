//! The readings of some values, which may include infinities.

use touton_number::{Grids, Number, Precision, Reading, Readings, Rule, Value, quantile};

/// Values with no NaN, or the differences of pairs, as the rule reads them.
pub(crate) struct Data {
    /// They leave out the infinities.
    pub readings: Readings,
    /// The infinities, in order, each with its place among all the values.
    infinities: Vec<(usize, f64)>,
    /// What 1 is worth in the readings. It is 2 if differences might have overflowed.
    pub scale: f64,
    /// The error that the caller's tolerance gives to each value.
    pub tolerance: f64,
    pub is_paired: bool,
}

impl Data {
    pub fn new(values: &[Value], grids: Grids, tolerance: Option<f64>) -> Self {
        let infinities = infinities(values.iter().map(|it| it.to_f64()));
        let mut finite = values.to_vec();
        finite.retain(|it| it.to_f64().is_finite());
        let (readings, tolerance) =
            (Rule { grids, tolerance }.read(&finite), tolerance.unwrap_or(0.0));
        Self { readings, infinities, scale: 1.0, tolerance, is_paired: false }
    }

    /// Reads x − y, or x if there is no y. No pair may hold the same infinity twice.
    pub fn differences(x: &[Value], y: Option<&[Value]>, tolerance: Option<f64>) -> Self {
        let is_needed = |y: &&[Value]| tolerance.is_some() || y.iter().any(|it| it.to_f64() != 0.0);
        let Some(y) = y.filter(is_needed) else {
            return Self::new(x, Grids::ThroughZero, tolerance);
        };
        let halves = || x.iter().zip(y).map(|(x, &y)| x.minus(y, 2.0));
        let finite = |side: &[Value]| {
            Vec::from_iter(side.iter().zip(halves()).filter(|it| it.1.is_finite()).map(|it| *it.0))
        };
        let (mut both, mut scale) = ([finite(x), finite(y)].concat(), 1.0);
        if halves().any(|half| half.is_finite() && half.abs() > f64::MAX / 2.0) {
            scale = 2.0;
            both.iter_mut().for_each(|it| *it = Value::float(it.to_f64() / 2.0, Precision::Double));
        }
        let rule = Rule { grids: Grids::ThroughZero, tolerance: tolerance.map(|it| it / scale) };
        let (readings, tolerance) = (rule.read_differences(&both), 2.0 * tolerance.unwrap_or(0.0));
        Self { readings, infinities: infinities(halves()), scale, tolerance, is_paired: true }
    }

    /// Puts an item for each infinity among those for the finite values.
    pub fn with_infinities<T>(&self, finite: Vec<T>, item: impl Fn(f64) -> T) -> Vec<T> {
        let (mut all, mut finite) = (Vec::new(), finite.into_iter());
        for &(place, infinity) in &self.infinities {
            all.extend(finite.by_ref().take(place - all.len()));
            all.push(item(infinity));
        }
        all.extend(finite);
        all
    }

    /// The finite values of the best reading, in its own unit.
    pub fn values(&self) -> Vec<Value> {
        match &self.readings.best {
            Reading::Exact(grid) => grid.values.iter().map(|&it| Value::integer(it)).collect(),
            Reading::Floats { values, .. } => values.clone(),
        }
    }

    /// The errors of the doubt that blurs the values, if there is one.
    pub fn blurs(&self) -> Option<&[f64]> {
        self.readings.doubts.iter().find_map(|doubt| match doubt {
            Reading::Floats { errors, .. } => Some(&errors[..]),
            Reading::Exact(_) => None,
        })
    }

    /// The doubt that moves the values onto a grid, if there is one.
    pub fn near_grid(&self) -> Option<&Reading> {
        self.readings.doubts.iter().find(|doubt| matches!(doubt, Reading::Exact(_)))
    }
}

fn infinities(floats: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
    floats.enumerate().filter(|(_, float)| float.is_infinite()).collect()
}

/// Finite values less their median, so that an offset adds no rounding error, divided by a [`scale`].
pub(crate) fn centred(values: &[Value]) -> Vec<f64> {
    let median = *values.to_vec().select_nth_unstable_by_key(values.len() / 2, |it| it.key()).1;
    let scale = scale(values);
    values.iter().map(|it| it.minus(median, scale)).collect()
}

/// A power of two that keeps products from overflowing or vanishing. It is 1 for all but extreme data.
pub(crate) fn scale(values: &[Value]) -> f64 {
    match values.iter().fold(0.0, |largest, value| value.to_f64().abs().max(largest)) {
        0.0 | 1e-50..1e50 => 1.0,
        largest => largest.max(f64::MIN_POSITIVE).value().ulp() / f64::EPSILON,
    }
}

pub(crate) fn mean(floats: &[f64]) -> f64 {
    floats.iter().sum::<f64>() / floats.len() as f64
}

/// The median of the magnitudes that are not 0, or 0 if there are none.
pub(crate) fn typical(floats: impl Iterator<Item = f64>) -> f64 {
    quantile(floats.map(f64::abs).filter(|&size| size > 0.0), 2)
}
