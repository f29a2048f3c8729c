//! A graph that is held in memory, with its rows known by their ranks.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::limits::Limits;
use touton_order::{Listing, OrderError, Rank};

use crate::graph::{Graph, Views};

/// What a vertex costs besides its arcs, with the tables of a search.
const BYTES_PER_VERTEX: u64 = 64;
/// The rows whose degrees tell how large the graph will be.
const SAMPLED_ROWS: u64 = 256;
const ROWS_PER_JOB: u64 = 1 << 10;
const JOBS_BETWEEN_REPORTS: usize = 64;

pub(crate) struct Arcs {
    /// Where the arcs out of each vertex start, and where the last end.
    starts: Vec<usize>,
    /// For each vertex, the others that a move leads to, in rising order.
    heads: Vec<u32>,
}

/// A graph with its directions ignored.
pub(crate) struct Shape {
    pub components: usize,
    /// The vertices that have exactly one neighbour.
    pub leaves: Vec<u32>,
    /// The difference between its two sides, if it is connected and bipartite.
    pub imbalance: Option<usize>,
}

impl<L: Listing> Graph<L> {
    /// Reports its progress as the first of this many equal stages.
    pub(crate) fn arcs(&self, limits: Limits<'_>, stages: u64) -> Result<Arcs, OrderError> {
        Arcs::of(self.vertices(), &|| self.by_ranks(), limits, stages)
    }
}

impl Arcs {
    fn of(
        rows: Rank,
        views: Views<'_>,
        limits: Limits<'_>,
        stages: u64,
    ) -> Result<Self, OrderError> {
        let needed = limits.check_memory(rows * BYTES_PER_VERTEX)?;
        let vertices = needed / BYTES_PER_VERTEX;
        if vertices > i32::MAX as u64 {
            return Err(OrderError::OutOfMemory { needed });
        }
        let arcs_from = |ranks: &mut dyn Iterator<Item = u64>| {
            let (mut view, mut found) = (views(), Vec::new());
            let mut part = Self { starts: Vec::new(), heads: Vec::new() };
            for rank in ranks {
                limits.check()?;
                view.for_each_neighbour(rank, &mut |to| found.push(to as u32));
                found.retain(|&to| to != rank as u32);
                found.sort_unstable();
                found.dedup();
                part.heads.append(&mut found);
                part.starts.push(part.heads.len());
            }
            Ok::<_, OrderError>(part)
        };
        let check = |arcs: Rank| limits.check_memory(arcs * size_of::<u32>() + needed);
        let stride = vertices.div_ceil(SAMPLED_ROWS).max(1) as usize;
        let sample = arcs_from(&mut (0..vertices).step_by(stride))?;
        check(Rank::from(sample.heads.len()) * vertices / sample.starts.len().max(1))?;

        let (mut all, workers) =
            (Self { starts: vec![0], heads: Vec::new() }, limits.workers(vertices));
        while (all.len() as u64) < vertices {
            let firsts = (all.len() as u64..vertices).step_by(ROWS_PER_JOB as usize);
            let job = |first: u64| arcs_from(&mut (first..vertices.min(first + ROWS_PER_JOB)));
            for Self { starts, heads } in workers.map(firsts.take(JOBS_BETWEEN_REPORTS), job)? {
                let needed = check((all.heads.len() + heads.len()).into())?;
                all.heads.try_reserve(heads.len()).or(Err(OrderError::OutOfMemory { needed }))?;
                all.starts.extend(starts.iter().map(|start| all.heads.len() + start));
                all.heads.extend(heads);
            }
            limits.report(all.len(), stages * vertices);
        }
        Ok(all)
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn from(&self, vertex: u32) -> &[u32] {
        &self.heads[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }

    pub fn has(&self, from: u32, to: u32) -> bool {
        self.from(from).binary_search(&to).is_ok()
    }

    pub fn all(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..self.len() as u32).flat_map(|from| self.from(from).iter().map(move |&to| (from, to)))
    }

    /// Whether some arc has none that goes back. Otherwise the arcs into each vertex come in the same
    /// order as those out of it.
    pub fn is_directed(&self) -> bool {
        let mut unmatched = self.starts.clone();
        self.all().any(|(from, to)| {
            let back = unmatched[to as usize];
            unmatched[to as usize] += 1;
            back == self.starts[to as usize + 1] || self.heads[back] != from
        })
    }

    /// By union-find on the bipartite double cover, in which v has the copies 2v and 2v+1, and an edge
    /// joins unlike copies. The two copies of v stay apart exactly if its component is bipartite.
    pub fn shape(&self) -> Shape {
        const NONE: u32 = u32::MAX;
        const MANY: u32 = u32::MAX - 1;
        let mut only_neighbour = vec![NONE; self.len()];
        let mut parents = Vec::from_iter(0..2 * self.len() as u32);
        for (from, to) in self.all() {
            for (one, other) in [(from, to), (to, from)] {
                let only = &mut only_neighbour[one as usize];
                *only = if *only == NONE || *only == other { other } else { MANY };
                let roots = [2 * one, 2 * other + 1].map(|copy| root(&mut parents, copy));
                parents[roots[0].max(roots[1]) as usize] = roots[0].min(roots[1]);
            }
        }
        // A root is the least of its set, so a component's least vertex holds all the roots there.
        let (vertices, mut root) = (0..self.len() as u32, |copy| root(&mut parents, copy));
        let components = vertices.clone().filter(|&it| root(2 * it) / 2 == it).count();
        let one_side = vertices.clone().filter(|&it| root(2 * it) == 0).count();
        let is_bipartite = components == 1 && root(1) == 1;
        let imbalance = is_bipartite.then(|| one_side.abs_diff(self.len() - one_side));
        let leaves = vertices.filter(|&it| only_neighbour[it as usize] < MANY).collect();
        Shape { components, leaves, imbalance }
    }
}

/// It halves the path as it goes.
fn root(parents: &mut [u32], mut member: u32) -> u32 {
    while parents[member as usize] != member {
        parents[member as usize] = parents[parents[member as usize] as usize];
        member = parents[member as usize];
    }
    member
}
