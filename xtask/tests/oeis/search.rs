use anyhow::Result;
use itertools::Itertools;
use touton_order::{Lex, Listing};
use touton_search::{Score, SearchError};

fn table(n: usize, cell: impl Fn(f64, f64) -> f64) -> Vec<Vec<f64>> {
    (0..n).map(|row| (0..n).map(|column| cell(row as f64, column as f64)).collect()).collect()
}

/// For each n, the numbers of permutations with each score, from the least.
fn lines(
    sizes: [usize; 2],
    score: impl Fn(usize) -> Result<Score, SearchError>,
) -> Result<Vec<String>> {
    let line = |n| {
        let histogram = score(n)?.histogram(&Lex::new(n)?.span())?;
        Ok(format!("n={n}: {}", histogram.iter().map(|(_, count)| count).join(", ")))
    };
    sizes.into_iter().map(line).collect()
}

pub fn inversions() -> Result<Vec<String>> {
    let before = |n| table(n, |i, j| f64::from(i < j));
    lines([5, 21], |n| Score::quadratic(&before(n), &table(n, |a, b| f64::from(a > b))))
}

pub fn descents() -> Result<Vec<String>> {
    lines([7, 16], |n| Score::path(&table(n, |a, b| f64::from(a > b))))
}

pub fn displacements() -> Result<Vec<String>> {
    lines([4, 12], |n| Score::linear(&table(n, |position, value| (position - value).powi(2))))
}
