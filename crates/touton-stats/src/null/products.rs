//! The sum of the products of two lists, or of two matrices. Rearranging one side leaves both means
//! and both spreads as they are, so this sum orders the rearrangements as Pearson's r does.

use num_bigint::BigInt;
use touton_order::{Lex, Order, Rank};
use touton_search::Score;

use super::searches::{
    ALWAYS_LINEAR, ALWAYS_QUADRATIC, MOST_LEVELS, MOST_OBSERVATIONS, ScoreDistribution, table,
};
use super::{NullDistribution, Reduced, SubsetChoice, common_divisor};
use crate::StatsError;
use crate::context::Context;
use crate::data::{MidRanks, Reading, largest, rounding_error};
use crate::design::multinomial;
use crate::error::{Fault, Result};
use crate::sampling::{Rng, Sampling};
use crate::tails::{Cutoffs, Fraction, Tail, Tails};

/// A search adds floats, which is exact for whole numbers up to here, even when they are doubled.
const LARGEST_EXACT: i128 = 1 << 52;
/// Larger exact sums are added in 128 bits, one order at a time, for up to this many observations.
/// With more, sums that are within the search's rounding error tie.
const MOST_ENUMERATED: usize = 10;
const SECONDS_PER_PRODUCT: f64 = 1.5e-9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum DataShape {
    /// The observations are the entries of two lists, and those of y are rearranged.
    Lists,
    /// The observations are the rows of two square matrices, whose entries off the diagonal are held
    /// row by row. The rows and columns of y are rearranged together.
    Matrices,
}

pub(crate) struct Products {
    shape: DataShape,
    observations: usize,
    x: Vec<i64>,
    y: Vec<i64>,
    tolerance: i128,
    tail: Tail,
}

impl Products {
    pub fn of_lists(x: &Reading, y: &Reading, tail: Tail) -> Self {
        Self::new(DataShape::Lists, x.floats.len(), x, y, tail)
    }

    pub fn of_matrices(rows: usize, a: &Reading, b: &Reading, tail: Tail) -> Self {
        Self::new(DataShape::Matrices, rows, a, b, tail)
    }

    fn new(shape: DataShape, observations: usize, x: &Reading, y: &Reading, tail: Tail) -> Self {
        // With scores of this many bits, a few sums of their products fit an `i128`.
        let bits = ((122 - x.floats.len().ilog2() as i32) / 2).min(60);
        if let (Some(x), Some(y)) = (exact_scores(x, bits), exact_scores(y, bits)) {
            return Self { shape, observations, x, y, tolerance: 0, tail };
        }
        let (x, y) = (x.approximation(), y.approximation());
        let tolerance = x.product_tolerance(&y);
        let [(x, x_shift), (y, y_shift)] = [x, y].map(|reading| {
            let shift = bits - libm::frexp(largest(&reading.floats)).1;
            let fixed = |&float: &f64| libm::scalbn(float, shift).round() as i64;
            (reading.floats.iter().map(fixed).collect::<Vec<_>>(), shift)
        });
        let tolerance = libm::scalbn(tolerance, x_shift + y_shift) as i128 + 1;
        Self { shape, observations, x, y, tolerance, tail }
    }

    fn cutoffs(&self) -> Cutoffs {
        let total =
            |scores: &[i64]| BigInt::from(scores.iter().map(|&it| i128::from(it)).sum::<i128>());
        let mean = || Fraction::new(total(&self.x) * total(&self.y), self.x.len());
        Cutoffs::new(self.tail, dot(&self.x, &self.y), self.tolerance, mean)
    }

    /// Row `row` of a matrix, without its diagonal entry.
    fn row<'a>(&self, matrix: &'a [i64], row: usize) -> &'a [i64] {
        &matrix[row * (self.observations - 1)..][..self.observations - 1]
    }

    /// The sum when observation i of x is paired with observation `order[i]` of y.
    fn sum(&self, order: &[usize]) -> i128 {
        let product = |x: i64, y: i64| i128::from(x) * i128::from(y);
        if self.shape == DataShape::Lists {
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

    fn enumerate(&self, context: &Context) -> Result<Tails> {
        let n = self.observations;
        let orders: f64 = (1..=n).map(|factor| factor as f64).product();
        context.expect_seconds(orders * self.x.len() as f64 * SECONDS_PER_PRODUCT)?;
        let (cutoffs, mut tails, mut order) =
            (self.cutoffs(), Tails::default(), Vec::from_iter(0..n));
        let listing = Lex::new(n).map_err(|_| Fault::OutOfReach.error())?;
        let mut walk = listing.permute(&mut order).map_err(|_| Fault::OutOfReach.error())?;
        walk.try_for_each(|order, _| {
            tails.tally(cutoffs.tails_of(self.sum(order)));
            context.check()
        })?;
        Ok(tails)
    }

    /// If one list has two levels, the sum depends only on the values of the other that are paired
    /// with the higher level, as in a test of two groups.
    fn count_subsets(&self, binary: &Levels, other: &[i64], context: &Context) -> Result<Tails> {
        let values: Vec<_> = other.iter().map(|&score| i128::from(score)).collect();
        let (low, high) = (binary.values[0], binary.values[1]);
        let cutoffs = self.cutoffs().reduced(low * values.iter().sum::<i128>(), high - low);
        Reduced::new([SubsetChoice { values, picked: binary.copies[1] }], context)?
            .count(cutoffs, context)
    }

    fn count_lists(&self, context: &Context) -> Result<Tails> {
        let n = self.observations;
        let (x, y) = (Levels::of(&self.x, context)?, Levels::of(&self.y, context)?);
        let (values, positions) =
            if x.values.len() < y.values.len() { (x, &self.y) } else { (y, &self.x) };
        if values.values.len() == 2 {
            return self.count_subsets(&values, positions, context);
        }
        if values.values.len() > MOST_LEVELS || n > MOST_OBSERVATIONS {
            return Err(Fault::OutOfReach.error());
        }
        let (mut positions, unit) = (positions.clone(), self.unit());
        positions.sort_unstable();
        let cell = |i: usize, j: usize| (i128::from(positions[i]) * values.values[j]) as f64 * unit;
        let score = Score::linear(&table(n, values.values.len(), cell));
        let score = score.map_err(StatsError::from_search)?;
        self.search(score, &values.copies, n <= ALWAYS_LINEAR, context)
    }

    fn count_matrices(&self, context: &Context) -> Result<Tails> {
        let (n, unit) = (self.observations, self.unit());
        if n > MOST_LEVELS {
            return Err(Fault::OutOfReach.error());
        }
        let square = |matrix: &[i64], unit: f64| {
            table(n, n, |row, column| match row == column {
                true => 0.0,
                false => self.row(matrix, row)[column - usize::from(column > row)] as f64 * unit,
            })
        };
        let score = Score::quadratic(&square(&self.x, unit), &square(&self.y, 1.0));
        let score = score.map_err(StatsError::from_search)?;
        self.search(score, &vec![1; n], n <= ALWAYS_QUADRATIC, context)
    }

    fn search(
        &self,
        score: Score,
        copies: &[usize],
        is_always_accepted: bool,
        context: &Context,
    ) -> Result<Tails> {
        let unit = self.unit();
        let summands = self.x.len() + self.observations;
        let rounding = match unit == 1.0 {
            true => 0.0,
            false => 2.0 * rounding_error(summands, self.magnitude() as f64 * unit),
        };
        ScoreDistribution { score, copies, unit, rounding, is_always_accepted }
            .count(self.cutoffs(), context)
    }

    /// A bound on the magnitude of every sum.
    fn magnitude(&self) -> i128 {
        let norm: i128 = self.x.iter().map(|&score| i128::from(score.abs())).sum();
        norm * self.y.iter().map(|&score| i128::from(score.abs())).max().unwrap_or(0)
    }

    /// Sums that floats cannot hold exactly are scaled down, so a search treats them as fractions.
    fn unit(&self) -> f64 {
        match self.magnitude() {
            ..LARGEST_EXACT => 1.0,
            magnitude => libm::scalbn(1.0, -(magnitude.ilog2() as i32)),
        }
    }
}

impl NullDistribution for Products {
    fn tail(&self) -> Tail {
        self.tail
    }

    fn size(&self) -> Result<Rank> {
        multinomial(&vec![1; self.observations])
    }

    fn count(&self, context: &Context) -> Result<Tails> {
        let needs_wide_sums = self.tolerance == 0 && self.magnitude() >= LARGEST_EXACT;
        match self.shape {
            _ if needs_wide_sums && self.observations <= MOST_ENUMERATED => self.enumerate(context),
            DataShape::Lists => self.count_lists(context),
            DataShape::Matrices => self.count_matrices(context),
        }
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<Tails> {
        let (cutoffs, n) = (self.cutoffs(), self.observations);
        match self.shape {
            DataShape::Lists => sampling.count(&self.y, n, context, |rng: &mut Rng, y| {
                rng.shuffle(y, n);
                Ok(cutoffs.tails_of(dot(&self.x, y)))
            }),
            DataShape::Matrices => {
                sampling.count(&Vec::from_iter(0..n), n * n, context, |rng: &mut Rng, order| {
                    rng.shuffle(order, n);
                    Ok(cutoffs.tails_of(self.sum(order)))
                })
            }
        }
    }
}

/// Decimals, divided by their common divisor, if they then fit in `bits` bits.
fn exact_scores(reading: &Reading, bits: i32) -> Option<Vec<i64>> {
    let multiples = &reading.decimals.as_ref()?.multiples;
    let divisor = common_divisor(multiples.iter().copied());
    let narrow = |score: i128| (score.abs() >> bits == 0).then_some(score as i64);
    multiples.iter().map(|multiple| narrow(multiple / divisor)).collect()
}

fn dot(x: &[i64], y: &[i64]) -> i128 {
    x.iter().zip(y).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
}

/// The distinct scores of a list, in ascending order, and the copies of each.
struct Levels {
    values: Vec<i128>,
    copies: Vec<usize>,
}

impl Levels {
    fn of(scores: &[i64], context: &Context) -> Result<Self> {
        let scores: Vec<_> = scores.iter().map(|&score| i128::from(score)).collect();
        let ranks = MidRanks::of_keys(&scores, context)?;
        let values = ranks.runs().map(|run| scores[run[0]]).collect();
        Ok(Self { values, copies: ranks.ties })
    }
}
