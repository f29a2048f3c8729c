//! A layout for any graph, by stress majorization (Gansner, Koren and North, 2004).
//!
//! It seeks points whose distances on the page match the distances in the graph. The best such
//! picture of a symmetric graph often stacks vertices on top of one another, so vertices that are too
//! close are also pushed apart, and a small graph is laid out from many starts to find a clear view.
//! In a large graph a vertex heeds only its neighbours and some evenly spaced *pivots*, so that a round
//! takes linear time.
//!
//! Only arithmetic and square roots are used, so every machine draws the same picture.

use std::collections::VecDeque;

use crate::svg::Point;

const ROUNDS: usize = 100;
const MOST_PIVOTS: usize = 64;
/// The pairs of vertices that all starts together may visit in a round.
const PAIRS_IN_ALL_STARTS: usize = 200_000;
const MOST_STARTS: usize = 200;
/// In a larger graph there is no room to keep every vertex clear of every edge.
const MOST_VERTICES_CLEARED: usize = 64;
/// How far a vertex should lie from an edge that is not its own, as a share of the gap.
const CLEARANCE: f64 = 0.4;

/// What one vertex asks of its distance from another.
struct Spring {
    other: usize,
    length: f64,
    weight: f64,
}

/// Places the vertices about `gap` or more apart. `neighbours` must list each edge from both ends.
pub fn layout(neighbours: &[Vec<usize>], gap: f64) -> Vec<Point> {
    let vertices = neighbours.len();
    let stride = vertices.div_ceil(MOST_PIVOTS).max(1);
    let pivots = Vec::from_iter((0..vertices).step_by(stride));
    let distances = Vec::from_iter(pivots.iter().map(|&from| distances_from(from, neighbours)));
    // A graph of small diameter needs longer edges, to leave each vertex room.
    let reached = distances.iter().flatten().filter(|&&it| it != u16::MAX);
    let diameter = f64::from(reached.fold(1, |most, &it| it.max(most)));
    let edge = gap * (2.0 * (vertices as f64).sqrt() / diameter).max(1.3);
    // Each pivot stands for `stride` vertices. Another component is put just out of reach.
    let springs_of = |vertex: usize| {
        let spring = |other, distance: f64, share: f64| Spring {
            other,
            length: edge * distance,
            weight: share / (distance * distance),
        };
        let far =
            pivots.iter().zip(&distances).filter(|(_, to)| to[vertex] > 1).map(|(&pivot, to)| {
                spring(pivot, f64::from(to[vertex]).min(diameter + 1.0), stride as f64)
            });
        far.chain(neighbours[vertex].iter().map(|&other| spring(other, 1.0, 1.0))).collect()
    };
    let springs: Vec<Vec<Spring>> = (0..vertices).map(springs_of).collect();

    // Knuth's MMIX linear congruential generator is random enough to scatter points.
    let mut seed = 1_u64;
    let mut coordinate = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        edge * diameter * ((seed >> 11) as f64 / (1_u64 << 53) as f64)
    };
    let starts = (PAIRS_IN_ALL_STARTS / (vertices * vertices).max(1)).clamp(1, MOST_STARTS);
    let layouts = (0..starts).map(|_| {
        let mut points: Vec<_> = (0..vertices).map(|_| Point(coordinate(), coordinate())).collect();
        (0..ROUNDS).for_each(|_| reduce_stress(&mut points, &springs));
        (0..ROUNDS).for_each(|_| push_apart(&mut points, gap));
        (if starts > 1 { clutter(&points, neighbours, gap) } else { 0.0 }, points)
    });
    let best = layouts.min_by(|one, other| one.0.total_cmp(&other.0));
    let mut points = best.map(|(_, points)| points).unwrap_or_default();
    if vertices <= MOST_VERTICES_CLEARED {
        for _ in 0..ROUNDS {
            push_off_edges(&mut points, neighbours, gap);
            push_apart(&mut points, gap);
        }
    }
    points
}

fn distances_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<u16> {
    let mut distances = vec![u16::MAX; neighbours.len()];
    distances[start] = 0;
    let mut queue = VecDeque::from([start]);
    while let Some(vertex) = queue.pop_front() {
        for &next in &neighbours[vertex] {
            if distances[next] == u16::MAX {
                distances[next] = distances[vertex] + 1;
                queue.push_back(next);
            }
        }
    }
    distances
}

/// Moves each point to the weighted mean of the places where the other points would have it.
fn reduce_stress(points: &mut [Point], springs: &[Vec<Spring>]) {
    for vertex in 0..points.len() {
        let (mut sum, mut weights) = (Point(0.0, 0.0), 0.0);
        for &Spring { other, length, weight } in &springs[vertex] {
            let away = points[vertex] - points[other];
            sum = sum + (points[other] + away * (length / away.length().max(1e-9))) * weight;
            weights += weight;
        }
        if weights > 0.0 {
            points[vertex] = sum * (1.0 / weights);
        }
    }
}

/// A sweep from left to right meets every pair that is close.
fn push_apart(points: &mut [Point], gap: f64) {
    let mut sweep = Vec::from_iter(points.iter().map(|point| point.0).zip(0..));
    sweep.sort_by(|one, other| one.0.total_cmp(&other.0));
    for (place, &(left, one)) in sweep.iter().enumerate() {
        for &(_, other) in sweep[place + 1..].iter().take_while(|it| it.0 < left + gap) {
            let away = points[one] - points[other];
            if away.dot(away) < gap * gap {
                let push = away * (0.5 * (gap / away.length().max(1e-9) - 1.0));
                (points[one], points[other]) = (points[one] + push, points[other] - push);
            }
        }
    }
}

fn edges(neighbours: &[Vec<usize>]) -> impl Iterator<Item = [usize; 2]> {
    let arcs =
        neighbours.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |&to| [from, to]));
    arcs.filter(|[from, to]| from < to)
}

/// The way to a vertex from the nearest point of an edge.
fn offset_from_edge(points: &[Point], [from, to]: [usize; 2], vertex: usize) -> Point {
    let (along, offset) = (points[to] - points[from], points[vertex] - points[from]);
    offset - along * (offset.dot(along) / along.dot(along)).clamp(0.0, 1.0)
}

fn push_off_edges(points: &mut [Point], neighbours: &[Vec<usize>], gap: f64) {
    for edge in edges(neighbours) {
        for vertex in (0..points.len()).filter(|vertex| !edge.contains(vertex)) {
            let away = offset_from_edge(points, edge, vertex);
            let push = away * (0.2 * (CLEARANCE * gap / away.length().max(1e-9) - 1.0).max(0.0));
            points[vertex] = points[vertex] + push;
            edge.into_iter().for_each(|end| points[end] = points[end] - push * 0.5);
        }
    }
}

/// How hard a layout is to read. An edge that passes under a vertex seems to end there, so that counts
/// for much more than an edge's length does.
fn clutter(points: &[Point], neighbours: &[Vec<usize>], gap: f64) -> f64 {
    let of_edge = |edge: [usize; 2]| {
        let others = (0..points.len()).filter(|vertex| !edge.contains(vertex));
        let clearances = others.map(|vertex| offset_from_edge(points, edge, vertex).length());
        let overlap: f64 = clearances.map(|it| (1.0 - it / (CLEARANCE * gap)).max(0.0)).sum();
        (points[edge[0]] - points[edge[1]]).length() / gap + 10.0 * overlap
    };
    edges(neighbours).map(of_edge).sum()
}
