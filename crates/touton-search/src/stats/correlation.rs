//! Tests of association. Rearranging one side leaves both means and both spreads as they are, so the
//! sum of the products orders the rearrangements as the correlation does.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::Rank;

use super::data::{Centred, doubled_ranks, largest, mean, sum_of_sizes, sum_rounding, tied_groups};
use super::sampling::{Dice, Draws};
use super::{Data, Method, Observed, Outcome, StatsError, Test, check_exact_size};
use crate::{Counts, Score};

/// The most values in an exact test whose score is linear, and whose score is quadratic. Each takes
/// some minutes, and one more value would take ten times as long or more.
const MOST_LINEAR: usize = 17;
const MOST_QUADRATIC: usize = 15;

/// A measure of correlation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Correlation {
    /// Pearson's r.
    #[default]
    Pearson,
    /// Spearman's rho, with mid-ranks for equal values.
    Spearman,
    /// Kendall's tau-b.
    Kendall,
}

impl Test<'_> {
    /// Tests the correlation of `x` and `y`, over the orders of `y`. An exact test takes at most 17
    /// values, or 15 for Kendall's.
    ///
    /// # Errors
    /// If the data is empty, constant, not finite, of unequal lengths, or too large for an exact
    /// test; if no samples are asked for; or if the test is cancelled.
    pub fn correlation(&self, x: Data, y: Data, kind: Correlation) -> Result<Outcome, StatsError> {
        x.check("x")?;
        y.check("y")?;
        x.check_same_length(y)?;
        check_varies(x.values, "x")?;
        check_varies(y.values, "y")?;
        match kind {
            Correlation::Pearson => self.pearson(x, y),
            Correlation::Spearman => {
                let (x, y) = (doubled_ranks(x.values), doubled_ranks(y.values));
                self.pearson(Data::rounded(&x), Data::rounded(&y))
            }
            Correlation::Kendall => self.kendall(x.values, y.values),
        }
    }

    /// Mantel's test: Pearson's r of the entries off the diagonals of two square matrices, over the
    /// orders of the rows and columns of `b` together. An exact test takes at most 15 rows.
    ///
    /// # Errors
    /// If a matrix is not square, and otherwise as for [`correlation`](Self::correlation).
    pub fn mantel(&self, a: Data, b: Data) -> Result<Outcome, StatsError> {
        let (n, a_apart) = off_diagonal(a, "a")?;
        let (_, b_apart) = off_diagonal(b, "b")?;
        a.check_same_length(b)?;
        let products =
            Products::new(Data { values: &a_apart, ..a }, Data { values: &b_apart, ..b });
        let (flow, distance) = (with_diagonal(&products.x, n), with_diagonal(&products.y, n));
        let score = Score::quadratic(&flow, &distance)?;
        let counts = match self.method {
            Method::Exact => {
                check_exact_size(n, MOST_QUADRATIC, "rows")?;
                self.count_orders(&score, n, products.doubt)?
            }
            Method::Sampled { samples, seed } => {
                let given: Vec<_> = (0..n).collect();
                let observed = Observed { sum: score.sum(&given), reach: products.reach() };
                let draw = |dice: &mut Dice, order: &mut [usize]| {
                    dice.shuffle(order, n);
                    score.sum(order)
                };
                Draws { search: self.search, samples, seed }.count(&given, n * n, observed, draw)?
            }
        };
        Ok(self.outcome(products.correlation(), &counts))
    }

    fn pearson(&self, x: Data, y: Data) -> Result<Outcome, StatsError> {
        let products = Products::new(x, y);
        let (x, y, n) = (&products.x, &products.y, products.x.len());
        let counts = match self.method {
            Method::Exact => {
                check_exact_size(n, MOST_LINEAR, "values")?;
                let table = table(n, |i, j| x[i] * y[j]);
                self.count_orders(&Score::linear(&table)?, n, products.doubt)?
            }
            Method::Sampled { samples, seed } => {
                let observed = Observed { sum: dot(x, y), reach: products.reach() };
                let draw = |dice: &mut Dice, y: &mut [f64]| {
                    dice.shuffle(y, n);
                    dot(x, y)
                };
                Draws { search: self.search, samples, seed }.count(y, n, observed, draw)?
            }
        };
        Ok(self.outcome(products.correlation(), &counts))
    }

    fn kendall(&self, x: &[f64], y: &[f64]) -> Result<Outcome, StatsError> {
        let n = x.len();
        let (x_groups, y_groups) = (tied_groups(x), tied_groups(y));
        let mut y_levels = vec![0; n];
        for (level, group) in y_groups.iter().enumerate() {
            group.iter().for_each(|&at| y_levels[at] = level);
        }
        let sum = concordance(&x_groups, &y_levels);
        let counts = match self.method {
            Method::Exact => {
                check_exact_size(n, MOST_QUADRATIC, "values")?;
                let rises = table(n, |i, j| f64::from(x[i] < x[j]));
                let agrees = table(n, |i, j| f64::from(y[i] < y[j]) - f64::from(y[i] > y[j]));
                self.count_orders(&Score::quadratic(&rises, &agrees)?, n, 0.0)?
            }
            Method::Sampled { samples, seed } => {
                let draw = |dice: &mut Dice, levels: &mut [usize]| {
                    dice.shuffle(levels, n);
                    concordance(&x_groups, levels)
                };
                let (steps, observed) = (n * n.ilog2() as usize, Observed { sum, reach: 0.0 });
                Draws { search: self.search, samples, seed }
                    .count(&y_levels, steps, observed, draw)?
            }
        };
        let pairs = |len: usize| len as f64 * (len - 1) as f64 / 2.0;
        let untied = |groups: &[Vec<usize>]| {
            pairs(n) - groups.iter().map(|group| pairs(group.len())).sum::<f64>()
        };
        let tau = sum / (untied(&x_groups) * untied(&y_groups)).sqrt();
        Ok(self.outcome(tau.clamp(-1.0, 1.0), &counts))
    }

    /// Counts the permutations of n against the identity.
    fn count_orders(&self, score: &Score, n: usize, doubt: f64) -> Result<Counts, StatsError> {
        let rows = (1..=n).fold(Rank::from(1_u8), |rows, factor| rows * factor);
        let given: Vec<_> = (0..n).collect();
        self.count_all(score, super::multiset(vec![1; n], rows), &given, doubt)
    }
}

/// Two lists of centred values, whose products are summed in some pairing.
struct Products {
    x: Vec<f64>,
    y: Vec<f64>,
    /// How far the inputs' uncertainty can move the difference of two such sums.
    doubt: f64,
}

impl Products {
    fn new(x: Data, y: Data) -> Self {
        let (x, y) = (Centred::new(x), Centred::new(y));
        let moved =
            x.uncertainty * sum_of_sizes(&y.values) + y.uncertainty * sum_of_sizes(&x.values);
        Self { x: x.values, y: y.values, doubt: 2.0 * moved }
    }

    /// How far apart two plain sums may be and still tie.
    fn reach(&self) -> f64 {
        let magnitude = sum_of_sizes(&self.x) * largest(&self.y);
        self.doubt + sum_rounding(&[&self.x, &self.y], self.x.len(), magnitude)
    }

    /// Pearson's r.
    fn correlation(&self) -> f64 {
        let [x, y] = [&self.x, &self.y].map(|values| {
            let mean = mean(values);
            values.iter().map(|value| value - mean).collect::<Vec<_>>()
        });
        (dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).clamp(-1.0, 1.0)
    }
}

/// The pairs that x and y put in the same order, less those that they put in opposite orders, in
/// O(n log n). It goes through x from the least, and keeps the levels of y so far in a Fenwick tree,
/// where item i counts the last `lowest_bit(i)` levels below i.
fn concordance(x_groups: &[Vec<usize>], y_levels: &[usize]) -> f64 {
    let lowest_bit = |index: usize| index & index.wrapping_neg();
    let mut tree = vec![0_i64; y_levels.len() + 1];
    let (mut seen, mut sum) = (0, 0);
    for group in x_groups {
        let below = |mut level: usize| {
            let mut count = 0;
            while level > 0 {
                count += tree[level];
                level -= lowest_bit(level);
            }
            count
        };
        for &at in group {
            let above = seen - below(y_levels[at] + 1);
            sum += below(y_levels[at]) - above;
        }
        // Values that tie in x make no pair, so a group joins the tree only after all its look-ups.
        for &at in group {
            let mut index = y_levels[at] + 1;
            while index < tree.len() {
                tree[index] += 1;
                index += lowest_bit(index);
            }
            seen += 1;
        }
    }
    sum as f64
}

fn check_varies(values: &[f64], name: &'static str) -> Result<(), StatsError> {
    if values.iter().all(|&value| value == values[0]) {
        return Err(StatsError::Constant { name });
    }
    Ok(())
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

fn table(n: usize, cell: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..n).map(|row| (0..n).map(|column| cell(row, column)).collect()).collect()
}

/// The size of a square matrix, and its entries off the diagonal, row by row.
fn off_diagonal(matrix: Data, name: &'static str) -> Result<(usize, Vec<f64>), StatsError> {
    matrix.check(name)?;
    let len = matrix.values.len();
    let n = len.isqrt();
    if n * n != len {
        return Err(StatsError::NotSquare { name, len });
    }
    let apart = matrix.values.iter().enumerate().filter(|(at, _)| at % (n + 1) != 0);
    let apart: Vec<_> = apart.map(|(_, &value)| value).collect();
    check_varies(&apart, name)?;
    Ok((n, apart))
}

/// Undoes [`off_diagonal`], with zeros on the diagonal.
fn with_diagonal(apart: &[f64], n: usize) -> Vec<Vec<f64>> {
    table(n, |row, column| match row == column {
        true => 0.0,
        false => apart[row * (n - 1) + column - usize::from(column > row)],
    })
}
