//! Finding an evenly spaced grid that fits some floats too closely for chance.
//!
//! A value's *misfit* is its distance from the nearest point of the grid, in steps, and the points
//! that are used are the *levels*. A random value has a misfit of at most m with probability 2m. So
//! 0.014285714285715503, 0.04285714285714245 and −0.028571428571428976, whose misfits on the grid of
//! 1/70 are below 10⁻¹³, would fit one of the first 70 grids by chance once in 10³⁶ times.
//!
//! Fractions are tried first, since one or two levels are enough evidence for them. Then the step is
//! taken from the gaps between the values, which finds the grid of z-scores, or of multiples of π.

use alloc::vec::Vec;

use crate::decimal::{Decimal, power_of_ten, round};
use crate::ratio::Ratio;
use crate::reading::Multiples;
use crate::sample::{Point, Sample, quantile};
use crate::value::Value;

/// No value fits with a larger misfit.
const MOST_MISFIT: f64 = 0.05;
/// Scaling a difference hides the bits that it lost. So a value may also be off by this share of
/// the spread, if other values are too.
const HIDDEN_ERROR: f64 = 1e-11;
/// A value this many steps from the centre is no evidence for a step that is taken from the gaps.
const OUTLIER: f64 = 1e6;
/// A gap is divided into at most this many steps.
const MOST_PARTS: u32 = 60;

/// The grids onto which values may be moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grids {
    /// Those through 0 whose step is a fraction, so that sums have exact values.
    Rational,
    /// Those through 0, for results that depend on signs but not on the scale.
    ThroughZero,
    /// All, for results that depend on neither the origin nor the scale.
    Any,
}

/// Values that have been moved onto a grid.
pub(crate) struct Fit {
    pub multiples: Multiples,
    /// Whether rounding errors explain the moves. If not, the grid only nearly fits.
    pub is_rounding: bool,
    /// Whether the step's denominator has so many more twos than fives that it comes from an ulp.
    pub is_binary: bool,
}

#[derive(Clone, Copy)]
struct Grid<'a> {
    sample: &'a Sample,
    origin: f64,
    /// The steps in 1.
    scale: f64,
}

impl Grid<'_> {
    fn level(self, point: &Point) -> f64 {
        round((point.float - self.origin) * self.scale)
    }

    fn signed_misfit(self, point: &Point) -> f64 {
        (point.float - self.origin) * self.scale - self.level(point)
    }

    fn misfit(self, point: &Point) -> f64 {
        self.signed_misfit(point).abs()
    }

    /// The misfit that the bits of the point, and those of the others, explain.
    fn rounding(self, point: &Point) -> f64 {
        let usual = self.sample.usual_grain;
        let grain = if point.is_short { 0.0 } else { point.grain.clamp(usual, 65536.0 * usual) };
        // Integers have no ulp, but their places on the grid are floats.
        (2.0 * grain).max(4.0 * point.ulp).max(4.0 * f64::EPSILON * point.float.abs()) * self.scale
    }

    /// Whether the point's type cannot tell neighbouring levels apart.
    fn is_too_fine_for(self, point: &Point) -> bool {
        point.ulp.max(f64::EPSILON * point.float.abs()) * self.scale > MOST_MISFIT
    }

    fn fits(self, point: &Point) -> bool {
        let hidden = HIDDEN_ERROR * (self.sample.spread * self.scale).clamp(1.0, 1e5);
        let allowed = self.rounding(point).max(if point.is_short { 0.0 } else { hidden });
        self.misfit(point) <= allowed.min(MOST_MISFIT) || self.is_too_fine_for(point)
    }

    /// The number of levels that some points use, and the chance that one would fit as well as all do.
    fn evidence<'a>(self, points: impl Iterator<Item = &'a Point>) -> (i32, f64) {
        let (mut levels, mut last, mut worst) = (0, f64::NAN, 0.0_f64);
        for point in points {
            levels += i32::from(self.level(point) != last);
            last = self.level(point);
            worst = worst.max(self.misfit(point)).max(point.ulp * self.scale / 2.0);
        }
        (levels, 2.0 * worst)
    }

    /// Whether the points, which all fit, are off the grid only through rounding. What their own bits
    /// do not explain needs a like error at another level. And it must not be mere crowding towards
    /// the ends of the range, as with probabilities near 0 and 1.
    fn is_rounding(self) -> bool {
        let points = &self.sample.distinct;
        // Any power of two is within its own last bit of 0.
        let is_unexplained = |it: &&Point| {
            self.misfit(it) > self.rounding(it) || it.float != 0.0 && self.is_near_zero(it)
        };
        let by_misfit = |a: &&Point, b: &&Point| self.misfit(a).total_cmp(&self.misfit(b));
        let Some(worst) = points.iter().filter(is_unexplained).max_by(by_misfit) else {
            return true;
        };
        let ends = [self.level(&points[0]), self.level(&points[points.len() - 1])];
        let is_crowding = |it: &Point| {
            let end = ends[usize::from(self.signed_misfit(it) < 0.0)];
            is_unexplained(&it) && self.level(it) == end
        };
        let error =
            |it: &Point| self.misfit(it).max(if it.is_plain { 0.0 } else { it.ulp * self.scale });
        points.iter().any(|it| {
            self.level(it) != self.level(worst)
                && 1024.0 * error(it) >= self.misfit(worst)
                && !(is_crowding(it) && is_crowding(worst))
        })
    }

    fn is_near_zero(self, point: &Point) -> bool {
        let size = point.float.abs();
        size * self.scale < MOST_MISFIT && (size > 4.0 * point.ulp || size.is_subnormal())
    }
}

/// The coarsest grid through 0 whose step is a power of ten, or else a fraction of one.
pub(crate) fn fraction(sample: &Sample, values: &[Value]) -> Option<Fit> {
    let typical =
        quantile(sample.distinct.iter().map(|it| it.float.abs()).filter(|&it| it > 0.0), 2);
    let coarsest =
        (f64::from(libm::ilogb(typical).clamp(-950, 950)) * core::f64::consts::LOG10_2) as i32 + 1;
    let grid =
        |place: i32, parts| Grid { sample, origin: 0.0, scale: power_of_ten(-place) * parts };
    let is_coarse = |grid: Grid| sample.usual_grain * grid.scale <= MOST_MISFIT;

    let accept = |exponent: i32, parts: f64| {
        let grid = grid(exponent, parts);
        if !sample.distinct.iter().all(|point| grid.fits(point)) {
            return None;
        }
        let telling = sample.distinct.iter().filter(|it| !it.is_short && !grid.is_too_fine_for(it));
        let (levels, chance) = grid.evidence(telling);
        let is_rounding = grid.is_rounding();
        // Values that merely lie close together are not on a grid.
        let is_cluster = grid.evidence(sample.distinct.iter()).0 == 1
            && (!is_rounding || values.iter().all(|&it| Decimal::typed(it).is_some()));
        if is_cluster || parts * libm::pow(chance, levels.into()) > 1e-3 {
            return None;
        }
        // A short decimal may be too large for its level to be a float.
        let multiple = |(point, &value): (&Point, &Value)| {
            let short = Decimal::typed(value)
                .filter(|_| point.is_short)
                .and_then(|it| it.multiple(exponent));
            short.map_or(Some(grid.level(point) as i128), |it| it.checked_mul(parts as i128))
        };
        let unit = &Ratio::decimal(1, exponent) / &Ratio::whole(parts as u64);
        let multiples = Multiples::new(sample.points.iter().zip(values).map(multiple), unit)?;
        let fives = (1..22).filter(|&it| (parts as u64).is_multiple_of(5_u64.pow(it))).count();
        let twos = (parts as u64).trailing_zeros() as i32;
        Some(Fit { multiples, is_rounding, is_binary: twos > exponent.max(fives as i32) + 10 })
    };
    let powers = (coarsest - 17..=coarsest).rev().take_while(|&it| is_coarse(grid(it, 1.0)));
    powers.into_iter().find_map(|exponent| accept(exponent, 1.0)).or_else(|| {
        // Each value that does not fit divides the step by the denominator of the first convergent
        // of its continued fraction that makes it fit.
        let (exponent, mut parts) =
            (if coarsest.abs() > 3 { coarsest.min(0).max(coarsest - 12) } else { 0 }, 1.0);
        for point in &sample.distinct {
            let (mut rest, mut before, mut finer) =
                (grid(exponent, parts).misfit(point), 0.0, parts);
            while !grid(exponent, finer).fits(point) {
                let term = (1.0 / rest + 1e-6) as u64 as f64;
                (rest, before, finer) = ((1.0 / rest - term).abs(), finer, term * finer + before);
                if finer > 1e15 || term == 0.0 || !is_coarse(grid(exponent, finer)) {
                    return None;
                }
            }
            parts = finer;
        }
        accept(exponent, parts)
    })
}

/// The coarsest grid through the sample's centre whose step divides a gap between neighbours.
pub(crate) fn from_gaps(sample: &Sample) -> Option<Fit> {
    let mut offsets: Vec<_> = sample.distinct.iter().map(|it| it.float - sample.centre).collect();
    if let Err(at) = offsets.binary_search_by(|it| (it + 0.0).total_cmp(&0.0)) {
        offsets.insert(at, 0.0);
    }
    let mut gaps: Vec<_> = offsets.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.push(0.0);
    gaps.sort_unstable_by(|a, b| b.total_cmp(a));
    offsets.retain(|&offset| offset != 0.0);
    offsets.sort_unstable_by(|a, b| a.abs().total_cmp(&b.abs()));

    // The least gap between levels is the first, or else is far larger than those within levels.
    let firsts = gaps.windows(2).filter(|pair| pair[0] > 10.0 * pair[1]).map(|pair| 1.0 / pair[0]);
    let tries = firsts.clone().count() as f64 * f64::from(MOST_PARTS);
    let scales =
        firsts.flat_map(|scale| (1..=MOST_PARTS).map(move |parts| scale * f64::from(parts)));
    // Among 64-bit floats, larger misfits are the noise of a measurement and not rounding.
    let most_misfit = if sample.is_double { 1e-3 } else { MOST_MISFIT };
    let coarse = scales.filter(|&scale| scale > 0.0 && sample.usual_grain * scale <= MOST_MISFIT);
    coarse.into_iter().find_map(|mut scale| {
        for offset in &offsets {
            let level = round(offset * scale);
            if level.abs() >= OUTLIER {
                break;
            } else if (offset * scale - level).abs() > MOST_MISFIT {
                return None;
            } else if level != 0.0 {
                // Each value that fits refines the step.
                scale = level / offset;
            }
        }
        let grid = Grid { sample, origin: sample.centre, scale };
        let near = || sample.distinct.iter().filter(|it| grid.level(it).abs() < OUTLIER);
        let (levels, chance) = grid.evidence(near());
        // The origin and the step were fitted, so two levels are no evidence.
        let is_unlikely =
            |count: i32, most| count >= 4 && tries * libm::pow(chance, (count - 2).into()) < most;
        let runs = || sample.distinct.chunk_by(|a, b| grid.level(a) == grid.level(b));
        let crowded = Vec::from_iter(runs().filter(|run| run.len() > 1));
        let is_tiny = |run: &&[Point]| run[0].float.abs() * scale < MOST_MISFIT;
        // With few levels, very close floats at two of them are evidence too. At only one they raise a
        // doubt, if they look like rounding errors: they are few, and not merely tiny.
        let is_close = chance <= if sample.is_double { 1e-7 } else { 1e-3 };
        let is_evident = is_unlikely(levels, 1e-6) || is_close && crowded.len() > 1;
        let floats = sample.distinct.len() as i32;
        let is_possible = !crowded.iter().all(is_tiny)
            && (is_close && 2 * sample.points.len() as i32 > 3 * floats
                || chance <= 1e-3
                    && levels > 2
                    && floats <= 2 * levels
                    && is_unlikely(floats, 1e-5));
        if chance > 2.0 * most_misfit || !is_evident && !is_possible {
            return None;
        }
        let fits = |it: &Point| {
            let hidden = HIDDEN_ERROR * (sample.spread * scale).min(1e5);
            // The origin and the step have errors too.
            grid.misfit(it) <= grid.rounding(it).max(2.0 * sample.usual_grain * scale)
                || grid.misfit(it) <= hidden
        };
        // A fitted origin passes the misfits of tiny values on to all the others.
        let is_rounding = is_evident
            && !matches!(&crowded[..], [only] if is_tiny(only))
            && near().filter(|it| fits(it)).count() == sample.distinct.len()
            && grid.is_rounding();
        let levels = sample.points.iter().map(|it| Some(grid.level(it) as i128));
        let mut multiples = Multiples::new(levels, Ratio::of_float(1.0 / scale.min(f64::MAX)))?;
        multiples.origin = sample.centre;
        Some(Fit { multiples, is_rounding, is_binary: false })
    })
}
