//! A score's summands as whole numbers.
//!
//! The methods add a row's summands in different orders, and floating-point sums would then differ.
//! So each summand is first rounded to a whole number of some *unit*. Sums of those are exact in any
//! order, and so every method, shard, thread count and instruction set gives the same result.

use crate::Score;
use crate::bounds::{Bounds, round};
use crate::co_occurrence::CoOccurrence;
use crate::problem::Problem;
use crate::results::Goal;

const MIN_NORMAL_BITS: u64 = f64::MIN_POSITIVE.to_bits();

/// What the whole numbers count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    /// Ones, for tables of whole numbers.
    One,
    /// One part in this power of ten, for tables of short decimals. Only the error of writing a
    /// decimal in binary is lost.
    Decimal(f64),
    /// This power of two. Each summand loses less than one unit.
    Binary(f64),
}

impl Unit {
    /// A unit that loses nothing, and in which sums stay below 2 to the power `bits`.
    pub fn lossless(bounds: &Bounds, bits: u32) -> Option<Self> {
        let (unit, multiplier) = match bounds.is_whole {
            true => (Self::One, 1.0),
            false => bounds.decimal_multiplier().map(|it| (Self::Decimal(it), it))?,
        };
        (bounds.magnitude * multiplier < (1_u64 << bits) as f64).then_some(unit)
    }

    /// The finest power of two in which sums stay below 2 to the power `bits`.
    pub fn binary(bounds: &Bounds, bits: u32) -> Self {
        // Clearing the fraction's bits leaves the power of two at or below the magnitude.
        let power = f64::from_bits(match bounds.magnitude.to_bits() {
            subnormal @ 1..MIN_NORMAL_BITS => 1 << subnormal.ilog2(),
            bits => bits >> 52 << 52,
        });
        let least_above_zero = f64::from_bits(1);
        Self::Binary((power / (1_u64 << (bits - 1)) as f64).max(least_above_zero))
    }

    /// A lossless unit if there is one, and otherwise the finest power of two.
    pub fn wide(bounds: &Bounds, bits: u32) -> Self {
        Self::lossless(bounds, bits).unwrap_or_else(|| Self::binary(bounds, bits))
    }

    /// A number in this unit, not yet rounded.
    #[inline]
    fn measure(self, number: f64) -> f64 {
        match self {
            Self::One => number,
            Self::Decimal(multiplier) => number * multiplier,
            Self::Binary(step) => number / step,
        }
    }
}

/// The sums that tie with a value: `first..=last`, which may be empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ties {
    pub first: i64,
    pub last: i64,
}

/// A score in some unit. For the greatest rows it is negated, so that less is always better.
///
/// A row's sum is that of [`single`](Self::single) over its positions, and of [`pair`](Self::pair)
/// over its pairs of positions. Those are `None` for a forbidden cell, and for one that no row uses.
#[derive(Clone, Copy)]
pub(crate) struct Quantizer<'a> {
    pub score: &'a Score,
    pub goal: Goal,
    pub unit: Unit,
    bounds: &'a Bounds,
    usage: &'a CoOccurrence<'a>,
    width: usize,
}

impl<'a> Quantizer<'a> {
    pub fn new(problem: &'a Problem, unit: Unit) -> Self {
        let Problem { score, bounds, usage, .. } = problem;
        Self { score, goal: problem.goal(), unit, bounds, usage, width: problem.rules().width }
    }

    /// The summands that depend only on this entry at this position.
    #[inline]
    pub fn single(&self, position: usize, entry: usize) -> Option<i64> {
        if !self.usage.may_hold(position, entry) {
            return None;
        }
        let terms = self.score.terms.iter();
        terms.map(|term| self.quantize(term.single(self.width, position, entry))).sum()
    }

    /// The summands that depend on both `a` at the position `earlier` and `b` at `later`.
    pub fn pair(&self, earlier: usize, later: usize, a: usize, b: usize) -> Option<i64> {
        let weights = self.score.terms.iter().map(|term| {
            [term.weight(self.width, earlier, later), term.weight(self.width, later, earlier)]
        });
        self.weighted_pair(weights, a, b)
    }

    /// As [`pair`](Self::pair), given each term's weights from the earlier position to the later
    /// one, and back.
    #[inline]
    pub fn weighted_pair(
        &self,
        weights: impl Iterator<Item = [f64; 2]>,
        a: usize,
        b: usize,
    ) -> Option<i64> {
        if !self.usage.may_precede(a, b) {
            return None;
        }
        let mut sum = 0;
        for (term, [forwards, backwards]) in self.score.terms.iter().zip(weights) {
            sum += self.quantize(term.weighted(forwards, a, b))?;
            sum += self.quantize(term.weighted(backwards, b, a))?;
        }
        Some(sum)
    }

    #[inline]
    fn quantize(&self, summand: f64) -> Option<i64> {
        let units = self.unit.measure(self.goal.cost(summand));
        let is_decimal = matches!(self.unit, Unit::Decimal(_));
        summand.is_finite().then(|| if is_decimal { round(units) } else { units as i64 })
    }

    /// A number that is larger than the size of any sum, or of any part of one.
    pub fn limit(&self) -> i64 {
        self.unit.measure(self.bounds.magnitude + self.bounds.rounding()) as i64 + 2
    }

    /// How far above another row's sum a row's can be, when its plain `f64` score is no worse. It is
    /// `None` if sums and plain scores put the rows in the same order, with the same ties.
    pub fn slack(&self) -> Option<i64> {
        let rounding = self.unit.measure(2.0 * self.bounds.rounding()) as i64;
        match self.unit {
            _ if self.bounds.is_constant => None,
            Unit::One if self.bounds.is_exact() => None,
            Unit::One => Some(rounding + 1),
            Unit::Decimal(_) => Some(0),
            Unit::Binary(_) => Some(rounding + 2 * self.bounds.summands as i64),
        }
    }

    /// The sums that `compare` counts as equal to a value.
    ///
    /// They are the sums within a distance d of the value, where d is the caller's tolerance plus the
    /// bound on rounding. Whole numbers have no rounding. With the value 2.5 and the unit 1, a d of
    /// 0.5 gives `2..=3`. A d of 0 gives the empty range `3..=2`, so that 2 is below and 3 is above.
    ///
    /// Ties are defined in binary units. In a decimal unit the answer is `None` if some multiple of
    /// the unit is so near an end of the range that its rows could fall on either side in binary.
    pub fn ties(&self, value: f64, tolerance: f64) -> Option<Ties> {
        let is_exact = self.unit == Unit::One && self.bounds.is_exact_near(value);
        let distance = if is_exact { tolerance } else { tolerance + self.bounds.rounding() };
        let last = self.floor(value + distance)?;
        // The ceiling of x is minus the floor of −x.
        Some(Ties { first: -self.floor(distance - value)?, last })
    }

    /// The greatest whole number of units that is at most `number`, kept within the range of sums.
    fn floor(&self, number: f64) -> Option<i64> {
        let (units, limit) = (self.unit.measure(number), self.limit());
        if matches!(self.unit, Unit::Decimal(_)) && units.abs() < limit as f64 {
            let error = self.unit.measure(self.bounds.decimal_error());
            if error > 0.0 && (units - round(units) as f64).abs() <= error {
                return None;
            }
        }
        let truncated = (units as i64).clamp(-limit, limit - 1);
        Some((truncated - i64::from(truncated as f64 > units)).max(-limit))
    }
}
