//! Strands and ribbons, with the first position at the top.

use std::fmt;

use crate::painter::{DrawnRow, Geometry, Painter};
use crate::svg::{PAPER, Page, Paint, Point};

/// From one position to the next.
const PITCH: f64 = 28.0;
const HALF_RIBBON: f64 = 9.0;
/// The room above the first position, which holds the row's number.
const HEAD: f64 = 30.0;
/// How far a ribbon runs on past the text at each of its ends.
const TAIL: f64 = 8.0;

pub struct Weave<'a> {
    pub shape: &'a Geometry,
    pub ribbons: bool,
}

/// One value's way from a row to the next.
struct Passage {
    from: Point,
    to: Point,
    paint: Paint,
    /// Its colour before and after.
    sides: [usize; 2],
}

/// The rest of a path that leaves `from` and reaches `to` on the level.
fn curve(from: Point, to: Point) -> String {
    let middle = from.0.midpoint(to.0);
    format!("C{} {} {to}", Point(middle, from.1), Point(middle, to.1))
}

impl Weave<'_> {
    /// The width of the part that holds the entry's text.
    fn node_width(&self) -> f64 {
        if self.ribbons { self.shape.widest + 4.0 } else { (self.shape.widest + 8.0).max(18.0) }
    }

    /// For each position, where its item stands in the next row. An item that leaves has no place.
    fn places(&self, column: &DrawnRow, next: &[usize]) -> Vec<Option<usize>> {
        let (mut sources, mut places) = (Vec::from_iter(0..next.len()), vec![None; next.len()]);
        // Among equal values, only the move tells which item went where.
        column.step.inspect(|step| step.rearrange(&mut sources));
        let is_same =
            |from: usize, to: usize| column.row[from] % self.shape.n == next[to] % self.shape.n;
        let (moved, others): (Vec<_>, _) =
            (0..next.len()).partition(|&to| is_same(sources[to], to));
        moved.into_iter().for_each(|to| places[sources[to]] = Some(to));
        for to in others {
            let source = (0..next.len()).find(|&from| places[from].is_none() && is_same(from, to));
            source.inspect(|&from| places[from] = Some(to));
        }
        places
    }

    fn passages(&self, corner: Point, column: &DrawnRow) -> Vec<Passage> {
        let Some(next) = column.next else { return Vec::new() };
        let (node, places) = (self.node_width(), self.places(column, next));
        // Starting under the nodes leaves a strand more room to cross gently.
        let tuck = if self.ribbons { 0.0 } else { 9.0 };
        let height = |position: usize| corner.1 + HEAD + PITCH * position as f64;
        let passage = |(position, (index, colour)): (usize, _)| {
            let place = places[position]?;
            Some(Passage {
                from: Point(corner.0 + node - tuck, height(position)),
                to: Point(corner.0 + self.cell().0 + tuck, height(place)),
                paint: Paint::of(index),
                sides: [colour, next[place] / self.shape.n],
            })
        };
        let mut passages =
            Vec::from_iter(self.shape.entries(column.row).enumerate().filter_map(passage));
        // Those that go furthest pass over the others, and of two alike the one that goes down.
        passages.sort_by_key(|it| ((it.to.1 - it.from.1).abs() as u64, it.to.1 > it.from.1));
        passages
    }

    fn strand(page: &mut Page, &Passage { from, to, paint, .. }: &Passage) -> fmt::Result {
        let line = format!("M{from}{}", curve(from, to));
        if from.1 != to.1 {
            page.path(&line, format_args!(r#"stroke="{PAPER}" stroke-width="7""#))?;
        }
        page.path(line, format_args!(r#"stroke="{paint}" stroke-width="4" stroke-linecap="round""#))
    }

    /// A ribbon that turns over narrows to a point, where its edges cross and its face changes.
    fn ribbon(page: &mut Page, &Passage { from, to, paint, sides }: &Passage) -> fmt::Result {
        let edge = |at: Point, side: f64| Point(at.0, at.1 + side * HALF_RIBBON);
        if sides[0] == sides[1] {
            let (upper, lower) =
                ([from, to].map(|at| edge(at, -1.0)), [to, from].map(|at| edge(at, 1.0)));
            let edges = (curve(upper[0], upper[1]), curve(lower[0], lower[1]));
            return face(page, [upper[0], lower[0]], edges, paint, sides[0]);
        }
        let middle = Point(from.0.midpoint(to.0), from.1.midpoint(to.1));
        for (end, side) in [from, to].into_iter().zip(sides) {
            let part = |x: f64, y: f64, of: Point| {
                Point(of.0 + x * (middle.0 - of.0), of.1 + y * (middle.1 - of.1))
            };
            let controls = |corner| (part(0.5, 0.0, corner), part(0.75, 0.5, corner));
            let (upper, lower) = (edge(end, -1.0), edge(end, 1.0));
            let ((a, b), (c, d)) = (controls(upper), controls(lower));
            let edges = (format!("C{a} {b} {middle}"), format!("C{d} {c} {lower}"));
            face(page, [upper, middle], edges, paint, side)?;
        }
        Ok(())
    }
}

/// The front of a ribbon has its colour, and the back is pale.
fn fill(paint: Paint, side: usize) -> Paint {
    if side == 0 { paint } else { paint.pale() }
}

/// A piece of ribbon, between an edge that goes out from one start and an edge that comes back.
fn face(
    page: &mut Page,
    [start, turn]: [Point; 2],
    (out, back): (String, String),
    paint: Paint,
    side: usize,
) -> fmt::Result {
    let fill = fill(paint, side);
    // The stroke closes the hairline between neighbouring pieces.
    let closed = format_args!(r#"fill="{fill}" stroke="{fill}""#);
    page.path(format_args!("M{start}{out}L{turn}{back}Z"), closed)?;
    let rim = format_args!(r#"stroke="{paint}" stroke-width="1.5" stroke-linecap="square""#);
    page.path(format_args!("M{start}{out}M{turn}{back}"), rim)
}

impl Painter for Weave<'_> {
    fn cell(&self) -> Point {
        let passage =
            if self.ribbons { 26.0 } else { 20.0 } + 1.5 * self.shape.width.min(24) as f64;
        Point(self.node_width() + passage, HEAD + PITCH * self.shape.width as f64)
    }

    fn draw(&self, page: &mut Page, corner: Point, column: &DrawnRow) -> fmt::Result {
        let draw = if self.ribbons { Self::ribbon } else { Self::strand };
        self.passages(corner, column).iter().try_for_each(|passage| draw(page, passage))?;
        let (width, x) = (self.node_width(), corner.0 + self.node_width() / 2.0);
        page.note(Point(x, corner.1 + 8.0), &column.number.to_string())?;
        for (position, (index, colour)) in self.shape.entries(column.row).enumerate() {
            let (at, paint) =
                (Point(x, corner.1 + HEAD + PITCH * position as f64), Paint::of(index));
            let mut ground = paint;
            if self.ribbons {
                let from = Point(corner.0 - if column.starts_band { TAIL } else { 0.0 }, at.1);
                let to =
                    Point(corner.0 + width + if column.next.is_none() { TAIL } else { 0.0 }, at.1);
                Self::ribbon(page, &Passage { from, to, paint, sides: [colour; 2] })?;
                ground = fill(paint, colour);
            } else {
                page.rect(at, Point(width, 18.0), 9.0, format_args!(r#"fill="{paint}""#))?;
            }
            let text = self.shape.spelling.typeset(index, colour);
            page.text(at, &text, format_args!(r#"fill="{}""#, ground.ink()))?;
        }
        Ok(())
    }
}
