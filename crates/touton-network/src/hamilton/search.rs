//! Two searches take turns, each with twice the effort of its last turn. Both extend a path by
//! Warnsdorff's rule, to the vertex that has the fewest unvisited ways in. When it is stuck, one makes
//! Pósa's rotations, which need every move to have an inverse. The other backtracks, and so can prove
//! that a small graph has no path.

use alloc::vec;
use alloc::vec::Vec;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use touton_order::limits::Limits;
use touton_order::support::RotatingPath;

use crate::arcs::Arcs;

/// How many steps of backtracking are made between two looks at the clock.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 10;
/// A path that no rotation frees takes a random one of this many nearest ends.
const NEAREST_ENDS: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Found,
    Exhausted,
    Cancelled,
}

pub struct Search<'a> {
    arcs: &'a Arcs,
    cycle: bool,
    limits: Limits<'a>,
    random: SplitMix64,
    /// It breaks ties, in the same way throughout a turn.
    salt: u64,
    path: RotatingPath,
    /// For each vertex, the arcs into it from vertices that are not on the path.
    ways_in: Vec<u32>,
    pub longest: Vec<u32>,
}

impl<'a> Search<'a> {
    pub fn new(arcs: &'a Arcs, cycle: bool, seed: u64, limits: Limits<'a>) -> Self {
        let mut ways_in = vec![0; arcs.len()];
        arcs.all().for_each(|(_, to)| ways_in[to as usize] += 1);
        let (random, path) = (SplitMix64::seed_from_u64(seed), RotatingPath::new(arcs.len()));
        Self { arcs, cycle, limits, random, salt: 0, path, ways_in, longest: Vec::new() }
    }

    /// The graph must be connected, with two vertices or more, and at most two leaves.
    pub fn run(&mut self, leaves: &[u32]) -> Ending {
        let can_rotate = !self.arcs.is_directed();
        let turns = (0..).flat_map(|turn: u32| [true, false].map(|it| (it, 8 << turn.min(24))));
        let ending =
            turns.filter(|&(rotates, _)| can_rotate || !rotates).find_map(|(rotates, effort)| {
                self.salt = self.random.next_u64();
                let start = (0..self.arcs.len() as u32).min_by_key(|&it| self.priority(it))?;
                let ending = match rotates {
                    true => {
                        self.rotate(start, leaves.iter().copied().find(|&it| it != start), effort)
                    }
                    false => self.backtrack(start, effort * self.arcs.len() as u64),
                };
                self.keep_if_longest(ending == Some(Ending::Found));
                while self.retreat().is_some() {}
                ending
            });
        ending.expect("there is no last turn")
    }

    /// A second leaf, `last`, is kept for the end. It gives up when it has been stuck `patience` times
    /// with no step between.
    fn rotate(&mut self, start: u32, last: Option<u32>, patience: u64) -> Option<Ending> {
        let (arcs, mut stalls) = (self.arcs, 0);
        let before_last = last.map(|leaf| arcs.from(leaf)[0]);
        self.advance(start);
        while stalls < patience {
            if self.limits.check().is_err() {
                return Some(Ending::Cancelled);
            }
            let (first, left) = (self.path.vertices()[0], arcs.len() - self.path.vertices().len());
            let reserved = |end| u32::from(left > 1 && before_last == Some(end));
            let can_go_on = |end| match left {
                0 => !self.cycle || arcs.has(end, first),
                _ => self.ways_in[end as usize] > reserved(end),
            };
            if let Some(end) = self.path.rotate_until(|it| arcs.from(it), can_go_on) {
                let next = self.open(end).filter(|it| left == 1 || Some(it.2) != last).min();
                let Some((.., next)) = next else { return Some(Ending::Found) };
                self.advance(next);
                stalls = 0;
            } else {
                let mut countdown = 0..self.random.next_u64() % NEAREST_ENDS;
                self.path.rotate_until(|it| arcs.from(it), |_| countdown.next().is_none());
                if arcs.from(first).len() > 1 {
                    self.path.reverse();
                }
                self.keep_if_longest(false);
                stalls += 1;
            }
        }
        None
    }

    /// Depth-first search, for at most this many steps. A cycle may as well start anywhere.
    fn backtrack(&mut self, first_start: u32, mut steps: u64) -> Option<Ending> {
        let vertices = self.arcs.len() as u32;
        for start in (first_start..vertices).chain(0..first_start) {
            self.advance(start);
            let mut tried = None;
            while let Some(&end) = self.path.vertices().last() {
                let is_full = self.path.vertices().len() == self.arcs.len();
                if is_full && (!self.cycle || self.arcs.has(end, start)) {
                    return Some(Ending::Found);
                }
                steps = steps.checked_sub(1)?;
                if steps.is_multiple_of(STEPS_BETWEEN_CHECKS) && self.limits.check().is_err() {
                    return Some(Ending::Cancelled);
                }
                // A vertex with no other way in must come next, and Warnsdorff's rule tries it first.
                let forced = self.open(end).filter(|&(ways_in, ..)| ways_in == 0).count();
                let cannot_close = self.cycle && self.ways_in[start as usize] == 0;
                let is_hopeless = cannot_close || forced + usize::from(tried.is_some()) > 1;
                let next = self.open(end).filter(|&it| Some(it) > tried && !is_hopeless).min();
                if let Some((.., next)) = next {
                    self.advance(next);
                    tried = None;
                } else {
                    self.keep_if_longest(false);
                    tried = self.retreat().map(|vertex| self.priority(vertex));
                }
            }
            if self.cycle {
                break;
            }
        }
        Some(Ending::Exhausted)
    }

    /// The priority of each unvisited vertex that an arc leads to.
    fn open(&self, from: u32) -> impl Iterator<Item = (u32, u64, u32)> {
        let unvisited = self.arcs.from(from).iter().filter(|&&it| !self.path.contains(it));
        unvisited.map(|&vertex| self.priority(vertex))
    }

    /// The least goes first.
    fn priority(&self, vertex: u32) -> (u32, u64, u32) {
        let tie = SplitMix64::seed_from_u64(self.salt ^ u64::from(vertex)).next_u64();
        (self.ways_in[vertex as usize], tie, vertex)
    }

    fn advance(&mut self, vertex: u32) {
        self.path.push(vertex);
        self.arcs.from(vertex).iter().for_each(|&to| self.ways_in[to as usize] -= 1);
    }

    fn retreat(&mut self) -> Option<u32> {
        let vertex = self.path.pop()?;
        self.arcs.from(vertex).iter().for_each(|&to| self.ways_in[to as usize] += 1);
        Some(vertex)
    }

    /// A cycle is no longer than the full paths that came before it, but it replaces them.
    fn keep_if_longest(&mut self, is_answer: bool) {
        if is_answer || self.path.vertices().len() > self.longest.len() {
            self.longest = self.path.vertices().into();
            self.limits.report(self.arcs.len() + self.longest.len(), 2 * self.arcs.len());
        }
    }
}
