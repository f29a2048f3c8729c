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

use alloc::vec;
use alloc::vec::Vec;

use touton_order::kernel::Kernel;
use touton_order::limits::Cost;
use touton_order::rules::{ByteSet, Draw, Rules};

use crate::attempt::{Attempt, Method, NANOSECOND, Stop};
use crate::dynamic::best_first::{self, BestFirst};

use crate::dynamic::structure::Structure;
use crate::dynamic::tree::{Child, Tree};
use crate::dynamic::{Stage, sum_bits};
use crate::error::Result;
use crate::lane::Lane;
use crate::part::Part;
use crate::problem::{Answer, Problem, Task};
use crate::quantizer::Quantizer;

pub(crate) const METHOD: Method =
    Method { name: "shortest augmenting paths", uses_threads: false, cost, run };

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

fn cost(problem: &Problem) -> Option<Cost> {
    let rules = problem.rules();
    let applies = matches!(problem.task, Task::Best { .. })
        && rules.draw == Draw::AnyOrder
        && !rules.has_precedence()
        && !rules.has_automaton();
    Structure::of(problem).filter(|structure| applies && structure.is_linear())?;
    let positions = capacities(rules).iter().sum::<usize>() as f64;
    let (cells, width) = (positions * rules.counts.len() as f64, rules.width as f64);
    let rows = best_first::cost(problem, NANOSECOND * (300.0 + 0.3 * cells));
    let solving = NANOSECOND * (3000.0 + cells * (10.0 + 0.05 * positions));
    let per_node = 2.0 * positions + 32.0 * rules.counts.len() as f64;
    let bytes = 8.0 * cells + width * per_node;
    Some(Cost { seconds: solving + rows.seconds, bytes: bytes + rows.bytes })
}

fn run(problem: &Problem) -> Attempt<Answer> {
    // If rounding to 64 bits makes many rows tie, 128 bits tell them apart.
    match search::<i64>(problem, cost(problem).map(|cost| cost.seconds)) {
        Err(Stop::TooClose) => search::<i128>(problem, None),
        attempt => attempt,
    }
}

fn search<T: Lane>(problem: &Problem, patience: Option<f64>) -> Attempt<Answer> {
    let structure = &Structure::of(problem).expect("the method applies");
    let best_first = BestFirst::new(problem, structure, sum_bits::<T>(), patience);
    best_first.run(|best_first, part, stage| {
        let [solving, searching] = stage.split(0.3);
        match Assignments::<T>::new(problem, part, best_first.quantizer, solving)? {
            Some(mut tree) => best_first.add(&mut tree, part, searching),
            None => Ok(()),
        }
    })
}

/// An optimal assignment of the positions after a prefix.
#[derive(Clone)]
struct Optimum<T> {
    /// The length of the prefix.
    len: usize,
    /// The sum of the best row that starts with it.
    sum: i128,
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
    root: Optimum<T>,
    /// For each position, in a run of Dijkstra's algorithm: its price less its cost, or infinity once
    /// it is settled; its distance; its parent; and its place in the order that breaks ties.
    scratch: [Vec<T>; 4],
}

impl<'a, T: Lane> Assignments<'a, T> {
    /// `None` if every row uses a forbidden cell.
    fn new(
        problem: &Problem,
        Part { prefix, rules, .. }: &Part,
        quantizer: Quantizer<'a>,
        stage: Stage,
    ) -> Result<Option<Self>> {
        let (n, capacities) = (rules.counts.len(), capacities(rules));
        let positions: usize = capacities.iter().sum();
        let singles = prefix.iter().enumerate().map(|(at, &it)| quantizer.single(at, it.into()));
        let (Some(sum), start) = (singles.sum(), prefix.len()) else { return Ok(None) };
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
        let mut root = Optimum { len: 0, sum, elements, prices, reached: Vec::new() };
        let (kernel, scratch) = (problem.kernel, [(); 4].map(|()| vec![T::default(); positions]));
        let mut tree =
            Self { quantizer, start, capacities, costs, kernel, root: root.clone(), scratch };
        for element in 0..n {
            stage.report(element as f64 / n as f64);
            for _ in 0..tree.capacities[element] {
                problem.workers.check()?;
                let reached = tree.reach(&root, 0, element as u16, longest(), |it| it == FREE);
                if reached[reached.len() - 1].element != FREE {
                    return Ok(None);
                }
                root.follow(&reached);
            }
        }
        let cost = |(at, &it): (usize, &u16)| tree.costs[usize::from(it) * positions + at].into();
        root.sum += root.elements.iter().enumerate().map(cost).sum::<i128>();
        Ok(Some(Self { root, ..tree }))
    }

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
        let (positions, held, far) =
            (elements.len(), &elements[first..], longest::<T>() + longest());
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
            let (parent, Reached { element, distance, position, .. }) =
                (reached.len() - 1, reached[reached.len() - 1]);
            // All the positions that hold an element are settled with it.
            let holders = match self.capacities[usize::from(element)] {
                1 if parent == 0 => 0..0,
                1 => position - first..position - first + 1,
                _ => 0..held.len(),
            };
            for at in holders.filter(|&at| held[at] == element) {
                (credits[at], distances[at]) = (infinity(), far);
            }
            let (base, parent) =
                (distance - prices[usize::from(element)], T::narrow(parent as i64));
            let (distance, place) = self.kernel.run(
                #[inline(always)]
                || relax([costs(element), credits, order], distances, parents, base, parent),
            );
            if distance > most {
                return reached;
            }
            let (at, element) =
                (place.as_() as usize % positions, held[place.as_() as usize % positions]);
            reached.push(Reached {
                element,
                distance,
                position: first + at,
                parent: parents[at].as_() as usize,
            });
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
    for (((distance, old), cost), &credit) in
        distances.iter_mut().zip(parents).zip(costs).zip(credits)
    {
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
    type Node = Optimum<T>;
    /// Where the child's element is in `reached`.
    type Step = usize;

    fn root(&self) -> Optimum<T> {
        self.root.clone()
    }

    fn children(&mut self, node: &mut Optimum<T>, limit: i128, out: &mut Vec<Child<usize>>) {
        let (len, held, n) = (node.len, node.elements[node.len], node.prices.len());
        let (costs, positions) = (&self.costs[len..], node.elements.len());
        let paid = costs[usize::from(held) * positions] - node.prices[usize::from(held)];
        let most = T::narrow(limit.saturating_sub(node.sum).clamp(-1, longest::<T>().into()));
        // The elements whose own reduced costs are within the limit. There are often none but `held`.
        let is_near =
            |&element: &usize| costs[element * positions] - node.prices[element] <= most + paid;
        let near: ByteSet = (0..n).filter(is_near).collect();
        let mut wanted = near;
        node.reached = self.reach(node, len + 1, held, most, |element| {
            wanted.remove(element.into());
            wanted.is_empty()
        });
        let mut steps = [None; 256];
        node.reached
            .iter()
            .zip(0..=u8::MAX)
            .for_each(|(it, step)| steps[usize::from(it.element)] = Some(step));
        let colours = 0..self.quantizer.bounds.rules.colours;
        let entries = colours.flat_map(|colour| near.iter().map(move |it| (colour * n + it, it)));
        out.extend(entries.filter_map(|(entry, element)| {
            let (step, single) =
                (usize::from(steps[element]?), self.quantizer.single(self.start + len, entry)?);
            let rise =
                T::narrow(single) - node.prices[element] - paid + node.reached[step].distance;
            (rise <= most).then(|| Child {
                entry: entry as u8,
                bound: node.sum + rise.into(),
                step,
            })
        }));
    }

    fn descend(&self, node: &Optimum<T>, child: &Child<usize>) -> Optimum<T> {
        let (elements, prices) = (node.elements.clone(), node.prices.clone());
        let mut longer =
            Optimum { len: node.len + 1, sum: child.bound, elements, prices, reached: Vec::new() };
        longer.follow(&node.reached[..=child.step]);
        longer
    }

    fn seconds_per_node(&self) -> f64 {
        NANOSECOND * (150.0 + 0.1 * self.costs.len() as f64)
    }
}
