//! The pancake network. Stacks that share their bottom pancake stand in a ring, those rings stand in
//! a ring of their own, and the min-flip cycle runs round them all.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use touton_network::Network;
use touton_notation::Spelling;
use touton_order::{Flip, Listing, Order};
use touton_pancake::MinFlip;

use crate::DrawError;
use crate::diagram::{DrawnEdge, Nodes};
use crate::svg::{Legend, MARGIN, Page, Paint, Point};

/// Where a stack stands, and the length of the flip by which its cycle leaves it.
struct PlacedVertex {
    at: Point,
    cycle_flip: Option<usize>,
}

/// The rings of one component.
struct Rings {
    count: usize,
    each: usize,
    inner_radius: f64,
    outer_radius: f64,
}

/// The radius at which this many points stand this far apart.
fn radius(points: usize, apart: f64) -> f64 {
    if points < 2 { 0.0 } else { apart / 2.0 / (PI / points as f64).sin() }
}

impl Rings {
    fn new(network: &Network, stacks: usize, apart: f64) -> Self {
        let count = (network.n() * network.components().sides()).max(1);
        let each = stacks / count;
        let inner_radius = radius(each, apart);
        // A few rings stand further apart, or the edges between them would pass under stacks.
        let gap = if count == 4 && each > 2 { 2.4 } else { 1.15 } * apart;
        Self { count, each, inner_radius, outer_radius: radius(count, 2.0 * inner_radius + gap) }
    }

    /// Each ring's first and last stacks face the middle, where the cycle passes to the next ring.
    fn offset(&self, rank: usize) -> Point {
        let outer = TAU * ((rank / self.each) as f64 + 0.5) / self.count as f64 - PI;
        let inner = outer + PI + TAU * ((rank % self.each) as f64 + 0.5) / self.each as f64;
        let along = |axis: fn(f64) -> f64| {
            self.outer_radius * axis(outer) + self.inner_radius * axis(inner)
        };
        Point(along(f64::cos), along(f64::sin))
    }
}

/// Draws a network that is small enough to hold.
pub fn draw(
    network: &Network,
    title: &str,
    spelling: &Spelling,
    out: &mut dyn Write,
) -> Result<(), DrawError> {
    let n = network.n();
    let stacks = MinFlip::coloured(n, network.k())?;
    let nodes = Nodes::new(stacks.iter(), spelling);
    let node = nodes.size;
    let firsts: Vec<_> =
        stacks.iter().filter(|it| network.component_of(it).as_ref() == Ok(it)).collect();
    let rings = Rings::new(network, stacks.iter().count() / firsts.len(), node.0 + 26.0);
    let offsets = (0..rings.count * rings.each).map(|rank| rings.offset(rank));
    let reach = offsets
        .fold(Point(0.0, 0.0), |most, at| Point(most.0.max(at.0.abs()), most.1.max(at.1.abs())));
    let cell = Point(2.0 * reach.0 + node.0 + MARGIN, 2.0 * reach.1 + node.1 + 1.5 * MARGIN);
    let across = (firsts.len() as f64).sqrt().ceil() as usize;

    let width = MARGIN + cell.0 * across as f64;
    let flips = network.flips().map(|flip| (Paint::of(flip.len() - 1), flip.to_string()));
    let bold =
        if firsts.len() == 1 { "bold: a Hamilton cycle" } else { "bold: each component's cycle" };
    let notes = [bold.into()].into_iter().chain(nodes.labels(n)).map(|note| (None, note));
    let legend =
        Legend::new(flips.map(|(paint, name)| (Some(paint), name)).chain(notes), width.max(360.0));
    let Point(least_width, top) = legend.extent(title);
    let left = MARGIN / 2.0 + (least_width - width).max(0.0) / 2.0;

    let mut vertices = HashMap::new();
    for (place, first) in firsts.iter().enumerate() {
        let middle = |cell: f64, before: usize| cell * (before as f64 + 0.5);
        let centre =
            Point(left + middle(cell.0, place % across), top + middle(cell.1, place / across));
        let cycle = MinFlip::component(first, network.spin());
        let mut flips = cycle.moves().chain(cycle.closing_move());
        for (rank, stack) in cycle.iter().enumerate() {
            let Point(x, y) = rings.offset(rank);
            let at = Point(centre.0 + x, centre.1 + y);
            vertices.insert(stack, PlacedVertex { at, cycle_flip: flips.next().map(Flip::len) });
        }
    }

    let height = top + cell.1 * firsts.len().div_ceil(across) as f64;
    let mut page = Page::begin(out, Point(width, height), title, &legend)?;
    for bold in [false, true] {
        for stack in stacks.iter() {
            for (flip, other) in network.neighbours_out(&stack)? {
                let (from, to, len) = (&vertices[&stack], &vertices[&other], Some(flip.len()));
                let directed = network.is_directed();
                let on_cycle = from.cycle_flip == len || (!directed && to.cycle_flip == len);
                if on_cycle == bold && (directed || stack < other) {
                    let edge = DrawnEdge {
                        from: from.at,
                        to: to.at,
                        paint: Paint::of(flip.len() - 1),
                        bold,
                    };
                    edge.draw(&mut page, directed.then_some(node))?;
                }
            }
        }
    }
    for stack in stacks.iter() {
        nodes.draw(&mut page, vertices[&stack].at, &stack)?;
    }
    Ok(page.end()?)
}
