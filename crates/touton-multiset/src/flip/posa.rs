//! Hamilton paths of small graphs, by Pósa's extension and rotation, with Warnsdorff's rule for the
//! extensions.
//!
//! Ranks depend on every detail here, so nothing may depart from the definition on `FlipOrder`. In
//! particular, nothing depends on how the vertices are numbered or the values are named.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use touton_order::support::RotatingPath;

use super::tally::FlipRow;

/// The arrangements of a multiset, and the flips between them.
pub(super) struct FlipGraph {
    vertices: BTreeMap<FlipRow, u32>,
    /// The neighbours of each vertex, from the shortest flip to the longest, and those flips.
    neighbours: Vec<Vec<u32>>,
    flips: Vec<Vec<u16>>,
}

/// The other rows that one flip reaches, with its length. Only one flip reaches each, as the first and
/// last positions that a flip changes lie equally far from its two ends.
pub(super) fn neighbours(row: &FlipRow) -> impl DoubleEndedIterator<Item = (FlipRow, u16)> {
    let flipped = |len: usize| {
        let mut other = FlipRow::from_slice(row);
        other[..len].reverse();
        (other, len as u16)
    };
    (2..=row.len()).map(flipped).filter(move |(other, _)| other != row)
}

impl FlipGraph {
    /// The graph that holds this row.
    pub fn of(row: &FlipRow) -> Self {
        let (mut rows, mut vertices) = (vec![row.clone()], BTreeMap::from([(row.clone(), 0)]));
        let (mut all, mut flips) = (Vec::new(), Vec::new());
        while let Some(row) = rows.get(all.len()).cloned() {
            let numbered = neighbours(&row).map(|(other, flip)| {
                let number = vertices.entry(other).or_insert_with_key(|new| {
                    rows.push(new.clone());
                    rows.len() as u32 - 1
                });
                (*number, flip)
            });
            let (from_here, their_flips) = numbered.unzip();
            all.push(from_here);
            flips.push(their_flips);
        }
        Self { vertices, neighbours: all, flips }
    }

    /// The flips of a Hamilton path between two of its rows, if any attempt finds one.
    pub fn flips_between(&self, start: &FlipRow, end: &FlipRow) -> Option<Vec<u16>> {
        let path = hamilton_path(&self.neighbours, self.vertices[start], self.vertices[end])?;
        let flip = |step: &[u32]| {
            let place = self.neighbours[step[0] as usize].iter().position(|&it| it == step[1])?;
            Some(self.flips[step[0] as usize][place])
        };
        path.windows(2).map(flip).collect()
    }
}

/// A Hamilton path from u to v, if any attempt finds one.
pub(super) fn hamilton_path(graph: &[Vec<u32>], u: u32, v: u32) -> Option<Vec<u32>> {
    let attempts = [(u, v, false), (v, u, false), (u, v, true), (v, u, true)];
    let mut path =
        (0..graph[u as usize].len().max(graph[v as usize].len())).find_map(|first_step| {
            attempts
                .iter()
                .find_map(|&(from, to, reserves)| attempt(graph, from, to, reserves, first_step))
        })?;
    if path[0] == v {
        path.reverse();
    }
    Some(path)
}

/// The first step takes the last neighbour but `first_step`. If it reserves the target, that is kept
/// off the path until the last step. Otherwise the final rotations bring it to the end.
fn attempt(
    graph: &[Vec<u32>],
    from: u32,
    to: u32,
    reserves: bool,
    first_step: usize,
) -> Option<Vec<u32>> {
    let neighbours = |vertex: u32| &graph[vertex as usize][..];
    let (mut path, mut is_visited) = (RotatingPath::new(graph.len()), vec![false; graph.len()]);
    (is_visited[from as usize], is_visited[to as usize]) = (true, reserves);
    path.push(from);
    let mut next =
        *neighbours(from).iter().nth_back(first_step).filter(|&&it| !is_visited[it as usize])?;
    loop {
        path.push(next);
        is_visited[next as usize] = true;
        if path.vertices().len() + usize::from(reserves) == graph.len() {
            break;
        }
        let unvisited = |vertex| neighbours(vertex).iter().filter(|&&it| !is_visited[it as usize]);
        let end = path.rotate_until(neighbours, |end| unvisited(end).next().is_some())?;
        // `min_by_key` takes the first on a tie, which is the shortest flip.
        next = *unvisited(end).min_by_key(|&&it| unvisited(it).count())?;
    }
    path.rotate_until(neighbours, |end| {
        if reserves { neighbours(end).contains(&to) } else { end == to }
    })?;
    Some(path.vertices().iter().copied().chain(reserves.then_some(to)).collect())
}
