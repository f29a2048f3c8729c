//! The network algorithm of Mehta and Patel, for the group sums of ANOVA and Kruskal–Wallis.
//!
//! The scores are dealt one at a time. The *state* of a partial deal is the size and the sum of each
//! group so far, and deals with the same state have the same future. Groups with the same final size
//! are interchangeable, so they are kept sorted. Dealing 0 and 1 into three groups of two gives two
//! states, each written as the (size, sum) of its groups:
//!
//! ```text
//! (0, 0) (0, 0) (2, 1)    3 deals
//! (0, 0) (1, 0) (1, 1)    6 deals
//! ```
//!
//! The scores that remain bound each group's final sum, and so bound the statistic. If every way to
//! finish a state falls on the same side of the observed value, they are all counted at once.
//!
//! Ranks and short decimals have few states, and go layer by layer so that equal states merge. Floats
//! hardly ever merge, so they go depth first with the same bounds, which takes no memory.

use std::ops::Range;

use touton_number::common_divisor;
use touton_order::limits::{Cost, Limits, Workers};

use super::squares::{SumOfSquares, to_float};
use super::states::{self, Layer};
use crate::data::Scores;
use crate::design::{pascals_triangle, prefix_sums, rough_binomial, rough_multinomial};
use crate::error::Result;
use crate::run::{Run, map, report};
use crate::tails::Tails;

/// The rates allow for the share of the states that the bounds remove.
const SECONDS_PER_DEAL: f64 = 20e-9;
const SURVIVING_SHARE: f64 = 0.5;
/// Counts are not rescaled, so there may be at most this many deals.
const MOST_DEALS: f64 = 1e300;
/// A depth-first search is cut into about this many jobs.
const JOBS: usize = 256;

/// The size and the sum of each group in a partial deal.
#[derive(Clone)]
struct State {
    sizes: Vec<usize>,
    sums: Vec<i128>,
}

/// The deals that are in the upper tail in neither reading, in only the blurred one, and in both.
type TailCounts = [f64; 3];

/// `scores` holds groups of these sizes, end to end.
pub(crate) fn group_sums(sizes: &[usize], scores: &Scores, run: &Run) -> Result<[Tails; 2]> {
    let mut rest = &scores.values[..];
    let mut groups = Vec::from_iter(sizes.iter().filter_map(|&size| rest.split_off(..size)));
    groups.sort_by_key(|group| group.len());
    let sizes = &Vec::from_iter(groups.iter().map(|group| group.len()))[..];
    let least = scores.values.iter().min().copied().unwrap_or(0);
    let divisor = common_divisor(scores.values.iter().map(|score| score - least));
    let errors = scores.total_errors().map(|total| total as f64 / divisor as f64);
    let mut scores = Vec::from_iter(groups.concat().iter().map(|score| (score - least) / divisor));
    let sums_of = |mut scores: &[i128]| {
        let groups = sizes.iter().filter_map(|&size| scores.split_off(..size));
        Vec::from_iter(groups.map(|group| group.iter().sum()))
    };
    let statistic = SumOfSquares::new(sizes, &sums_of(&scores), errors);
    if run.samples.is_some() {
        return run.sample(&scores, scores.len(), |rng, scores| {
            // The last group takes what is left.
            rng.shuffle(scores, scores.len() - sizes[sizes.len() - 1]);
            Ok(statistic.tails_of(&sums_of(scores)))
        });
    } else if scores.iter().all(|&score| score == 0) {
        return Ok([Tails::ALL_TIED; 2]);
    }
    run.limits.sort_by_key(&mut scores, &|&score| score)?;
    let (layer, workers) = run.choose(methods(&scores, sizes))?;
    let network = Network::new(sizes, statistic, &scores, layer.is_some());
    let [neither, blurred, both] = match layer {
        Some(layer) => network.count_by_layers(layer, workers)?,
        None => network.count_depth_first(workers)?,
    };
    let total = both + blurred + neither;
    Ok([both, both + blurred].map(|upper| Tails { lower: 0.0, upper, total }))
}

struct Network<'a> {
    /// They are in ascending order.
    sizes: &'a [usize],
    statistic: SumOfSquares,
    /// The scores in the order in which they are dealt.
    scores: Vec<i128>,
    /// The prefix sums of the sorted scores.
    prefix: Vec<f64>,
    /// The places, among the sorted scores, of those that remain after each number has been dealt.
    remaining: Vec<Range<usize>>,
    /// Pascal's triangle, as far as any group but the last needs it.
    binomials: Vec<Vec<f64>>,
}

impl<'a> Network<'a> {
    fn new(sizes: &'a [usize], statistic: SumOfSquares, sorted: &[i128], by_layers: bool) -> Self {
        let (mut scores, mut rest) = (Vec::new(), 0..sorted.len());
        let mut remaining = vec![rest.clone()];
        let twice_median = 2 * sorted[sorted.len() / 2];
        while !rest.is_empty() {
            // Ascending order gives the fewest states. Outliers first gives the tightest bounds.
            let takes_greatest =
                !by_layers && sorted[rest.start] + sorted[rest.end - 1] > twice_median;
            let place = if takes_greatest { rest.next_back() } else { rest.next() };
            scores.extend(place.map(|place| sorted[place]));
            remaining.push(rest.clone());
        }
        let binomials = pascals_triangle(sorted.len(), sizes[sizes.len() - 2]);
        let prefix = prefix_sums(sorted).into_iter().map(to_float).collect();
        Self { sizes, statistic, scores, prefix, remaining, binomials }
    }

    fn empty_state(&self) -> State {
        State { sizes: vec![0; self.sizes.len()], sums: vec![0; self.sizes.len()] }
    }

    /// Counts every way to finish a state that `deals` partial deals have reached, if the bounds
    /// allow. It returns whether they did.
    #[inline]
    fn settle(&self, state: &State, dealt: usize, deals: f64, tally: &mut TailCounts) -> bool {
        let (statistic, rest) = (&self.statistic, &self.remaining[dealt]);
        let (mut least, mut most) = (0.0, 0.0);
        let (mut unplaced, mut ways) = (rest.len(), deals);
        for (group, (&size, &sum)) in state.sizes.iter().zip(&state.sums).enumerate() {
            let (room, deviation) = (self.sizes[group] - size, statistic.deviation(group, sum));
            let low = deviation + (self.prefix[rest.start + room] - self.prefix[rest.start]);
            let high = deviation + (self.prefix[rest.end] - self.prefix[rest.end - room]);
            least += statistic.term(group, low.max(-high).max(0.0));
            most += statistic.term(group, high.max(-low));
            ways *= self.binomials[unplaced].get(room).unwrap_or(&1.0);
            unplaced -= room;
        }
        let readings = match () {
            () if least > statistic.sure[1] => 2,
            () if most < statistic.sure[0] => 0,
            () if !rest.is_empty() => return false,
            () => statistic.is_extreme(&state.sums).map(usize::from).iter().sum(),
        };
        tally[readings] += ways;
        true
    }

    /// How many groups, from this one on, the next score could join with the same result. It is 0 if
    /// the group is full, or if the group before it stands for it.
    #[inline]
    fn equivalent_groups(&self, state: &State, group: usize) -> usize {
        let sizes = self.sizes;
        let key = |group: usize| (sizes[group], state.sizes[group], state.sums[group]);
        if state.sizes[group] == sizes[group] || group > 0 && key(group - 1) == key(group) {
            return 0;
        }
        (group..sizes.len()).take_while(|&other| key(other) == key(group)).count()
    }

    /// A state has a field for each group, which holds its size above its sum.
    fn count_by_layers(&self, mut layer: Layer, workers: &Workers) -> Result<TailCounts> {
        let (sizes, mut state, mut tally) = (self.sizes, self.empty_state(), TailCounts::default());
        let sum_bits = layer.bits - states::bits(sizes[sizes.len() - 1] as i128);
        layer.add([0].into_iter(), 1.0)?;
        for dealt in 0..=self.scores.len() {
            let mut next = layer.next()?;
            layer.for_each(workers, |fields, deals| {
                for (group, field) in fields.iter().enumerate() {
                    state.sizes[group] = (field >> sum_bits) as usize;
                    state.sums[group] = (field & ((1 << sum_bits) - 1)).into();
                }
                if self.settle(&state, dealt, deals, &mut tally) {
                    return Ok(());
                }
                for group in 0..sizes.len() {
                    let copies @ 1.. = self.equivalent_groups(&state, group) else { continue };
                    // The group moves up past those of its final size that are now less.
                    let new = fields[group] + (1 << sum_bits) + self.scores[dealt] as u64;
                    let passed = (group + 1..sizes.len())
                        .take_while(|&it| sizes[it] == sizes[group] && fields[it] < new);
                    let place = group + passed.count();
                    let moved = |at: usize| fields[at + usize::from((group..place).contains(&at))];
                    let fields =
                        (0..sizes.len()).map(|at| if at == place { new } else { moved(at) });
                    next.add(fields, deals * copies as f64)?;
                }
                Ok(())
            })?;
            layer = next;
            report(workers, dealt + 1, self.scores.len() + 1)?;
        }
        Ok(tally)
    }

    fn count_depth_first(&self, workers: &Workers) -> Result<TailCounts> {
        let (depth, mut jobs) =
            ((2 + JOBS.ilog(self.sizes.len()) as usize).min(self.scores.len()), Vec::new());
        self.search((self.empty_state(), 1.0), 0, workers, |state, dealt, deals| {
            jobs.extend((dealt == depth).then(|| (state.clone(), deals)));
            dealt == depth
        })?;
        let tallies = map(workers, jobs, |job| {
            let mut tally = TailCounts::default();
            self.search(job, depth, workers, |state, dealt, deals| {
                self.settle(state, dealt, deals, &mut tally)
            })?;
            Ok(tally)
        })?;
        Ok([0, 1, 2].map(|readings| tallies.iter().map(|it| it[readings]).sum()))
    }

    /// Goes depth first from a state that some partial deals of `start` scores have reached, as far as
    /// the states that `is_last` accepts. It keeps its own stack, as one group may be very large.
    fn search(
        &self,
        (mut state, mut deals): (State, f64),
        start: usize,
        limits: &Limits,
        mut is_last: impl FnMut(&State, usize, f64) -> bool,
    ) -> Result<()> {
        // The group that each score went to, and the deals before that.
        let (mut path, groups) = (Vec::new(), self.sizes.len());
        let mut group = if is_last(&state, start, deals) { groups } else { 0 };
        loop {
            if group == groups {
                limits.check()?;
                let Some(step) = path.pop() else { return Ok(()) };
                (group, deals) = step;
                state.sizes[group] -= 1;
                state.sums[group] -= self.scores[start + path.len()];
            } else if let copies @ 1.. = self.equivalent_groups(&state, group) {
                state.sizes[group] += 1;
                state.sums[group] += self.scores[start + path.len()];
                path.push((group, deals));
                deals *= copies as f64;
                group = if is_last(&state, start + path.len(), deals) { groups } else { 0 };
                continue;
            }
            group += 1;
        }
    }
}

/// The number of orders of sorted items that only exchange equal ones.
fn symmetries<T: PartialEq>(items: &[T]) -> f64 {
    items.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len()).map(|it| it as f64).product()
}

/// The search by layers, which starts from an empty one, and the search depth first.
fn methods(sorted: &[i128], sizes: &[usize]) -> Vec<(Option<Layer>, Cost)> {
    let (deals, largest) = (rough_multinomial(sizes), sizes[sizes.len() - 1]);
    if deals > MOST_DEALS {
        return Vec::new();
    }
    let bits =
        states::bits(largest as i128) + states::bits(sorted.iter().rev().take(largest).sum());
    let layers = Layer::new(sizes.len(), bits).map(|it| (Some(it), layers_cost(sorted, sizes)));
    let depth_first = Cost::time(deals / symmetries(sizes) * SECONDS_PER_DEAL);
    [(None, depth_first)].into_iter().chain(layers).collect()
}

/// Bounds the states of each layer. For each way to share its scores between the groups, there are
/// no more states than deals, nor than combinations of the sums of all the groups but one.
fn layers_cost(sorted: &[i128], sizes: &[usize]) -> Cost {
    /// With more ways than this, the estimate itself would be slow, and the states far too many.
    const MOST_SHARINGS: usize = 300_000;
    /// No amount of memory brings a layer of this many states within reach.
    const HOPELESS_STATES: f64 = 1e10;

    let prefix = prefix_sums(sorted);
    // The number of distinct scores, and of tables of counts of them, among those dealt so far.
    let (mut distinct, mut tables) = (vec![0], vec![1.0]);
    for run in sorted.chunk_by(|a, b| a == b) {
        let (runs_before, tables_before) = (distinct[distinct.len() - 1], tables[tables.len() - 1]);
        for copies in 1..=run.len() {
            distinct.push(runs_before + 1);
            tables.push(tables_before * rough_binomial(copies + sizes.len() - 1, copies));
        }
    }
    let mut layers = vec![0.0; sorted.len() + 1];
    let mut counts = vec![0; sizes.len()];
    for _ in 0..MOST_SHARINGS {
        // Equal groups have their counts in ascending order, so this visits each sharing once.
        let is_open = |group: usize| match sizes.get(group + 1) == Some(&sizes[group]) {
            true => counts[group] < counts[group + 1],
            false => counts[group] < sizes[group],
        };
        let Some(group) = (0..sizes.len()).find(|&group| is_open(group)) else {
            let states =
                layers.iter().zip(tables).map(|(&it, tables)| SURVIVING_SHARE * tables.min(it));
            return states::cost(states.map(|states| (states, sizes.len() as f64)));
        };
        counts[group] += 1;
        counts[..group].fill(0);

        let dealt: usize = counts.iter().sum();
        let sums = counts.iter().map(|&count| {
            let width = to_float(prefix[dealt] - prefix[dealt - count] - prefix[count] + 1);
            width.min(rough_binomial(count + distinct[dealt] - 1, count))
        });
        let (product, widest) =
            sums.fold((1.0, 1.0_f64), |(all, most), it| (all * it, most.max(it)));
        let occupied: Vec<_> = sizes.iter().zip(&counts).filter(|&(_, &count)| count > 0).collect();
        layers[dealt] += (product / widest).min(rough_multinomial(&counts)) / symmetries(&occupied);
        if layers[dealt].min(tables[dealt]) > HOPELESS_STATES {
            break;
        }
    }
    Cost::IMPOSSIBLE
}
