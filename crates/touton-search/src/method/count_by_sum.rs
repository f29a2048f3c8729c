//! Counts by dynamic programming, for any sum of linear, path, tour and ordering terms on a grid.
//!
//! Each state has the polynomial of the sums of its completions. That is the sum of the polynomials
//! that its edges lead to, each shifted by the edge's cost. For the inversions of 0, 1 and 2:
//!
//! ```text
//! two entries used     1
//! one entry used       1 + x                 the larger of the two that are left costs 1 more
//! none used            (1 + x + x²)(1 + x)   =  1 + 2x + 2x² + x³
//! ```
//!
//! Only two layers are kept. A span that ends within the graph is a few prefixes, and each of those
//! adds its state's polynomial to the total while that layer is there.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_constraints::graph::StateGraph;
use touton_number::common_divisor;
use touton_order::Rank;
use touton_order::kernel::Kernel;
use touton_order::limits::Cost;
use touton_order::rules::{Draw, Edge, Rules};

use crate::dynamic::costs::{EdgeCosts, EdgeReader, FORBIDDEN};
use crate::dynamic::polynomial::{HEADER_BYTES, Layer, Store};
use crate::dynamic::structure::Structure;
use crate::dynamic::{Stage, contingency};
use crate::lane::Lane;
use crate::part::{Part, SpanBounds};
use crate::problem::{Answer, Attempt, Plan, Problem};
use crate::results::{Histogram, Question};
use crate::window::Bands;

/// The layers at which the spread of the sums is measured, and the completions that are drawn at each.
const MEASURED_LAYERS: usize = 4;
const COMPLETIONS: usize = 12;

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    let quantizer = (problem.wanted == 0).then(|| problem.quantizer(i64::SUM_BITS))?;
    let bands = || problem.window.bands(&quantizer, problem.rows.listing_size);
    let bands = (problem.bounds.question == Question::Compare).then(bands);
    let needs_rows =
        !quantizer.is_exact() || bands.is_some_and(|[_, possible, sure]| possible != sure);
    let structure = Structure::of((!needs_rows).then_some(problem)?)?;
    let cost =
        (16.0 * structure.cells() <= problem.workers.memory() as f64).then(|| cost(&structure))?;
    Some(Plan { cost, run: Box::new(move || run(&structure, bands)) })
}

/// A part's rules and costs, or smaller ones whose sums come in the same proportions.
fn priced(structure: &Structure, part: &Part) -> Option<(Rules, EdgeCosts)> {
    let costs = EdgeCosts::new(&structure.problem.quantizer(i64::SUM_BITS), structure, part)?;
    let is_whole = structure.parts.len() == 1 && part.ends.is_inside();
    let can_reduce = is_whole && structure.problem.bounds.totals.pair_summands == 0;
    let reduced = can_reduce.then(|| contingency::reduced(&part.rules, &costs)).flatten();
    Some(reduced.unwrap_or((part.rules.clone(), costs)))
}

fn run(structure: &Structure, bands: Option<Bands>) -> Attempt<Answer> {
    let (mut sides, mut histogram, mut counted) = <([[Rank; 3]; 2], Histogram, Rank)>::default();
    for (part, stage) in structure.stages() {
        let Some((rules, costs)) = priced(structure, part) else { continue };
        let (graph, stride) = (structure.graph(&rules)?, stride(&rules, &costs));
        let total = count(&graph, &costs, part.ends, stride, (stage, structure.problem.kernel))?;
        for (sum, rows) in total.get(0, 0).into_iter().flat_map(|it| it.counts(stride)) {
            counted += &rows;
            for (sides, band) in sides.iter_mut().zip(bands.iter().flatten()) {
                sides[(band.place(sum) as i8 + 1) as usize] += &rows;
            }
            if bands.is_none() {
                *histogram.counts.entry(sum).or_default() += rows;
            }
        }
    }
    // For a cyclic score or a reduced table, each row that was counted stands for the same number.
    let all = &structure.problem.rows.count;
    for rows in
        histogram.counts.values_mut().chain(sides.as_flattened_mut()).filter(|_| counted != *all)
    {
        *rows = &*rows * all / &counted;
    }
    Ok(Answer { best: Vec::new(), sides, histogram })
}

/// A store whose one polynomial is that of the paths between some ends.
fn count(
    graph: &StateGraph,
    costs: &EdgeCosts,
    ends: SpanBounds,
    stride: i64,
    (stage, kernel): (Stage, Kernel),
) -> Attempt<Store> {
    // The last edge and the sum of the prefixes that make up the span, by their length.
    let (width, mut reader) = (graph.width(), EdgeReader::new(graph, costs));
    let (mut prefixes, mut open) =
        (vec![Vec::new(); width + 1], vec![(0, Edge::default(), costs.prefix_sum, ends)]);
    while let Some((layer, last, sum, ends)) = open.pop() {
        reader.for_each(layer, last, |edge, cost| match ends.after(edge.entry) {
            Some(ends) if ends.is_inside() => prefixes[layer + 1].push((edge, (sum + cost) as i64)),
            ends => open.extend(ends.map(|ends| (layer + 1, edge, sum + cost, ends))),
        });
    }
    let (all_states, mut states_done) = ((0..width).map(|layer| graph.states(layer)).sum(), 0);
    let shortest = prefixes.iter().position(|it| !it.is_empty()).unwrap_or(width);
    let (mut done, mut total) = (Layer::one(stride), Store::default());
    for layer in (0..width).rev() {
        let held = graph.bytes() + total.bytes();
        if !prefixes[layer + 1].is_empty() {
            let here =
                prefixes[layer + 1].iter().filter_map(|&(it, sum)| done.get(it.to, it.slot, sum));
            let mut sum = Store::new(stride, held + done.bytes(), stage.workers.memory());
            sum.push_sum(&Vec::from_iter(here.chain(total.get(0, 0))))?;
            total = sum;
        }
        if layer < shortest {
            break;
        }
        let (states, slots) = (graph.states(layer), costs.slots(graph, layer));
        let stage = stage.part(states_done, states, all_states);
        states_done += states;
        done = done.next([states, slots], held, stage, |states, store| {
            kernel.run(
                #[inline(always)]
                || fill(EdgeReader::new(graph, costs), layer, states, &done, store),
            )
        })?;
    }
    Ok(total)
}

/// Appends the polynomials of some states of a layer, given those of the next layer.
#[inline(always)]
fn fill(
    mut reader: EdgeReader,
    layer: usize,
    states: Range<usize>,
    next: &Layer,
    store: &mut Store,
) -> Attempt<()> {
    let EdgeReader { graph, costs, .. } = reader;
    let (slots, mut addends, mut lasts) = (costs.slots(graph, layer), Vec::new(), Vec::new());
    for state in states {
        lasts.clear();
        match costs.legs(layer) {
            None => lasts.push(0),
            Some(_) => graph.for_each_slot(&mut reader.cursor, layer, state, |it| lasts.push(it)),
        }
        for slot in 0..slots {
            addends.clear();
            if let Some(&entry) = lasts.get(slot) {
                reader.for_each(
                    layer,
                    Edge { to: state as u32, entry, slot: 0 },
                    #[inline(always)]
                    |edge, cost| addends.extend(next.get(edge.to, edge.slot, cost as i64)),
                );
            }
            store.push_sum(&addends)?;
        }
    }
    Ok(())
}

/// A number that divides the difference between the sums of any two completions of a state.
fn stride(rules: &Rules, costs: &EdgeCosts) -> i64 {
    let entries =
        Vec::from_iter((0..costs.values).filter(|&it| rules.counts[rules.element(it)] > 0));
    let pairs = || entries.iter().flat_map(|&a| entries.iter().map(move |&b| (a, b)));
    let at = |table: &[i128], a: usize, b: usize| table[a * costs.values + b];
    // If all rows hold the same entries, a constant in a column is the same for them all. So is the
    // part of an ordering term that does not depend on which of two entries comes first.
    let holds_the_same = rules.uses_every_copy() && rules.colours == 1;
    let is_finite = |layer| entries.iter().all(|&entry| costs.singles(layer)[entry] != FORBIDDEN);
    let by_columns = holds_the_same && (0..rules.width).all(is_finite);
    let base = |entry: usize| if by_columns { costs.singles[entry] } else { 0 };
    let swapped = |a, b| if holds_the_same { at(&costs.ordering, b, a) } else { 0 };

    let singles =
        |layer| Vec::from_iter(entries.iter().map(|&it| costs.singles(layer)[it] - base(it)));
    let legs = costs.legs.iter().map(|legs| pairs().map(|(a, b)| at(legs, a, b)).collect());
    let ordering = |_| pairs().map(|(a, b)| at(&costs.ordering, a, b) - swapped(a, b)).collect();
    let tables =
        (0..rules.width).map(singles).chain(legs).chain(costs.ordering.first().map(ordering));
    common_divisor(tables.flat_map(|mut cells| {
        cells.retain(|&cell| cell != FORBIDDEN);
        (1..cells.len()).map(move |at| cells[at] - cells[0])
    })) as i64
}

fn cost(structure: &Structure) -> Cost {
    let (cells, mut total) = (structure.cells(), Cost::default());
    for (part, count) in structure.typical_parts() {
        let Some((rules, costs)) = priced(structure, part) else { continue };
        let (graph, spreads) = (structure.estimate(&rules), spreads(&rules, &costs));
        let (stride, most_bits) =
            (stride(&rules, &costs) as f64, structure.problem.rows.count.bits());
        // The bits of a count are about those of the number of completions of an average state.
        let (mut bits, mut bytes, mut next_bytes) = (0, 0.0_f64, 0.0);
        let mut nanoseconds = 20_000.0 + 40.0 * cells + 30.0 * spreads[0] / stride;
        for (at, layer) in graph.layers.iter().enumerate().rev() {
            bits += u64::from(((layer.edges / layer.states.max(1.0)) as u64).max(1).ilog2());
            let place = (at * MEASURED_LAYERS) as f64 / rules.width as f64;
            let (before, after) = (spreads[place as usize], spreads[place as usize + 1]);
            let spread = before + (after - before) * (place % 1.0);
            let words = (1 + bits.min(most_bits) / 32) as f64 * (1.0 + spread / stride);
            let slots = if structure.has_path { layer.slots } else { 1.0 };
            let work = layer.edges * (20.0 + 0.22 * words) + layer.states * (60.0 + words);
            let layer_bytes = slots * layer.states * (HEADER_BYTES as f64 + 4.0 * words);
            nanoseconds += 1000.0 + slots * work;
            (bytes, next_bytes) = (bytes.max(layer_bytes + next_bytes + 24.0 * words), layer_bytes);
        }
        total.seconds += count * (1e-9 * nanoseconds + graph.seconds);
        total.bytes = total.bytes.max(graph.bytes + bytes + 16.0 * cells);
    }
    total
}

/// The range of the sums of a state's completions, at evenly spaced layers from the first to the last.
///
/// It is measured on random completions of a random prefix. The sums of m free entries spread over
/// about 2.6·√m standard deviations: the factor is 2 for Σ i·p[i], 3 for inversions, and 3.5 for descents.
fn spreads(rules: &Rules, costs: &EdgeCosts) -> Vec<f64> {
    let (mut rng, mut spreads) = (SplitMix64::seed_from_u64(0), vec![0.0; MEASURED_LAYERS + 1]);
    let mut row = Vec::new();
    for (step, spread) in spreads[..MEASURED_LAYERS].iter_mut().enumerate() {
        let layer = step * rules.width / MEASURED_LAYERS;
        *spread = widest_spread(rules, costs, layer);
        if rules.draw != Draw::AnyOrder || row.len() < layer {
            continue;
        }
        let complete = |_| random_sum(rules, costs, &mut row, layer, &mut rng);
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

/// Keeps the start of a row, and finishes it with entries that are each as likely as they have copies
/// left. It returns the sum of the row, or `None` at a dead end.
fn random_sum(
    rules: &Rules,
    costs: &EdgeCosts,
    row: &mut Vec<u8>,
    kept: usize,
    rng: &mut SplitMix64,
) -> Option<f64> {
    let (mut remaining, mut from_earlier, mut sum) = (rules.start(), vec![0; costs.values], 0);
    row.truncate(kept);
    for layer in 0..rules.width {
        if layer == row.len() {
            let choices = rules.choices(layer, &remaining);
            row.push(rules.draw_from(choices, &remaining, rng.next_u32())?.0);
        }
        let (entry, last) = (usize::from(row[layer]), usize::from(row[layer.saturating_sub(1)]));
        let leg = costs.legs(layer).map_or(0, |legs| legs[last * costs.values + entry]);
        for cell in [costs.singles(layer)[entry], leg, from_earlier[entry]] {
            sum += (cell != FORBIDDEN).then_some(cell)?;
        }
        let cells = costs.ordering.chunks_exact(costs.values).nth(entry).unwrap_or(&[]);
        from_earlier.iter_mut().zip(cells).for_each(|(sum, cell)| *sum += cell);
        rules.take(&mut remaining, row[layer]);
    }
    Some(sum as f64)
}
