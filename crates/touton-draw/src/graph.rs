//! The graph of any moves. The components of a Cayley graph are all alike, so only that of the sorted
//! row is drawn.

use std::collections::{HashMap, HashSet};

use touton_catalog::OrderName;
use touton_network::{AnyMove, Graph, Limits};
use touton_notation::Spelling;
use touton_order::listing::{OwnedRow, Row};
use touton_order::support::excerpt;
use touton_order::{Listing, Perm};

use crate::diagram::{Diagram, Nodes};
use crate::error::DrawError;
use crate::stress;

/// No setting allows more than 7! vertices, which can no longer be made out.
const MOST_VERTICES: usize = 5040;

/// The rows that are drawn, numbered as they were found.
struct Explored<'a> {
    rows: Vec<Row>,
    numbers: HashMap<Row, usize>,
    /// The move that makes each arc, or `None` for a jump.
    arcs: Vec<([usize; 2], Option<&'a AnyMove>)>,
    is_arc: HashSet<[usize; 2]>,
}

impl<'a> Explored<'a> {
    fn new<L: Listing>(graph: &'a Graph<L>, limit: usize) -> Result<Self, DrawError> {
        let mut rows = Vec::from_iter(graph.start(None)?);
        if !graph.is_cayley() {
            let mut all = graph.listing().span().take(limit + 1).entries();
            rows = std::iter::from_fn(|| all.next_row().map(Row::from)).collect();
        }
        let mut numbers: HashMap<_, _> = rows.iter().cloned().zip(0..).collect();
        let (mut arcs, mut from) = (Vec::new(), 0);
        while let Some(row) = rows.get(from).cloned() {
            if rows.len() > limit {
                return Err(DrawError::TooManyVertices { limit });
            }
            for (neighbour, step) in graph.neighbours(&row)? {
                let to = *numbers.entry(neighbour).or_insert_with_key(|new| {
                    rows.push(new.clone());
                    rows.len() - 1
                });
                arcs.push(([from, to], step));
            }
            from += 1;
        }
        let is_arc = arcs.iter().map(|&(ends, _)| ends).collect();
        Ok(Self { rows, numbers, arcs, is_arc })
    }

    /// The steps of some rows, if they start with a Hamilton path. If they end there, the step that
    /// closes a cycle is among them.
    fn tour(&self, mut rows: impl Iterator<Item = Row>) -> Option<HashSet<[usize; 2]>> {
        let numbers =
            rows.by_ref().take(self.rows.len()).map(|row| self.numbers.get(&row).copied());
        let path: Vec<usize> = numbers.collect::<Option<_>>()?;
        let mut steps: HashSet<_> = path.windows(2).map(|step| [step[0], step[1]]).collect();
        if path.len() < self.rows.len().max(2) || !steps.is_subset(&self.is_arc) {
            return None;
        }
        steps.extend(rows.next().is_none().then(|| [path[path.len() - 1], path[0]]));
        Some(steps)
    }
}

pub fn diagram<'a, L: Listing>(
    graph: &Graph<L>,
    limit: usize,
    spelling: &'a Spelling,
) -> Result<Diagram<'a>, DrawError> {
    let explored = Explored::new(graph, limit.min(MOST_VERTICES))?;
    let Explored { rows, arcs, is_arc, .. } = &explored;
    let (n, k) = (graph.listing().width(), graph.listing().k());
    let by_order = |name: &OrderName| {
        let rows = name.order(n, k).ok()?.iter().map(|row| Perm::entries_of(&row)[..].into());
        Some((format!("bold: {name} order"), explored.tour(rows)?))
    };
    let by_greedy = || {
        let mut walk = graph.greedy(None, Limits::new()).ok()?;
        let rows = std::iter::from_fn(|| Some(walk.next_row().ok()??.0.into()));
        Some(("bold: the greedy walk".into(), explored.tour(rows)?))
    };
    let (note, tour) = OrderName::ALL.iter().find_map(by_order).or_else(by_greedy).unzip();
    let components = graph.vertices() / rows.len().max(1);
    let others =
        (components > 1_u8.into()).then(|| format!("one of {} components", components.brief()));

    // A move and its inverse make the same undirected edges, so they share a colour.
    let is_directed = is_arc.iter().any(|&[from, to]| !is_arc.contains(&[to, from]));
    let mut unnamed: HashSet<_> = arcs.iter().map(|&(_, step)| step).collect();
    let (mut colours, mut by_effect, mut swatches) = (HashMap::new(), HashMap::new(), Vec::new());
    for step in graph.moves().moves().iter().map(Some).chain([None]).filter(|it| unnamed.remove(it))
    {
        let mut effect = Perm::identity(n, k)?;
        step.map(|step| step.apply(&mut effect)).transpose()?;
        let shared = by_effect.get(&effect.inverse()).filter(|_| !is_directed);
        let colour = shared.copied().unwrap_or(swatches.len());
        by_effect.insert(effect, colour);
        colours.insert(step, colour);
        swatches.push((colour, step.map_or("jump".into(), |step| excerpt(&step.to_string()))));
    }

    let mut neighbours = vec![Vec::new(); rows.len()];
    for &([from, to], _) in arcs {
        neighbours[from].push(to);
        neighbours[to].extend((!is_arc.contains(&[to, from])).then_some(from));
    }
    let nodes = Nodes::new(rows, graph.listing().value_count() / k, spelling);
    Ok(Diagram {
        centres: stress::layout(&neighbours, nodes.gap()),
        nodes,
        arcs: arcs.iter().map(|&(ends, step)| (ends, colours[&step])).collect(),
        is_directed,
        bold: tour.unwrap_or_default(),
        swatches,
        notes: note.into_iter().chain(others).collect(),
    })
}
