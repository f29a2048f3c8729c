//! Kendall's S: the pairs that x and y put in the same order, less those that they put in opposite
//! orders. With x as the number of each value's group, it also gives Jonckheere's statistic.

use num_integer::Integer;
use touton_order::Rank;
use touton_order::limits::Limits;
use touton_order::support::FenwickTree;

use super::contingency::ContingencyTables;
use super::inversions::Inversions;
use super::{NullDistribution, Reduced, SubsetChoice};
use crate::context::Context;
use crate::data::MidRanks;
use crate::design::multinomial;
use crate::error::Result;
use crate::sampling::{Rng, Sampling};
use crate::tails::{Cutoffs, Fraction, Tail, Tails};
use crate::ties::Ties;

pub(crate) struct Concordance {
    x: MidRanks,
    y: MidRanks,
    y_levels: Vec<usize>,
    pub observed: i128,
    tail: Tail,
    /// Whether x is groups, so that rearrangements within a group are not told apart.
    is_grouped: bool,
}

impl Concordance {
    /// Over all the pairings of x with y.
    pub fn of_pairs(x: MidRanks, y: MidRanks, tail: Tail, limits: &Limits) -> Result<Self> {
        let y_levels = y.levels();
        let observed = concordance(&x, &y_levels, limits)?;
        Ok(Self { x, y, y_levels, observed, tail, is_grouped: false })
    }

    /// Over the ways to deal values into groups of these sizes, which hold them end to end.
    pub fn of_groups(
        sizes: Vec<usize>,
        values: MidRanks,
        tail: Tail,
        limits: &Limits,
    ) -> Result<Self> {
        Ok(Self {
            is_grouped: true,
            ..Self::of_pairs(MidRanks::of_runs(sizes), values, tail, limits)?
        })
    }

    /// The numbers of pairs that do not tie in x, and that do not tie in y.
    pub fn untied_pairs(&self) -> [f64; 2] {
        [&self.x, &self.y].map(|ranks| ranks.untied_pairs() as f64)
    }

    fn cutoffs(&self) -> Cutoffs {
        Ties::new(self.tail, self.observed, [0; 2], || Fraction::new(0, 1)).cutoffs
    }

    /// If one variable has no ties, S is the untied pairs of the other less twice its inversions.
    fn count_inversions(&self, tied: &MidRanks, context: &Context) -> Result<Tails> {
        let (Cutoffs { lower, upper }, pairs) = (self.cutoffs(), tied.untied_pairs());
        // The distribution is symmetric, so S ≤ lower as often as S ≥ −lower.
        let limits = [pairs + lower, pairs - upper].map(|twice| Integer::div_floor(&twice, &2));
        let inversions = Inversions::new(&tied.ties, pairs, limits, context)?;
        let [lower, upper] = limits.map(|limit| inversions.at_most(limit));
        Ok(Tails::from_counts(lower, upper, inversions.total))
    }

    /// If one variable has two levels, S is a sum of centred ranks of the other, as in Mann–Whitney.
    fn count_rank_sums(
        &self,
        binary: &MidRanks,
        other: &MidRanks,
        context: &Context,
    ) -> Result<Tails> {
        let centre = other.order.len() as i128 + 1;
        let values = other.doubled().into_iter().map(|rank| rank - centre).collect();
        Reduced::new([SubsetChoice { values, picked: binary.ties[1] }], context)?
            .count(self.cutoffs(), context)
    }

    /// With ties in both, either variable can supply the states.
    fn count_tables(&self, context: &Context) -> Result<Tails> {
        let (x, y) = (&self.x.ties[..], &self.y.ties[..]);
        let methods =
            [ContingencyTables { rows: x, columns: y }, ContingencyTables { rows: y, columns: x }];
        let tables = context.choose(methods.map(|tables| (tables, tables.cost())))?;
        tables.count(self.cutoffs(), context)
    }
}

impl NullDistribution for Concordance {
    fn tail(&self) -> Tail {
        self.tail
    }

    fn size(&self) -> Result<Rank> {
        match self.is_grouped {
            true => multinomial(&self.x.ties),
            false => multinomial(&vec![1; self.y_levels.len()]),
        }
    }

    fn count(&self, context: &Context) -> Result<[Tails; 2]> {
        let (x, y, n) = (&self.x, &self.y, self.y_levels.len());
        let tails = match (x.ties.len(), y.ties.len()) {
            (1, _) | (_, 1) => Ok(Tails::ALL_TIED),
            (levels, _) if levels == n => self.count_inversions(y, context),
            (_, levels) if levels == n => self.count_inversions(x, context),
            (2, _) => self.count_rank_sums(x, y, context),
            (_, 2) => self.count_rank_sums(y, x, context),
            _ => self.count_tables(context),
        };
        Ok([tails?; 2])
    }

    fn sample(&self, sampling: Sampling, context: &Context) -> Result<[Tails; 2]> {
        let (cutoffs, n) = (self.cutoffs(), self.y_levels.len());
        sampling.count(&self.y_levels, n * n.ilog2() as usize, context, |rng: &mut Rng, levels| {
            rng.shuffle(levels, n);
            Ok([cutoffs.tails_of(concordance(&self.x, levels, context)?); 2])
        })
    }
}

/// Works out S in O(n log n). It goes through x from the least, and keeps the levels of y so far in
/// a Fenwick tree.
fn concordance(x: &MidRanks, y_levels: &[usize], limits: &Limits) -> Result<i128> {
    let mut tree = FenwickTree::new(y_levels.len());
    let (mut seen, mut sum) = (0, 0);
    for run in x.runs() {
        for &at in run {
            limits.check()?;
            let below = tree.count_below(y_levels[at]);
            let above = seen - tree.count_below(y_levels[at] + 1);
            sum += below as i128 - above as i128;
        }
        // Values that tie in x make no pair, so a run joins the tree only after all its look-ups.
        run.iter().for_each(|&at| tree.insert(y_levels[at]));
        seen += run.len();
    }
    Ok(sum)
}
