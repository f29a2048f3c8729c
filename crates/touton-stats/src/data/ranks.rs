//! Mid-ranks of the values as they were read, so that values which tie on paper share a rank.

use std::iter::{repeat, zip};

use touton_number::{Number, Reading, Value};
use touton_order::limits::Limits;

use super::readings::Data;
use super::scores::Scores;
use crate::error::Result;

/// Integers that order as a value does, and as the least and the greatest that it may stand for.
#[derive(Clone, Copy, Default)]
struct Keys {
    low: i128,
    key: i128,
    high: i128,
}

type Ranking<'a> = &'a dyn Fn(&[Keys]) -> Result<Vec<i128>>;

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
    fn sign(self) -> i128 {
        i128::from(self.low > 0) - i128::from(self.high < 0)
    }

    fn magnitude(self) -> Self {
        match self.sign() {
            0 => Self::default(),
            1 => self,
            _ => Self { low: -self.high, key: -self.key, high: -self.low },
        }
    }
}

/// Twice each value's mid-rank, counting from 1. Doubling keeps them whole. Neighbours tie if they may
/// stand for the same number, so ties chain.
fn mid_ranks(keys: &[Keys], limits: &Limits) -> Result<Vec<i128>> {
    let mut sorted = Vec::from_iter(keys.iter().map(|it| it.key).zip(0_usize..));
    limits.sort_by_key(&mut sorted, &|&item| item)?;
    let (mut ranks, mut below) = (vec![0; keys.len()], 0);
    for run in sorted.chunk_by(|a, b| keys[b.1].low <= keys[a.1].high) {
        run.iter().for_each(|&(_, index)| ranks[index] = (2 * below + run.len() + 1) as i128);
        below += run.len();
    }
    Ok(ranks)
}

impl Data {
    /// Twice the mid-ranks within each block of this many values, in each reading.
    pub fn ranks(&self, block: usize, limits: &Limits) -> Result<Vec<Scores>> {
        self.ranked(false, &|keys| {
            let blocks = keys.chunks(block).map(|block| mid_ranks(block, limits));
            Ok(blocks.collect::<Result<Vec<_>>>()?.concat())
        })
    }

    /// Twice the mid-rank of each magnitude, with its sign, in each reading.
    pub fn signed_ranks(&self, ranks_zeros: bool, limits: &Limits) -> Result<Vec<Scores>> {
        self.ranked(true, &|keys| {
            let dropped = keys.iter().filter(|it| !ranks_zeros && it.sign() == 0).count() as i128;
            let ranks = mid_ranks(&Vec::from_iter(keys.iter().map(|it| it.magnitude())), limits)?;
            Ok(ranks.iter().zip(keys).map(|(rank, it)| (rank - 2 * dropped) * it.sign()).collect())
        })
    }

    /// What `rank` makes of the best reading, and then of each doubt that it makes something else of.
    fn ranked(&self, is_signed: bool, rank: Ranking) -> Result<Vec<Scores>> {
        let keys = |reading: &Reading, has_errors: bool| {
            let finite = match reading {
                Reading::Exact(grid) => {
                    let errors = grid.errors.iter().chain(repeat(&0));
                    zip(&grid.values, errors).map(|(&it, &error)| Keys::around(it, error)).collect()
                }
                Reading::Floats { values, errors } => {
                    let error = |own| if has_errors { own } else { self.tolerance };
                    zip(values, errors).map(|(&it, &own)| Keys::of_float(it, error(own))).collect()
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
        Ok(all.into_iter().map(Scores::exact).collect())
    }
}
