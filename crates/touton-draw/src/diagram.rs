//! The vertices and edges of a drawn graph.

use std::fmt;

use touton_notation::Spelling;
use touton_order::Perm;

use crate::svg::{FAINT_INK, INK, PAPER, Page, Paint, Point, text_width};

const NODE_HEIGHT: f64 = 20.0;

/// How the vertices of one graph are drawn. They all have the size of the widest.
pub struct Nodes<'a> {
    spelling: &'a Spelling,
    pub size: Point,
}

impl<'a> Nodes<'a> {
    pub fn new(rows: impl Iterator<Item = Perm>, spelling: &'a Spelling) -> Self {
        let widest = rows.map(|row| text_width(&caption(&row, spelling))).fold(8.0, f64::max);
        Self { spelling, size: Point(widest + 10.0, NODE_HEIGHT) }
    }

    /// A line of the legend for each value that has a label.
    pub fn labels(&self, n: usize) -> impl Iterator<Item = String> {
        (0..n).filter_map(|at| Some(format!("{}: {}", at + 1, self.spelling.visible_label(at)?)))
    }

    pub fn draw(&self, page: &mut Page, at: Point, row: &Perm) -> fmt::Result {
        page.rect(at, self.size, 10.0, format_args!(r#"fill="{PAPER}" stroke="{FAINT_INK}""#))?;
        page.text(at, &caption(row, self.spelling), format_args!(r#"fill="{INK}""#))
    }
}

fn caption(row: &Perm, spelling: &Spelling) -> String {
    let entries = row.entries().map(|(index, colour)| spelling.typeset(index, colour));
    entries.collect::<Vec<_>>().join(if row.n() > 9 { " " } else { "" })
}

pub struct DrawnEdge {
    pub from: Point,
    pub to: Point,
    pub paint: Paint,
    pub bold: bool,
}

impl DrawnEdge {
    /// With the size of a node, it ends in an arrowhead at that node's rim.
    pub fn draw(&self, page: &mut Page, node: Option<Point>) -> fmt::Result {
        let Self { from, to, paint, bold } = *self;
        let (thickness, head) = if bold { (4.0, 12.0) } else { (1.0, 7.0) };
        let stroke = format!(r#"stroke="{paint}" stroke-width="{thickness}""#);
        let Some(node) = node else { return page.path(format_args!("M{from}L{to}"), stroke) };
        let length = (to.0 - from.0).hypot(to.1 - from.1);
        let way = Point((to.0 - from.0) / length, (to.1 - from.1) / length);
        let rim = (node.0 / 2.0 / way.0.abs()).min(node.1 / 2.0 / way.1.abs());
        let behind = |back: f64, aside: f64| {
            Point(to.0 - way.0 * back - way.1 * aside, to.1 - way.1 * back + way.0 * aside)
        };
        page.path(format_args!("M{from}L{}", behind(rim + head - 1.0, 0.0)), stroke)?;
        let [tip, left, right] =
            [behind(rim, 0.0), behind(rim + head, head / 2.0), behind(rim + head, -head / 2.0)];
        page.path(format_args!("M{tip}L{left}L{right}Z"), format_args!(r#"fill="{paint}""#))
    }
}
