//! Kendall's S: the pairs that x and y put in the same order, less those that they put in opposite
//! orders. With x as the number of each value's group, it also gives Jonckheere's statistic.

use touton_number::Ratio;
use touton_order::limits::Limits;
use touton_order::support::FenwickTree;

use super::contingency::Tables;
use super::halves::Choice;
use super::inversions;
use super::subset_sum::Reduced;
use super::ties::Ties;
use crate::error::Result;
use crate::run::Run;
use crate::tails::{Cutoffs, Tails};

pub(crate) struct Concordance {
    /// The observations by rising x.
    order: Vec<usize>,
    /// Numbers from 0 to n that are in the order of y.
    levels: Vec<usize>,
    /// For x and for y, the copies of each distinct value from the least, and the pairs that do not tie.
    ties: [Vec<usize>; 2],
    pub untied_pairs: [i128; 2],
    pub observed: i128,
}

impl Concordance {
    /// y must be doubled ranks.
    pub fn new(x: &[i128], y: &[i128], limits: &Limits) -> Result<Self> {
        let (mut order, mut ties) = (Vec::from_iter(0..x.len()), [Vec::new(), Vec::new()]);
        for (values, ties) in [x, y].into_iter().zip(&mut ties).rev() {
            limits.sort_by_key(&mut order, &|&at| values[at])?;
            ties.extend(order.chunk_by(|&a, &b| values[a] == values[b]).map(<[_]>::len));
        }
        let pairs = |&len: &usize| len as i128 * (len as i128 - 1) / 2;
        let untied_pairs =
            ties.each_ref().map(|it| pairs(&x.len()) - it.iter().map(pairs).sum::<i128>());
        let levels = y.iter().map(|&rank| rank as usize / 2 - 1).collect();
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
        let (cutoffs, n) = (
            Ties::new(run.tail, self.observed, [0; 2], || Ratio::whole(0)).cutoffs,
            self.levels.len(),
        );
        if run.samples.is_some() {
            let limits = &run.limits;
            return run.sample(&self.levels, n * n.ilog2() as usize, |rng, levels| {
                rng.shuffle(levels, n);
                Ok([cutoffs.tails_of(self.statistic(levels, limits)?); 2])
            });
        }
        let ([x, y], [x_pairs, y_pairs]) =
            (self.ties.each_ref().map(Vec::as_slice), self.untied_pairs);
        let tails = match (x, y) {
            ([_], _) | (_, [_]) => Tails::ALL_TIED,
            _ if x.len() == n => inversions::tails(y, y_pairs, cutoffs, run)?,
            _ if y.len() == n => inversions::tails(x, x_pairs, cutoffs, run)?,
            (&[_, higher], other) | (other, &[_, higher]) => {
                of_two_levels(higher, other, cutoffs, run)?
            }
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
