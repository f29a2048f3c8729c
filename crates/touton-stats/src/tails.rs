//! The two tails of a null distribution, and the p-value that they give.

use std::iter::Sum;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Which tails make the p-value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Lower,
    Upper,
    /// Twice the smaller of the two.
    Doubled,
    /// Both, each starting as far from the mean as the observed statistic is.
    Distance,
}

/// Where the tails of an integer statistic T start. The lower tail is T ≤ `lower`, and the upper
/// tail is T ≥ `upper`. They overlap in the values that tie with the observed one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoffs {
    pub lower: i128,
    pub upper: i128,
}

impl Cutoffs {
    /// The same tails, for the statistic (T − `offset`) / `divisor`.
    pub fn reduced(self, offset: i128, divisor: i128) -> Self {
        Self {
            lower: Integer::div_floor(&(self.lower - offset), &divisor),
            upper: Integer::div_ceil(&(self.upper - offset), &divisor),
        }
    }

    pub fn tails_of(self, statistic: i128) -> Tails {
        Tails::of_one(statistic <= self.lower, statistic >= self.upper)
    }
}

/// The number of rearrangements in each tail, and in all.
///
/// The three may share a scale factor that is a power of two. Methods only add and multiply counts,
/// so they are exact while they are below 2⁵³, and a p-value is then the nearest float to the true
/// fraction. Beyond that, even a tiny tail has a small relative error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tails {
    pub lower: f64,
    pub upper: f64,
    pub total: f64,
}

impl Tails {
    /// For data in which every rearrangement ties with the observed one.
    pub const ALL_TIED: Self = Self { lower: 1.0, upper: 1.0, total: 1.0 };

    /// One rearrangement, by the tails that it is in.
    #[inline]
    pub fn of_one(in_lower: bool, in_upper: bool) -> Self {
        Self { lower: in_lower.into(), upper: in_upper.into(), total: 1.0 }
    }

    /// The exact counts of the lower tail, the upper tail and all.
    pub fn of_counts(counts: [BigUint; 3]) -> Self {
        let shift = counts[2].bits().saturating_sub(f64::MAX_EXP as u64 - 4);
        let [lower, upper, total] = counts.map(|it| (it >> shift).to_f64().unwrap_or(f64::NAN));
        Self { lower, upper, total }
    }

    /// Adds to the counts of the best reading and of the blurred one.
    #[inline]
    pub fn tally(both: &mut [Self; 2], more: [Self; 2]) {
        *both = [both[0].plus(more[0]), both[1].plus(more[1])];
    }

    /// The same counts, times a factor.
    #[inline]
    pub fn times(self, factor: f64) -> Self {
        Self { lower: factor * self.lower, upper: factor * self.upper, total: factor * self.total }
    }

    #[inline]
    pub fn plus(self, Self { lower, upper, total }: Self) -> Self {
        Self { lower: self.lower + lower, upper: self.upper + upper, total: self.total + total }
    }

    /// A sampled test counts the data as one more draw, which keeps its p-value valid.
    pub fn p_value(self, tail: Tail, is_exact: bool) -> f64 {
        let observed = f64::from(!is_exact);
        let share = |count: f64| (count + observed) / (self.total + observed);
        let p_value = match tail {
            Tail::Lower => share(self.lower),
            Tail::Upper => share(self.upper),
            Tail::Doubled => 2.0 * share(self.lower.min(self.upper)),
            Tail::Distance => share(self.lower + self.upper),
        };
        p_value.min(1.0)
    }
}

impl Sum for Tails {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), Self::plus)
    }
}
