//! Shortest sorts by all the twists, which genome studies call signed reversals.
//!
//! A bidirectional search would store tens of millions of rows at n=10. But Hannenhalli and Pevzner
//! proved a formula for this distance, so it is enough to keep making a twist that lowers it.
//!
//! Write +v as the two *ends* 2v-1 2v, and -v as 2v 2v-1, and put 0 before the row and 2n+1 after:
//!
//! ```text
//! row           -2    +1
//! ends     0 | 4  3 | 1  2 | 5
//! ```
//!
//! A bar joins two ends that are neighbours now. An *arc* joins 2i and 2i+1, which are neighbours once
//! the row is sorted. Bars and arcs form cycles: here only 0 | 4, 5 | 2, 3 | 1. The sorted row has
//! n+1 cycles, and a twist adds at most one. The distance is
//!
//! ```text
//! n + 1 - cycles + hurdles + (1 for a fortress)
//! ```
//!
//! Arcs that cross are in one *component*. An arc is *oriented* if its two ends stand an even number
//! of places apart: then a twist can join them. A component with no oriented arc is *unoriented*,
//! unless it is one arc between neighbours. Read only the unoriented components' ends, round a
//! circle: a *hurdle* is a component whose ends make one run. A *fortress* has an odd number of
//! hurdles, each of which would leave a new hurdle if it were taken out.

use alloc::vec;
use alloc::vec::Vec;

use touton_pancake::{Move, Perm};
use touton_perm::{AnyMove, Twist};

use crate::error::SortError;
use crate::poller::Poller;

/// Whether these moves, which fit n entries, are every twist and nothing else.
pub fn are_all(moves: &[AnyMove], n: usize) -> bool {
    let twists = n * (n + 1) / 2;
    if moves.len() < twists {
        return false;
    }
    // There can be a million, and a byte for each is little beside the list itself.
    let mut is_listed = vec![false; twists];
    for step in moves {
        let AnyMove::Named(Move::Twist(twist)) = step else { return false };
        is_listed[twist.last() * (twist.last() + 1) / 2 + twist.first()] = true;
    }
    !is_listed.contains(&false)
}

pub(super) fn sort(row: &Perm, poller: &mut Poller<'_>) -> Result<Vec<AnyMove>, SortError> {
    let n = row.n();
    let mut ends = RibbonEnds::new(row);
    let lower_bound = ends.distance();
    let mut path = Vec::new();
    while path.len() < lower_bound {
        let left = lower_bound - path.len() - 1;
        // One of the few joining twists will do, unless only hurdles are left.
        let all = (0..n).flat_map(|first| (first..n).map(move |last| Twist::new(first, last)));
        let mut twists = ends.joining_twists().into_iter().chain(all);
        loop {
            let twist = twists.next().expect("some twist starts a shortest sort");
            ends.twist(twist);
            // Counting cycles is O(n), and rules out most twists before the O(n²) of the rest.
            let is_hopeful = ends.missing_cycles() <= left;
            let work = if is_hopeful { n * n } else { n };
            poller
                .after(work, path.len(), lower_bound)
                .map_err(|_| SortError::Stopped { lower_bound })?;
            if is_hopeful && ends.distance() == left {
                path.push(twist.into());
                break;
            }
            ends.twist(twist);
        }
    }
    Ok(path)
}

struct RibbonEnds {
    /// The end at each place.
    ends: Vec<usize>,
    /// The place of each end.
    places: Vec<usize>,
}

impl RibbonEnds {
    fn new(row: &Perm) -> Self {
        let inner =
            row.entries().flat_map(|(index, sign)| [2 * index + 1 + sign, 2 * index + 2 - sign]);
        let ends: Vec<usize> = [0].into_iter().chain(inner).chain([2 * row.n() + 1]).collect();
        let mut places = vec![0; ends.len()];
        for (place, &end) in ends.iter().enumerate() {
            places[end] = place;
        }
        Self { ends, places }
    }

    /// A twist is a plain reversal of its entries' ends.
    fn twist(&mut self, twist: Twist) {
        let run = 2 * twist.first() + 1..2 * twist.last() + 3;
        self.ends[run.clone()].reverse();
        for place in run {
            self.places[self.ends[place]] = place;
        }
    }

    fn distance(&self) -> usize {
        self.missing_cycles() + twists_for_hurdles(&self.unoriented_runs())
    }

    /// n + 1 - cycles. Bar b joins places 2b and 2b+1.
    fn missing_cycles(&self) -> usize {
        let bars = self.ends.len() / 2;
        let (mut is_seen, mut cycles) = (vec![false; bars], 0);
        for bar in 0..bars {
            cycles += usize::from(!is_seen[bar]);
            let mut place = 2 * bar;
            while !is_seen[place / 2] {
                is_seen[place / 2] = true;
                let across_the_bar = self.ends[place ^ 1];
                place = self.places[across_the_bar ^ 1];
            }
        }
        bars - cycles
    }

    /// The places of an arc's ends, left first.
    fn arc(&self, arc: usize) -> [usize; 2] {
        let (one, other) = (self.places[2 * arc], self.places[2 * arc + 1]);
        [one.min(other), one.max(other)]
    }

    /// For each oriented arc, the twist that makes its ends neighbours.
    fn joining_twists(&self) -> Vec<Twist> {
        let arcs = (0..self.ends.len() / 2).map(|arc| self.arc(arc));
        let oriented = arcs.filter(|[left, right]| (right - left).is_multiple_of(2));
        oriented.map(|[left, right]| Twist::new(left / 2, right / 2 - 1)).collect()
    }

    /// Names each arc's component by its least arc. The arcs of a cycle are in one component.
    fn components(&self) -> Vec<usize> {
        const UNKNOWN: usize = usize::MAX;
        let mut components = vec![UNKNOWN; self.ends.len() / 2];
        let mut pending = Vec::new();
        for least in 0..components.len() {
            if components[least] == UNKNOWN {
                components[least] = least;
                pending.push(least);
            }
            while let Some(arc) = pending.pop() {
                let [left, right] = self.arc(arc);
                let under = self.ends[left + 1..right].iter().map(|end| end / 2);
                let crossing = under.filter(|&other| {
                    let [other_left, other_right] = self.arc(other);
                    other_left < left || other_right > right
                });
                let in_the_cycle = [left, right].map(|place| self.ends[place ^ 1] / 2);
                for other in crossing.chain(in_the_cycle) {
                    if components[other] == UNKNOWN {
                        components[other] = least;
                        pending.push(other);
                    }
                }
            }
        }
        components
    }

    /// The component of each run of the unoriented components' ends, round the circle.
    fn unoriented_runs(&self) -> Vec<usize> {
        let components = self.components();
        let mut is_unoriented = vec![true; components.len()];
        for (arc, &component) in components.iter().enumerate() {
            let [left, right] = self.arc(arc);
            let is_between_neighbours = left ^ 1 == right;
            if is_between_neighbours || (right - left).is_multiple_of(2) {
                is_unoriented[component] = false;
            }
        }
        let of_ends = self.ends.iter().map(|end| components[end / 2]);
        let mut runs: Vec<usize> = of_ends.filter(|&component| is_unoriented[component]).collect();
        runs.dedup();
        if runs.len() > 1 && runs.first() == runs.last() {
            runs.pop();
        }
        runs
    }
}

/// The number of hurdles, and one more for a fortress.
fn twists_for_hurdles(runs: &[usize]) -> usize {
    let run_count = |component: usize| runs.iter().filter(|&&other| other == component).count();
    let hurdles: Vec<usize> = (0..runs.len()).filter(|&at| run_count(runs[at]) == 1).collect();
    let leaves_a_hurdle = |&at: &usize| {
        let (before, after) =
            (runs[(at + runs.len() - 1) % runs.len()], runs[(at + 1) % runs.len()]);
        before == after && run_count(before) == 2
    };
    let is_fortress = hurdles.len() % 2 == 1 && hurdles.iter().all(leaves_a_hurdle);
    hurdles.len() + usize::from(is_fortress)
}
