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

mod table;

use table::CompletionTable;
use touton_constraints::graph::GraphEstimate;
use touton_order::limits::Cost;

use crate::attempt::{Attempt, Method, NANOSECOND, Stop};
use crate::dynamic::best_first::{self, BestFirst};
use crate::dynamic::costs::{EdgeCosts, EdgeReader};

use crate::dynamic::structure::{Structure, typical};
use crate::dynamic::tree::PathTree;
use crate::dynamic::{self, sum_bits};
use crate::lane::Lane;
use crate::problem::{Answer, Problem, Task};

pub(crate) const METHOD: Method = Method { name: "Held-Karp", uses_threads: true, cost, run };

fn cost(problem: &Problem) -> Option<Cost> {
    let structure = Structure::of(problem).filter(|_| matches!(problem.task, Task::Best { .. }))?;
    Some(cost_in_lanes::<i32>(problem, &structure))
}

fn cost_in_lanes<T: Lane>(problem: &Problem, structure: &Structure) -> Cost {
    let values = problem.rules().values() as f64;
    let rows = best_first::cost(problem, NANOSECOND * (50.0 + 3.0 * values));
    let cells = EdgeCosts::cells(problem, structure);
    let per_tile = 40.0 + if structure.has_ordering { 2.0 * values } else { 0.0 };
    let mut total = Cost::default();
    for (part, count) in typical(&structure.parts(problem)) {
        let graph = GraphEstimate::new(&part.rules, structure.state_kind());
        let (mut nanoseconds, mut bytes) = (5000.0 + 8.0 * cells, graph.bytes + 16.0 * cells);
        for layer in &graph.layers {
            let slots = if structure.has_path { layer.slots } else { 1.0 };
            let (sums, products) = (layer.states * slots, layer.edges * slots);
            // The more states a tile has, the more of its work is done by vector instructions.
            let scalar_share = layer.tiles / layer.states.max(1.0);
            let work = layer.tiles * per_tile
                + layer.edges * (2.0 + 4.0 * scalar_share)
                + products * (0.15 + scalar_share)
                + 1.5 * sums;
            nanoseconds += 500.0 + work;
            bytes += sums * size_of::<T>() as f64;
        }
        total.seconds += count * (NANOSECOND * nanoseconds + graph.seconds + rows.seconds);
        total.bytes = total.bytes.max(bytes + rows.bytes);
    }
    total
}

/// Rounding to 32 bits seldom makes many rows tie. If it does, wider lanes tell them apart.
fn run(problem: &Problem) -> Attempt<Answer> {
    let structure = &Structure::of(problem).expect("the method applies");
    search::<i32, i64>(problem, structure)
        .or_else(|stop| match stop {
            Stop::TooClose => search::<i64, i128>(problem, structure),
            stop => Err(stop),
        })
        .or_else(|stop| match stop {
            Stop::TooClose => search::<i128, i128>(problem, structure),
            stop => Err(stop),
        })
}

fn search<T: Lane, Wider: Lane>(problem: &Problem, structure: &Structure) -> Attempt<Answer> {
    // Sorting out near ties may take as long as wider lanes would, or a minute if those do not fit.
    let may_widen = Wider::BITS > T::BITS && !problem.quantizer(sum_bits::<T>()).is_exact();
    let wider = may_widen.then(|| cost_in_lanes::<Wider>(problem, structure));
    let memory = problem.workers.memory() as f64;
    let patience = wider.map(|it| if it.bytes <= memory { it.seconds } else { 60.0 });
    let best_first = BestFirst::new(problem, structure, sum_bits::<T>(), patience);
    best_first.run(|best_first, part, stage| {
        let Some(costs) = &EdgeCosts::new(&best_first.quantizer, structure, part) else {
            return Ok(());
        };
        let graph = dynamic::build_graph(problem, &part.rules, structure.state_kind())?;
        let [filling, searching] = stage.split(0.95);
        let table = CompletionTable::<T>::new(problem, &graph, costs, filling)?;
        let least_completion = |layer, edge| table.least_completion(layer, edge);
        let tree = &mut PathTree { reader: EdgeReader::new(&graph, costs), least_completion };
        best_first.add(tree, part, searching)
    })
}
