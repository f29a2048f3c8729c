//! An exact p-value for a correlation, from all 479 million pairings, on all cores.

use touton::prelude::*;

// Made-up data.
const DOSES: [u32; 12] = [1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 9, 9];
const RESPONSES: [u32; 12] = [12, 9, 17, 14, 11, 21, 16, 13, 24, 15, 19, 23];

/// With the means and variances fixed, this sum orders the pairings as Pearson's r does.
fn statistic(pairing: &[u8]) -> u32 {
    DOSES.iter().zip(pairing).map(|(dose, &at)| dose * RESPONSES[usize::from(at)]).sum()
}

fn main() -> Result<(), OrderError> {
    let order = Lex::new(DOSES.len())?;
    let observed = statistic(&order.first().to_row()?);
    let (as_extreme, all) = order.span().par_fold(
        || (0_u64, 0_u64),
        |(as_extreme, all), row| (as_extreme + u64::from(statistic(row) >= observed), all + 1),
        |one, other| (one.0 + other.0, one.1 + other.1),
    )?;
    println!("one-sided p = {as_extreme}/{all} = {:.6}", as_extreme as f64 / all as f64);
    Ok(())
}
