//! The Cayley graph of any moves. Its components are all alike, so only that of the sorted row is
//! drawn.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use touton_catalog::OrderName;
use touton_network::{CayleyGraph, Edges};
use touton_notation::Spelling;
use touton_order::support::excerpt;
use touton_order::{Listing, Perm};

use crate::diagram::{DrawnEdge, Nodes};
use crate::svg::{Legend, MARGIN, Page, Paint, Point};
use crate::{DrawError, stress};

/// The layout takes time and memory for every pair of vertices, so no setting allows more than 7!.
const MOST_VERTICES: usize = 5040;

/// Far more than the moves of any graph that can be drawn, unless they repeat.
const MOST_MOVE_BYTES: u64 = 64 << 20;

/// The rows that the moves reach from the sorted one, numbered as they were found.
struct Component {
    rows: Vec<Perm>,
    numbers: HashMap<Perm, usize>,
    /// For each row, where each move leads.
    targets: Vec<Vec<usize>>,
}

/// The steps of one of the catalog's orders that go once through the component, along its edges.
struct Tour {
    name: OrderName,
    steps: HashSet<[usize; 2]>,
}

impl Component {
    fn new(graph: &CayleyGraph, edges: &Edges, limit: usize) -> Result<Self, DrawError> {
        let sorted = Perm::identity(graph.n(), graph.k())?;
        let (mut rows, mut numbers) = (vec![sorted.clone()], HashMap::from([(sorted, 0)]));
        let mut targets = Vec::new();
        while let Some(row) = rows.get(targets.len()).cloned() {
            if rows.len() > limit {
                return Err(DrawError::TooManyVertices { limit });
            }
            let number_of = |(_, neighbour): (_, Perm)| {
                *numbers.entry(neighbour).or_insert_with_key(|new| {
                    rows.push(new.clone());
                    rows.len() - 1
                })
            };
            targets.push(edges.neighbours_out(&row)?.map(number_of).collect());
        }
        Ok(Self { rows, numbers, targets })
    }

    fn tour(&self, name: OrderName) -> Option<Tour> {
        let order = name.order(self.rows[0].n(), self.rows[0].k()).ok()?;
        let numbers = order.iter().take(self.rows.len()).map(|row| self.numbers.get(&row).copied());
        let path: Vec<usize> = numbers.collect::<Option<_>>()?;
        let is_edge = |&[from, to]: &[usize; 2]| self.targets[from].contains(&to);
        let mut steps: HashSet<_> = path.windows(2).map(|step| [step[0], step[1]]).collect();
        if path.len() < self.rows.len().max(2) || !steps.iter().all(is_edge) {
            return None;
        }
        // An order that has more rows goes on to another component, and not back to its start.
        if order.count() == path.len().into() {
            steps.extend(Some([path[path.len() - 1], path[0]]).filter(is_edge));
        }
        Some(Tour { name, steps })
    }

    /// For each move, the first move that is it or its inverse. Those two share an undirected edge.
    fn colour_classes(&self) -> Vec<usize> {
        let class = |(step, &target): (usize, &usize)| {
            let inverse = self.targets[target].iter().position(|&back| back == 0);
            inverse.map_or(step, |inverse| inverse.min(step))
        };
        self.targets[0].iter().enumerate().map(class).collect()
    }

    /// The centre of each vertex, from a top left corner at 0, 0.
    fn centres(&self, node: Point) -> Vec<Point> {
        let mut neighbours = self.targets.clone();
        for (from, targets) in self.targets.iter().enumerate() {
            targets
                .iter()
                .filter(|&&to| !self.targets[to].contains(&from))
                .for_each(|&to| neighbours[to].push(from));
        }
        let points = stress::layout(&neighbours, node.0 + 26.0);
        let least = |axis: fn(&Point) -> f64| points.iter().map(axis).fold(f64::INFINITY, f64::min);
        let corner = Point(least(|it| it.0), least(|it| it.1)) - node * 0.5;
        points.iter().map(|&point| point - corner).collect()
    }
}

pub fn draw(
    graph: &CayleyGraph,
    limit: usize,
    title: &str,
    spelling: &Spelling,
    out: &mut dyn Write,
) -> Result<(), DrawError> {
    let edges = graph.edges(MOST_MOVE_BYTES)?;
    let component = Component::new(graph, &edges, limit.min(MOST_VERTICES))?;
    let tour = OrderName::ALL.iter().find_map(|&name| component.tour(name));
    let is_directed = edges.is_directed();
    let colours = match is_directed {
        true => (0..edges.moves().len()).collect(),
        false => component.colour_classes(),
    };

    let nodes = Nodes::new(component.rows.iter().cloned(), spelling);
    let centres = component.centres(nodes.size);
    let most = |axis: fn(&Point) -> f64| centres.iter().map(axis).fold(0.0, f64::max);
    let size = Point(most(|it| it.0), most(|it| it.1)) + nodes.size * 0.5;

    let swatches = edges.moves().iter().zip(&colours);
    let swatches =
        swatches.map(|(step, &colour)| (Some(Paint::of(colour)), excerpt(&step.to_string())));
    let components = graph.vertices().checked_div_rem(component.rows.len()).unwrap_or_default().0;
    let notes = [
        tour.as_ref().map(|tour| format!("bold: {} order", tour.name)),
        (components > 1_u8.into()).then(|| format!("one of {} components", components.brief())),
    ];
    let notes = notes.into_iter().flatten().chain(nodes.labels(graph.n())).map(|note| (None, note));
    let width = size.0 + 2.0 * MARGIN;
    let legend = Legend::new(swatches.chain(notes), width.max(360.0));
    let Point(least_width, top) = legend.extent(title);
    let corner = Point(MARGIN + (least_width - width).max(0.0) / 2.0, top + MARGIN / 2.0);

    let mut page = Page::begin(out, Point(width, corner.1 + size.1 + MARGIN), title, &legend)?;
    let is_on_tour = |step| tour.as_ref().is_some_and(|tour| tour.steps.contains(&step));
    for bold in [false, true] {
        for (from, targets) in component.targets.iter().enumerate() {
            for (&to, &colour) in targets.iter().zip(&colours) {
                let is_bold = is_on_tour([from, to]) || (!is_directed && is_on_tour([to, from]));
                if is_bold == bold && (is_directed || from < to) {
                    let (from, to) = (corner + centres[from], corner + centres[to]);
                    let edge = DrawnEdge { from, to, paint: Paint::of(colour), bold };
                    edge.draw(&mut page, is_directed.then_some(nodes.size))?;
                }
            }
        }
    }
    for (row, &centre) in component.rows.iter().zip(&centres) {
        nodes.draw(&mut page, corner + centre, row)?;
    }
    Ok(page.end()?)
}
