//! A quantized score, laid out in tables for enumeration.
//!
//! A forbidden cell holds a *penalty*: a number so large that any row that uses it has a sum above
//! that of every other row. Constraints can be enforced in the same way.

use alloc::vec::Vec;

use crate::problem::Problem;
use crate::quantizer::Quantizer;
use crate::term::Kind;

/// Sums stay below 2 to this power, so that the difference of two cannot overflow.
const SUM_BITS: u32 = 61;
/// The most sums of pairs that are stored. Past it, they are worked out at each use.
const MOST_STORED: usize = 1 << 20;

/// Two positions that some summand depends on. Each link is listed from both of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    from: u16,
    to: u16,
    /// Where its table starts, if pairs are stored.
    start: u32,
}

impl Link {
    #[inline]
    pub fn to(&self) -> usize {
        self.to.into()
    }
}

/// Whether the rows that break the constraints are enumerated too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violations {
    Absent,
    Penalised,
}

/// A row's sum is that of [`single`](Self::single) over its positions, and of [`pair`](Self::pair)
/// over the links, each taken from one end.
pub(crate) struct FixedPoint<'a> {
    pub quantizer: Quantizer<'a>,
    pub width: usize,
    values: usize,
    /// It is 0 if nothing is forbidden.
    penalty: i64,
    /// The most penalties in one row.
    penalties: i64,
    singles: Vec<i64>,
    /// The links from each position.
    links: Vec<Vec<Link>>,
    pairs: Vec<i64>,
}

impl<'a> FixedPoint<'a> {
    /// The most links that a problem has, counted from both ends.
    pub fn most_links(problem: &Problem, violations: Violations) -> f64 {
        let width = problem.rules().width as f64;
        match links_every_pair(problem, violations) {
            true => width * width,
            false => (width * width).min(2.0 * problem.bounds.totals.pair_summands as f64),
        }
    }

    /// The memory that it would take, apart from the stored pairs.
    pub fn bytes(problem: &Problem, violations: Violations) -> f64 {
        let singles = problem.rules().width * problem.rules().values() * size_of::<i64>();
        singles as f64 + Self::most_links(problem, violations) * size_of::<Link>() as f64
    }

    pub fn new(problem: &'a Problem, violations: Violations) -> Self {
        let (width, values) = (problem.rules().width, problem.rules().values());
        let mut penalties = problem.bounds.totals.forbidding_summands as u64;
        if violations == Violations::Penalised {
            penalties += (width * (width + 1) / 2) as u64;
        }
        let bits = SUM_BITS - (1 + 2 * penalties).next_power_of_two().ilog2();
        let quantizer = problem.quantizer(bits);
        let mut score = Self {
            quantizer,
            width,
            values,
            penalty: if penalties == 0 { 0 } else { 2 * quantizer.limit() as i64 },
            penalties: penalties as i64,
            singles: Vec::new(),
            links: links(problem, violations),
            pairs: Vec::new(),
        };

        let cells = |rows| (0..rows).flat_map(|row| (0..values).map(move |column| (row, column)));
        let single = |(position, entry)| {
            quantizer.single(position, entry).map_or(score.penalty, |it| it as i64)
        };
        score.singles = cells(width).map(single).collect();
        let links = || score.links.iter().flatten();
        if links().count().saturating_mul(values * values) <= MOST_STORED {
            let shared = &score;
            let table = |link| cells(values).map(move |(a, b)| shared.compute_pair(link, a, b));
            score.pairs = links().flat_map(table).collect();
        }
        score
    }

    /// Whether sums, and the difference of any two, fit 32 bits.
    pub fn is_narrow(&self) -> bool {
        self.quantizer.limit() as i64 + self.penalties * self.penalty < 1 << 30
    }

    pub fn links(&self, position: usize) -> &[Link] {
        &self.links[position]
    }

    /// The summands that depend only on this entry at this position.
    #[inline]
    pub fn single(&self, position: usize, entry: u8) -> i64 {
        self.singles[position * self.values + usize::from(entry)]
    }

    /// The summands that depend on both ends of a link, with `a` at `from` and `b` at `to`.
    #[inline]
    pub fn pair(&self, link: &Link, a: u8, b: u8) -> i64 {
        let (a, b) = (usize::from(a), usize::from(b));
        match self.pairs.get(link.start as usize + a * self.values + b) {
            Some(&stored) => stored,
            None => self.compute_pair(link, a, b),
        }
    }

    #[inline(never)]
    fn compute_pair(&self, link: &Link, a: usize, b: usize) -> i64 {
        let sum = match (usize::from(link.from), usize::from(link.to)) {
            (from, to) if from < to => self.quantizer.pair(from, to, a, b),
            (from, to) => self.quantizer.pair(to, from, b, a),
        };
        sum.map_or(self.penalty, |it| it as i64)
    }
}

/// A precedence can be broken by the entries at any two positions.
fn links_every_pair(problem: &Problem, violations: Violations) -> bool {
    violations == Violations::Penalised && problem.rules().has_precedence()
}

fn links(problem: &Problem, violations: Violations) -> Vec<Vec<Link>> {
    let (width, values) = (problem.rules().width, problem.rules().values());
    let (terms, every_pair) = (&problem.bounds.score.terms, links_every_pair(problem, violations));
    let has_distant = every_pair
        || terms.iter().any(|term| matches!(term.kind, Kind::Ordering | Kind::Quadratic(_)));
    let (mut links, mut start) = (Vec::new(), 0);
    for from in 0..width {
        let mut others: Vec<_> = match has_distant {
            true => (0..width).collect(),
            false => [(from + width - 1) % width, (from + 1) % width].into(),
        };
        others.sort_unstable();
        others.dedup();
        let has_weight = |from, to| terms.iter().any(|term| term.weight(width, from, to) != 0.0);
        others.retain(|&to| {
            to != from && (every_pair || has_weight(from, to) || has_weight(to, from))
        });
        let link = |to: usize| {
            let link = Link { from: from as u16, to: to as u16, start: start as u32 };
            // If there are too many to store, none is, and any start will do.
            start = (start + values * values).min(MOST_STORED);
            link
        };
        links.push(others.into_iter().map(link).collect());
    }
    links
}
