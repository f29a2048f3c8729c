//! The pancake network. Stacks that share their bottom pancake stand in a ring, those rings stand in
//! a ring of their own, and the min-flip cycle runs round them all.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{PI, TAU};

use touton_network::Network;
use touton_notation::Spelling;
use touton_order::listing::OwnedRow;
use touton_order::{Listing, Perm};
use touton_pancake::MinFlip;

use crate::diagram::{Diagram, Nodes};
use crate::error::DrawError;
use crate::svg::{MARGIN, Point};

/// The radius at which this many points stand this far apart.
fn radius(points: usize, apart: f64) -> f64 {
    if points < 2 { 0.0 } else { apart / 2.0 / (PI / points as f64).sin() }
}

/// Where the stacks of one component stand, by rank, around its middle.
fn offsets(network: &Network, stacks: usize, apart: f64) -> Vec<Point> {
    let rings = (network.n() * network.components().sides()).max(1);
    let (each, inner_radius) = (stacks / rings, radius(stacks / rings, apart));
    // A few rings stand further apart, or the edges between them would pass under stacks.
    let gap = if rings == 4 && each > 2 { 2.4 } else { 1.15 } * apart;
    let outer_radius = radius(rings, 2.0 * inner_radius + gap);
    // Each ring's first and last stacks face the middle, where the cycle passes to the next ring.
    Vec::from_iter((0..stacks).map(|rank| {
        let outer = TAU * ((rank / each) as f64 + 0.5) / rings as f64 - PI;
        let inner = outer + PI + TAU * ((rank % each) as f64 + 0.5) / each as f64;
        let along = |axis: fn(f64) -> f64| outer_radius * axis(outer) + inner_radius * axis(inner);
        Point(along(f64::cos), along(f64::sin))
    }))
}

/// The network must be small enough to hold. Its components stand in a square grid.
pub fn diagram<'a>(network: &Network, spelling: &'a Spelling) -> Result<Diagram<'a>, DrawError> {
    let all = MinFlip::coloured(network.n(), network.k())?;
    let firsts =
        Vec::from_iter(all.iter().filter(|it| network.component_of(it).as_ref() == Ok(it)));
    let cycles = firsts.iter().map(|first| MinFlip::component(first, network.spin()));
    let stacks = Vec::from_iter(cycles.flat_map(|cycle| cycle.iter()));
    let numbers: HashMap<_, _> = stacks.iter().zip(0..).collect();
    let rows = Vec::from_iter(stacks.iter().map(|stack| Perm::entries_of(stack)[..].into()));
    let (nodes, each) = (Nodes::new(&rows, network.n(), spelling), stacks.len() / firsts.len());

    let offsets = offsets(network, each, nodes.gap());
    let further = |most: Point, at: &Point| Point(most.0.max(at.0.abs()), most.1.max(at.1.abs()));
    let reach = offsets.iter().fold(Point(0.0, 0.0), further);
    let cell = reach * 2.0 + nodes.size + Point(1.0, 1.5) * MARGIN;
    let across = (firsts.len() as f64).sqrt().ceil() as usize;
    let (mut centres, mut arcs, mut bold) = (Vec::new(), Vec::new(), HashSet::new());
    for (from, stack) in stacks.iter().enumerate() {
        let (place, rank) = (from / each, from % each);
        let middle = Point(cell.0 * (place % across) as f64, cell.1 * (place / across) as f64);
        centres.push(middle + offsets[rank]);
        bold.insert([from, from - rank + (rank + 1) % each]);
        for (flip, other) in network.neighbours_out(stack)? {
            arcs.push(([from, numbers[&other]], flip.len() - 1));
        }
    }
    let swatches = network.flips().map(|flip| (flip.len() - 1, flip.to_string())).collect();
    let cycle = if firsts.len() == 1 { "a Hamilton cycle" } else { "each component's cycle" };
    let (is_directed, notes) = (network.is_directed(), vec![format!("bold: {cycle}")]);
    Ok(Diagram { nodes, centres, arcs, is_directed, bold, swatches, notes })
}
