//! Tests of association between two variables, or between two matrices.

use touton_number::{Value, values_of};

use crate::data::{DataPolicy, MidRanks, Name, Scores, centred, mean};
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
        if method == Correlation::Pearson {
            DataPolicy::finite(self.nan_policy).clean_pairs(&mut x, &mut y)?;
            return self.pearson([("x", &x), ("y", &y)], x.len(), false);
        }
        DataPolicy::ordered(self.nan_policy).clean_pairs(&mut x, &mut y)?;
        let ranks = |name, values: &[Value]| {
            let all = self.read(values)?.ranked(false, |keys| MidRanks::of(keys, &self.limits))?;
            if all[0].ties.len() == 1 { Err(Fault::Constant { name }.error()) } else { Ok(all) }
        };
        self.decide(combinations(&ranks("x", &x)?, &ranks("y", &y)?), |test, (x, y)| {
            if method == Correlation::Spearman {
                let [x, y] = [x, y].map(|ranks| Scores::exact(ranks.doubled()).centred());
                let floats = |it: &Scores| it.values.iter().map(|&rank| rank as f64).collect();
                let null = Products::new(&x, &y, x.values.len(), false, self.tail());
                return test.run(pearsons_r([&x, &y].map(floats)), &null);
            }
            let null = Concordance::of_pairs(x.clone(), y.clone(), self.tail(), &self.limits)?;
            let [x_pairs, y_pairs] = null.untied_pairs();
            test.run((null.observed as f64 / (x_pairs * y_pairs).sqrt()).clamp(-1.0, 1.0), &null)
        })
    }

    fn pearson(
        &self,
        data: [(&'static str, &[Value]); 2],
        observations: usize,
        is_matrix: bool,
    ) -> Result<Outcome> {
        let [x, y] = data.map(|(name, values)| {
            let all = self.read(values)?.scores(true);
            let is_constant = all[0].values.iter().all(|&score| score == 0);
            if is_constant { Err(Fault::Constant { name }.error()) } else { Ok(all) }
        });
        let r = pearsons_r(data.map(|(_, values)| centred(values)));
        self.decide(combinations(&x?, &y?), |test, (x, y)| {
            test.run(r, &Products::new(x, y, observations, is_matrix, self.tail()))
        })
    }

    fn correlate_matrices(&self, a: &[Value], b: &[Value]) -> Result<Outcome> {
        let (a_entries, b_entries) = (off_diagonal("a", a)?, off_diagonal("b", b)?);
        if a.len() != b.len() {
            return Err(Fault::UnequalLengths { first: a.len(), second: b.len() }.error());
        }
        self.pearson([("a", &a_entries), ("b", &b_entries)], a.len().isqrt(), true)
    }
}

/// Each reading of one variable with each of the other, from the two best.
fn combinations<'a, T>(x: &'a [T], y: &'a [T]) -> impl Iterator<Item = (&'a T, &'a T)> {
    x.iter().flat_map(move |x| y.iter().map(move |y| (x, y)))
}

fn pearsons_r(lists: [Vec<f64>; 2]) -> f64 {
    let [x, y] = lists.map(|floats| {
        let mean = mean(&floats);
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
