//! The order of fourteen jobs with the least total lateness, out of 87 billion.
//!
//! Lex order keeps together the rows that share a prefix, so one bad prefix rules them all out.

use touton::prelude::*;

/// How long each job takes, and when it is due.
#[rustfmt::skip]
const JOBS: [(u32, u32); 14] = [
    (4, 6), (7, 9), (2, 12), (6, 17), (3, 20), (8, 26), (5, 31),
    (9, 38), (1, 41), (6, 47), (4, 52), (7, 58), (3, 61), (8, 66),
];

fn main() -> Result<(), OrderError> {
    let (mut jobs, order) = (JOBS, Lex::new(JOBS.len())?);
    let (mut best, mut least, mut visited) = (Vec::new(), u32::MAX, 0_u64);
    order.permute(&mut jobs)?.for_each_pruning(|schedule, _| {
        visited += 1;
        let (mut clock, mut lateness) = (0, 0);
        for (done, &(duration, due)) in schedule.iter().enumerate() {
            clock += duration;
            lateness += clock.saturating_sub(due);
            // No later job can finish sooner than if it came next.
            let rest = schedule[done + 1..].iter().map(|job| (clock + job.0).saturating_sub(job.1));
            if lateness + rest.sum::<u32>() >= least {
                return Some(done + 1);
            }
        }
        (best, least) = (schedule.to_vec(), lateness);
        None
    })?;
    println!("lateness {least}, after {visited} of {} rows: {best:?}", order.count());
    Ok(())
}
