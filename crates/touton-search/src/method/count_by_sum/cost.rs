//! The time and memory of counting by sums, which depend on how widely each state's sums spread.
//!
//! That is measured on random completions of a random prefix, at a few layers. The sums of m free
//! entries spread over about 2.6·√m standard deviations: the factor is 2 for Σ i·p[i], 3 for
//! inversions, and 3.5 for descents.

use alloc::vec;
use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_constraints::graph::{Draw, GraphEstimate, Remaining, Rules};

use super::setup::{Setup, stride};
use crate::attempt::NANOSECOND;
use crate::dynamic::costs::{EdgeCosts, FORBIDDEN};
use crate::dynamic::distribution::DistributionStore;
use crate::dynamic::part::Part;
use crate::problem::Problem;
use touton_order::limits::Cost;

/// The layers at which the spread is measured, and the completions that are drawn at each.
const MEASURED_LAYERS: usize = 4;
const COMPLETIONS: usize = 12;

pub(super) fn cost(problem: &Problem) -> Option<Cost> {
    let setup = Setup::of(problem)?;
    let cells = EdgeCosts::cells(problem, &setup.structure);
    if 16.0 * cells > problem.workers.memory() as f64 {
        return None;
    }
    let mut total = Cost::default();
    for (part, count) in Part::typical(&setup.parts) {
        let Some((part, costs)) = setup.priced(part) else { continue };
        let graph = GraphEstimate::new(&part.rules, setup.structure.state_kind());
        let spreads = spreads(&part.rules, &costs);
        let (stride, width) = (stride(&part.rules, &costs) as f64, part.rules.width);
        // The bits of a count are about those of the number of completions of an average state.
        let mut bits = 0.0;
        let (mut nanoseconds, mut bytes, mut next_bytes) = (20_000.0 + 40.0 * cells, 0.0_f64, 0.0);
        for (at, layer) in graph.layers.iter().enumerate().rev() {
            bits += f64::from(((layer.edges / layer.states.max(1.0)) as u64).max(1).ilog2());
            let limbs = 1.0 + (bits.min(problem.rows.count.bits() as f64) / 32.0) as u64 as f64;
            let place = (at * MEASURED_LAYERS) as f64 / width as f64;
            let (before, after) = (spreads[place as usize], spreads[place as usize + 1]);
            let spread = before + (after - before) * (place - place as usize as f64);
            let words = limbs * (1.0 + spread / stride);

            let slots = if setup.structure.has_path { layer.slots } else { 1.0 };
            let work =
                slots * (layer.edges * (20.0 + 0.22 * words) + layer.states * (60.0 + words));
            let layer_bytes = slots
                * layer.states
                * (DistributionStore::BYTES_PER_DISTRIBUTION as f64 + 4.0 * words);
            nanoseconds += 1000.0 + work;
            bytes = bytes.max(layer_bytes + next_bytes + 24.0 * words);
            next_bytes = layer_bytes;
        }
        nanoseconds += 30.0 * spreads[0] / stride;
        total.seconds += count * (NANOSECOND * nanoseconds + graph.seconds);
        total.bytes = total.bytes.max(graph.bytes + bytes + 16.0 * cells);
    }
    Some(total)
}

/// The range of the sums of a state's completions, at evenly spaced layers from the first to the last.
fn spreads(rules: &Rules, costs: &EdgeCosts) -> Vec<f64> {
    let (mut rng, mut spreads) = (SplitMix64::seed_from_u64(0), vec![0.0; MEASURED_LAYERS + 1]);
    let mut prefix =
        RandomPrefix { rules, costs, layer: 0, remaining: rules.start(), row: Vec::new(), sum: 0 };
    for (step, spread) in spreads[..MEASURED_LAYERS].iter_mut().enumerate() {
        let layer = step * rules.width / MEASURED_LAYERS;
        *spread = widest_spread(rules, costs, layer);
        if rules.draw != Draw::AnyOrder || prefix.go_to(layer, &mut rng).is_none() {
            continue;
        }
        let mut complete = || {
            let mut walk = prefix.clone();
            walk.go_to(rules.width, &mut rng).map(|()| (walk.sum - prefix.sum) as f64)
        };
        let sums: Vec<_> = (0..COMPLETIONS).filter_map(|_| complete()).collect();
        if sums.len() > 2 {
            let mean = sums.iter().sum::<f64>() / sums.len() as f64;
            let squares: f64 = sums.iter().map(|sum| (sum - mean) * (sum - mean)).sum();
            // The copies of the commonest element only fill the places that the others leave.
            let counts = prefix.remaining.counts();
            let others = counts.iter().sum::<usize>() + 1 - counts.iter().max().unwrap_or(&0);
            let free = (rules.width - layer).min(others * rules.colours * rules.colours) as f64;
            let variance = free * squares / (sums.len() - 1) as f64;
            *spread = spread.min(2.6 * (variance as u128).isqrt().max(1) as f64);
        }
    }
    spreads
}

/// An upper bound on that range, from the range of each table.
fn widest_spread(rules: &Rules, costs: &EdgeCosts, from: usize) -> f64 {
    let range = |cells: &[i128]| {
        let finite = cells.iter().filter(|&&cell| cell != FORBIDDEN);
        let (least, most) =
            finite.fold((i128::MAX, i128::MIN), |(a, b), &it| (a.min(it), b.max(it)));
        (most as f64 - least as f64).max(0.0)
    };
    let legs = costs.legs.iter().map(|legs| range(legs)).fold(0.0, f64::max);
    let ordering = range(&costs.ordering);
    let of_layer = |layer: usize| range(costs.singles(layer)) + legs + ordering * layer as f64;
    (from..rules.width).map(of_layer).sum()
}

/// A random prefix.
#[derive(Clone)]
struct RandomPrefix<'a> {
    rules: &'a Rules,
    costs: &'a EdgeCosts,
    layer: usize,
    remaining: Remaining,
    row: Vec<u8>,
    sum: i128,
}

impl RandomPrefix<'_> {
    /// Adds entries up to a layer, each as likely as it has copies left. It is `None` at a dead end.
    fn go_to(&mut self, layer: usize, rng: &mut SplitMix64) -> Option<()> {
        let Self { rules, costs, .. } = *self;
        while self.layer < layer {
            let choices = rules.choices(self.layer, &self.remaining);
            let entry = usize::from(rules.draw_from(choices, &self.remaining, rng.next_u32())?.0);
            let last = self.row.last().copied().unwrap_or(0);
            self.sum += costs.without_ordering(self.layer, last, entry as u8)?;
            if !costs.ordering.is_empty() {
                let used = (0..costs.values).map(|earlier| self.used(earlier));
                let cells = costs.ordering[entry..].iter().step_by(costs.values);
                self.sum += used.zip(cells).map(|(copies, cell)| copies * cell).sum::<i128>();
            }
            rules.take(&mut self.remaining, entry as u8);
            self.row.push(entry as u8);
            self.layer += 1;
        }
        Some(())
    }

    /// The copies of an entry in the prefix.
    fn used(&self, entry: usize) -> i128 {
        match self.rules.colours {
            1 => (self.rules.counts[entry] - self.remaining.counts()[entry]) as i128,
            _ => self.row.contains(&(entry as u8)).into(),
        }
    }
}
