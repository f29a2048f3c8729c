//! A score as whole numbers.
//!
//! The methods add a row's summands in different orders, and floating-point sums would then differ.
//! So each summand is first cut to a whole number of *steps*. Sums of those are exact in any order,
//! and so every method, shard, thread count and instruction set gives the same result.
//!
//! A step is 1 for tables of whole numbers. Otherwise it is a power of two near 2⁻⁶⁰ of the largest
//! sum, which loses far less than a sum of `f64`s does.

use alloc::vec;
use alloc::vec::Vec;

use crate::Score;
use crate::bounds::{Bounds, Company};
use crate::error::Result;
use crate::pool::Pool;

/// Sums stay below 2 to this power, so that the difference of two cannot overflow.
const SUM_BITS: u32 = 61;
/// The most sums of pairs that are stored. Past it, they are worked out at each use.
const MOST_STORED: usize = 1 << 20;

/// Which end of the scores a search is after. For the greatest, the grid holds each score negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Least,
    Greatest,
}

impl Goal {
    /// A number that is less for a better score.
    pub fn cost(self, score: f64) -> f64 {
        match self {
            Self::Least => score,
            Self::Greatest => -score,
        }
    }
}

/// Two positions that some summand depends on. The grid has each link from both of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    /// Where its table starts, if pairs are stored.
    start: usize,
}

/// The sums in steps that tie with a value: `first..=last`, which may be empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ties {
    pub first: i64,
    pub last: i64,
}

/// A row's sum is that of [`single`](Self::single) over its positions, and of [`pair`](Self::pair)
/// over the links, each taken from one end.
pub(crate) struct Grid<'a> {
    pub score: &'a Score,
    pub goal: Goal,
    pub bounds: Bounds,
    pub width: usize,
    values: usize,
    company: Company,
    step: f64,
    singles: Vec<i64>,
    /// The links from each position.
    links: Vec<Vec<Link>>,
    pairs: Vec<i64>,
}

impl<'a> Grid<'a> {
    pub fn new(score: &'a Score, pool: &Pool, goal: Goal) -> Result<Self> {
        let company = Company::new(pool);
        let bounds = Bounds::new(score, pool, &company)?;
        let (width, values, step) = (pool.places, pool.values(), step(&bounds));
        let links = links(score, width, values);
        let (singles, pairs) = (Vec::new(), Vec::new());
        let mut grid =
            Self { score, goal, bounds, width, values, company, step, singles, links, pairs };

        let cells = |rows| (0..rows).flat_map(|row| (0..values).map(move |column| (row, column)));
        grid.singles = cells(width).map(|(at, entry)| grid.work_out_single(at, entry)).collect();
        let links = || grid.links.iter().flatten();
        if links().count().saturating_mul(values * values) <= MOST_STORED {
            let grid_ref = &grid;
            let table = |link| cells(values).map(move |(a, b)| grid_ref.work_out_pair(link, a, b));
            grid.pairs = links().flat_map(table).collect();
        }
        Ok(grid)
    }

    /// Whether no summand depends on two positions.
    pub fn is_linear(&self) -> bool {
        self.links.iter().all(Vec::is_empty)
    }

    /// Whether sums, and the difference of any two, fit 32 bits.
    pub fn is_narrow(&self) -> bool {
        self.limit() < 1 << 30
    }

    /// A number of steps that is larger than the size of any sum, or of any part of one.
    pub fn limit(&self) -> i64 {
        let magnitude = self.bounds.magnitude + self.bounds.rounding();
        (magnitude / self.step) as i64 + 2
    }

    /// How far above another row's sum a row's can be, when its plain `f64` score is no worse.
    /// At 0, the two orders are the same.
    pub fn slack(&self) -> i64 {
        if self.bounds.is_constant || self.bounds.is_exact() && self.step == 1.0 {
            return 0;
        }
        (2.0 * self.bounds.rounding() / self.step) as i64 + 1
    }

    /// The sums that are within rounding, and `tolerance` more, of a value.
    pub fn ties(&self, value: f64, tolerance: f64) -> Ties {
        let is_exact = self.step == 1.0 && self.bounds.is_exact_near(value);
        let reach = if is_exact { tolerance } else { tolerance + self.bounds.rounding() };
        let limit = self.limit();
        let floor = |number: f64| {
            let steps = number / self.step;
            let cut = (steps as i64).clamp(-limit, limit - 1);
            (cut - i64::from(cut as f64 > steps)).max(-limit)
        };
        Ties { first: -floor(reach - value), last: floor(value + reach) }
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
        match self.pairs.get(link.start + a * self.values + b) {
            Some(&stored) => stored,
            None => self.work_out_pair(link, a, b),
        }
    }

    fn work_out_single(&self, position: usize, entry: usize) -> i64 {
        if !self.company.holds(entry) {
            return 0;
        }
        let terms = self.score.terms.iter();
        terms.map(|term| self.in_steps(term.single(self.width, position, entry))).sum()
    }

    #[inline(never)]
    fn work_out_pair(&self, &Link { from, to, .. }: &Link, a: usize, b: usize) -> i64 {
        if !self.company.may_meet(a, b) {
            return 0;
        }
        let mut sum = 0;
        for term in &self.score.terms {
            for (from, to, a, b) in [(from, to, a, b), (to, from, b, a)] {
                let weight = term.weight(self.width, from, to);
                if weight != 0.0 {
                    sum += self.in_steps(weight * term.by_value().at(a, b));
                }
            }
        }
        sum
    }

    fn in_steps(&self, summand: f64) -> i64 {
        (self.goal.cost(summand) / self.step) as i64
    }
}

fn step(bounds: &Bounds) -> f64 {
    let room = (1_u64 << SUM_BITS) as f64;
    if bounds.is_whole && bounds.magnitude < room {
        return 1.0;
    }
    // Clearing the fraction's bits leaves the power of two at or below the magnitude.
    let power = f64::from_bits(bounds.magnitude.to_bits() >> 52 << 52);
    let least_above_zero = f64::from_bits(1);
    (power / (room / 2.0)).max(least_above_zero)
}

fn links(score: &Score, width: usize, values: usize) -> Vec<Vec<Link>> {
    let mut links = vec![Vec::new(); width];
    for term in &score.terms {
        term.for_each_weighted(width, |from, to| {
            if from != to {
                links[from].push(Link { from, to, start: 0 });
                links[to].push(Link { from: to, to: from, start: 0 });
            }
        });
    }
    let mut start = 0_usize;
    for links in &mut links {
        links.sort_unstable_by_key(|link| link.to);
        links.dedup_by_key(|link| link.to);
        for link in links {
            link.start = start;
            // If there are too many to store, none is, and any start will do.
            start = (start + values * values).min(MOST_STORED);
        }
    }
    links
}
