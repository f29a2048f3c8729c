//! Shortest augmenting paths (Jonker and Volgenant), for the best rows by a linear score.
//!
//! Positions are assigned to elements, each of which takes as many as it has copies. Copies that a row
//! leaves over go to dummy positions that cost nothing. An assignment is optimal when there are prices
//! for the elements such that every position has an element whose cost less its price is least. What
//! another element would cost beyond that is its *reduced cost*, which is never negative.
//!
//! The optimum also bounds every child of a prefix at once. Say that the next position p has the
//! element a. To give it b, some position must leave b for c, another must leave c, and so on until
//! one takes a:
//!
//! ```text
//! p: a → b      q: b → c      r: c → a
//! ```
//!
//! The sum rises by the reduced costs of those moves. So one run of Dijkstra's algorithm towards a
//! gives the exact bound for each b, and its distances give the prices of the child's own optimum.

use alloc::vec;
use alloc::vec::Vec;

use touton_constraints::graph::{Draw, Rules};

use crate::attempt::NANOSECOND;
use crate::attempt::{Attempt, Method, Stop};
use crate::dynamic::best_first::{self, BestFirst};
use crate::dynamic::costs::{EdgeCosts, FORBIDDEN};
use crate::dynamic::structure::Structure;
use crate::dynamic::tree::{Child, Tree};
use crate::dynamic::{Stage, sum_bits};
use crate::error::Result;
use crate::lane::Lane;
use crate::problem::{Answer, Problem, Task};
use touton_order::limits::Cost;

pub(crate) const METHOD: Method =
    Method { name: "shortest augmenting paths", uses_threads: false, cost, run };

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
    // Dijkstra's algorithm can seldom stop early among the dummies, which all cost the same.
    let per_cell = 0.2 + 3.5 * (1.0 - width / positions);
    let rows = best_first::cost(problem, NANOSECOND * (300.0 + per_cell * cells));
    let solving = NANOSECOND * (3000.0 + cells * (15.0 + 0.15 * positions));
    let per_node = positions + 24.0 * rules.counts.len() as f64;
    let bytes = 8.0 * (2.0 * cells + width * rules.values() as f64) + width * per_node;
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
    best_first.run(|best_first, part, costs, stage| {
        let [solving, searching] = stage.split(0.3);
        match Assignments::<T>::new(problem, &part.rules, costs, solving)? {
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
    elements: Vec<u8>,
    prices: Vec<T>,
    /// What Dijkstra's algorithm found for each element, once the children have been bounded.
    routes: Vec<Route<T>>,
}

/// The first move of a shortest path to or from an element.
#[derive(Clone, Copy)]
struct Route<T> {
    distance: T,
    /// The position that moves, and the element at the other end of its move.
    position: u32,
    other: u8,
}

impl<T: Lane> Route<T> {
    fn none() -> Self {
        Self { distance: longest::<T>() + longest(), position: 0, other: 0 }
    }
}

struct Assignments<'a, T> {
    edge_costs: &'a EdgeCosts,
    n: usize,
    /// The number of positions, with the dummies.
    positions: usize,
    /// The cost of each element in its cheapest colour, by element and then by position.
    by_element: Vec<T>,
    root: Optimum<T>,
    /// Scratch space: each position's cost less its price, and the elements with no final distance.
    paid: Vec<T>,
    open: Vec<usize>,
}

impl<'a, T: Lane> Assignments<'a, T> {
    /// `None` if every row uses a forbidden cell.
    fn new(
        problem: &Problem,
        rules: &Rules,
        edge_costs: &'a EdgeCosts,
        stage: Stage,
    ) -> Result<Option<Self>> {
        let (n, capacities) = (rules.counts.len(), capacities(rules));
        let positions: usize = capacities.iter().sum();
        let mut by_position = vec![T::default(); positions * n];
        for (position, costs) in by_position.chunks_exact_mut(n).take(rules.width).enumerate() {
            costs.fill(infinity());
            for singles in edge_costs.singles(position).chunks_exact(n) {
                for (cost, &single) in costs.iter_mut().zip(singles) {
                    *cost = T::narrow(single.min((*cost).into()));
                }
            }
        }

        let mut solver = Solver::new(&by_position, &capacities);
        for position in 0..positions {
            stage.report(position as f64 / positions as f64);
            problem.workers.check()?;
            if !solver.augment(position) {
                return Ok(None);
            }
        }
        let Solver { elements, prices, .. } = solver;
        let cost =
            |(position, &it): (usize, &u8)| by_position[position * n + usize::from(it)].into();
        let sum = edge_costs.prefix_sum + elements.iter().enumerate().map(cost).sum::<i128>();
        let column = |element: usize| by_position[element..].iter().step_by(n).copied();
        Ok(Some(Self {
            edge_costs,
            n,
            positions,
            by_element: (0..n).flat_map(column).collect(),
            root: Optimum { len: 0, sum, elements, prices, routes: Vec::new() },
            paid: vec![T::default(); positions],
            open: Vec::new(),
        }))
    }
}

impl<T: Lane> Tree for Assignments<'_, T> {
    type Node = Optimum<T>;
    type Step = ();

    fn root(&self) -> Optimum<T> {
        self.root.clone()
    }

    fn children(&mut self, node: &mut Optimum<T>, limit: i128, out: &mut Vec<Child<()>>) {
        let Optimum { len, sum, ref elements, ref prices, ref mut routes } = *node;
        let costs = |element: usize| &self.by_element[element * self.positions..][..self.positions];
        for (position, (paid, &held)) in self.paid.iter_mut().zip(elements).enumerate().skip(len) {
            *paid = costs(held.into())[position] - prices[usize::from(held)];
        }
        // Dijkstra's algorithm stops where no child could be within the limit.
        let most = T::narrow(limit.saturating_sub(sum).clamp(-1, longest::<T>().into()));
        *routes = vec![Route::<T>::none(); self.n];
        routes[usize::from(elements[len])].distance = T::default();
        self.open.clear();
        self.open.extend(0..self.n);
        while let Some(to) = pop_nearest(&mut self.open, routes, most) {
            let base = routes[to].distance - prices[to];
            let moves = costs(to).iter().zip(&self.paid).zip(elements).enumerate().skip(len + 1);
            for (position, ((&cost, &paid), &from)) in moves {
                let (distance, route) = (base + cost - paid, &mut routes[usize::from(from)]);
                if distance < route.distance {
                    *route = Route { distance, position: position as u32, other: to as u8 };
                }
            }
        }

        for (entry, &single) in self.edge_costs.singles(len).iter().enumerate() {
            let element = if entry < self.n { entry } else { entry % self.n };
            if single != FORBIDDEN && routes[element].distance <= most {
                let rise =
                    T::narrow(single) - prices[element] - self.paid[len] + routes[element].distance;
                if rise <= most {
                    out.push(Child { entry: entry as u8, bound: sum + rise.into(), step: () });
                }
            }
        }
    }

    fn descend(&self, node: &Optimum<T>, child: &Child<()>) -> Optimum<T> {
        let (mut elements, mut vacated) =
            (node.elements.clone(), usize::from(child.entry) % self.n);
        let length = node.routes[vacated].distance;
        while vacated != usize::from(node.elements[node.len]) {
            let Route { position, other, .. } = node.routes[vacated];
            elements[position as usize] = other;
            vacated = other.into();
        }
        let new_price = |(&price, route): (&T, &Route<T>)| price - route.distance.min(length);
        let prices = node.prices.iter().zip(&node.routes).map(new_price).collect();
        Optimum { len: node.len + 1, sum: child.bound, elements, prices, routes: Vec::new() }
    }

    fn seconds_per_node(&self) -> f64 {
        NANOSECOND * (150.0 + 0.3 * self.by_element.len() as f64)
    }
}

/// Removes the open element with the least distance, if that is at most `most`.
#[inline]
fn pop_nearest<T: Lane>(open: &mut Vec<usize>, routes: &[Route<T>], most: T) -> Option<usize> {
    let (mut nearest, mut least) = (None, most + true.into());
    for (at, &element) in open.iter().enumerate() {
        if routes[element].distance < least {
            (nearest, least) = (Some(at), routes[element].distance);
        }
    }
    nearest.map(|at| open.swap_remove(at))
}

/// An optimal assignment of the first few positions.
struct Solver<'a, T> {
    /// By position, and then by element.
    costs: &'a [T],
    capacities: &'a [usize],
    elements: Vec<u8>,
    /// The positions that have each element.
    holders: Vec<Vec<u32>>,
    prices: Vec<T>,
}

impl<'a, T: Lane> Solver<'a, T> {
    fn new(costs: &'a [T], capacities: &'a [usize]) -> Self {
        let n = capacities.len();
        let (holders, prices) = (vec![Vec::new(); n], vec![T::default(); n]);
        Self { costs, capacities, elements: Vec::new(), holders, prices }
    }

    /// Assigns the next position, along a shortest path of moves that ends at an element with a copy
    /// to spare. It returns false if there is no such path.
    fn augment(&mut self, new: usize) -> bool {
        let n = self.prices.len();
        let mut routes = vec![Route::<T>::none(); n];
        let mut open: Vec<_> = (0..n).filter(|&element| self.capacities[element] > 0).collect();
        let relax =
            |routes: &mut [Route<T>], open: &[usize], position: u32, base: T, from: usize| {
                let costs = &self.costs[position as usize * n..][..n];
                for &to in open {
                    let distance = base + costs[to] - self.prices[to];
                    if distance < routes[to].distance {
                        routes[to] = Route { distance, position, other: from as u8 };
                    }
                }
            };
        relax(&mut routes, &open, new as u32, T::default(), 0);
        let end = loop {
            let Some(from) = pop_nearest(&mut open, &routes, longest()) else { return false };
            if self.holders[from].len() < self.capacities[from] {
                break from;
            }
            for &position in &self.holders[from] {
                let paid = self.costs[position as usize * n + from] - self.prices[from];
                let base = routes[from].distance - paid;
                relax(&mut routes, &open, position, base, from);
            }
        };

        let length = routes[end].distance;
        for (price, route) in self.prices.iter_mut().zip(&routes) {
            *price = *price - (length - route.distance).max(T::default());
        }
        self.elements.push(0);
        let mut to = end;
        loop {
            let Route { position, other: from, .. } = routes[to];
            self.elements[position as usize] = to as u8;
            self.holders[to].push(position);
            if position as usize == new {
                return true;
            }
            to = from.into();
            self.holders[to].retain(|&holder| holder != position);
        }
    }
}
