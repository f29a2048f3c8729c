use anyhow::Result;
use itertools::Itertools;
use touton::search::Score;
use touton::{Lex, Order};

fn table(n: usize, cell: impl Fn(f64, f64) -> f64) -> Vec<Vec<f64>> {
    (0..n).map(|row| (0..n).map(|column| cell(row as f64, column as f64)).collect()).collect()
}

/// The permutations of n with each score, from the least.
fn line(n: usize, score: &Score) -> Result<Vec<String>> {
    let histogram = score.histogram(&Lex::new(n)?.span())?;
    Ok(vec![format!("n={n}: {}", histogram.iter().map(|(_, count)| count).join(", "))])
}

pub fn inversions() -> Result<Vec<String>> {
    let (before, greater) = (table(5, |i, j| f64::from(i < j)), table(5, |a, b| f64::from(a > b)));
    line(5, &Score::quadratic(&before, &greater)?)
}

pub fn descents() -> Result<Vec<String>> {
    line(7, &Score::path(&table(7, |a, b| f64::from(a > b)))?)
}

pub fn displacements() -> Result<Vec<String>> {
    line(4, &Score::linear(&table(4, |position, value| (position - value).powi(2)))?)
}
