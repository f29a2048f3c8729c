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

use rand_xoshiro::SplitMix64 as Rng;
use rand_xoshiro::rand_core::{Rng as _, SeedableRng};
use touton_number::common_divisor;
use touton_order::Rank;
use touton_order::limits::Cost;
use touton_order::rules::{Draw, Edge, Rules};

use crate::dynamic::Stage;
use crate::dynamic::costs::{EdgeCosts, EdgeReader, FORBIDDEN, reduced};
use crate::dynamic::polynomial::{Header, Layer, Store};
use crate::dynamic::structure::Structure;
use crate::lane::Lane;
use crate::problem::{Answer, Attempt, Plan, Problem};
use crate::results::{Histogram, Question};
use crate::rows::{Part, SpanBounds};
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
    let smaller = can_reduce.then(|| reduced(&part.rules, &costs)).flatten();
    Some(smaller.unwrap_or((part.rules.clone(), costs)))
}

fn run(structure: &Structure, bands: Option<Bands>) -> Attempt<Answer> {
    let (mut sides, mut histogram, mut counted) = <([[Rank; 3]; 2], Histogram, Rank)>::default();
    for (part, stage) in structure.stages() {
        let Some((rules, costs)) = priced(structure, part) else { continue };
        let (graph, stride) = (structure.graph(&rules)?, stride(&rules, &costs));
        let total = count(EdgeReader::new(&graph, &costs), part.ends, stride, stage)?;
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
    let counts = histogram.counts.values_mut().chain(sides.as_flattened_mut());
    for rows in counts.filter(|_| counted != *all) {
        *rows = &*rows * all / &counted;
    }
    Ok(Answer { best: Vec::new(), sides, histogram })
}

/// A store whose one polynomial is that of the paths between some ends.
fn count(mut reader: EdgeReader, ends: SpanBounds, stride: i64, stage: Stage) -> Attempt<Store> {
    // The last edge and the sum of the prefixes that make up the span, by their length.
    let (graph, costs, width) = (reader.graph, reader.costs, reader.graph.width());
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
            stage.kernel.run(
                #[inline(always)]
                || fill(&reader, layer, states, &done, store),
            )
        })?;
    }
    Ok(total)
}

/// Appends the polynomials of some states of a layer, given those of the next layer.
#[inline(always)]
fn fill(
    reader: &EdgeReader,
    layer: usize,
    states: Range<usize>,
    next: &Layer,
    store: &mut Store,
) -> Attempt<()> {
    let mut reader @ EdgeReader { graph, costs, .. } = EdgeReader::new(reader.graph, reader.costs);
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
                let add = |it: Edge, cost| addends.extend(next.get(it.to, it.slot, cost as i64));
                reader.for_each(layer, Edge { to: state as u32, entry, slot: 0 }, add);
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
    let (Problem { bounds, integers, rows, .. }, cells) = (structure.problem, structure.cells());
    let range = (bounds.totals.most - bounds.totals.least) / integers.unit.to_f64();
    let (widest, mut total) = (range / bounds.rules.width as f64, Cost::default());
    for (part, count) in structure.typical_parts() {
        let Some((rules, costs)) = priced(structure, part) else { continue };
        let (graph, spreads) = (structure.estimate(&rules), spreads(&rules, &costs, widest));
        let stride = stride(&rules, &costs) as f64;
        // The bits of a count are about those of the number of completions of an average state.
        let (mut bits, mut bytes, mut next_bytes) = (0, 0.0_f64, 0.0);
        let mut nanoseconds = 20_000.0 + 40.0 * cells + 30.0 * spreads[0] / stride;
        for (at, layer) in graph.layers.iter().enumerate().rev() {
            bits += u64::from(((layer.edges / layer.states.max(1.0)) as u64).max(1).ilog2());
            let place = (at * MEASURED_LAYERS) as f64 / rules.width as f64;
            let (before, after) = (spreads[place as usize], spreads[place as usize + 1]);
            let spread = before + (after - before) * (place % 1.0);
            let words = (1 + bits.min(rows.count.bits()) / 32) as f64 * (1.0 + spread / stride);
            let slots = if structure.has_path { layer.slots } else { 1.0 };
            let work = layer.edges * (45.0 + 0.22 * words) + layer.states * (60.0 + words);
            let layer_bytes = slots * layer.states * (size_of::<Header>() as f64 + 4.0 * words);
            nanoseconds += 1000.0 + slots * work;
            (bytes, next_bytes) = (bytes.max(layer_bytes + next_bytes + 24.0 * words), layer_bytes);
        }
        total.seconds += count * (1e-9 * nanoseconds + graph.seconds);
        total.bytes = total.bytes.max(graph.bytes + bytes + 16.0 * cells);
    }
    total
}

/// The range of the sums of a state's completions, at evenly spaced layers from the first to the last.
/// No entry adds more than `widest` to it.
///
/// It is measured on random completions of a random prefix. The sums of m free entries spread over
/// about 2.6·√m standard deviations: the factor is 2 for Σ i·p[i], 3 for inversions, and 3.5 for descents.
fn spreads(rules: &Rules, costs: &EdgeCosts, widest: f64) -> [f64; MEASURED_LAYERS + 1] {
    let (mut rng, mut row) = (Rng::seed_from_u64(0), Vec::new());
    core::array::from_fn(|step| {
        let layer = step * rules.width / MEASURED_LAYERS;
        let most = widest * (rules.width - layer) as f64;
        if rules.draw != Draw::AnyOrder || row.len() < layer || layer == rules.width {
            return most;
        }
        let complete = |_| {
            row.truncate(layer);
            random_sum(rules, costs, &mut row, &mut rng)
        };
        let sums = Vec::from_iter((0..COMPLETIONS).filter_map(complete));
        // If the sums are all the same, the rare ones that differ could be anywhere.
        if sums.len() <= 2 || sums.iter().all(|&sum| sum == sums[0]) {
            return most;
        }
        let mean = sums.iter().sum::<f64>() / sums.len() as f64;
        let squares: f64 = sums.iter().map(|sum| (sum - mean) * (sum - mean)).sum();
        // The copies of the commonest element only fill the places that the others leave.
        let counts = rules.after(&row[..layer]).counts;
        let others = counts.iter().sum::<usize>() + 1 - counts.iter().max().unwrap_or(&0);
        let free = (rules.width - layer).min(others * rules.colours * rules.colours) as f64;
        most.min(2.6 * ((free * squares / (sums.len() - 1) as f64) as u128).isqrt().max(1) as f64)
    })
}

/// Finishes a prefix with entries that are each as likely as they have copies left, and returns the
/// sum of the row. It is `None` at a dead end.
fn random_sum(rules: &Rules, costs: &EdgeCosts, row: &mut Vec<u8>, rng: &mut Rng) -> Option<f64> {
    let (mut remaining, mut from_earlier, mut sum) = (rules.start(), vec![0; costs.values], 0);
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
