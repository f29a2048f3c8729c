//! Hamilton paths of small multisets, by Pósa's extension and rotation, with Warnsdorff's rule for
//! the extensions.
//!
//! A path grows at one end. When that end has no unvisited neighbour, a rotation gives the path
//! another end without changing which rows are on it. If `e` is a neighbour of `b`:
//!
//! ```text
//! a b c d e    becomes    a b e d c
//! ```
//!
//! Ranks depend on every detail here, so nothing may depart from the definition on `FlipOrder`. In
//! particular, nothing depends on how the vertices are numbered or the values are named.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

use super::short_row::ShortRow;

type VertexId = usize;

/// The arrangements of a multiset, and the flips between them.
pub(super) struct FlipGraph {
    vertices: BTreeMap<ShortRow, VertexId>,
    /// The edges from each vertex, from the shortest flip to the longest.
    edges: Vec<Vec<FlipEdge>>,
}

struct FlipEdge {
    to: VertexId,
    flip: u8,
}

/// How an attempt treats the vertex at which it must end.
#[derive(Clone, Copy, PartialEq)]
enum EndRule {
    /// As any other, and the final rotations bring it to the end.
    Free,
    /// It is kept off the path until the last step.
    Reserved,
}

impl FlipGraph {
    /// The graph that holds this row.
    pub fn of(row: ShortRow) -> Self {
        let (mut rows, mut vertices) = (vec![row], BTreeMap::from([(row, 0)]));
        let mut edges = Vec::new();
        while let Some(&row) = rows.get(edges.len()) {
            let from_here = row.neighbours().map(|neighbour| {
                let to = *vertices.entry(neighbour.row).or_insert_with(|| {
                    rows.push(neighbour.row);
                    rows.len() - 1
                });
                FlipEdge { to, flip: neighbour.flip }
            });
            edges.push(from_here.collect());
        }
        Self { vertices, edges }
    }

    /// The flips of a Hamilton path between two of its rows, if any attempt finds one.
    pub fn hamilton_path(&self, start: ShortRow, end: ShortRow) -> Option<Vec<u8>> {
        if self.edges.len() == 1 {
            return Some(Vec::new());
        }
        let (u, v) = (self.vertices[&start], self.vertices[&end]);
        let attempts = [
            (u, v, EndRule::Free),
            (v, u, EndRule::Free),
            (u, v, EndRule::Reserved),
            (v, u, EndRule::Reserved),
        ];
        let mut path = (0..start.len()).find_map(|first_step| {
            attempts
                .iter()
                .find_map(|&(from, to, target)| self.attempt(from, to, target, first_step))
        })?;
        if path[0] == v {
            path.reverse();
        }
        path.windows(2).map(|step| self.flip_between(step[0], step[1])).collect()
    }

    /// The first step takes the longest flip but `first_step`.
    fn attempt(
        &self,
        from: VertexId,
        to: VertexId,
        target: EndRule,
        first_step: usize,
    ) -> Option<Vec<VertexId>> {
        let mut is_visited = vec![false; self.edges.len()];
        is_visited[from] = true;
        is_visited[to] = target == EndRule::Reserved;
        let mut path = vec![from];
        let mut next = self.neighbours(from).nth_back(first_step).filter(|&it| !is_visited[it])?;
        loop {
            path.push(next);
            is_visited[next] = true;
            if path.len() + usize::from(target == EndRule::Reserved) == self.edges.len() {
                break;
            }
            let unvisited = |vertex| self.neighbours(vertex).filter(|&it| !is_visited[it]);
            path = self.rotate_until(path, |end| unvisited(end).next().is_some())?;
            // `min_by_key` takes the first on a tie, which is the shortest flip.
            next = unvisited(*path.last()?).min_by_key(|&it| unvisited(it).count())?;
        }
        if target == EndRule::Free {
            return self.rotate_until(path, |end| end == to);
        }
        path = self.rotate_until(path, |end| self.flip_between(end, to).is_some())?;
        path.push(to);
        Some(path)
    }

    /// Searches the rotations of a path breadth first, for one whose end qualifies.
    fn rotate_until(
        &self,
        path: Vec<VertexId>,
        qualifies: impl Fn(VertexId) -> bool,
    ) -> Option<Vec<VertexId>> {
        let end = *path.last()?;
        if qualifies(end) {
            return Some(path);
        }
        let mut has_been_end = vec![false; self.edges.len()];
        has_been_end[end] = true;
        // Every rotation holds the same vertices, so each overwrites all the positions of the last.
        let mut position_of = vec![None; self.edges.len()];
        let mut queue = VecDeque::from([path]);
        while let Some(path) = queue.pop_front() {
            path.iter().enumerate().for_each(|(at, &vertex)| position_of[vertex] = Some(at));
            for pivot in self.neighbours(*path.last()?).filter_map(|it| position_of[it]) {
                let new_end = path[pivot + 1];
                if core::mem::replace(&mut has_been_end[new_end], true) {
                    continue;
                }
                let mut rotated = path.clone();
                rotated[pivot + 1..].reverse();
                if qualifies(new_end) {
                    return Some(rotated);
                }
                queue.push_back(rotated);
            }
        }
        None
    }

    fn neighbours(&self, vertex: VertexId) -> impl DoubleEndedIterator<Item = VertexId> {
        self.edges[vertex].iter().map(|edge| edge.to)
    }

    fn flip_between(&self, from: VertexId, to: VertexId) -> Option<u8> {
        self.edges[from].iter().find(|edge| edge.to == to).map(|edge| edge.flip)
    }
}
