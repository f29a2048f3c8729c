//! A graph whose vertices have their places, and how it is drawn.

use std::collections::HashSet;
use std::fmt::{self, Write};

use touton_notation::Spelling;
use touton_order::listing::Row;

use crate::painter::labelled;
use crate::svg::{FAINT_INK, INK, Legend, MARGIN, PAPER, Page, Paint, Point, text_width};

const NODE_HEIGHT: f64 = 20.0;

/// The captions of the vertices, which all have the size of the widest.
pub struct Nodes<'a> {
    spelling: &'a Spelling,
    /// The number of values.
    n: usize,
    captions: Vec<String>,
    pub size: Point,
}

impl<'a> Nodes<'a> {
    pub fn new(rows: &[Row], n: usize, spelling: &'a Spelling) -> Self {
        let caption = |row: &Row| {
            let entries = row.iter().map(|entry| spelling.typeset(entry % n, entry / n));
            entries.collect::<Vec<_>>().join(if n > 9 { " " } else { "" })
        };
        let captions: Vec<_> = rows.iter().map(caption).collect();
        let widest = captions.iter().map(|it| text_width(it)).fold(8.0, f64::max);
        Self { spelling, n, captions, size: Point(widest + 10.0, NODE_HEIGHT) }
    }

    /// How far apart two centres should be.
    pub fn gap(&self) -> f64 {
        self.size.0 + 26.0
    }
}

pub struct Diagram<'a> {
    pub nodes: Nodes<'a>,
    /// They may lie anywhere: the page is made to fit them.
    pub centres: Vec<Point>,
    /// The ends and the colour of each. An undirected edge is here in both directions.
    pub arcs: Vec<([usize; 2], usize)>,
    pub is_directed: bool,
    pub bold: HashSet<[usize; 2]>,
    /// The colour and name of each move.
    pub swatches: Vec<(usize, String)>,
    pub notes: Vec<String>,
}

impl Diagram<'_> {
    pub fn draw(self, title: &str, out: &mut dyn Write) -> fmt::Result {
        let Self { nodes, centres, is_directed, .. } = self;
        let bound = |pick: fn(f64, f64) -> f64| {
            let both = |one: Point, other: Point| Point(pick(one.0, other.0), pick(one.1, other.1));
            centres.iter().copied().reduce(both).unwrap_or(Point(0.0, 0.0))
        };
        let least = bound(f64::min) - nodes.size * 0.5;
        let size = bound(f64::max) - least + nodes.size * 0.5 + Point(2.0, 1.5) * MARGIN;

        let label = |at| labelled(nodes.spelling, at);
        let notes = self.notes.into_iter().chain((0..nodes.n).filter_map(label));
        let swatches =
            self.swatches.into_iter().map(|(colour, name)| (Some(Paint::of(colour)), name));
        let legend = Legend::new(swatches.chain(notes.map(|note| (None, note))), size.0.max(360.0));
        let Point(least_width, top) = legend.extent(title);
        let corner = Point(MARGIN + (least_width - size.0).max(0.0) / 2.0, top + MARGIN / 2.0);
        let centre = |vertex: usize| corner + (centres[vertex] - least);

        let mut page = Page::begin(out, size + Point(0.0, top), title, &legend)?;
        for bold in [false, true] {
            for &([from, to], colour) in &self.arcs {
                let is_bold = self.bold.contains(&[from, to])
                    || !is_directed && self.bold.contains(&[to, from]);
                if is_bold == bold && (is_directed || from < to) {
                    let node = is_directed.then_some(nodes.size);
                    draw_edge(&mut page, [from, to].map(centre), Paint::of(colour), bold, node)?;
                }
            }
        }
        for (vertex, caption) in nodes.captions.iter().enumerate() {
            let outline = format_args!(r#"fill="{PAPER}" stroke="{FAINT_INK}""#);
            page.rect(centre(vertex), nodes.size, 10.0, outline)?;
            page.text(centre(vertex), caption, format_args!(r#"fill="{INK}""#))?;
        }
        page.end()
    }
}

/// With the size of a node, it ends in an arrowhead at that node's rim.
fn draw_edge(
    page: &mut Page,
    [from, to]: [Point; 2],
    paint: Paint,
    bold: bool,
    node: Option<Point>,
) -> fmt::Result {
    let (thickness, head) = if bold { (4.0, 12.0) } else { (1.0, 7.0) };
    let stroke = format!(r#"stroke="{paint}" stroke-width="{thickness}""#);
    let Some(node) = node else { return page.path(format_args!("M{from}L{to}"), stroke) };
    let way = (to - from) * (1.0 / (to - from).length());
    let rim = (node.0 / 2.0 / way.0.abs()).min(node.1 / 2.0 / way.1.abs());
    let behind = |back: f64, aside: f64| to - way * back + Point(-way.1, way.0) * aside;
    page.path(format_args!("M{from}L{}", behind(rim + head - 1.0, 0.0)), stroke)?;
    let [tip, left, right] =
        [behind(rim, 0.0), behind(rim + head, head / 2.0), behind(rim + head, -head / 2.0)];
    page.path(format_args!("M{tip}L{left}L{right}Z"), format_args!(r#"fill="{paint}""#))
}
