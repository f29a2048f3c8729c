//! The order of fourteen jobs with the least total lateness, out of 87 billion.
//!
//! A schedule is built a job at a time, and one that is already too late rules out all its endings.

use std::cell::Cell;

use touton::prelude::*;
use touton::search::Backtrack;

/// How long each job takes, and when it is due.
#[rustfmt::skip]
const JOBS: [(u32, u32); 14] = [
    (4, 6), (7, 9), (2, 12), (6, 17), (3, 20), (8, 26), (5, 31),
    (9, 38), (1, 41), (6, 47), (4, 52), (7, 58), (3, 61), (8, 66),
];

/// Where a schedule stands after its first few jobs.
#[derive(Default)]
struct Schedule {
    clock: u32,
    lateness: u32,
    /// A bit for each job.
    done: u32,
}

impl Schedule {
    fn then(&self, job: usize) -> Self {
        let (duration, due) = JOBS[job];
        let clock = self.clock + duration;
        let lateness = self.lateness + clock.saturating_sub(due);
        Self { clock, lateness, done: self.done | 1 << job }
    }

    /// No ending does better than this, as no job can finish sooner than if it came next.
    fn bound(&self) -> u32 {
        let waiting = (0..JOBS.len()).filter(|job| self.done >> job & 1 == 0);
        self.lateness + waiting.map(|job| self.then(job).lateness - self.lateness).sum::<u32>()
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let order = Lex::new(JOBS.len())?;
    // Both closures use the least lateness so far, so it is in a `Cell`.
    let (least, mut best, mut tried) = (Cell::new(u32::MAX), Vec::new(), 0_u64);
    Backtrack::new(&order)?.for_each(
        Schedule::default(),
        |schedule, jobs| {
            tried += 1;
            let longer = schedule.then(usize::from(jobs[jobs.len() - 1]));
            (longer.bound() < least.get()).then_some(longer)
        },
        |schedule, jobs| {
            least.set(schedule.lateness);
            best = jobs.to_vec();
        },
    );
    println!(
        "lateness {}, after {tried} prefixes of {} rows: {best:?}",
        least.get(),
        order.count()
    );
    Ok(())
}
