//! The Held–Karp algorithm, for the best rows by any sum of linear, path, tour and ordering terms.
//!
//! For each state of the graph, from the last layer back, it finds the least sum of a completion. With
//! a path term that depends on the last entry too:
//!
//! ```text
//! least(state, last) = min over the edges of  leg(last, entry) + cost(entry) + least(next state, entry)
//! ```
//!
//! The table is then an exact bound for the best-first search. It holds 32-bit sums where it can, which
//! halves its size and doubles the lanes of a vector.

use alloc::vec::Vec;

use touton_order::limits::Cost;
use touton_order::rules::Edge;

use crate::dynamic::Stage;
use crate::dynamic::best_first::{self, BestFirst, Lanes, Tree};
use crate::dynamic::completions::Completions;
use crate::dynamic::costs::{EdgeCosts, EdgeReader};
use crate::dynamic::structure::Structure;
use crate::lane::Lane;
use crate::problem::{Attempt, Plan, Problem};
use crate::rows::Part;

/// Rounding to 32 bits seldom makes many rows tie. If it does, wider lanes tell them apart.
const LANES: [Lanes; 3] = [
    (i32::SUM_BITS, search::<i32>),
    (i64::SUM_BITS, search::<i64>),
    (i128::SUM_BITS, search::<i128>),
];

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    let structure = Structure::of((problem.wanted > 0).then_some(problem)?)?;
    let (values, cells, mut total) =
        (problem.rules().values() as f64, structure.cells(), Cost::default());
    let per_tile = 90.0 + if structure.has_ordering { 2.0 * values } else { 0.0 };
    for (part, count) in structure.typical_parts() {
        let graph = structure.estimate(&part.rules);
        let (mut nanoseconds, mut bytes) = (5000.0 + 8.0 * cells, graph.bytes + 16.0 * cells);
        for layer in &graph.layers {
            let slots = if structure.has_path { layer.slots } else { 1.0 };
            let (sums, products) = (layer.states * slots, layer.edges * slots);
            // The more states a tile has, the more of its work is done by vector instructions.
            let scalar_share = layer.tiles / layer.states.max(1.0);
            let work = layer.tiles * per_tile
                + layer.edges * (4.0 + 8.0 * scalar_share)
                + products * (0.15 + scalar_share)
                + 1.5 * sums;
            nanoseconds += 500.0 + work;
            bytes += sums * size_of::<i32>() as f64;
        }
        total.seconds += count * (1e-9 * nanoseconds + graph.seconds);
        total.bytes = total.bytes.max(bytes);
    }
    Some(best_first::plan(structure, total, 1e-9 * (50.0 + 3.0 * values), &LANES))
}

fn search<T: Lane>(best: &mut BestFirst, part: &Part, stage: Stage) -> Attempt<()> {
    let Some(costs) = &EdgeCosts::new(&best.quantizer, best.structure, part) else { return Ok(()) };
    let graph = &best.structure.graph(&part.rules)?;
    let table = Completions::<T>::new(graph, costs, stage.part(0, 19, 20))?;
    let steps = vec![vec![(Edge::default(), costs.prefix_sum)]];
    let reader = EdgeReader::new(graph, costs);
    best.add(&mut Paths { reader, table, steps }, part, stage.part(19, 1, 20))
}

/// The tree of the paths in a state graph.
struct Paths<'a, T> {
    reader: EdgeReader<'a>,
    table: Completions<T>,
    /// The last edge and the sum of the latest prefixes of each length.
    steps: Vec<Vec<(Edge, i128)>>,
}

impl<T: Lane> Tree for Paths<'_, T> {
    fn children(&mut self, prefix: &[u8], limit: i128) -> Vec<(u8, i128)> {
        let (layer, entry) = (prefix.len(), prefix.last().copied().unwrap_or(0));
        let &(last, sum) =
            self.steps[layer].iter().find(|it| it.0.entry == entry).expect("it is a child");
        let (mut children, mut steps) = (Vec::new(), Vec::new());
        self.reader.for_each(layer, last, |edge, cost| {
            let bound = self.table.after(layer + 1, edge).map(|rest| sum + cost + rest);
            if let Some(bound) = bound.filter(|&bound| bound <= limit) {
                children.push((edge.entry, bound));
                steps.push((edge, sum + cost));
            }
        });
        self.steps.splice(layer + 1.., [steps]);
        children
    }
}
