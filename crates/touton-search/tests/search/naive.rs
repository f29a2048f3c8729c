//! Scores by their definitions, in whole numbers.

use fastrand::Rng;
use touton_order::Span;
use touton_order::listing::Listing;
use touton_search::{Number, Question, Score, Search, Value};

pub type Table = Vec<Vec<i64>>;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Linear,
    Path,
    Tour,
    Ordering,
    Quadratic,
    /// A quadratic whose flow is a sum of the other kinds, with a weight for each leg of the path.
    Banded,
}

/// Each kind alone, and some sums of them.
pub const MIXES: [&[Kind]; 8] = [
    &[Kind::Linear],
    &[Kind::Path],
    &[Kind::Tour],
    &[Kind::Quadratic],
    &[Kind::Tour, Kind::Linear, Kind::Quadratic, Kind::Path],
    &[Kind::Ordering],
    &[Kind::Banded],
    &[Kind::Tour, Kind::Linear, Kind::Ordering, Kind::Path],
];

/// Random tables, and the kinds of score that are summed over them.
pub struct Naive {
    kinds: &'static [Kind],
    linear: Table,
    flow: Table,
    distance: Table,
}

impl Naive {
    /// Costs and distances are in `-size..=size`, and flows are small.
    pub fn new(listing: &impl Listing, kinds: &'static [Kind], size: i64, rng: &mut Rng) -> Self {
        let (width, values) = (listing.width(), listing.value_count());
        let mut table = |rows, columns, size: i64| -> Table {
            (0..rows).map(|_| (0..columns).map(|_| rng.i64(-size..=size)).collect()).collect()
        };
        let (linear, distance) = (table(width, values, size), table(values, values, size));
        let mut flow = table(width, width, 2);
        if let [Kind::Banded] = kinds {
            let (above, below) = (rng.i64(-2..=2), rng.i64(-2..=2));
            for (i, j) in (0..width).flat_map(|i| (0..width).map(move |j| (i, j))) {
                if (2..width.saturating_sub(1)).contains(&i.abs_diff(j)) {
                    flow[i][j] = if i < j { above } else { below };
                }
            }
        }
        Self { kinds, linear, flow, distance }
    }

    pub fn of(&self, row: &[u8]) -> i64 {
        let (n, p) = (row.len(), |at: usize| usize::from(row[at]));
        let leg = |from: usize, to: usize| self.distance[p(from)][p(to)];
        let term = |kind: &Kind| -> i64 {
            match kind {
                Kind::Linear => (0..n).map(|i| self.linear[i][p(i)]).sum(),
                Kind::Path => (1..n).map(|i| leg(i - 1, i)).sum(),
                Kind::Tour => (0..n).map(|i| leg(i, (i + 1) % n)).sum(),
                Kind::Ordering => (0..n).flat_map(|j| (0..j).map(move |i| leg(i, j))).sum(),
                Kind::Quadratic | Kind::Banded => {
                    (0..n).map(|i| (0..n).map(|j| self.flow[i][j] * leg(i, j)).sum::<i64>()).sum()
                }
            }
        };
        self.kinds.iter().map(term).sum()
    }

    /// The library's score, with every cost and distance divided by `divisor`.
    pub fn score(&self, divisor: f64) -> Score {
        self.disguised(|cell| (cell / divisor).value())
    }

    /// The library's score, with a function of every cost and distance.
    pub fn disguised(&self, disguise: impl Fn(f64) -> Value) -> Score {
        let floats = |table: &Table| -> Vec<Vec<Value>> {
            table.iter().map(|row| row.iter().map(|&it| disguise(it as f64)).collect()).collect()
        };
        let distance = floats(&self.distance);
        let term = |kind: &Kind| match kind {
            Kind::Linear => Score::linear(&floats(&self.linear)),
            Kind::Path => Score::path(&distance),
            Kind::Tour => Score::tour(&distance),
            Kind::Ordering => Score::ordering(&distance),
            Kind::Quadratic | Kind::Banded => Score::quadratic(&self.flow, &distance),
        };
        self.kinds.iter().map(|kind| term(kind).unwrap()).reduce(|a, b| a + b).unwrap()
    }
}

pub fn rows_of(span: &Span<impl Listing>) -> Vec<Vec<u8>> {
    let mut rows = Vec::new();
    span.rows().unwrap().for_each(|row| rows.push(row.to_vec()));
    rows
}

pub fn square(n: usize, cell: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..n).map(|row| (0..n).map(|column| cell(row, column)).collect()).collect()
}

/// The planner's search, and one for each method that applies.
pub fn each_method(
    score: &Score,
    span: &Span<impl Listing>,
    question: Question,
) -> Vec<Search<'static>> {
    let forced = Search::methods().map(|method| Search::new().method(method));
    let usable = forced.filter(|search| search.estimate(score, span, question).is_ok());
    usable.chain([Search::new()]).collect()
}
