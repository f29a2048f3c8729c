//! Tests of association between two variables, or between two matrices.

use touton_number::{Number, Value, values_of};

use crate::checks::{Uses, check_lengths, lists_of, x_or_y};
use crate::data::{Scores, centred, mean};
use crate::design::multinomial;
use crate::error::{Fault, Result};
use crate::null::{Concordance, Products};
use crate::options::{NanPolicy, Test};
use crate::outcome::Outcome;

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
    ) -> Result<Outcome> {
        let (mut lists, is_pearson) =
            ([values_of(x), values_of(y)], method == Correlation::Pearson);
        self.clean(if is_pearson { Uses::Values } else { Uses::Ranks }, &mut lists, &x_or_y)?;
        self.correlate(&lists, None, method)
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
    ) -> Result<Outcome> {
        let lists = [self.off_diagonal("a", lists_of(a))?, self.off_diagonal("b", lists_of(b))?];
        check_lengths(a.len().pow(2), b.len().pow(2))?;
        self.correlate(&lists, Some(a.len()), Correlation::Pearson)
    }

    /// The checked entries of a square matrix that are off its diagonal, row by row.
    fn off_diagonal(&self, name: &str, rows: Vec<Vec<Value>>) -> Result<Vec<Value>> {
        let n = rows.len();
        if let Some(len) = rows.iter().map(Vec::len).find(|&len| len != n) {
            return Fault::Data.refuse(format!(
                "`{name}` must be square, but has {n} rows and a row of {len} values"
            ));
        } else if n == 1 {
            return constant(name);
        }
        let entries = rows.into_iter().flatten().enumerate().filter(|(at, _)| at % (n + 1) != 0);
        let mut entries = [entries.map(|it| it.1).collect()];
        self.nan_policy(NanPolicy::Raise).clean(Uses::Values, &mut entries, &|_| name.into())?;
        Ok(entries.concat())
    }

    /// The lists are two variables, or else the entries of two matrices with this many rows.
    fn correlate(
        &self,
        lists: &[Vec<Value>; 2],
        rows: Option<usize>,
        method: Correlation,
    ) -> Result<Outcome> {
        let names = if rows.is_some() { ["a", "b"] } else { ["x", "y"] };
        let read = |side: usize| {
            let (data, len) = (self.read(&lists[side])?, lists[side].len());
            let all = match method {
                Correlation::Pearson => data.scores(true),
                _ => data.ranks(len, &self.limits)?.into_iter().map(Scores::centred).collect(),
            };
            let is_constant = all[0].values.iter().all(|&score| score == all[0].values[0]);
            if is_constant { constant(names[side]) } else { Ok(all) }
        };
        // Each reading of one variable goes with each of the other, from the two best.
        let (x, y, size) =
            (read(0)?, read(1)?, || multinomial(&vec![1; rows.unwrap_or(lists[0].len())]));
        let readings = x.iter().flat_map(|x| y.iter().map(move |y| [x, y])).collect();
        self.decide(self.run(self.tail(), &size), readings, |both @ [x, y], run| {
            let floats = match method {
                Correlation::Pearson => lists.each_ref().map(|values| centred(values)),
                Correlation::Spearman => both.map(Scores::floats),
                Correlation::Kendall => {
                    let null = Concordance::new(&x.values, &y.values, &self.limits)?;
                    let [x_pairs, y_pairs] = null.untied_pairs.map(|pairs| pairs as f64);
                    let tau = null.observed as f64 / (x_pairs * y_pairs).sqrt();
                    return Ok((tau.clamp(-1.0, 1.0), null.tails(run)?));
                }
            };
            Ok((pearsons_r(floats), Products::new(both, rows).tails(run)?))
        })
    }
}

fn constant<T>(name: &str) -> Result<T> {
    Fault::Data.refuse(format!("`{name}` is constant, so it has no correlation"))
}

fn pearsons_r(lists: [Vec<f64>; 2]) -> f64 {
    let [x, y] = lists.map(|floats| {
        let mean = mean(&floats);
        floats.iter().map(|float| float - mean).collect::<Vec<_>>()
    });
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    (dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).clamp(-1.0, 1.0)
}
