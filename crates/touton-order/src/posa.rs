//! Pósa's rotations, which give a path another end without changing which vertices are on it. If the
//! end `e` is a neighbour of `b`:
//!
//! ```text
//! a b c d e    becomes    a b e d c
//! ```
//!
//! The ranks of flip order depend on which rotations [`RotatingPath::rotate_until`] chooses.

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

const OFF_PATH: u32 = u32::MAX;

/// A path in an undirected graph whose vertices are numbered from 0.
#[derive(Clone, Debug)]
pub struct RotatingPath {
    path: Vec<u32>,
    positions: Vec<u32>,
    /// All false between searches.
    has_been_end: Vec<bool>,
}

/// A path that the search has met: its parent's, rotated about the vertex at `pivot`.
#[derive(Clone, Copy)]
struct Rotated {
    parent: u32,
    pivot: u32,
    end: u32,
}

impl RotatingPath {
    /// The empty path, in a graph of fewer than 2³² vertices.
    pub fn new(vertices: usize) -> Self {
        let (positions, has_been_end) = (vec![OFF_PATH; vertices], vec![false; vertices]);
        Self { path: Vec::with_capacity(vertices), positions, has_been_end }
    }

    /// The vertices in order.
    pub fn vertices(&self) -> &[u32] {
        &self.path
    }

    /// Whether a vertex is on it.
    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        self.positions[vertex as usize] != OFF_PATH
    }

    /// Adds a vertex that is not on the path.
    pub fn push(&mut self, vertex: u32) {
        self.positions[vertex as usize] = self.path.len() as u32;
        self.path.push(vertex);
    }

    /// Takes off the last vertex.
    pub fn pop(&mut self) -> Option<u32> {
        self.path.pop().inspect(|&vertex| self.positions[vertex as usize] = OFF_PATH)
    }

    /// Exchanges its two ends.
    pub fn reverse(&mut self) {
        self.reverse_from(&[0]);
    }

    /// Rotates the path until its end qualifies, and returns that end. The search is breadth first,
    /// takes neighbours in their order, and drops a path whose end it has seen. If it fails, the path
    /// stays as it was.
    ///
    /// Only the path that is chosen is ever made. A rotation reflects the positions after its pivot,
    /// so a position in any other path is found by going through that path's few pivots.
    pub fn rotate_until<'g>(
        &mut self,
        neighbours: impl Fn(u32) -> &'g [u32],
        mut qualifies: impl FnMut(u32) -> bool,
    ) -> Option<u32> {
        let (end, len) = (*self.path.last()?, self.path.len() as u32);
        if qualifies(end) {
            return Some(end);
        }
        let reflect = |at: u32, &pivot: &u32| if at > pivot { len - at + pivot } else { at };
        let (mut queue, mut pivots) = (vec![Rotated { parent: 0, pivot: 0, end }], Vec::new());
        self.has_been_end[end as usize] = true;
        let found = (0..).map_while(|parent| {
            let here = *queue.get(parent as usize)?;
            let ancestry = iter::successors(Some(here), |it| Some(queue[it.parent as usize]));
            pivots.clear();
            pivots.extend(ancestry.take_while(|it| it.end != end).map(|it| it.pivot));
            let positions = neighbours(here.end).iter().map(|&it| self.positions[it as usize]);
            Some(positions.filter(|&at| at != OFF_PATH).find_map(|at| {
                let pivot = pivots.iter().rfold(at, reflect);
                let end = self.path[pivots.iter().fold(pivot + 1, reflect) as usize];
                if mem::replace(&mut self.has_been_end[end as usize], true) {
                    return None;
                }
                queue.push(Rotated { parent, pivot, end });
                qualifies(end).then_some(pivot)
            }))
        });
        let last_pivot = found.flatten().next();
        queue.iter().for_each(|it| self.has_been_end[it.end as usize] = false);
        let pivots = pivots.iter().rev().copied().chain([last_pivot?]);
        self.reverse_from(&Vec::from_iter(pivots.map(|pivot| pivot as usize + 1)));
        self.path.last().copied()
    }

    /// Reverses the rest of the path from each of these positions in turn.
    fn reverse_from(&mut self, starts: &[usize]) {
        starts.iter().for_each(|&start| self.path[start..].reverse());
        for at in starts.iter().copied().min().unwrap_or(0)..self.path.len() {
            self.positions[self.path[at] as usize] = at as u32;
        }
    }
}
