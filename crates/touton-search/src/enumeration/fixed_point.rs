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
pub(crate) struct Link {
    from: u16,
    pub to: u16,
    /// Where its table starts, if pairs are stored.
    start: u32,
}

/// A row's sum is that of [`single`](Self::single) over its positions, and of [`pair`](Self::pair)
/// over the links, each taken from one end.
pub(crate) struct FixedPoint<'a> {
    pub problem: &'a Problem<'a>,
    pub quantizer: Quantizer<'a>,
    values: usize,
    /// It is 0 if nothing is forbidden.
    penalty: i64,
    /// Whether sums, and the difference of any two, fit 32 bits.
    pub is_narrow: bool,
    singles: Vec<i64>,
    /// The links from each position.
    pub links: Vec<Vec<Link>>,
    pairs: Vec<i64>,
}

impl<'a> FixedPoint<'a> {
    pub fn new(problem: &'a Problem, is_penalised: bool) -> Self {
        let (width, values) = (problem.rules().width, problem.rules().values());
        let of_constraints = if is_penalised { width * (width + 1) / 2 } else { 0 };
        let penalties = (problem.bounds.totals.forbidding_summands + of_constraints) as u64;
        let quantizer =
            problem.quantizer(SUM_BITS - (1 + 2 * penalties).next_power_of_two().ilog2());
        let penalty = if penalties == 0 { 0 } else { 2 * quantizer.limit() as i64 };
        let is_narrow = quantizer.limit() as i64 + penalties as i64 * penalty < 1 << 30;

        let cells = |rows| (0..rows).flat_map(|row| (0..values).map(move |column| (row, column)));
        let single = |(at, entry)| quantizer.single(at, entry).map_or(penalty, |it| it as i64);
        let (singles, pairs) = (cells(width).map(single).collect(), Vec::new());
        // A precedence can be broken by the entries at any two positions.
        let links = links(problem, is_penalised && problem.rules().has_precedence());
        let score = Self { problem, quantizer, values, penalty, is_narrow, singles, links, pairs };
        let (links, shared) = (score.links.iter().flatten(), &score);
        if links.clone().count().saturating_mul(values * values) > MOST_STORED {
            return score;
        }
        let table = |link| cells(values).map(move |(a, b)| shared.compute_pair(link, a, b));
        Self { pairs: links.flat_map(table).collect(), ..score }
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

    /// The summands that depend only on the entries that some rows share. Others are `None`.
    pub fn fixed_sum(&self, fixed: &[Option<u8>]) -> i64 {
        let of_position = |(at, entry): (usize, &Option<u8>)| {
            let earlier = self.links[at].iter().take_while(|link| usize::from(link.to) < at);
            let pair = |link: &Link| Some(self.pair(link, (*entry)?, fixed[usize::from(link.to)]?));
            Some(self.single(at, (*entry)?) + earlier.filter_map(pair).sum::<i64>())
        };
        fixed.iter().enumerate().filter_map(of_position).sum()
    }
}

fn links(problem: &Problem, links_all: bool) -> Vec<Vec<Link>> {
    let (width, values) = (problem.rules().width, problem.rules().values());
    let (terms, mut start) = (&problem.bounds.score.terms, 0);
    let has_distant = terms.iter().any(|it| matches!(it.kind, Kind::Ordering | Kind::Quadratic(_)));
    let has_weight = |a, b| links_all || terms.iter().any(|term| term.weight(width, a, b) != 0.0);
    let links_from = |from: usize| {
        let mut others = match has_distant || links_all || width < 3 {
            true => Vec::from_iter(0..width),
            false => vec![(from + width - 1) % width, (from + 1) % width],
        };
        others.sort_unstable();
        others.retain(|&to| to != from && (has_weight(from, to) || has_weight(to, from)));
        let link = |to: usize| {
            let link = Link { from: from as u16, to: to as u16, start: start as u32 };
            // If there are too many to store, none is, and any start will do.
            start = (start + values * values).min(MOST_STORED);
            link
        };
        others.into_iter().map(link).collect()
    };
    (0..width).map(links_from).collect()
}
