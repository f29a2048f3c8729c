//! The tree of a part's prefixes, with a bound on the sums of the rows under each.

use alloc::vec::Vec;

use touton_order::rules::Edge;

use super::costs::EdgeReader;
use crate::error::Result;
use crate::part::{Part, SpanBounds};

/// A prefix with one more entry.
#[derive(Clone, Copy)]
pub(crate) struct Child<S> {
    pub entry: u8,
    /// The least sum of a row that starts so.
    pub bound: i128,
    /// What the tree needs in order to go there.
    pub step: S,
}

pub(crate) trait Tree {
    /// What is known of a prefix.
    type Node;
    type Step: Copy;

    /// The part's own prefix.
    fn root(&self) -> Self::Node;

    /// Appends the children of a prefix whose bounds are at most `limit`, by rising entry.
    fn children(&mut self, node: &mut Self::Node, limit: i128, out: &mut Vec<Child<Self::Step>>);

    /// Goes to one of the children that were last found for this node.
    fn descend(&self, node: &Self::Node, child: &Child<Self::Step>) -> Self::Node;

    /// About how long `children` takes.
    fn seconds_per_node(&self) -> f64;
}

/// A prefix that a walk has reached.
pub(crate) struct Visit<'a, S> {
    /// Its entries after those of the part's own prefix.
    pub entries: &'a [u8],
    pub child: Child<S>,
    /// Whether the part holds every row that starts with it.
    pub is_inside: bool,
}

/// What a walk does after a visit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Descend,
    Skip,
    Stop,
}

/// Visits the prefixes of a part whose bounds are at most `limit`, depth first and in lex order. It
/// returns whether it got to the end. `visit` must not descend from a whole row.
pub(crate) fn walk<T: Tree>(
    tree: &mut T,
    part: &Part,
    limit: i128,
    mut visit: impl FnMut(Visit<T::Step>) -> Result<Next>,
) -> Result<bool> {
    struct Frame<'a, N> {
        node: N,
        place: SpanBounds<'a>,
        /// Where its children start in the list of the untried.
        first_child: usize,
    }

    // The untried children of all the frames, with the next one to be tried at the end.
    let mut untried = Vec::new();
    let (mut frames, mut entries) = (Vec::new(), Vec::new());
    let mut entered = Some((tree.root(), part.ends));
    loop {
        if let Some((mut node, place)) = entered.take() {
            let first_child = untried.len();
            tree.children(&mut node, limit, &mut untried);
            untried[first_child..].reverse();
            frames.push(Frame { node, place, first_child });
        }
        let Some(frame) = frames.last() else { return Ok(true) };
        let Some(child) = (untried.len() > frame.first_child).then(|| untried.pop()).flatten()
        else {
            frames.pop();
            continue;
        };
        let Some(place) = frame.place.after(child.entry) else { continue };
        entries.truncate(frames.len() - 1);
        entries.push(child.entry);
        match visit(Visit { entries: &entries, child, is_inside: place.is_inside() })? {
            Next::Descend => entered = Some((tree.descend(&frame.node, &child), place)),
            Next::Skip => {}
            Next::Stop => return Ok(false),
        }
    }
}

/// The tree of the paths in a state graph.
pub(crate) struct PathTree<'a, F> {
    pub reader: EdgeReader<'a>,
    /// The least sum from the end of an edge, given the layer there, or `None` if no row goes on.
    pub least_completion: F,
}

/// A prefix in a state graph.
#[derive(Clone, Copy)]
pub(crate) struct PathNode {
    pub layer: usize,
    /// Its last edge.
    pub edge: Edge,
    pub sum: i128,
}

impl<F: Fn(usize, Edge) -> Option<i128>> Tree for PathTree<'_, F> {
    type Node = PathNode;
    type Step = PathNode;

    fn root(&self) -> PathNode {
        PathNode { layer: 0, edge: Edge::default(), sum: self.reader.costs.prefix_sum }
    }

    fn children(&mut self, node: &mut PathNode, limit: i128, out: &mut Vec<Child<PathNode>>) {
        let PathNode { layer, edge: last, sum } = *node;
        self.reader.for_each(layer, last.to as usize, last.entry, |edge, cost| {
            let step = PathNode { layer: layer + 1, edge, sum: sum + cost };
            let bound = (self.least_completion)(step.layer, edge).map(|rest| step.sum + rest);
            if let Some(bound) = bound.filter(|&bound| bound <= limit) {
                out.push(Child { entry: edge.entry, bound, step });
            }
        });
    }

    fn descend(&self, _: &PathNode, child: &Child<PathNode>) -> PathNode {
        child.step
    }

    fn seconds_per_node(&self) -> f64 {
        1e-9 * (50.0 + 3.0 * self.reader.costs.values as f64)
    }
}
