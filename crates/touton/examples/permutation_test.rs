//! An exact p-value for a correlation, from all 87 billion pairings of fourteen values.

use touton::prelude::*;
use touton::search::Score;

// Made-up data.
const DOSES: [f64; 14] = [1.0, 2.0, 2.0, 3.0, 4.0, 5.0, 5.0, 6.0, 7.0, 8.0, 9.0, 9.0, 10.0, 12.0];
const RESPONSES: [f64; 14] = [1.2, 0.9, 1.7, 1.4, 1.1, 2.1, 1.6, 1.3, 2.4, 1.5, 1.9, 2.3, 1.4, 2.2];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // With the means and variances fixed, the sum of the products orders the pairings as Pearson's
    // r does.
    let statistic = Score::linear(&DOSES.map(|dose| RESPONSES.map(|response| dose * response)))?;
    let pairings = Lex::new(DOSES.len())?;
    let observed = statistic.of(&pairings.first().to_row()?)?;

    // Sums that differ only by rounding count as equal.
    let counts = statistic.compare(&pairings.span(), observed)?;
    let (as_extreme, all) = (counts.equal() + counts.above(), counts.total());
    let float = |count: &Rank| count.to_u64().map_or(f64::NAN, |count| count as f64);
    println!("one-sided p = {as_extreme}/{all} = {:.6}", float(&as_extreme) / float(&all));
    Ok(())
}
