//! Paths through the multisets that have two minority entries and more than 32 entries in all. Nearly
//! all their rows lie on a few fixed paths, the *strands*, and a search of the rest joins those.
//!
//! A row is 0ᵃ x 0ᵇ y 0ᶜ, where a + b + c = m. A flip that reaches only x keeps a + b, and can change a
//! to any a' with a + a' ≤ a + b. So it can follow a *zigzag*, in which large and small values
//! alternate. With a + b = 6:
//!
//! ```text
//! a      6  0  3  2  4  1  5
//! flip     7  4  6  7  6  7
//! ```
//!
//! `docs/papers.md` defines the strands, and proves that the search is the same for m and m + 2.

use alloc::vec;
use alloc::vec::Vec;

use super::posa::hamilton_path;
use super::subproblem::Subproblem;
use super::tally::FlipRow;

/// The most entries for which the whole flip graph is searched.
pub(super) const MOST_SEARCHED: usize = 32;

/// A row, by its a and its a + b, and whether the greater of x and y comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    a: usize,
    sum: usize,
    is_swapped: bool,
}

/// The rows of one zigzag, in which a takes each value from `low` to `high`.
#[derive(Clone, Copy, Debug)]
struct Line {
    sum: usize,
    low: usize,
    high: usize,
    is_swapped: bool,
    is_backwards: bool,
}

/// It starts high, low, and ends at high - 1.
fn zigzag(low: usize, high: usize, step: usize) -> usize {
    let turn = if step < 2 { step } else { high - low + 2 - step };
    if turn % 2 == 0 { high - turn / 2 } else { low + turn / 2 }
}

impl Line {
    fn last_step(&self) -> usize {
        self.high - self.low
    }

    fn point(&self, step: usize) -> Point {
        let step = if self.is_backwards { self.last_step() - step } else { step };
        Point { a: zigzag(self.low, self.high, step), sum: self.sum, is_swapped: self.is_swapped }
    }
}

/// m copies of one value, and x ≤ y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sparse {
    m: usize,
    commonest: u16,
    minority: [u16; 2],
}

impl Sparse {
    pub fn of(Subproblem { items, .. }: &Subproblem) -> Self {
        let commonest = items.majority().0;
        let mut others = items.without([]).map(|it| it.0).filter(|&it| it != commonest);
        let x = others.next().expect("it has two minority entries");
        Self { m: items.len - 2, commonest, minority: [x, others.next().unwrap_or(x)] }
    }

    pub fn point(&self, row: &[u16]) -> Point {
        let is_minority = |&entry: &u16| entry != self.commonest;
        let (a, y) = (row.iter().position(is_minority), row.iter().rposition(is_minority));
        let (a, y) = a.zip(y).expect("it has two minority entries");
        Point { a, sum: y - 1, is_swapped: row[a] > row[y] }
    }

    pub fn write(&self, Point { a, sum, is_swapped }: Point, row: &mut [u16]) {
        row.fill(self.commonest);
        row[a] = self.minority[usize::from(is_swapped)];
        row[sum + 1] = self.minority[usize::from(!is_swapped)];
    }

    /// The flip between two rows, if there is one. One that reaches both x and y keeps b.
    fn flip(&self, from: Point, to: Point) -> Option<u16> {
        let (b, is_distinct) = (from.sum - from.a, self.minority[0] != self.minority[1]);
        let len = match (from.sum == to.sum, from.is_swapped == to.is_swapped) {
            (true, true) => (from.a != to.a && to.a <= b).then_some(from.a + 1 + to.a),
            (_, is_kept) => {
                (is_kept != is_distinct && to.sum - to.a == b && from.sum + to.a <= self.m)
                    .then_some(from.sum + 2 + to.a)
            }
        };
        len.map(|len| len as u16)
    }

    /// The vertices of the contracted graph, in an order that is the same for every m. Each has the
    /// lines of the piece that starts there. A strand is three vertices: its two ends, and between them
    /// one with no lines, which only they touch.
    fn pieces(&self) -> Vec<Vec<Line>> {
        let (m, is_distinct, mut pieces) =
            (self.m, self.minority[0] != self.minority[1], Vec::new());
        for is_swapped in [false, true].into_iter().take(1 + usize::from(is_distinct)) {
            let line = |sum, low, high| Line { sum, low, high, is_swapped, is_backwards: false };
            for near in 0..4 {
                let (sum, long) = (near, m - near);
                pieces.extend((0..=sum).map(|a| vec![line(sum, a, a)]));
                pieces.extend((0..4).chain(long - 3..=long).map(|a| vec![line(long, a, a)]));
            }
            let across = (0..m - 7).map(|step| {
                let (sum, is_odd) = (zigzag(4, m - 4, step), step % 2 == 1);
                let is_swapped = is_swapped != (is_odd && is_distinct);
                Line { is_swapped, is_backwards: is_odd, ..line(sum, 0, sum) }
            });
            for strand in (0..4).map(|c| vec![line(m - c, 4, m - c - 4)]).chain([across.collect()])
            {
                let back =
                    strand.iter().rev().map(|it| Line { is_backwards: !it.is_backwards, ..*it });
                let back = back.collect();
                pieces.extend([strand, Vec::new(), back]);
            }
        }
        pieces
    }

    /// A Hamilton path of the contracted graph, between the vertices of two rows.
    pub fn search(&self, ends: &[FlipRow; 2]) -> Option<Vec<u16>> {
        let pieces = self.pieces();
        let points = Vec::from_iter(pieces.iter().map(|lines| Some(lines.first()?.point(0))));
        let neighbours = |at: usize| {
            let flips = points.iter().map(|&to| self.flip(points[at]?, to?));
            let mut edges =
                Vec::from_iter(flips.zip(0..).filter_map(|(flip, to)| Some((flip?, to))));
            edges.sort_unstable();
            let beside = (at.saturating_sub(1)..points.len().min(at + 2)).filter(|&it| it != at);
            let along = beside.filter(|&it| points[it].is_none() || points[at].is_none());
            edges.into_iter().map(|(_, to)| to).chain(along.map(|it| it as u32)).collect()
        };
        let vertex =
            |row| points.iter().position(|&it| it == Some(self.point(row))).map(|it| it as u32);
        let graph = Vec::from_iter((0..points.len()).map(neighbours));
        let path = hamilton_path(&graph, vertex(&ends[0])?, vertex(&ends[1])?)?;
        Some(path.into_iter().map(|vertex| vertex as u16).collect())
    }

    /// The rows along a path of the contracted graph.
    pub fn expand(self, path: &[u16]) -> Expansion {
        let (mut pieces, mut lines, mut has_left_strand) = (self.pieces(), Vec::new(), false);
        for &vertex in path {
            let piece = &mut pieces[usize::from(vertex)];
            if !core::mem::replace(&mut has_left_strand, piece.is_empty()) {
                lines.append(piece);
            }
        }
        Expansion { sparse: self, lines, line: 0, step: 0 }
    }
}

/// A place on an expanded path. It iterates over the flips that follow.
#[derive(Clone, Debug)]
pub(super) struct Expansion {
    pub sparse: Sparse,
    lines: Vec<Line>,
    line: usize,
    step: usize,
}

impl Expansion {
    pub fn point(&self) -> Point {
        self.lines[self.line].point(self.step)
    }

    /// Goes to the last row of this line, unless this point lies on it or that is more than `most` rows
    /// ahead. It returns the number of rows passed.
    pub fn skip_line(&mut self, wanted: Option<Point>, most: usize) -> usize {
        let line = self.lines[self.line];
        let holds = |it: Point| {
            (it.sum, it.is_swapped) == (line.sum, line.is_swapped)
                && (line.low..=line.high).contains(&it.a)
        };
        let ahead = Some(line.last_step() - self.step)
            .filter(|&it| it < most && !wanted.is_some_and(holds));
        self.step += ahead.unwrap_or(0);
        ahead.unwrap_or(0)
    }
}

impl Iterator for Expansion {
    type Item = u16;

    fn next(&mut self) -> Option<u16> {
        let from = self.point();
        if self.step < self.lines[self.line].last_step() {
            self.step += 1;
        } else {
            self.lines.get(self.line + 1)?;
            (self.line, self.step) = (self.line + 1, 0);
        }
        Some(self.sparse.flip(from, self.point()).expect("the path goes by flips"))
    }
}
