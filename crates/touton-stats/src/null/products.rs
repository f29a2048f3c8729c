//! The sum of the products of two lists, or of two matrices. Rearranging one side leaves both means
//! and both spreads as they are, so this sum orders the rearrangements as Pearson's r does.

use num_bigint::{BigInt, BigUint};
use touton_multiset::Multiset;
use touton_number::Value;
use touton_order::{Lex, Listing, Order, Rank};
use touton_search::{Question, Score, Search};

use super::{NullDistribution, Reduced, SubsetChoice};
use crate::StatsError;
use crate::context::Context;
use crate::data::{Errors, Scores, typical};
use crate::design::multinomial;
use crate::error::{Fault, Result};
use crate::sampling::{Rng, Sampling};
use crate::tails::{Cutoffs, Fraction, Membership, Tail, Tails};
use crate::ties::Ties;

/// A search takes at most this many distinct values.
const MOST_LEVELS: usize = 256;
/// With more observations than this, even the table of a score would be slow to build.
const MOST_OBSERVATIONS: usize = 1000;
/// The cells of a linear score are rounded so that its sums have at most this many bits.
const SEARCH_BITS: u32 = 60;
/// A search gives every order the same errors. For up to this many observations, the orders can be
/// visited one by one instead, each with its own.
const MOST_ENUMERATED: usize = 10;
const SECONDS_PER_PRODUCT: f64 = 1.5e-9;
/// The longest that a search may be expected to take on one core. It is more than other methods get,
/// since a search keeps every core busy, and one more observation costs over ten times as much.
const MOST_SEARCH_SECONDS: f64 = 900.0;

pub(crate) struct Products<'a> {
    /// The observations are the entries of two lists, or else the rows of two square matrices whose
    /// entries off the diagonal are held row by row. Those of y are rearranged.
    observations: usize,
    is_matrix: bool,
    scores: [&'a Scores; 2],
    x: Vec<i64>,
    y: Vec<i64>,
    /// The size of a typical product.
    typical: f64,
    ties: Ties,
}

impl<'a> Products<'a> {
    /// The scores must be centred.
    pub fn new(
        x: &'a Scores,
        y: &'a Scores,
        observations: usize,
        is_matrix: bool,
        tail: Tail,
    ) -> Self {
        let scores = [x, y];
        let [x, y] = scores.map(|it| Vec::from_iter(it.values.iter().map(|&score| score as i64)));
        let sizes = [&x, &y].map(|it| typical(it.iter().map(|&score| score as f64)));
        // An error counts by how far the value's partner moves. An outlier must not widen the ties
        // of the best reading, so that takes a typical move, and the blurred one takes the longest.
        let mut slack = [0.0; 2];
        for (own, partners, size) in [(scores[0], &y, sizes[1]), (scores[1], &x, sizes[0])] {
            let range =
                (partners.iter().max().unwrap_or(&0) - partners.iter().min().unwrap_or(&0)) as f64;
            let [best, blurred] = own.total_errors().map(|total| total as f64);
            slack = [slack[0] + best * range.min(2.0 * size), slack[1] + blurred * range];
        }
        let ties =
            Ties::new(tail, dot(&x, &y), slack.map(|it| it.min(1e37) as i128), || mean(scores));
        Self { observations, is_matrix, scores, x, y, typical: sizes[0] * sizes[1], ties }
    }

    /// Row `row` of a matrix, without its diagonal entry.
    fn row<'m>(&self, matrix: &'m [i64], row: usize) -> &'m [i64] {
        &matrix[row * (self.observations - 1)..][..self.observations - 1]
    }

    /// The sum when observation i of x is paired with observation `order[i]` of y.
    fn sum(&self, order: &[usize]) -> i128 {
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        if !self.is_matrix {
            return self.x.iter().zip(order).map(|(&x, &at)| product(x, self.y[at])).sum();
        }
        let row_sum = |(i, &row): (usize, &usize)| {
            let (x, y) = (self.row(&self.x, i), self.row(&self.y, row));
            let part = |x: &[i64], columns: &[usize]| {
                let entry = |column: usize| y[column - usize::from(column > row)];
                x.iter().zip(columns).map(|(&x, &column)| product(x, entry(column))).sum::<i128>()
            };
            part(&x[..i], &order[..i]) + part(&x[i..], &order[i + 1..])
        };
        order.iter().enumerate().map(row_sum).sum()
    }

    /// The errors of that sum less the observed one.
    fn errors(&self, order: &[usize]) -> Errors {
        let (n, [x, y]) = (self.observations, self.scores);
        let partner = |at: usize| {
            if !self.is_matrix {
                return order[at];
            }
            let (i, j) = (at / (n - 1), at % (n - 1));
            let (row, column) = (order[i], order[j + usize::from(j >= i)]);
            row * (n - 1) + column - usize::from(column > row)
        };
        let error = |at: usize, kind: usize| {
            let moved = |it: &Scores| (it.values[at] - it.values[partner(at)]).abs();
            x.errors_at(at)[kind] * moved(y) + y.errors_at(partner(at))[kind] * moved(x)
        };
        [0, 1].map(|kind| (0..self.x.len()).map(|at| error(at, kind)).sum())
    }

    fn tails_of(&self, order: &[usize]) -> [Membership; 2] {
        self.ties.tails_of(self.sum(order), || self.errors(order))
    }

    fn enumerate(&self, context: &Context) -> Result<[Tails; 2]> {
        let n = self.observations;
        let orders: f64 = (1..=n).map(|factor| factor as f64).product();
        context.expect_seconds(orders * self.x.len() as f64 * SECONDS_PER_PRODUCT)?;
        let (mut tails, mut order) = ([Tails::default(); 2], Vec::from_iter(0..n));
        let listing = Lex::new(n).map_err(|_| Fault::OutOfReach.error())?;
        let mut walk = listing.permute(&mut order).map_err(|_| Fault::OutOfReach.error())?;
        walk.try_for_each(|order, _| {
            Tails::tally(&mut tails, self.tails_of(order));
            context.check()
        })?;
        Ok(tails)
    }

    /// It gives `None` if rounding the products would blur those of typical values.
    fn count_lists(&self, context: &Context) -> Result<Option<[Tails; 2]>> {
        let (n, mut x, mut y) = (self.observations, self.x.clone(), self.y.clone());
        [&mut x, &mut y].into_iter().try_for_each(|it| context.sort(it))?;
        let levels = |sorted: &[i64]| sorted.chunk_by(i64::eq).count();
        let (values, positions) = if levels(&x) < levels(&y) { (x, y) } else { (y, x) };
        let (values, copies): (Vec<_>, Vec<_>) =
            values.chunk_by(i64::eq).map(|run| (i128::from(run[0]), run.len())).unzip();
        let positions = Vec::from_iter(positions.into_iter().map(i128::from));
        // With two levels, the sum depends only on what is paired with the higher, as with two groups.
        if let [low, high] = values[..] {
            let offset = low * positions.iter().sum::<i128>();
            let sums =
                Reduced::new([SubsetChoice { values: positions, picked: copies[1] }], context)?;
            let count =
                |_, cutoffs: Cutoffs| sums.count(cutoffs.reduced(offset, high - low), context);
            return self.ties.count(false, count).map(Some);
        }
        if values.len() > MOST_LEVELS || n > MOST_OBSERVATIONS {
            return Err(Fault::OutOfReach.error());
        }
        let largest = values[0].abs().max(values[values.len() - 1]);
        let magnitude = largest * positions.iter().map(|it| it.abs()).sum::<i128>();
        let shift = (magnitude.max(1).ilog2() + 1).saturating_sub(SEARCH_BITS);
        let rounding = if shift > 0 { (n as i128 + 1) << shift } else { 0 };
        if rounding as f64 > 1e-6 * self.typical
            || self.ties.slack[1] == 0 && shift > 0 && n <= MOST_ENUMERATED
        {
            return Ok(None);
        }
        let score =
            Score::linear(&table(n, values.len(), |i, j| (positions[i] * values[j]) >> shift));
        let ties = Ties::new(
            self.ties.tail,
            self.ties.observed,
            self.ties.slack.map(|it| it + rounding),
            || mean(self.scores),
        );
        search(&score.map_err(StatsError::from_search)?, &copies, &ties, 1 << shift, context)
            .map(Some)
    }

    fn count_matrices(&self, context: &Context) -> Result<[Tails; 2]> {
        let n = self.observations;
        if n > MOST_LEVELS {
            return Err(Fault::OutOfReach.error());
        }
        let [flow, distance] = [&self.x, &self.y].map(|matrix| {
            table(n, n, |row, column| match row == column {
                true => 0,
                false => self.row(matrix, row)[column - usize::from(column > row)].into(),
            })
        });
        let score = Score::quadratic(&flow, &distance).map_err(StatsError::from_search)?;
        search(&score, &vec![1; n], &self.ties, 1, context)
    }
}

impl NullDistribution for Products<'_> {
    fn tail(&self) -> Tail {
        self.ties.tail
    }

    fn size(&self) -> Result<Rank> {
        multinomial(&vec![1; self.observations])
    }

    fn count(&self, context: &Context) -> Result<[Tails; 2]> {
        let is_small = self.observations <= MOST_ENUMERATED;
        let is_uneven = self.scores.iter().any(|it| it.is_wide)
            || self.ties.slack[0] as f64 > 1e-3 * self.typical;
        let tails = match self.is_matrix {
            _ if is_small && is_uneven => None,
            true => Some(self.count_matrices(context)?),
            false => self.count_lists(context)?,
        };
        match tails {
            Some([best, blurred]) if best == blurred || !is_small => Ok([best, blurred]),
            _ if is_small => self.enumerate(context),
            _ => Err(Fault::OutOfReach.error()),
        }
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]> {
        let n = self.observations;
        let steps = if self.is_matrix { n * n } else { n };
        sampling.count(&Vec::from_iter(0..n), steps, context, |rng: &mut Rng, order| {
            rng.shuffle(order, n);
            Ok(self.tails_of(order))
        })
    }
}

/// Counts the tails of a score over the orders of a multiset. `unit` is what a score of 1 is worth.
fn search(
    score: &Score,
    copies: &[usize],
    ties: &Ties,
    unit: i128,
    context: &Context,
) -> Result<[Tails; 2]> {
    let span = Multiset::new(copies).map_err(|_| Fault::OutOfReach.error())?.span();
    let report = |done: &Rank, total: &Rank| {
        let Tails { lower: done, total, .. } = tails(done, done, total);
        // The search polls for cancellation itself.
        _ = context.report_share(done / total);
    };
    let search = Search::new().limits(context.progress(&report));
    // Threads share the memory, so the estimate for one is the same on every machine.
    let estimate = search.max_threads(1).estimate(score, &span, Question::Compare);
    let seconds = estimate.map_err(StatsError::from_search)?.cost().seconds;
    // The search has already chosen a method that fits the memory.
    if seconds > MOST_SEARCH_SECONDS {
        return Err(Fault::OutOfReach.error());
    }
    context.expect_seconds(seconds)?;
    ties.count(false, |_, cutoffs| {
        // One comparison gives both tails: the scores in its range are in both, or else in neither.
        let Cutoffs { lower, upper } = cutoffs.reduced(0, unit);
        let range = if upper <= lower { upper..=lower } else { lower + 1..=upper - 1 };
        let counts = search.count_between(score, &span, range).map_err(StatsError::from_search)?;
        let both = if upper <= lower { counts.equal() } else { Rank::ZERO };
        Ok(tails(&(counts.below() + &both), &(counts.above() + &both), &counts.total()))
    })
}

fn tails(lower: &Rank, upper: &Rank, total: &Rank) -> Tails {
    let big = |count: &Rank| BigUint::from_bytes_le(&count.to_le_bytes());
    Tails::from_counts(big(lower), big(upper), big(total))
}

fn table(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> i128) -> Vec<Vec<Value>> {
    (0..rows)
        .map(|row| (0..columns).map(|column| Value::integer(cell(row, column))).collect())
        .collect()
}

fn mean(scores: [&Scores; 2]) -> Fraction {
    let [x, y] = scores.map(|it| BigInt::from(it.values.iter().sum::<i128>()));
    Fraction::new(x * y, scores[0].values.len())
}

fn dot(x: &[i64], y: &[i64]) -> i128 {
    x.iter().zip(y).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
}
