//! Shortest augmenting paths (Jonker and Volgenant), for the best rows by a linear score.
//!
//! Positions are assigned to elements, each of which takes as many as it has copies. Copies that a row
//! leaves over go to dummy positions that cost nothing. An assignment is optimal when there are prices
//! for the elements such that every position has an element whose cost less its price is least. What
//! another element would cost beyond that is its *reduced cost*, which is never negative.
//!
//! Say that the element a has a copy to spare. Some position can move to it from c, another to c from
//! b, and so on, and the sum rises by the reduced costs of those moves. Dijkstra's algorithm finds the
//! cheapest such path to each element. While the assignment is being built, the path ends at a position
//! that had none. Afterwards it bounds the children of a prefix: its next position p gives up a for b.
//!
//! ```text
//! r: c → a      q: b → c      p: a → b
//! ```
//!
//! So one run gives the exact bound for each b, and its distances give the prices of that child's own
//! optimum. Each of its steps is two passes over the positions, which have no branch and so vectorise.

use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::limits::Cost;
use touton_order::rules::{ByteSet, Draw, Rules};

use crate::dynamic::Stage;
use crate::dynamic::best_first::{self, BestFirst, Lanes, Tree};
use crate::dynamic::structure::Structure;
use crate::lane::Lane;
use crate::problem::{Attempt, Plan, Problem};
use crate::quantizer::Quantizer;
use crate::rows::Part;

/// If rounding to 64 bits makes many rows tie, 128 bits tell them apart.
const LANES: [Lanes; 2] = [(i64::SUM_BITS, search::<i64>), (i128::SUM_BITS, search::<i128>)];
/// The element of a position that has none yet.
const FREE: u16 = u16::MAX;

/// The cost of a forbidden cell.
fn infinity<T: Lane>() -> T {
    T::narrow(1_i128 << (T::BITS - 3))
}

/// A greater distance than this is no path at all.
fn longest<T: Lane>() -> T {
    T::narrow(1_i128 << (T::BITS - 5))
}

/// The copies of each element that a row could use.
fn capacities(rules: &Rules) -> Vec<usize> {
    rules.counts.iter().map(|&count| count.min(rules.width)).collect()
}

pub(super) fn plan<'a>(problem: &'a Problem) -> Option<Plan<'a>> {
    let (rules, is_linear) = (problem.rules(), problem.bounds.totals.pair_summands == 0);
    let is_free = rules.draw == Draw::AnyOrder && !rules.has_precedence() && !rules.has_automaton();
    let structure =
        Structure::of((problem.wanted > 0 && is_linear && is_free).then_some(problem)?)?;
    let (positions, n) =
        (capacities(rules).iter().sum::<usize>() as f64, rules.counts.len() as f64);
    let seconds = 1e-9 * (3000.0 + positions * n * (10.0 + 0.05 * positions));
    let bytes = 8.0 * positions * n + rules.width as f64 * (2.0 * positions + 32.0 * n);
    let per_node = 1e-9 * (300.0 + 0.3 * positions * n);
    Some(best_first::plan(structure, Cost { seconds, bytes }, per_node, &LANES))
}

/// Finds the best assignment of a part, and searches on from there. It does nothing if every row
/// uses a forbidden cell.
fn search<T: Lane>(best: &mut BestFirst, part: &Part, stage: Stage) -> Attempt<()> {
    let (Part { prefix, rules, .. }, quantizer) = (part, best.quantizer);
    let (n, capacities) = (rules.counts.len(), capacities(rules));
    let positions: usize = capacities.iter().sum();
    let singles = prefix.iter().enumerate().map(|(at, &it)| quantizer.single(at, it.into()));
    let (Some(prefix_sum), start) = (singles.sum(), prefix.len()) else { return Ok(()) };
    let mut costs = vec![T::default(); n * positions];
    for (element, costs) in costs.chunks_exact_mut(positions).enumerate() {
        costs[..rules.width].fill(infinity());
        for entry in (element..rules.values()).step_by(n) {
            for (cost, position) in costs[..rules.width].iter_mut().zip(start..) {
                *cost = quantizer.single(position, entry).map_or(*cost, T::narrow).min(*cost);
            }
        }
    }
    let (elements, prices) = (vec![FREE; positions], vec![T::default(); n]);
    let mut root = Optimum { prefix_sum, elements, prices, reached: Vec::new() };
    let (kernel, path) = (stage.kernel, Vec::new());
    let scratch = [(); 4].map(|()| vec![T::zero(); positions]);
    let mut tree = Assignments { quantizer, start, capacities, costs, kernel, path, scratch };
    for element in 0..n {
        stage.report(element, 3 * n);
        for _ in 0..tree.capacities[element] {
            stage.workers.check()?;
            let reached = tree.reach(&root, 0, element as u16, longest(), |it| it == FREE);
            if reached[reached.len() - 1].element != FREE {
                return Ok(());
            }
            root.follow(&reached);
        }
    }
    tree.path.push(root);
    best.add(&mut tree, part, stage.part(1, 2, 3))
}

/// An optimal assignment of the positions after a prefix.
struct Optimum<T> {
    prefix_sum: i128,
    /// The element of each position.
    elements: Vec<u16>,
    prices: Vec<T>,
    /// What Dijkstra's algorithm reached, the nearest first, from the element with a copy to spare.
    reached: Vec<Reached<T>>,
}

/// The last move of a shortest path: a position leaves this element for the one of `reached[parent]`.
#[derive(Clone, Copy)]
struct Reached<T> {
    element: u16,
    distance: T,
    position: usize,
    parent: usize,
}

impl<T: Lane> Optimum<T> {
    /// Makes the moves of the path to the last of `reached`, and the prices that suit them.
    fn follow(&mut self, reached: &[Reached<T>]) {
        let (mut at, length) = (reached.len() - 1, reached[reached.len() - 1].distance);
        for &Reached { element, distance, .. } in &reached[..at] {
            let price = &mut self.prices[usize::from(element)];
            *price = *price + length - distance;
        }
        while at > 0 {
            self.elements[reached[at].position] = reached[reached[at].parent].element;
            at = reached[at].parent;
        }
    }
}

struct Assignments<'a, T> {
    quantizer: Quantizer<'a>,
    /// The length of the part's own prefix.
    start: usize,
    capacities: Vec<usize>,
    /// The cost of each element in its cheapest colour, by element and then by position.
    costs: Vec<T>,
    kernel: Kernel,
    /// The optimum of the latest prefix of each length.
    path: Vec<Optimum<T>>,
    /// For each position, in a run of Dijkstra's algorithm: its price less its cost, or infinity once
    /// it is settled; its distance; its parent; and its place in the order that breaks ties.
    scratch: [Vec<T>; 4],
}

impl<T: Lane> Assignments<'_, T> {
    /// Dijkstra's algorithm from an element, by moves of the positions from `first` on. It stops at an
    /// element that `is_last` accepts, or before one that is further than `most`.
    fn reach(
        &mut self,
        Optimum { elements, prices, .. }: &Optimum<T>,
        first: usize,
        source: u16,
        most: T,
        mut is_last: impl FnMut(u16) -> bool,
    ) -> Vec<Reached<T>> {
        let mut reached =
            vec![Reached { element: source, distance: T::default(), position: 0, parent: 0 }];
        if is_last(source) {
            return reached;
        }
        let (positions, held, far) = (elements.len(), &elements[first..], longest::<T>() << 1);
        let costs =
            |element: u16| &self.costs[usize::from(element) * positions..][first..positions];
        let [credits, distances, parents, order] =
            self.scratch.each_mut().map(|it| &mut it[..held.len()]);
        distances.fill(far);
        for (at, &element) in held.iter().enumerate() {
            // A free position ends the path, so it wins a tie.
            (credits[at], order[at]) = match prices.get(usize::from(element)) {
                Some(&price) => (price - costs(element)[at], T::narrow((positions + at) as i64)),
                None => (T::default(), T::narrow(at as i64)),
            };
        }
        loop {
            let parent = reached.len() - 1;
            let Reached { element, distance, position, .. } = reached[parent];
            // All the positions that hold an element are settled with it.
            let holders = match self.capacities[usize::from(element)] {
                1 if parent == 0 => 0..0,
                1 => position - first..position - first + 1,
                _ => 0..held.len(),
            };
            for at in holders.filter(|&at| held[at] == element) {
                (credits[at], distances[at]) = (infinity(), far);
            }
            let (cells, base) =
                ([costs(element), credits, order], distance - prices[usize::from(element)]);
            let (distance, place) = T::in_vectors(
                self.kernel,
                #[inline(always)]
                || relax(cells, distances, parents, base, T::narrow(parent as i64)),
            );
            if distance > most {
                return reached;
            }
            let at = place.as_() as usize % positions;
            let (element, parent) = (held[at], parents[at].as_() as usize);
            reached.push(Reached { element, distance, position: first + at, parent });
            if is_last(element) {
                return reached;
            }
        }
    }
}

/// Offers each position a move to one element. It returns the least distance, and the first place in
/// the order that has it.
#[inline(always)]
fn relax<T: Lane>(
    [costs, credits, order]: [&[T]; 3],
    distances: &mut [T],
    parents: &mut [T],
    base: T,
    parent: T,
) -> (T, T) {
    let (mut least, mut place) = (infinity::<T>(), infinity::<T>());
    let offers = costs.iter().zip(credits);
    for ((distance, old), (cost, &credit)) in distances.iter_mut().zip(parents).zip(offers) {
        let offer = cost.plus(credit).plus(base);
        *old = if offer < *distance { parent } else { *old };
        *distance = offer.min(*distance);
        least = least.min(*distance);
    }
    for (&distance, &own) in distances.iter().zip(order) {
        place = place.min(if distance == least { own } else { infinity() });
    }
    (least, place)
}

impl<T: Lane> Tree for Assignments<'_, T> {
    fn children(&mut self, prefix: &[u8], limit: i128) -> Vec<(u8, i128)> {
        let (len, n, quantizer) = (prefix.len(), self.capacities.len(), self.quantizer);
        let position = self.start + len;
        self.path.truncate(len.max(1));
        if let Some(entry) = prefix.last().map(|&entry| usize::from(entry)) {
            let Optimum { prefix_sum, elements, prices, reached } = &self.path[len - 1];
            let step = reached.iter().position(|it| usize::from(it.element) == entry % n);
            let single = quantizer.single(position - 1, entry);
            let (step, single) = step.zip(single).expect("it is a child");
            let (elements, prices, prefix_sum) =
                (elements.clone(), prices.clone(), prefix_sum + single);
            let mut longer = Optimum { prefix_sum, elements, prices, reached: Vec::new() };
            longer.follow(&reached[..=step]);
            self.path.push(longer);
        }
        let mut node = self.path.pop().expect("there is a root");
        let (held, positions) = (node.elements[len], node.elements.len());
        let cost = |element: usize, at: usize| self.costs[element * positions + at];
        let rest = (len..positions).map(|at| cost(node.elements[at].into(), at).into());
        let sum = node.prefix_sum + rest.sum::<i128>();
        let paid = cost(held.into(), len) - node.prices[usize::from(held)];
        let most = T::narrow(limit.saturating_sub(sum).clamp(-1, longest::<T>().into()));
        // The elements whose own reduced costs are within the limit. There are often none but `held`.
        let mut near: ByteSet =
            (0..n).filter(|&it| cost(it, len) - node.prices[it] <= most + paid).collect();
        node.reached = self.reach(&node, len + 1, held, most, |element| {
            near.remove(element.into());
            near.is_empty()
        });
        let mut children = Vec::new();
        for &Reached { element, distance, .. } in &node.reached {
            for entry in (usize::from(element)..quantizer.bounds.rules.values()).step_by(n) {
                let Some(single) = quantizer.single(position, entry) else { continue };
                let rise = T::narrow(single) - node.prices[usize::from(element)] - paid + distance;
                children.extend((rise <= most).then(|| (entry as u8, sum + rise.into())));
            }
        }
        self.path.push(node);
        children.sort_unstable();
        children
    }
}
