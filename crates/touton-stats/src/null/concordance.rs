//! Kendall's S: the pairs that x and y put in the same order, less those that they put in opposite
//! orders. With x as the number of each value's group, it also gives Jonckheere's statistic.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use touton_number::Ratio;
use touton_order::limits::{Cost, Limits};
use touton_order::support::FenwickTree;

use super::contingency::Tables;
use super::halves::Choice;
use super::subset_sum::Reduced;
use super::ties::Ties;
use crate::error::Result;
use crate::run::{Run, report};
use crate::tails::{Cutoffs, Tails};

/// The time of one step in counting inversions, and of each word of its numbers.
const SECONDS_PER_OPERATION: f64 = 8e-9;
const SECONDS_PER_WORD: f64 = 0.6e-9;

pub(crate) struct Concordance {
    /// The observations by rising x.
    order: Vec<usize>,
    /// For each, the number of distinct values of y that are less than its own.
    levels: Vec<usize>,
    /// For x and for y, the copies of each distinct value from the least, and the pairs that do not tie.
    ties: [Vec<usize>; 2],
    pub untied_pairs: [i128; 2],
    pub observed: i128,
}

impl Concordance {
    pub fn new(x: &[i128], y: &[i128], limits: &Limits) -> Result<Self> {
        let (mut order, mut levels) = (Vec::from_iter(0..x.len()), vec![0; y.len()]);
        limits.sort_by_key(&mut order, &|&at| y[at])?;
        let mut y_ties = Vec::new();
        for run in order.chunk_by(|&a, &b| y[a] == y[b]) {
            run.iter().for_each(|&at| levels[at] = y_ties.len());
            y_ties.push(run.len());
        }
        limits.sort_by_key(&mut order, &|&at| x[at])?;
        let ties = [order.chunk_by(|&a, &b| x[a] == x[b]).map(<[_]>::len).collect(), y_ties];
        let pairs = |&len: &usize| len as i128 * (len as i128 - 1) / 2;
        let untied_pairs =
            ties.each_ref().map(|it| pairs(&x.len()) - it.iter().map(pairs).sum::<i128>());
        let null = Self { order, levels, ties, untied_pairs, observed: 0 };
        Ok(Self { observed: null.statistic(&null.levels, limits)?, ..null })
    }

    /// Works out S in O(n log n). It goes through x from the least, and keeps the levels of y so far in
    /// a Fenwick tree.
    fn statistic(&self, levels: &[usize], limits: &Limits) -> Result<i128> {
        let (mut tree, mut seen, mut sum) = (FenwickTree::new(levels.len()), 0, 0);
        for &copies in &self.ties[0] {
            let run = self.order[seen..][..copies].iter().map(|&at| levels[at]);
            for level in run.clone() {
                limits.check()?;
                sum +=
                    tree.count_below(level) as i128 - (seen - tree.count_below(level + 1)) as i128;
            }
            // Values that tie in x make no pair, so a run joins the tree only after all its look-ups.
            run.for_each(|level| tree.insert(level));
            seen += copies;
        }
        Ok(sum)
    }

    pub fn tails(&self, run: &Run) -> Result<[Tails; 2]> {
        let cutoffs = Ties::new(run.tail, self.observed, [0; 2], || Ratio::whole(0)).cutoffs;
        let (n, limits) = (self.levels.len(), &run.limits);
        if run.samples.is_some() {
            return run.sample(&self.levels, n * n.ilog2() as usize, |rng, levels| {
                rng.shuffle(levels, n);
                Ok([cutoffs.tails_of(self.statistic(levels, limits)?); 2])
            });
        }
        let ([x, y], [x_pairs, y_pairs]) =
            (self.ties.each_ref().map(Vec::as_slice), self.untied_pairs);
        let tails = match (x, y) {
            ([_], _) | (_, [_]) => Tails::ALL_TIED,
            _ if x.len() == n => by_inversions(y, y_pairs, cutoffs, run)?,
            _ if y.len() == n => by_inversions(x, x_pairs, cutoffs, run)?,
            (&[_, high], ties) | (ties, &[_, high]) => of_two_levels(high, ties, cutoffs, run)?,
            // With ties in both, either variable can supply the states.
            _ => {
                let both = [Tables { rows: x, columns: y }, Tables { rows: y, columns: x }];
                let (tables, workers) = run.choose(both.map(|tables| (tables, tables.cost())))?;
                tables.tails(cutoffs, workers)?
            }
        };
        Ok([tails; 2])
    }
}

/// If one variable has two levels, S is a sum of centred ranks of the other, as in Mann–Whitney.
fn of_two_levels(picked: usize, ties: &[usize], cutoffs: Cutoffs, run: &Run) -> Result<Tails> {
    let (n, mut values) = (ties.iter().sum::<usize>() as i128, Vec::new());
    for &copies in ties {
        values.resize(values.len() + copies, (2 * values.len() + copies) as i128 - n);
    }
    Reduced::new([Choice { values, picked }], &run.limits)?.count(cutoffs, run)
}

/// If one variable has no ties, S comes from the inversions in the orders of the other.
///
/// Their generating function is the q-multinomial coefficient (MacMahon). That is built one item at a
/// time: the j-th copy of a value, as item n in all, multiplies it by (1 − qⁿ) / (1 − qʲ). For the
/// multiset {a, a, b} it is (1 − q³) / (1 − q) = 1 + q + q², one term for each of aab, aba and baa.
/// The recurrence subtracts, which would lose small tails in floats, so it uses exact integers.
/// `copies` are those of each value. S is the `pairs` of unequal items less twice the inversions.
fn by_inversions(copies: &[usize], pairs: i128, cutoffs: Cutoffs, run: &Run) -> Result<Tails> {
    let mut copies = copies.to_vec();
    copies.sort_unstable();
    // The copies of the first value multiply by 1, so the most common value goes first.
    let first = copies.pop().unwrap_or(0);
    let factors: usize = copies.iter().sum();
    let numbered = || copies.iter().flat_map(|&copies| 1..=copies).zip(first + 1..);

    // The distribution is symmetric, so each tail is the orders with at most some inversions, and
    // only the lower half is needed.
    let limits = [pairs + cutoffs.lower, pairs - cutoffs.upper].map(|twice| twice >> 1);
    let terms = limits.map(|it| it.min(pairs - it - 1)).into_iter().fold(0, i128::max) + 1;
    let bits: f64 = numbered().map(|(copy, item)| (item as f64 / copy as f64).log2()).sum();
    let (words, operations) = (bits / 64.0 + 1.0, 2.0 * factors as f64 * terms as f64);
    let workers = run.admit(Cost {
        // On average, the numbers have half of their final length.
        seconds: operations * (SECONDS_PER_OPERATION + words / 2.0 * SECONDS_PER_WORD),
        bytes: terms as f64 * (12.0 * words + 48.0),
    })?;

    let (mut counts, mut total) = (vec![BigUint::one()], BigUint::one());
    for (copy, item) in numbered() {
        counts.resize((counts.len() + item - copy).min(terms as usize), BigUint::zero());
        for degree in copy..counts.len() {
            let (lower, upper) = counts.split_at_mut(degree);
            upper[0] += &lower[degree - copy];
        }
        // Dividing first keeps every coefficient from going below 0.
        for degree in (item..counts.len()).rev() {
            let (lower, upper) = counts.split_at_mut(degree);
            upper[0] -= &lower[degree - item];
        }
        total = total * item / copy;
        report(workers, item - first, factors)?;
    }
    let at_most = |limit: i128| counts.iter().take((limit + 1).max(0) as usize).sum::<BigUint>();
    let [lower, upper] = limits.map(|limit| match pairs - limit - 1 {
        mirrored if mirrored < limit => &total - at_most(mirrored),
        _ => at_most(limit),
    });
    Ok(Tails::of_counts([lower, upper, total]))
}
