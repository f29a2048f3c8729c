//! Random rearrangements, in memory that does not grow with their number.
//!
//! The draws that a seed gives are promised to users. They depend on everything in this file, and
//! on the `steps` that each design passes.

use rand_xoshiro::rand_core::{Rng as _, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use touton_order::support::partial_shuffle;

use crate::context::Context;
use crate::error::{Fault, Result};
use crate::tails::{Membership, Tails};

/// About how many steps a job takes, which is a few milliseconds of work.
///
/// This value is promised, and is not a tuning knob. Each job has its own RNG, so changing it would
/// change the draws, and therefore the p-value, of every seed.
const STEPS_PER_JOB: usize = 1 << 18;
const SECONDS_PER_STEP: f64 = 4e-9;

/// The random numbers of one job.
#[derive(Clone)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn coin(&mut self) -> bool {
        self.0.next_u64() >> 63 == 1
    }

    /// A partial Fisher–Yates shuffle. It makes the first `places` items a uniform choice from all
    /// of them, in a uniform order, whatever order they start in.
    pub fn shuffle<T>(&mut self, items: &mut [T], places: usize) {
        // Without rejection the bias is below items / 2⁶⁴, which no test could notice.
        let below = |bound: usize| ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize;
        partial_shuffle(items, places, below);
    }
}

/// Some draws that are made one after another, starting from the data as given. It therefore does
/// not matter which thread makes them.
pub(crate) struct SamplingJob {
    pub rng: Rng,
    pub draws: u64,
}

/// The options of a sampled test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sampling {
    pub samples: u64,
    pub seed: u64,
}

impl Sampling {
    /// Cuts the draws into jobs, when one draw takes about `steps` steps.
    pub fn jobs(
        self,
        steps: usize,
        context: &Context,
    ) -> Result<impl Iterator<Item = SamplingJob> + use<>> {
        let Self { samples, seed } = self;
        if samples == 0 {
            return Err(Fault::NoSamples.error());
        }
        context.expect_seconds(samples as f64 * steps as f64 * SECONDS_PER_STEP)?;
        let most = (STEPS_PER_JOB / steps).max(1);
        let mut seeds = SplitMix64::seed_from_u64(seed);
        Ok((0..samples).step_by(most).map(move |done| SamplingJob {
            rng: Rng::new(seeds.next_u64()),
            draws: (samples - done).min(most as u64),
        }))
    }

    /// Counts the draws in each tail, in both readings. `draw` may rearrange its copy of `items`.
    pub fn count<T: Clone + Sync>(
        self,
        items: &[T],
        steps: usize,
        context: &Context,
        draw: impl Fn(&mut Rng, &mut [T]) -> Result<[Membership; 2]> + Sync,
    ) -> Result<[Tails; 2]> {
        let work = |tails: &mut [Tails; 2], SamplingJob { mut rng, draws }| {
            let mut items = items.to_vec();
            for _ in 0..draws {
                Tails::tally(tails, draw(&mut rng, &mut items)?);
            }
            Ok(draws)
        };
        let tails = context.fold(self.jobs(steps, context)?, work)?;
        Ok([0, 1].map(|kind| tails.iter().map(|it| it[kind]).fold(Tails::default(), Tails::plus)))
    }
}
