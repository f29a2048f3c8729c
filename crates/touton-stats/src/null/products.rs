//! The sum of the products of two lists, or of two matrices. Rearranging one side leaves both means
//! and both spreads as they are, so this sum orders the rearrangements as Pearson's r does.

use num_bigint::{BigInt, BigUint};
use touton_multiset::Multiset;
use touton_number::{Ratio, Value};
use touton_order::{Lex, Listing, Order, Rank};
use touton_search::{Question, Score, Search};

use super::halves::Choice;
use super::subset_sum::Reduced;
use super::ties::Ties;
use crate::data::{Errors, Scores, typical};
use crate::error::{Result, out_of_reach};
use crate::run::Run;
use crate::tails::{Cutoffs, Tail, Tails};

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
    /// The n observations are the entries of two lists, or else the rows of two square matrices whose
    /// entries off the diagonal are held row by row. Those of y are rearranged.
    n: usize,
    is_matrix: bool,
    scores: [&'a Scores; 2],
    /// The size of a typical product.
    typical: f64,
    slack: Errors,
}

impl<'a> Products<'a> {
    /// The scores must be centred, and fit 64 bits. Matrices come with their number of rows.
    pub fn new(scores @ [x, y]: [&'a Scores; 2], rows: Option<usize>) -> Self {
        let sizes = scores.map(|it| typical(it.values.iter().map(|&score| score as f64)));
        // An error counts by how far the value's partner moves. An outlier must not widen the ties
        // of the best reading, so that takes a typical move, and the blurred one takes the longest.
        let mut slack = [0.0; 2];
        for (own, partners, size) in [(x, &y.values, sizes[1]), (y, &x.values, sizes[0])] {
            let range = partners.iter().max().unwrap_or(&0) - partners.iter().min().unwrap_or(&0);
            let ([best, blurred], range) = (own.total_errors().map(|it| it as f64), range as f64);
            slack = [slack[0] + best * range.min(2.0 * size), slack[1] + blurred * range];
        }
        let (n, is_matrix) = (rows.unwrap_or(x.values.len()), rows.is_some());
        let slack = slack.map(|it| it.min(1e37) as i128);
        Self { n, is_matrix, scores, typical: sizes[0] * sizes[1], slack }
    }

    /// The ties, if each product loses this many bits.
    fn ties(&self, tail: Tail, shift: u32) -> Ties {
        let rounding = if shift > 0 { (self.n as i128 + 1) << shift } else { 0 };
        let [x, y] = self.scores.map(|it| &it.values);
        let mean =
            || Ratio::new(BigInt::from(x.iter().sum::<i128>()) * y.iter().sum::<i128>(), x.len());
        let observed = x.iter().zip(y).map(|(x, y)| x * y).sum();
        Ties::new(tail, observed, self.slack.map(|it| it + rounding), mean)
    }

    /// Where an entry that is off the diagonal stands among those.
    fn place(&self, row: usize, column: usize) -> usize {
        row * (self.n - 1) + column - usize::from(column > row)
    }

    /// The sum of a function of each entry's place in x and its partner's in y, when observation i of
    /// x is paired with observation `order[i]` of y.
    #[inline]
    fn sum(&self, order: &[usize], term: impl Fn(usize, usize) -> i128) -> i128 {
        if !self.is_matrix {
            return order.iter().enumerate().map(|(at, &partner)| term(at, partner)).sum();
        }
        let mut sum = 0;
        for (i, &row) in order.iter().enumerate() {
            for (start, columns) in [(i * (self.n - 1), &order[..i]), (i * self.n, &order[i + 1..])]
            {
                (start..).zip(columns).for_each(|(at, &it)| sum += term(at, self.place(row, it)));
            }
        }
        sum
    }

    fn tails_of(&self, order: &[usize], ties: &Ties) -> [Tails; 2] {
        let [x, y] = self.scores;
        // The errors of the sum less the observed one.
        let errors = |kind: usize| {
            self.sum(order, |at, partner| {
                let moved = |it: &Scores| (it.values[at] - it.values[partner]).abs();
                x.errors_at(at)[kind] * moved(y) + y.errors_at(partner)[kind] * moved(x)
            })
        };
        let (a, b) = (&x.values[..], &y.values[..]);
        let sum = self.sum(order, |at, it| i128::from(a[at] as i64) * i128::from(b[it] as i64));
        ties.tails_of(sum, || [0, 1].map(errors))
    }

    pub fn tails(&self, run: &Run) -> Result<[Tails; 2]> {
        let (n, ties) = (self.n, self.ties(run.tail, 0));
        let mut order = Vec::from_iter(0..n);
        if run.samples.is_some() {
            return run.sample(&order, if self.is_matrix { n * n } else { n }, |rng, order| {
                rng.shuffle(order, n);
                Ok(self.tails_of(order, &ties))
            });
        }
        let is_uneven =
            self.scores.iter().any(|it| it.is_wide) || self.slack[0] as f64 > 1e-3 * self.typical;
        let searched = match self.is_matrix {
            _ if n <= MOST_ENUMERATED && is_uneven => None,
            true => Some(self.count_matrices(run)?),
            false => self.count_lists(run)?,
        };
        match searched.filter(|[best, blurred]| best == blurred || n > MOST_ENUMERATED) {
            Some(tails) => return Ok(tails),
            None if n > MOST_ENUMERATED => return out_of_reach(),
            None => {}
        }
        let (listing, mut tails) = (Lex::new(n).expect("it is short"), [Tails::default(); 2]);
        let products = listing.count().to_f64() * self.scores[0].values.len() as f64;
        let workers = run.start(products * SECONDS_PER_PRODUCT)?;
        listing.permute(&mut order).expect("there are n items").try_for_each(|order, _| {
            Tails::tally(&mut tails, self.tails_of(order, &ties));
            workers.check()
        })?;
        Ok(tails)
    }

    /// It gives `None` if rounding the products would blur those of typical values.
    fn count_lists(&self, run: &Run) -> Result<Option<[Tails; 2]>> {
        let (n, [mut x, mut y]) = (self.n, self.scores.map(|it| it.values.clone()));
        [&mut x, &mut y].into_iter().try_for_each(|it| run.limits.sort_by_key(it, &|&it| it))?;
        let levels = |sorted: &[i128]| sorted.chunk_by(i128::eq).count();
        let (values, positions) = if levels(&x) < levels(&y) { (x, y) } else { (y, x) };
        let (values, copies): (Vec<_>, Vec<_>) =
            values.chunk_by(i128::eq).map(|it| (it[0], it.len())).unzip();
        // With two levels, the sum depends only on what is paired with the higher, as with two groups.
        if let [low, high] = values[..] {
            let offset = low * positions.iter().sum::<i128>();
            let sums =
                Reduced::new([Choice { values: positions, picked: copies[1] }], &run.limits)?;
            let count = |_, cutoffs: Cutoffs| sums.count(cutoffs.reduced(offset, high - low), run);
            return self.ties(run.tail, 0).count(false, count).map(Some);
        } else if values.len() > MOST_LEVELS || n > MOST_OBSERVATIONS {
            return out_of_reach();
        }
        let largest = values[0].abs().max(values[values.len() - 1]);
        let magnitude = largest * positions.iter().map(|it| it.abs()).sum::<i128>();
        let shift = (magnitude.max(1).ilog2() + 1).saturating_sub(SEARCH_BITS);
        let can_be_exact = self.slack[1] == 0 && shift > 0 && n <= MOST_ENUMERATED;
        if shift > 0 && ((n as i128 + 1) << shift) as f64 > 1e-6 * self.typical || can_be_exact {
            return Ok(None);
        }
        let cells = table(n, values.len(), |i, j| (positions[i] * values[j]) >> shift);
        self.search(&Score::linear(&cells)?, &copies, shift, run).map(Some)
    }

    fn count_matrices(&self, run: &Run) -> Result<[Tails; 2]> {
        let n @ ..=MOST_LEVELS = self.n else { return out_of_reach() };
        let matrix =
            |it: &Scores| table(n, n, |i, j| if i == j { 0 } else { it.values[self.place(i, j)] });
        let [flow, distance] = self.scores.map(matrix);
        self.search(&Score::quadratic(&flow, &distance)?, &vec![1; n], 0, run)
    }

    /// Counts the tails of a score over the orders of a multiset. The score has lost `shift` bits.
    fn search(&self, score: &Score, copies: &[usize], shift: u32, run: &Run) -> Result<[Tails; 2]> {
        let span = Multiset::new(copies).or_else(|_| out_of_reach())?.span();
        let search = Search::new().limits(run.limits);
        // Threads share the memory, so the estimate for one is the same on every machine. The search
        // chooses a method that fits.
        let seconds =
            search.max_threads(1).estimate(score, &span, Question::Compare)?.cost().seconds;
        let workers =
            if seconds <= MOST_SEARCH_SECONDS { run.start(seconds)? } else { out_of_reach()? };
        let millionths = |done: &Rank, all: &Rank| (done * 999_999_u32 / all).to_f64();
        let report = |done: &Rank, all: &Rank| workers.report_share(millionths(done, all) / 1e6);
        self.ties(run.tail, shift).count(false, |_, cutoffs| {
            // One comparison gives both tails: the scores in its range are in both, or else in neither.
            let Cutoffs { lower, upper } = cutoffs.reduced(0, 1 << shift);
            let range = if upper <= lower { upper..=lower } else { lower + 1..=upper - 1 };
            let counts = search.progress(&report).count_between(score, &span, range)?;
            let both = if upper <= lower { counts.equal() } else { Rank::ZERO };
            let counts = [counts.below() + &both, counts.above() + &both, counts.total()];
            Ok(Tails::of_counts(counts.map(|count| BigUint::from_bytes_le(&count.to_le_bytes()))))
        })
    }
}

fn table(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> i128) -> Vec<Vec<Value>> {
    (0..rows).map(|i| (0..columns).map(|j| Value::integer(cell(i, j))).collect()).collect()
}
