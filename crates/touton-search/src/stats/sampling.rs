//! Counting random rearrangements, in memory that does not grow with their number.

use alloc::vec::Vec;

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::{Observed, StatsError};
use crate::{Counts, Search, workers};

/// About how many steps a job takes: some thousandths of a second.
const STEPS_A_JOB: usize = 1 << 18;

/// The source of one job's draws.
pub(super) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn flip(&mut self) -> bool {
        self.0.next_u64() >> 63 == 1
    }

    /// Makes the first `places` items a uniform choice from all, in a uniform order. The items may
    /// start in any order.
    pub fn shuffle<T>(&mut self, items: &mut [T], places: usize) {
        for place in 0..places {
            // The bias of not rejecting is below the items over 2⁶⁴, which no test could notice.
            let choices = (items.len() - place) as u128;
            items.swap(place, place + ((u128::from(self.0.next_u64()) * choices) >> 64) as usize);
        }
    }
}

/// A sampled test.
pub(super) struct Draws<'a> {
    pub search: Search<'a>,
    pub samples: u64,
    pub seed: u64,
}

impl Draws<'_> {
    /// Counts the sums that `draw` gives against the observed one. It may rearrange its copy of
    /// `items`, and takes about `steps` steps.
    pub fn count<T: Clone + Sync>(
        &self,
        items: &[T],
        steps: usize,
        observed: Observed,
        draw: impl Fn(&mut Dice, &mut [T]) -> f64 + Sync,
    ) -> Result<Counts, StatsError> {
        let Self { search, samples, seed } = *self;
        if samples == 0 {
            return Err(StatsError::NoSamples);
        }
        // Each job has its own dice and starts from the items as given, so it does not matter which
        // thread takes it.
        let most = (STEPS_A_JOB / steps.max(items.len())).max(1);
        let mut seeds = SplitMix64::seed_from_u64(seed);
        let jobs = (0..samples).step_by(most).map(move |done| {
            let dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seeds.next_u64()));
            (dice, (samples - done).min(most as u64))
        });
        let work = |counts: &mut Counts, (mut dice, draws): (Dice, u64)| {
            let mut items: Vec<T> = items.to_vec();
            let (mut below, mut above) = (0_u64, 0_u64);
            for _ in 0..draws {
                let excess = draw(&mut dice, &mut items) - observed.sum;
                below += u64::from(excess < -observed.reach);
                above += u64::from(excess > observed.reach);
            }
            let equal = (draws - below - above).into();
            *counts = counts.clone() + Counts { below: below.into(), equal, above: above.into() };
            Ok(draws)
        };
        let workers = search.workers(samples.into(), workers::threads());
        Ok(workers.run(jobs, || Ok(Counts::default()), work)?.into_iter().sum())
    }
}
