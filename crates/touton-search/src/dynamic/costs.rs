//! What each edge of a part's state graph adds to a row's sum.
//!
//! The cost of an edge has three pieces: one for its entry at its position, one for the entry before
//! it, and one for each entry that was used earlier. Whatever links the part's prefix to a later
//! position, such as the leg that closes a tour, is folded into the first piece.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use touton_constraints::graph::{Edge, GraphCursor, StateGraph};
use touton_order::rules::{Draw, Rules};

use super::structure::Structure;
use crate::quantizer::Quantizer;
use crate::rows::Part;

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
            let terms = structure.weights.iter().zip(0..).filter(|it| *it.0 != [0.0; 2]);
            terms.filter_map(|(_, term)| quantizer.pair_in(term, [0, 2], a, b)).sum::<i128>()
        };
        let ordering = Vec::from_iter(cells().take_while(|_| structure.has_ordering).map(in_order));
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
            graph.for_each_change(cursor, layer, state, |earlier, copies| {
                let sums = from_earlier.iter_mut().zip(&costs.ordering[earlier * costs.values..]);
                // Multiplying 128 bits is slow, and seldom needed.
                match copies {
                    1 => sums.for_each(|(sum, &cell)| *sum += cell),
                    -1 => sums.for_each(|(sum, &cell)| *sum -= cell),
                    _ => sums.for_each(|(sum, cell)| *sum += cell * i128::from(copies)),
                }
            });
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

/// Distinct lines of a table, each with the number of times that it occurs.
type Classes = BTreeMap<Vec<i128>, usize>;

/// Rules and costs whose rows have the same sums in the same proportions, if that helps. The score
/// must be linear, with no forbidden cell.
///
/// Positions with equal table rows are interchangeable, and so are values with equal columns. A row's
/// sum then depends only on the contingency table of those classes, whose distribution is the same
/// whichever side is called the values. So equal columns are merged into one value with more copies,
/// and the table is transposed if its rows have fewer states than its columns.
///
/// Take the permutations of 20 distinct ranks, scored by the sum of the first 10. The columns give 2²⁰
/// states. But there are only two kinds of row, so the transposed problem is a multiset with counts
/// 10 and 10, which has 11² states. Each of its rows stands for the same number of the original ones.
pub(crate) fn reduced(rules: &Rules, costs: &EdgeCosts) -> Option<(Rules, EdgeCosts)> {
    let spare = rules.copies() - rules.width;
    let is_plain = rules.draw == Draw::AnyOrder && rules.colours == 1 && !rules.has_constraints();
    if !is_plain || spare > 0 && rules.counts.iter().any(|&count| count > 1) {
        return None;
    }
    let elements: Vec<_> = (0..rules.counts.len()).filter(|&it| rules.counts[it] > 0).collect();
    // Rows that differ by a constant are equal for this purpose. Spare items go to rows of zeros.
    let (mut rows, mut prefix_sum) = (Classes::new(), costs.prefix_sum);
    for singles in (0..rules.width).map(|position| costs.singles(position)) {
        let base = singles[elements[0]];
        prefix_sum += base;
        *rows.entry(elements.iter().map(|&it| singles[it] - base).collect()).or_default() += 1;
    }
    if spare > 0 {
        *rows.entry(vec![0; elements.len()]).or_default() += spare;
    }
    let mut columns = Classes::new();
    for (at, &element) in elements.iter().enumerate() {
        *columns.entry(rows.keys().map(|row| row[at]).collect()).or_default() +=
            rules.counts[element];
    }

    let states = |classes: &Classes| match classes.len() {
        0..=256 => classes.values().map(|&count| (count + 1) as f64).product(),
        _ => f64::INFINITY,
    };
    // A column lists its cells in the order of the rows' classes, and a row must do the same.
    let by_column = |at: usize| columns.keys().map(|column| column[at]).collect();
    let row_cells: Vec<Vec<_>> = (0..rows.len()).map(by_column).collect();
    let (cells, positions, values) = match states(&rows) < states(&columns) {
        true => (Vec::from_iter(columns.keys()), &columns, &rows),
        false => (Vec::from_iter(&row_cells), &rows, &columns),
    };
    // The classes are sorted, which keeps the sums of each state's completions close together.
    let singles = cells.iter().zip(positions.values()).flat_map(|(it, &count)| it.repeat(count));
    let singles = singles.collect();
    let rules = Rules::new(Draw::AnyOrder, rules.copies(), 1, values.values().copied().collect());
    Some((rules, EdgeCosts { values: values.len(), prefix_sum, singles, ..EdgeCosts::default() }))
}
