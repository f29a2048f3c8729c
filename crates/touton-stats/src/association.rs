//! Tests of association between two variables, or between two matrices.

use crate::context::Context;
use crate::data::{DataPolicy, MidRanks, Name, Reading, Value, mean, values_of};
use crate::error::{Fault, Result};
use crate::null::{Concordance, Products};
use crate::{NanPolicy, Number, Outcome, StatsError, Test};

/// A measure of correlation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Correlation {
    /// Pearson's r.
    #[default]
    Pearson,
    /// Spearman's rho, with mid-ranks for ties.
    Spearman,
    /// Kendall's tau-b.
    Kendall,
}

impl Test<'_> {
    /// Tests the correlation of `x` and `y`, over the orders of `y`.
    ///
    /// # Errors
    /// If a variable is constant, and otherwise as for [`paired`](Self::paired). Spearman's and
    /// Kendall's correlations accept infinities.
    pub fn correlation(
        &self,
        x: &[impl Number],
        y: &[impl Number],
        method: Correlation,
    ) -> Result<Outcome, StatsError> {
        self.correlate(values_of(x), values_of(y), method)
    }

    /// Mantel's test of two square matrices, each given as a list of its rows. The statistic is
    /// Pearson's r of the entries off the diagonals, and the rows and columns of `b` are rearranged
    /// together. The diagonals are ignored, and may hold anything.
    ///
    /// # Errors
    /// If a matrix is not square, and otherwise as for [`correlation`](Self::correlation).
    pub fn mantel<A: Number, B: Number>(
        &self,
        a: &[impl AsRef<[A]>],
        b: &[impl AsRef<[B]>],
    ) -> Result<Outcome, StatsError> {
        self.correlate_matrices(&entries_of("a", a)?, &entries_of("b", b)?)
    }

    fn correlate(
        &self,
        mut x: Vec<Value>,
        mut y: Vec<Value>,
        method: Correlation,
    ) -> Result<Outcome> {
        let context = Context::silent(self);
        if method == Correlation::Pearson {
            DataPolicy::finite(self.nan_policy).clean_pairs(&mut x, &mut y)?;
            return self.pearson(&x, &y, &context);
        }
        DataPolicy::ordered(self.nan_policy).clean_pairs(&mut x, &mut y)?;
        let (x, y) = (varying_ranks("x", &x, &context)?, varying_ranks("y", &y, &context)?);
        if method == Correlation::Spearman {
            let values =
                |ranks: MidRanks| Vec::from_iter(ranks.doubled().into_iter().map(Value::integer));
            return self.pearson(&values(x), &values(y), &context);
        }
        let null = Concordance::of_pairs(x, y, self.tail(), &context)?;
        let [x_pairs, y_pairs] = null.untied_pairs();
        let tau = null.observed as f64 / (x_pairs * y_pairs).sqrt();
        self.run(tau.clamp(-1.0, 1.0), &null)
    }

    fn pearson(&self, x: &[Value], y: &[Value], context: &Context) -> Result<Outcome> {
        let (x, y) = (varying_reading("x", x, context)?, varying_reading("y", y, context)?);
        self.run(pearsons_r(&x, &y), &Products::of_lists(&x, &y, self.tail()))
    }

    fn correlate_matrices(&self, a: &[Value], b: &[Value]) -> Result<Outcome> {
        let (a_entries, b_entries) = (off_diagonal("a", a)?, off_diagonal("b", b)?);
        if a.len() != b.len() {
            return Err(Fault::UnequalLengths { first: a.len(), second: b.len() }.error());
        }
        let (rows, context) = (a.len().isqrt(), Context::silent(self));
        let a = varying_reading("a", &a_entries, &context)?;
        let b = varying_reading("b", &b_entries, &context)?;
        self.run(pearsons_r(&a, &b), &Products::of_matrices(rows, &a, &b, self.tail()))
    }
}

fn varying_ranks(name: &'static str, values: &[Value], context: &Context) -> Result<MidRanks> {
    let ranks = MidRanks::of(values, context)?;
    if ranks.ties.len() == 1 { Err(Fault::Constant { name }.error()) } else { Ok(ranks) }
}

fn varying_reading(name: &'static str, values: &[Value], context: &Context) -> Result<Reading> {
    let reading = Reading::centred(values, context)?;
    let is_constant = match &reading.decimals {
        Some(decimals) => decimals.multiples.iter().all(|&multiple| multiple == 0),
        None => reading.floats.iter().all(|&float| float == 0.0),
    };
    if is_constant { Err(Fault::Constant { name }.error()) } else { Ok(reading) }
}

fn pearsons_r(x: &Reading, y: &Reading) -> f64 {
    let [x, y] = [&x.floats, &y.floats].map(|floats| {
        let mean = mean(floats);
        floats.iter().map(|float| float - mean).collect::<Vec<_>>()
    });
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    (dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).clamp(-1.0, 1.0)
}

/// The rows of a square matrix, end to end.
fn entries_of<N: Number>(name: &'static str, rows: &[impl AsRef<[N]>]) -> Result<Vec<Value>> {
    if let Some(len) = rows.iter().map(|row| row.as_ref().len()).find(|&len| len != rows.len()) {
        return Err(Fault::NotSquare { name, rows: rows.len(), len }.error());
    }
    Ok(rows.iter().flat_map(|row| values_of(row.as_ref())).collect())
}

/// The checked entries of a square matrix that are off its diagonal, row by row.
fn off_diagonal(name: &'static str, matrix: &[Value]) -> Result<Vec<Value>> {
    let rows = matrix.len().isqrt();
    if rows == 1 {
        return Err(Fault::Constant { name }.error());
    }
    let entries = matrix.iter().enumerate().filter(|(at, _)| at % (rows + 1) != 0);
    let mut entries = entries.map(|(_, &value)| value).collect();
    DataPolicy::finite(NanPolicy::Raise).clean_group(Name::Argument(name), &mut entries)?;
    Ok(entries)
}
