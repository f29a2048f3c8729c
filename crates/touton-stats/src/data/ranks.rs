//! Mid-ranks of the values as they were read, so that values which tie on paper share a rank.

use super::decimal::Decimals;
use super::reading::{SPREAD_CAP, half_ulp, median_nonzero_magnitude};
use super::value::Value;
use crate::ZeroMethod;
use crate::context::Context;
use crate::error::Result;

/// Differences of floats tie if they are within this many ulps of the largest input.
const TIED_ULPS: f64 = 8.0;

/// An integer that orders as a float does, with −0 and 0 equal.
pub(crate) fn ordered_bits(float: f64) -> i64 {
    let magnitude = float.abs().to_bits() as i64;
    if float < 0.0 { -magnitude } else { magnitude }
}

pub(crate) fn from_ordered_bits(bits: i64) -> f64 {
    let magnitude = f64::from_bits(bits.unsigned_abs());
    if bits < 0 { -magnitude } else { magnitude }
}

/// The order of some values, with ties.
#[derive(Clone, Debug)]
pub(crate) struct MidRanks {
    /// The indices of the values, from the least value to the greatest.
    pub order: Vec<usize>,
    /// The number of copies of each distinct value, from the least.
    pub ties: Vec<usize>,
}

impl MidRanks {
    pub fn of(values: &[Value], context: &Context) -> Result<Self> {
        Self::of_keys(&Self::keys(values, context)?, context)
    }

    /// Integers that order and tie as the values do.
    pub fn keys(values: &[Value], context: &Context) -> Result<Vec<i128>> {
        let key =
            |it: &Value| (i128::from(ordered_bits(it.float)) << 33) + i128::from(it.remainder);
        Ok(match Decimals::read(values, context)? {
            Some(decimals) => decimals.multiples,
            None => values.iter().map(key).collect(),
        })
    }

    pub fn of_keys(keys: &[i128], context: &Context) -> Result<Self> {
        Self::with_ties(keys, context, |least, key| least == key)
    }

    /// `is_tied` is given the least key of a run of ties, and a key that might join the run.
    fn with_ties(
        keys: &[i128],
        context: &Context,
        is_tied: impl Fn(i128, i128) -> bool,
    ) -> Result<Self> {
        let mut sorted: Vec<_> = keys.iter().copied().zip(0..).collect();
        context.sort_by_key(&mut sorted, &|&(key, _)| key)?;
        let (mut ties, mut rest) = (Vec::new(), &sorted[..]);
        while let Some(&(least, _)) = rest.first() {
            let run = rest.iter().take_while(|&&(key, _)| is_tied(least, key)).count();
            ties.push(run);
            rest = &rest[run..];
        }
        Ok(Self { order: sorted.into_iter().map(|(_, index)| index).collect(), ties })
    }

    /// The ranks of values that come in order, in runs of ties of these lengths.
    pub fn of_runs(ties: Vec<usize>) -> Self {
        Self { order: (0..ties.iter().sum()).collect(), ties }
    }

    /// The indices of the copies of each distinct value, from the least.
    pub fn runs(&self) -> impl Iterator<Item = &[usize]> {
        let mut rest = &self.order[..];
        self.ties.iter().filter_map(move |&len| rest.split_off(..len))
    }

    /// For each value, the number of distinct values that are less.
    pub fn levels(&self) -> Vec<usize> {
        let mut levels = vec![0; self.order.len()];
        for (level, run) in self.runs().enumerate() {
            run.iter().for_each(|&index| levels[index] = level);
        }
        levels
    }

    /// Twice each value's mid-rank, counting from 1. Doubling keeps them whole.
    pub fn doubled(&self) -> Vec<i128> {
        let (mut ranks, mut below) = (vec![0; self.order.len()], 0);
        for run in self.runs() {
            run.iter().for_each(|&index| ranks[index] = (2 * below + run.len() + 1) as i128);
            below += run.len();
        }
        ranks
    }

    /// The number of pairs of values that do not tie.
    pub fn untied_pairs(&self) -> i128 {
        let pairs = |len: usize| len as i128 * (len as i128 - 1) / 2;
        pairs(self.order.len()) - self.ties.iter().map(|&len| pairs(len)).sum::<i128>()
    }
}

/// The signed ranks of Wilcoxon's test.
pub(crate) struct SignedRanks {
    /// Twice the mid-rank of each |x − y|, with the sign of x − y. It is 0 for a zero difference.
    pub doubled: Vec<i128>,
}

impl SignedRanks {
    /// No pair may hold the same infinity twice.
    pub fn of(x: &[Value], y: &[Value], zeros: ZeroMethod, context: &Context) -> Result<Self> {
        let both = [x, y].concat();
        let (differences, ranks) = match Decimals::read(&both, context)? {
            Some(decimals) => {
                let (x, y) = decimals.multiples.split_at(x.len());
                let differences: Vec<_> = x.iter().zip(y).map(|(x, y)| saturated(x - y)).collect();
                let ranks = MidRanks::of_keys(&magnitudes(&differences), context)?;
                (differences, ranks)
            }
            None => Self::of_floats(x, y, 2.0 * half_ulp(&both), context)?,
        };
        let dropped = match zeros {
            ZeroMethod::Wilcox => differences.iter().filter(|&&it| it == 0).count() as i128,
            ZeroMethod::Pratt => 0,
        };
        let signed = |(rank, difference): (i128, &i128)| (rank - 2 * dropped) * difference.signum();
        Ok(Self { doubled: ranks.doubled().into_iter().zip(&differences).map(signed).collect() })
    }

    /// The differences as ordered bits, and the ranks of their magnitudes.
    fn of_floats(
        x: &[Value],
        y: &[Value],
        ulp: f64,
        context: &Context,
    ) -> Result<(Vec<i128>, MidRanks)> {
        // Halving is exact for all but the smallest floats, so it is kept for those that overflow.
        let is_huge = |value: &Value| value.float.is_finite() && value.float.abs() > f64::MAX / 2.0;
        let scale = if x.iter().chain(y).any(is_huge) { 2.0 } else { 1.0 };
        let floats: Vec<_> = x.iter().zip(y).map(|(x, &y)| x.minus(y, scale)).collect();
        let tolerance =
            (TIED_ULPS * ulp / scale).min(SPREAD_CAP * median_nonzero_magnitude(&floats));
        let key =
            |&float: &f64| if float.abs() <= tolerance { 0 } else { ordered_bits(float).into() };
        let differences: Vec<i128> = floats.iter().map(key).collect();
        let float = |key: i128| from_ordered_bits(key as i64);
        let is_tied = |least, key| least == key || float(key) - float(least) <= tolerance;
        let ranks = MidRanks::with_ties(&magnitudes(&differences), context, is_tied)?;
        Ok((differences, ranks))
    }
}

/// Makes all the infinite differences of one sign equal.
fn saturated(difference: i128) -> i128 {
    difference.clamp(-Decimals::INFINITE / 2, Decimals::INFINITE / 2)
}

fn magnitudes(keys: &[i128]) -> Vec<i128> {
    keys.iter().map(|key| key.abs()).collect()
}
