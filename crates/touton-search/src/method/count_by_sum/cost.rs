//! The time and memory of counting by sums, which depend on how widely each state's sums spread.
//!
//! That is measured on random completions of a random prefix, at a few layers. The sums of m free
//! entries spread over about 2.6·√m standard deviations: the factor is 2 for Σ i·p[i], 3 for
//! inversions, and 3.5 for descents.

use alloc::vec;
use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_constraints::graph::GraphEstimate;
use touton_order::limits::Cost;
use touton_order::rules::{Draw, Rules};

use super::setup::{Setup, stride};
use crate::attempt::NANOSECOND;
use crate::dynamic::costs::{EdgeCosts, FORBIDDEN};
use crate::dynamic::distribution::DistributionStore;
use crate::dynamic::structure::typical;
use crate::problem::Problem;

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
    for (part, count) in typical(&setup.parts) {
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
    let mut row = Vec::new();
    for (step, spread) in spreads[..MEASURED_LAYERS].iter_mut().enumerate() {
        let layer = step * rules.width / MEASURED_LAYERS;
        *spread = widest_spread(rules, costs, layer);
        if rules.draw != Draw::AnyOrder || row.len() < layer {
            continue;
        }
        let complete = |_| {
            row.truncate(layer);
            random_sum(rules, costs, &mut row, &mut rng)
        };
        let sums: Vec<_> = (0..COMPLETIONS).filter_map(complete).collect();
        // If the sums are all the same, the rare ones that differ could be anywhere.
        if sums.len() > 2 && sums.iter().any(|&sum| sum != sums[0]) {
            let mean = sums.iter().sum::<f64>() / sums.len() as f64;
            let squares: f64 = sums.iter().map(|sum| (sum - mean) * (sum - mean)).sum();
            // The copies of the commonest element only fill the places that the others leave.
            let counts = rules.after(&row[..layer]).counts;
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

/// Finishes a prefix with entries that are each as likely as they have copies left, and returns the
/// sum of the row. It is `None` at a dead end.
fn random_sum(
    rules: &Rules,
    costs: &EdgeCosts,
    row: &mut Vec<u8>,
    rng: &mut SplitMix64,
) -> Option<f64> {
    let (mut remaining, mut from_earlier, mut sum) = (rules.start(), vec![0; costs.values], 0);
    for layer in 0..rules.width {
        if layer == row.len() {
            row.push(
                rules.draw_from(rules.choices(layer, &remaining), &remaining, rng.next_u32())?.0,
            );
        }
        let (entry, last) = (usize::from(row[layer]), usize::from(row[layer.saturating_sub(1)]));
        let leg = costs.legs(layer).map_or(0, |legs| legs[entry * costs.values + last]);
        for cell in [costs.singles(layer)[entry], leg, from_earlier[entry]] {
            sum += (cell != FORBIDDEN).then_some(cell)?;
        }
        let cells = costs.ordering.chunks_exact(costs.values).nth(entry).unwrap_or(&[]);
        from_earlier.iter_mut().zip(cells).for_each(|(sum, cell)| *sum += cell);
        rules.take(&mut remaining, row[layer]);
    }
    Some(sum as f64)
}
