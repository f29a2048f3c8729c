//! The error of the caller's statistic, found by evaluating it on data that is moved by its own errors.
//!
//! A difference of means of 10⁷ + 0.6 and the like changes by about 2·10⁻⁹ when each value moves by an
//! ulp, so values of it that are that close tie. The change includes the statistic's own rounding.

use touton_number::{Number, Reading, Scale};

use crate::data::typical;

/// How many ways the data is moved. Each is tried on the data as given, and on one random draw.
pub(super) const PROBES: usize = 16;
/// A longer move, which tells a jump from a slope, is this many times a value's error.
const LONGER: f64 = 16.0;

/// The floats that the statistic sees, each with its error and its blur.
pub(super) struct Inputs {
    pub floats: Vec<f64>,
    errors: Vec<[f64; 2]>,
    range: [f64; 2],
}

impl Inputs {
    /// The floats are those nearest to what was meant, so ties do not depend on the data's type.
    pub fn new(reading: &Reading, blurs: Option<&[f64]>, tolerance: f64) -> Self {
        let (floats, own): (Vec<f64>, &[f64]) = match reading {
            Reading::Exact(grid) => {
                let scale = Scale::from(grid.unit.clone());
                (grid.values.iter().map(|&it| grid.origin + scale.times(it)).collect(), &[])
            }
            Reading::Floats { values, errors } => {
                (values.iter().map(|it| it.to_f64()).collect(), errors)
            }
        };
        let errors = |(at, float): (usize, &f64)| {
            let rounding = if *float == 0.0 { 0.0 } else { 2.0 * float.value().ulp() };
            let error = own.get(at).map_or(tolerance, |it| it.max(tolerance)).max(rounding);
            [error, blurs.map_or(0.0, |it| it[at]).max(4.0 * rounding)]
        };
        let errors = floats.iter().enumerate().map(errors).collect();
        let range = [f64::min, f64::max].map(|pick| floats.iter().copied().fold(floats[0], pick));
        Self { floats, errors, range }
    }

    /// Whether an outlier or an offset is so large that arithmetic loses the differences of the others.
    pub fn is_swamped(&self) -> bool {
        let mut sorted = self.floats.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        sorted.dedup();
        let gap = typical(sorted.windows(2).map(|it| it[1] - it[0])) * sorted.len() as f64;
        gap > 0.0 && self.range.iter().any(|it| 256.0 * it.value().ulp() > gap)
    }

    /// The floats moved by their errors, by `LONGER` times as much, and by their blurs. Equal values stay
    /// equal and none leaves the range, so that ranks are kept, and so is the statistic's domain.
    pub fn moved(&self, probe: usize) -> [Vec<f64>; 3] {
        [(0, 1.0), (0, LONGER), (1, 1.0)].map(|(kind, factor)| {
            let moved = |(float, errors): (&f64, &[f64; 2])| {
                let hash =
                    (float.to_bits() ^ float.to_bits() >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                let sign =
                    if hash >> (63 - probe / 2) & 1 == probe as u64 % 2 { 1.0 } else { -1.0 };
                (float + sign * factor * errors[kind]).clamp(self.range[0], self.range[1])
            };
            self.floats.iter().zip(&self.errors).map(moved).collect()
        })
    }
}

/// How far a statistic may be from the observed one and still tie, in the best and the blurred reading.
/// Each probe holds the statistic of the data as given when moved in the three ways, and then that of
/// a draw when unmoved and when moved in the same ways.
pub(super) fn tolerances(observed: f64, probes: &[f64]) -> [f64; 2] {
    let sizes = probes.chunks(7).map(|it| it[3].abs()).filter(|it| it.is_finite());
    let usual = sizes.sum::<f64>() / PROBES as f64;
    let changes = |base: f64, moved: &[f64]| {
        let [small, large, blurred] = [0, 1, 2].map(|at| (moved[at] - base).abs());
        // A change that does not grow with the move is a jump, as when a value crosses a threshold.
        let is_jump = large < 4.0 * small && small > 1e-12 * base.abs().max(usual);
        if is_jump || !(small + blurred).is_finite() { [0.0; 2] } else { [small, blurred] }
    };
    let floor =
        if observed.is_finite() && observed != 0.0 { 2.0 * observed.value().ulp() } else { 0.0 };
    let [best, blurred] = [0, 1].map(|kind| {
        let here = probes.chunks(7).map(|it| changes(observed, it)[kind]).fold(floor, f64::max);
        // Others that tie may have larger errors: 70.3 − 70.2 ties with 0.1 − 0. But a statistic that
        // is tiny and yet not 0 on paper, such as a likelihood, is judged at its own scale.
        let elsewhere = 4.0 * typical(probes.chunks(7).map(|it| changes(it[3], &it[4..])[kind]));
        let most = if observed.abs() <= here { f64::INFINITY } else { 1e-9 * observed.abs() };
        2.0 * here.max(elsewhere.min(most))
    });
    [best, blurred.max(best)]
}
