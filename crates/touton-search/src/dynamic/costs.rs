//! What each edge of a part's state graph adds to a row's sum.
//!
//! The cost of an edge has three pieces: one for its entry at its position, one for the entry before
//! it, and one for each entry that was used earlier. Whatever links the part's prefix to a later
//! position, such as the leg that closes a tour, is folded into the first piece.

use alloc::vec::Vec;

use touton_constraints::graph::{Edge, GraphCursor, StateGraph};

use super::structure::Structure;
use crate::part::Part;
use crate::quantizer::Quantizer;

/// The cost of a cell that is forbidden, or that no row uses.
pub(crate) const FORBIDDEN: i128 = i128::MAX;

#[derive(Default)]
pub(crate) struct EdgeCosts {
    pub values: usize,
    /// The sum of the part's prefix.
    pub prefix_sum: i128,
    /// By layer, and then by entry.
    pub singles: Vec<i128>,
    /// The distinct tables of neighbours, each by earlier entry and then by later entry.
    pub legs: Vec<Vec<i128>>,
    /// Which of those the edges out of each layer use, if there is a path term.
    pub leg_of_layer: Vec<usize>,
    /// By earlier entry, and then by later entry. It is empty if there is no ordering term.
    pub ordering: Vec<i128>,
}

impl EdgeCosts {
    /// `None` if the prefix uses a forbidden cell.
    pub fn new(quantizer: &Quantizer, structure: &Structure, part: &Part) -> Option<Self> {
        let (start, values) = (part.prefix.len(), part.rules.values());
        let width = start + part.rules.width;
        let cells = || (0..values).flat_map(|a| (0..values).map(move |b| (a, b)));
        let in_order = |(a, b)| {
            let terms =
                (0..structure.weights.len()).filter(|&it| structure.weights[it] != [0.0; 2]);
            terms.filter_map(|term| quantizer.pair_in_term(term, [0, 2], a, b)).sum()
        };
        let ordering: Vec<i128> =
            cells().take_while(|_| structure.has_ordering).map(in_order).collect();
        // What two positions add beyond the ordering term, which covers every pair.
        let beyond_ordering = |earlier: usize, later: usize, a: usize, b: usize| {
            Some(quantizer.pair(earlier, later, a, b)? - ordering.get(a * values + b).unwrap_or(&0))
        };

        let (mut prefix_sum, mut from_prefix) = (0, vec![0; values]);
        let single = |position: usize, entry: usize, from_prefix: &[i128]| {
            let mut sum = quantizer.single(position, entry)? + from_prefix[entry];
            if structure.has_path && (1..=start).contains(&position) {
                let before = part.prefix[position - 1].into();
                sum += beyond_ordering(position - 1, position, before, entry)?;
            }
            if structure.has_closing_leg && position + 1 == width {
                sum += beyond_ordering(0, position, part.prefix[0].into(), entry)?;
            }
            Some(sum)
        };
        for (position, &entry) in part.prefix.iter().enumerate() {
            prefix_sum += single(position, entry.into(), &from_prefix)?;
            let added = ordering.chunks_exact(values).nth(entry.into()).unwrap_or(&[]);
            from_prefix.iter_mut().zip(added).for_each(|(sum, cell)| *sum += cell);
        }
        let mut singles = Vec::with_capacity(part.rules.width * values);
        for position in start..width {
            let cost = |entry| single(position, entry, &from_prefix).unwrap_or(FORBIDDEN);
            singles.extend((0..values).map(cost));
        }

        // The first layer has no table, as its leg comes from the prefix.
        let (mut legs, mut leg_of_layer) = (Vec::new(), vec![0]);
        for later in (start + 1..width).filter(|_| structure.has_path) {
            if legs.is_empty() || structure.has_new_leg(later) {
                let leg = |(a, b)| beyond_ordering(later - 1, later, a, b).unwrap_or(FORBIDDEN);
                legs.push(cells().map(leg).collect());
            }
            leg_of_layer.push(legs.len() - 1);
        }
        Some(Self { values, prefix_sum, singles, legs, leg_of_layer, ordering })
    }

    pub fn singles(&self, layer: usize) -> &[i128] {
        &self.singles[layer * self.values..][..self.values]
    }

    /// The table of neighbours for the edges out of a layer, if they depend on the last entry.
    pub fn legs(&self, layer: usize) -> Option<&[i128]> {
        self.leg_of_layer.get(layer).filter(|_| layer > 0).map(|&leg| &self.legs[leg][..])
    }

    /// The values that a state of this layer needs: one for each slot, or else one in all.
    pub fn slots(&self, graph: &StateGraph, layer: usize) -> usize {
        if self.legs(layer).is_some() { graph.slots(layer) } else { 1 }
    }
}

/// Reads the edges of a graph with their costs.
pub(crate) struct EdgeReader<'a> {
    pub graph: &'a StateGraph,
    pub costs: &'a EdgeCosts,
    pub cursor: GraphCursor,
    /// What the ordering term adds for each entry, after the state that was last read.
    from_earlier: Vec<i128>,
}

impl<'a> EdgeReader<'a> {
    pub fn new(graph: &'a StateGraph, costs: &'a EdgeCosts) -> Self {
        Self { graph, costs, cursor: GraphCursor::default(), from_earlier: vec![0; costs.values] }
    }

    /// Calls `visit` with each edge that may follow an edge into a layer, and with its cost.
    #[inline(always)]
    pub fn for_each(&mut self, layer: usize, after: Edge, mut visit: impl FnMut(Edge, i128)) {
        let (state, last) = (after.to as usize, after.entry);
        let Self { graph, costs, cursor, from_earlier } = self;
        if !costs.ordering.is_empty() {
            graph.for_each_change(
                cursor,
                layer,
                state,
                #[inline(always)]
                |earlier, copies| {
                    let cells = &costs.ordering[earlier * costs.values..];
                    for (sum, cell) in from_earlier.iter_mut().zip(cells) {
                        *sum = sum.wrapping_add(cell.wrapping_mul(copies.into()));
                    }
                },
            );
        }
        let (singles, legs) = (costs.singles(layer), costs.legs(layer));
        graph.for_each_edge(
            cursor,
            layer,
            state,
            #[inline(always)]
            |edge| {
                let entry = usize::from(edge.entry);
                let leg = legs.map_or(0, |legs| legs[usize::from(last) * costs.values + entry]);
                if singles[entry] != FORBIDDEN && leg != FORBIDDEN {
                    visit(edge, singles[entry] + leg + from_earlier[entry]);
                }
            },
        );
    }
}
