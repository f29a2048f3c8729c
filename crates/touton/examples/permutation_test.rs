//! Exact permutation tests: of a correlation, over all 87 billion pairings of fourteen values, and
//! of a shift between two groups, with a confidence interval.

use touton::stats::{Alternative, Correlation, StatsError, Test};

// Made-up data.
const DOSES: [f64; 14] = [1.0, 2.0, 2.0, 3.0, 4.0, 5.0, 5.0, 6.0, 7.0, 8.0, 9.0, 9.0, 10.0, 12.0];
const RESPONSES: [f64; 14] = [1.2, 0.9, 1.7, 1.4, 1.1, 2.1, 1.6, 1.3, 2.4, 1.5, 1.9, 2.3, 1.4, 2.2];

fn main() -> Result<(), StatsError> {
    let rising = Test::new().alternative(Alternative::Greater);
    let outcome = rising.correlation(&DOSES, &RESPONSES, Correlation::Pearson)?;
    let (r, p, pairings) = (outcome.statistic(), outcome.pvalue(), outcome.size());
    println!("r = {r:.3}, one-sided p = {p:.6} over {pairings} pairings");

    // The values are read as the decimals that they stand for, so a large offset changes nothing.
    let offset = |values: [f64; 14]| values.map(|value| value + 1e7);
    let moved = rising.correlation(&offset(DOSES), &offset(RESPONSES), Correlation::Pearson)?;
    assert_eq!(moved.pvalue(), p);

    let (low_doses, high_doses) = RESPONSES.split_at(7);
    let outcome = Test::new().mann_whitney(high_doses, low_doses)?;
    let (shift, interval) = (outcome.estimate()?, outcome.confidence_interval(0.95)?);
    println!("high against low doses: two-sided p = {:.6}", outcome.pvalue());
    println!("shift = {shift}, with a 95% interval from {} to {}", interval.low, interval.high);
    Ok(())
}
