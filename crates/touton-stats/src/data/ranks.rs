//! Mid-ranks of the values as they were read, so that values which tie on paper share a rank.

use touton_number::{Number, Reading, Value};
use touton_order::limits::Limits;

use super::Data;
use crate::error::Result;

/// Integers that order as a value does, and as the least and the greatest that it may stand for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Keys {
    low: i128,
    key: i128,
    high: i128,
}

impl Keys {
    fn around(key: i128, error: i128) -> Self {
        Self { low: key - error, key, high: key + error }
    }

    fn of_float(value: Value, error: f64) -> Self {
        if error == 0.0 {
            return Self::around(value.key(), 0);
        }
        let [low, high] = [-error, error].map(|error| (value.to_f64() + error).value().key());
        Self { low: low.min(value.key()), key: value.key(), high: high.max(value.key()) }
    }

    /// The sign, which is 0 if the value may be.
    pub fn sign(self) -> i128 {
        i128::from(self.low > 0) - i128::from(self.high < 0)
    }

    pub fn magnitude(self) -> Self {
        match self.sign() {
            0 => Self::default(),
            1 => self,
            _ => Self { low: -self.high, key: -self.key, high: -self.low },
        }
    }
}

impl Data {
    /// What `rank` makes of the best reading, and then of each doubt that it makes something else of.
    /// `is_signed` says that it ranks magnitudes.
    pub fn ranked<T: PartialEq>(
        &self,
        is_signed: bool,
        rank: impl Fn(&[Keys]) -> Result<T>,
    ) -> Result<Vec<T>> {
        let keys = |reading: &Reading, has_errors: bool| {
            let finite = match reading {
                Reading::Exact(grid) => {
                    let errors = grid.errors.iter().chain(std::iter::repeat(&0));
                    grid.values
                        .iter()
                        .zip(errors)
                        .map(|(&it, &error)| Keys::around(it, error))
                        .collect()
                }
                Reading::Floats { values, errors } => {
                    let errors =
                        errors.iter().map(|&it| if has_errors { it } else { self.tolerance });
                    values
                        .iter()
                        .zip(errors)
                        .map(|(&it, error)| Keys::of_float(it, error))
                        .collect()
                }
            };
            self.with_infinities(finite, |it| Keys::around(i128::MAX * it.signum() as i128, 0))
        };
        // Values are ranked as they are stored, but a difference has the errors of its two terms.
        let mut all = vec![rank(&keys(&self.readings.best, self.is_paired))?];
        for doubt in &self.readings.doubts {
            let ranks = rank(&keys(doubt, true))?;
            // Among very many values, some are close by chance.
            if !all.contains(&ranks) && doubt.has_ties(is_signed) {
                all.push(ranks);
            }
        }
        Ok(all)
    }
}

/// The order of some values, with ties.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MidRanks {
    /// The indices of the values, from the least value to the greatest.
    pub order: Vec<usize>,
    /// The number of copies of each distinct value, from the least.
    pub ties: Vec<usize>,
}

impl MidRanks {
    /// Neighbours tie if they may stand for the same number, so ties chain.
    pub fn of(keys: &[Keys], limits: &Limits) -> Result<Self> {
        let mut sorted: Vec<_> = keys.iter().map(|it| it.key).zip(0..).collect();
        limits.sort_by_key(&mut sorted, &|&item| item)?;
        let order: Vec<usize> = sorted.into_iter().map(|(_, index)| index).collect();
        let ties = order.chunk_by(|&a, &b| keys[b].low <= keys[a].high).map(<[_]>::len).collect();
        Ok(Self { order, ties })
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
