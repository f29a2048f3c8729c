//! The sums of the subsets of some values, as two halves that are combined only to count a tail.
//!
//! The sums of the subsets of one size are a polynomial, in which the coefficient of xˢ counts those
//! with the sum s. A new value v is either left out of a subset or put in. So the polynomial for size j
//! gains xᵛ times that for size j − 1. With the values 0, 1 and 3:
//!
//! ```text
//!               size 1            size 2
//! after 0, 1    1 + x             x
//! after 3       1 + x + x³        x + x³ + x⁴
//! ```
//!
//! With strata, each half is the product of the polynomials of some of them. Stored as tables of
//! counts, this is the shift algorithm of Streitberg and Röhmel. Stored as sorted lists of sums, it is
//! meeting in the middle.

use std::ops::RangeInclusive;

use touton_order::limits::{Limits, Workers};

use crate::design::{prefix_sums, rough_binomial};
use crate::error::Result;
use crate::tails::{Cutoffs, Tails};

/// A way to store such a polynomial.
pub(crate) trait Sums: Sized + Send + Sync {
    /// The one way to pick nothing.
    fn one() -> Self;

    /// Zero, with room for this many subsets, whose sums will be in this range.
    fn with_room(subsets: f64, sums: RangeInclusive<i128>) -> Result<Self>;

    /// Adds another, with `increment` added to each of its sums.
    fn add(&mut self, other: &Self, increment: i128);

    fn multiply(&mut self, other: Self, limits: &Limits) -> Result<()>;

    /// The tails of its product with another. The true counts are those times 2 to the power given.
    fn tails(&self, other: &Self, cutoffs: Cutoffs) -> (Tails, i32);
}

/// Adds up what [`Sums::tails`] gave. The scale of the result depends only on the polynomials.
#[inline]
pub(crate) fn add_up(parts: impl Iterator<Item = (Tails, i32)>) -> Tails {
    let scaled =
        |tails: Tails, bits| if bits < 0 { tails.times(libm::scalbn(1.0, bits)) } else { tails };
    let add = |(a, p), (b, q)| (scaled(a, p - q).plus(scaled(b, q - p)), i32::max(p, q));
    parts.fold((Tails::default(), 0), add).0
}

/// The subsets of some values in ascending order, for a range of sizes.
pub(crate) struct Subsets<'a> {
    pub values: &'a [i128],
    pub sizes: RangeInclusive<usize>,
}

impl Subsets<'_> {
    /// The sizes that gain from the value at `index`, and that can still reach a wanted size.
    pub fn sizes_at(&self, index: usize) -> RangeInclusive<usize> {
        let still_to_come = self.values.len() - index - 1;
        self.sizes.start().saturating_sub(still_to_come).max(1)..=(index + 1).min(*self.sizes.end())
    }

    /// For each size from 1, the values that it sees and the range of its sums. A size stops growing
    /// once it can no longer reach a wanted one.
    pub fn ranges(&self) -> impl Iterator<Item = (usize, RangeInclusive<i128>)> {
        let (prefix, len) = (prefix_sums(self.values), self.values.len());
        (1..=len.min(*self.sizes.end())).map(move |size| {
            let used = len - self.sizes.start().saturating_sub(size);
            (used, prefix[size]..=prefix[used] - prefix[used - size])
        })
    }

    /// The sums of each size from 0. Those below the wanted sizes are incomplete. It reports `share`
    /// of the test's progress.
    pub fn sums<S: Sums>(&self, share: f64, workers: &Workers) -> Result<Vec<S>> {
        let mut all = Vec::with_capacity(self.sizes.end() + 1);
        all.push(S::one());
        for (used, range) in self.ranges() {
            all.push(S::with_room(rough_binomial(used, all.len()), range)?);
        }
        for (index, &value) in self.values.iter().enumerate() {
            workers.report_share(share * (index as f64 / self.values.len() as f64).powi(4));
            // The larger sizes go first, so that each reads sums that do not have this value yet.
            for size in self.sizes_at(index).rev() {
                workers.check()?;
                let [smaller, sums] = &mut all[size - 1..=size] else { unreachable!() };
                sums.add(smaller, value);
            }
        }
        Ok(all)
    }
}

/// A choice of `picked` of some values.
pub(crate) struct Choice {
    pub values: Vec<i128>,
    pub picked: usize,
}

impl Choice {
    pub fn subsets(&self) -> Subsets<'_> {
        Subsets { values: &self.values, sizes: self.picked..=self.picked }
    }

    pub fn ways(&self) -> f64 {
        rough_binomial(self.values.len(), self.picked)
    }
}

/// The sums of some independent choices. It reports `share` of the test's progress.
pub(crate) fn product<S: Sums>(choices: &[&Choice], share: f64, workers: &Workers) -> Result<S> {
    let mut product = S::one();
    for (done, choice) in choices.iter().enumerate() {
        workers.report_share(share * done as f64 / choices.len() as f64);
        let sums = choice.subsets().sums(0.0, workers)?.swap_remove(choice.picked);
        product.multiply(sums, workers)?;
    }
    Ok(product)
}

/// What each half is made from.
pub(crate) enum Half<'a> {
    Values(Subsets<'a>),
    /// Whole strata, which count as having the size 0.
    Strata(Vec<&'a Choice>),
}

/// The sums of each size for the left half, and for the right.
pub(crate) struct Halves<S>(pub Vec<Vec<S>>);

impl<S: Sums> Halves<S> {
    /// Makes them side by side, if there are threads for that. The right one reports the progress.
    pub fn new(halves: &[Half; 2], share: f64, workers: &Workers) -> Result<Self> {
        let sums = workers.map(halves.iter().zip([0.0, share]), |(half, share)| match half {
            Half::Values(subsets) => subsets.sums(share, workers),
            Half::Strata(choices) => Ok(vec![product(choices, share, workers)?]),
        });
        sums.map(Self)
    }

    /// The tails of the ways to take a subset from each half, whose sizes add up to `picked`.
    #[inline]
    pub fn tails(&self, picked: usize, cutoffs: Cutoffs) -> Tails {
        let left = self.0[0].iter().zip((0..=picked).rev());
        add_up(left.filter_map(|(left, rest)| Some(left.tails(self.0[1].get(rest)?, cutoffs))))
    }
}
