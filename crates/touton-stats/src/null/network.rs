//! The network algorithm of Mehta and Patel, for the sums of several groups.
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

use touton_order::limits::Cost;

use super::squares::{SumOfSquares, to_float};
use super::states::{self, StateCounts, StatePacking};
use crate::context::Context;
use crate::design::{pascals_triangle, rough_binomial, rough_multinomial};
use crate::error::Result;
use crate::integers::prefix_sums;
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

enum Traversal {
    Layers(StatePacking),
    DepthFirst,
}

pub(super) struct NetworkAlgorithm<'a> {
    sizes: &'a [usize],
    statistic: &'a SumOfSquares,
    /// The scores in the order in which they are dealt.
    scores: Vec<i128>,
    /// The prefix sums of the sorted scores.
    prefix: Vec<f64>,
    /// The places, among the sorted scores, of those that remain after each number has been dealt.
    remaining: Vec<Range<usize>>,
    /// Pascal's triangle, as far as any group but the last needs it.
    binomials: Vec<Vec<f64>>,
}

impl<'a> NetworkAlgorithm<'a> {
    /// The sizes must be in ascending order.
    pub fn count(
        scores: &[i128],
        sizes: &'a [usize],
        statistic: &'a SumOfSquares,
        context: &Context,
    ) -> Result<[Tails; 2]> {
        let mut sorted = scores.to_vec();
        context.sort(&mut sorted)?;
        let method = context.choose(methods(&sorted, sizes))?;
        let network = Self::new(sizes, statistic, &sorted, &method);
        let [neither, blurred, both] = match method {
            Traversal::Layers(packing) => network.count_by_layers(packing, context)?,
            Traversal::DepthFirst => network.count_depth_first(context)?,
        };
        Ok([both, both + blurred].map(|upper| Tails {
            lower: 0.0,
            upper,
            total: both + blurred + neither,
        }))
    }

    fn new(
        sizes: &'a [usize],
        statistic: &'a SumOfSquares,
        sorted: &[i128],
        method: &Traversal,
    ) -> Self {
        let (mut scores, mut rest) = (Vec::new(), 0..sorted.len());
        let mut remaining = vec![rest.clone()];
        let twice_median = 2 * sorted[sorted.len() / 2];
        while !rest.is_empty() {
            // Ascending order gives the fewest states. Outliers first gives the tightest bounds.
            let takes_greatest = matches!(method, Traversal::DepthFirst)
                && sorted[rest.start] + sorted[rest.end - 1] > twice_median;
            let place = if takes_greatest { rest.next_back() } else { rest.next() };
            scores.extend(place.map(|place| sorted[place]));
            remaining.push(rest.clone());
        }
        let binomials = pascals_triangle(sorted.len(), sizes[sizes.len() - 2]);
        let prefix = prefix_sums(sorted).into_iter().map(to_float).collect();
        Self { sizes, statistic, scores, prefix, remaining, binomials }
    }

    fn empty_state(&self) -> State {
        let groups = self.sizes.len();
        State { sizes: vec![0; groups], sums: vec![0; groups] }
    }

    /// Counts every way to finish a state that `deals` partial deals have reached, if the bounds
    /// allow. It returns whether they did.
    #[inline]
    fn settle(&self, state: &State, dealt: usize, deals: f64, tally: &mut TailCounts) -> bool {
        let (statistic, rest) = (self.statistic, &self.remaining[dealt]);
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
            () if least > statistic.surely_above => 2,
            () if most < statistic.surely_below => 0,
            () if rest.is_empty() => {
                statistic.is_extreme(&state.sums).map(usize::from).iter().sum()
            }
            () => return false,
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

    /// A state is packed with a field for each group, which holds its size above its sum.
    fn count_by_layers(&self, packing: StatePacking, context: &Context) -> Result<TailCounts> {
        let sizes = self.sizes;
        let sum_bits = packing.bits - states::bits(sizes[sizes.len() - 1] as i128);
        let (mut layer, mut state, mut tally) =
            (StateCounts::of(0), self.empty_state(), TailCounts::default());
        for dealt in 0..=self.scores.len() {
            let mut next = StateCounts::after(&layer)?;
            for (key, deals) in layer.iter() {
                context.check()?;
                for group in 0..sizes.len() {
                    let field = packing.field(key, group);
                    state.sizes[group] = (field >> sum_bits) as usize;
                    state.sums[group] = (field & ((1 << sum_bits) - 1)).into();
                }
                if self.settle(&state, dealt, deals, &mut tally) {
                    continue;
                }
                let increment = (1 << sum_bits) + self.scores[dealt] as u64;
                for group in 0..sizes.len() {
                    let copies = self.equivalent_groups(&state, group);
                    if copies > 0 {
                        let equals = sizes[group..].iter().take_while(|&&it| it == sizes[group]);
                        let key =
                            packing.add_and_sort(key, group..group + equals.count(), increment);
                        next.add(key, deals * copies as f64)?;
                    }
                }
            }
            layer = next;
            context.advance(1.0 / (self.scores.len() + 1) as f64)?;
        }
        Ok(tally)
    }

    fn count_depth_first(&self, context: &Context) -> Result<TailCounts> {
        let (mut jobs, mut dealt) = (vec![(self.empty_state(), 1.0)], 0);
        while jobs.len() < JOBS && dealt < self.scores.len() {
            let mut children = Vec::new();
            for (state, deals) in &jobs {
                for group in 0..state.sizes.len() {
                    let copies = self.equivalent_groups(state, group);
                    if copies > 0 {
                        let mut child = state.clone();
                        child.sizes[group] += 1;
                        child.sums[group] += self.scores[dealt];
                        children.push((child, deals * copies as f64));
                    }
                }
            }
            (jobs, dealt) = (children, dealt + 1);
        }
        let share = 1.0 / jobs.len() as f64;
        let tallies = context.workers()?.map(jobs.into_iter(), |(state, deals)| {
            let tally = self.search(state, dealt, deals, context)?;
            context.advance(share).map(|()| tally)
        })?;
        Ok([0, 1, 2].map(|readings| tallies.iter().map(|it| it[readings]).sum()))
    }

    /// Counts the ways to finish a state. It keeps its own stack, as one group may be very large.
    fn search(
        &self,
        mut state: State,
        start: usize,
        deals: f64,
        context: &Context,
    ) -> Result<TailCounts> {
        struct Step {
            group: usize,
            deals_before: f64,
        }
        let (mut tally, mut path) = (TailCounts::default(), Vec::<Step>::new());
        let groups = state.sizes.len();
        let first_to_try = |is_settled: bool| if is_settled { groups } else { 0 };
        let (mut group, mut deals) =
            (first_to_try(self.settle(&state, start, deals, &mut tally)), deals);
        loop {
            if group == groups {
                context.check()?;
                let Some(step) = path.pop() else { return Ok(tally) };
                state.sizes[step.group] -= 1;
                state.sums[step.group] -= self.scores[start + path.len()];
                (group, deals) = (step.group + 1, step.deals_before);
                continue;
            }
            let copies = self.equivalent_groups(&state, group);
            if copies == 0 {
                group += 1;
                continue;
            }
            state.sizes[group] += 1;
            state.sums[group] += self.scores[start + path.len()];
            path.push(Step { group, deals_before: deals });
            deals *= copies as f64;
            group = first_to_try(self.settle(&state, start + path.len(), deals, &mut tally));
        }
    }
}

/// The number of orders of sorted items that only exchange equal ones.
fn symmetries<T: PartialEq>(items: &[T]) -> f64 {
    items.chunk_by(|a, b| a == b).flat_map(|run| 1..=run.len()).map(|it| it as f64).product()
}

fn methods(sorted: &[i128], sizes: &[usize]) -> Vec<(Traversal, Cost)> {
    let deals = rough_multinomial(sizes);
    if deals > MOST_DEALS {
        return Vec::new();
    }
    let seconds = deals / symmetries(sizes) * SECONDS_PER_DEAL;
    let mut methods = vec![(Traversal::DepthFirst, Cost::time(seconds))];
    let largest = sizes[sizes.len() - 1];
    let bits =
        states::bits(largest as i128) + states::bits(sorted.iter().rev().take(largest).sum());
    if let Some(packing) = StatePacking::new(sizes.len(), bits) {
        methods.push((Traversal::Layers(packing), layers_cost(sorted, sizes)));
    }
    methods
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
