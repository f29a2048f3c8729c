//! Tests a function on every order and every signing of some numbers.

use touton::prelude::*;

/// The largest sum of a run of neighbours, by Kadane's algorithm, with the classic slip: it starts
/// from 0, and so is wrong when every number is negative.
fn largest_run(numbers: &[i32]) -> i32 {
    let step = |(best, run): (i32, i32), &number: &i32| {
        let run = number.max(run + number);
        (best.max(run), run)
    };
    numbers.iter().fold((0, 0), step).0
}

fn by_definition(numbers: &[i32]) -> Option<i32> {
    let runs = (1..=numbers.len()).flat_map(|len| numbers.windows(len));
    runs.map(|run| run.iter().sum()).max()
}

fn main() -> Result<(), OrderError> {
    let mut numbers = [1, 2, 3, 5, 8, 13, 21];
    let order = Twisted::new(numbers.len())?;
    let mut walk = order.permute_with(&mut numbers, |number, _| *number = -*number)?;
    let verdict = walk.try_for_each(|input, _| match (largest_run(input), by_definition(input)) {
        (found, expected) if Some(found) == expected => Ok(()),
        (found, expected) => Err(format!("{input:?} gives {found}, but should give {expected:?}")),
    });
    match verdict {
        Ok(()) => println!("all {} inputs pass", order.count()),
        Err(counterexample) => println!("{counterexample}"),
    }
    Ok(())
}
