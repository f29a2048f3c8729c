//! What one thread keeps of the sums that it makes: the best rows, counts, or a histogram.

use alloc::vec::Vec;

use touton_order::support::zeroed;

use super::fixed_point::FixedPoint;
use crate::error::Result;
use crate::lane::Lane;
use crate::problem::{Answer, Attempt, Problem, Stop};
use crate::quantizer::Quantizer;
use crate::results::{Candidate, Question, Shortlist};
use crate::support::pairs_below;
use crate::window::{Band, Bands};

/// The sums of some rows, not yet added up: row r has `offset` plus item r of each of `addends`.
/// A tally adds them in its own loop, so they never go to memory.
#[derive(Clone, Copy)]
pub(crate) struct Sums<'a, T> {
    pub offset: i64,
    pub addends: [&'a [T]; 4],
    /// Writes out the row that has a given number.
    pub write_row: &'a dyn Fn(usize, &mut [u8]),
}

impl<T: Lane> Sums<'_, T> {
    /// Calls `visit` with each row's number, and its sum less `base`.
    #[inline(always)]
    fn for_each_less(&self, base: i64, mut visit: impl FnMut(usize, T)) {
        let ([a, b, c, d], offset) = (self.addends, T::narrow(self.offset - base));
        let (b, c, d) = (&b[..a.len()], &c[..a.len()], &d[..a.len()]);
        for row in 0..a.len() {
            visit(row, a[row].plus(b[row]).plus(c[row]).plus(d[row]).plus(offset));
        }
    }
}

/// One thread's partial answer. `Bins` is a histogram: `counts[i]` rows have the sum `least + i`, and
/// `found` is scratch space for the bin of each row in the current block.
pub(crate) enum Tally<'a> {
    Best(Best<'a>),
    Comparison(Comparison<'a>),
    Bins { least: i64, counts: Vec<u64>, found: Vec<u32> },
}

impl<'a> Tally<'a> {
    pub fn new(&FixedPoint { problem, quantizer, .. }: &FixedPoint<'a>) -> Result<Self> {
        Ok(match problem.bounds.question {
            Question::Histogram => {
                let (least, bins) = problem.bins();
                Self::Bins { least, counts: zeroed(bins)?, found: Vec::new() }
            }
            Question::Compare => {
                let bands = problem.window.bands(&quantizer, problem.rows.listing_size);
                let (sides, is_settled) = ([[0; 3]; 2], true);
                Self::Comparison(Comparison { problem, bands, sides, is_settled })
            }
            _ => Self::Best(Best {
                shortlist: Shortlist::new(problem.wanted),
                quantizer,
                slack: quantizer.slack().map(|slack| slack as i64),
                threshold: quantizer.limit() as i64,
                first_row: Vec::new(),
                row: vec![0; problem.rules().width],
            }),
        })
    }

    #[inline(always)]
    pub fn take<T: Lane>(&mut self, sums: Sums<'_, T>) {
        match self {
            Self::Best(best) => best.take(sums),
            Self::Comparison(comparison) => comparison.take(sums),
            Self::Bins { least, counts, found } => {
                // Finding the bins vectorises and adding to them does not, so they are two loops.
                found.resize(sums.addends[0].len(), 0);
                let (found, counts) = (&mut found[..sums.addends[0].len()], &mut counts[..]);
                sums.for_each_less(*least, |row, bin| found[row] = bin.as_() as u32);
                found.iter().for_each(|&bin| counts[bin as usize] += 1);
            }
        }
    }

    pub fn add_to(self, answer: &mut Answer) -> Attempt<()> {
        match self {
            Self::Best(best) => answer.best.extend(best.shortlist.kept),
            Self::Comparison(Comparison { is_settled: false, .. }) => return Err(Stop::TooClose),
            Self::Comparison(Comparison { sides, .. }) => {
                let totals = answer.sides.as_flattened_mut().iter_mut();
                totals.zip(sides.as_flattened()).for_each(|(total, &more)| *total += more);
            }
            Self::Bins { least, counts, .. } => {
                for (score, count) in (least..).zip(counts).filter(|&(_, count)| count > 0) {
                    *answer.histogram.counts.entry(score).or_default() += count;
                }
            }
        }
        Ok(())
    }
}

/// The best few rows. The sums may be rounded, so they only filter: a row whose sum is near enough
/// to the worst one kept is then scored exactly.
pub(crate) struct Best<'a> {
    shortlist: Shortlist<Candidate>,
    quantizer: Quantizer<'a>,
    slack: Option<i64>,
    /// Only rows with a sum below this can be kept. One at the quantizer's limit has a penalty.
    pub threshold: i64,
    /// No row that is now being offered comes before this one.
    first_row: Vec<u8>,
    row: Vec<u8>,
}

impl Best<'_> {
    /// Says that until the next call, no row is lexicographically before this one.
    pub fn start_from(&mut self, first_row: &[u8]) {
        self.first_row = first_row.into();
        self.set_threshold();
    }

    fn set_threshold(&mut self) {
        let Some(worst) = self.shortlist.worst() else { return };
        let threshold = match self.slack {
            // A row that ties wins only by coming first. Ruling that out for a whole job keeps
            // tables with many ties from sending every row down the slow path.
            None if self.first_row >= worst.row => worst.sum,
            slack => worst.sum + slack.unwrap_or(0) + 1,
        };
        self.threshold = threshold.min(self.quantizer.limit() as i64);
    }

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>) {
        let mut signs = T::default();
        sums.for_each_less(self.threshold, |_, excess| signs = signs | excess);
        if signs < T::default() {
            self.offer_each(sums);
        }
    }

    /// The slow path, for the few rows that may be among the best.
    #[inline(never)]
    fn offer_each<T: Lane>(&mut self, sums: Sums<'_, T>) {
        sums.for_each_less(0, |number, sum| {
            let Some(sum) = Some(sum.as_()).filter(|&sum| sum < self.threshold) else { return };
            (sums.write_row)(number, &mut self.row);
            let loses_tie = |worst: &Candidate| sum == worst.sum && self.row > worst.row;
            if self.slack.is_some() || !self.shortlist.worst().is_some_and(loses_tie) {
                self.shortlist.offer(self.quantizer.candidate(&self.row, sum));
                self.set_threshold();
            }
        });
    }
}

/// What each of three values adds, by place and then by value. So ten loads serve all six orders.
type Placed<'a, T> = [[&'a [T]; 3]; 3];
/// The rows below a band, and those above it.
type Outside = [u64; 2];

/// The rows on each side of a window. It counts against a band only if the one around it holds some.
pub(crate) struct Comparison<'a> {
    problem: &'a Problem<'a>,
    bands: Bands,
    /// As in an [`Answer`]. No search lasts for 2⁶⁴ jobs.
    sides: [[u128; 3]; 2],
    /// It is false if some sums needed their rows, and came without them.
    is_settled: bool,
}

impl Comparison<'_> {
    /// Takes in some rows, which `count` can hold against a band, unless some must be scored.
    #[inline(always)]
    fn settle(&mut self, rows: u64, count: impl Fn(Band) -> Outside) -> bool {
        let mut outside = [[0; 2]; 3];
        for (at, &band) in self.bands.iter().enumerate() {
            let is_known =
                |&it: &usize| self.bands[it] == band || outside[it][0] + outside[it][1] == rows;
            outside[at] = match at.checked_sub(1).filter(is_known) {
                Some(around) => outside[around],
                None => count(band),
            };
        }
        let [blurred, possible, sure] = outside;
        let sides = |[below, above]: Outside| [below, rows - below - above, above];
        if sure == possible {
            let totals = self.sides.as_flattened_mut().iter_mut();
            let more = [sides(blurred), sides(sure)];
            totals.zip(more.as_flattened()).for_each(|(total, &more)| *total += u128::from(more));
        }
        sure == possible
    }

    #[inline(always)]
    fn take<T: Lane>(&mut self, sums: Sums<'_, T>) {
        let is_settled = self.settle(
            sums.addends[0].len() as u64,
            #[inline(always)]
            |band| {
                let (ends, mut outside) = (ends_of(band, sums.offset), [T::default(); 2]);
                sums.for_each_less(sums.offset, |_, sum| count(&mut outside, sum, ends));
                outside.map(|count| count.as_() as u64)
            },
        );
        if !is_settled {
            self.take_each(sums);
        }
    }

    #[inline(never)]
    fn take_each<T: Lane>(&mut self, sums: Sums<'_, T>) {
        let ([blurred, possible, sure], Problem { window, bounds, .. }) =
            (self.bands, self.problem);
        let mut row = vec![0; bounds.rules.width];
        sums.for_each_less(0, |number, sum| {
            let mut places = [blurred, possible].map(|band| band.place(sum.as_()));
            if places[1].is_eq() && sure.place(sum.as_()).is_ne() {
                (sums.write_row)(number, &mut row);
                places = window.place(bounds.score, &row);
            }
            (0..2).for_each(|it| self.sides[it][(places[it] as i8 + 1) as usize] += 1);
        });
    }

    /// Takes in six lists of sums that differ only in the order of three values in three places, or
    /// returns false if it needs their rows. Each order, in lex order, has an offset.
    #[inline(always)]
    pub fn take_six<T: Lane>(
        &mut self,
        offsets: [i64; 6],
        common: &[T],
        placed: Placed<T>,
    ) -> bool {
        const ORDERS: [[usize; 3]; 6] =
            [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        self.settle(
            6 * common.len() as u64,
            #[inline(always)]
            |band| {
                let (ends, mut placed) = (offsets.map(|offset| ends_of(band, offset)), placed);
                // Cutting all the slices to one length lets the compiler drop their bounds checks.
                for addends in placed.as_flattened_mut() {
                    *addends = &addends[..common.len()];
                }
                let ([first, second, third], mut outside) = (placed, [T::default(); 2]);
                for (row, &common) in common.iter().enumerate() {
                    for (&[a, b, c], &ends) in ORDERS.iter().zip(&ends) {
                        let sum =
                            common.plus(first[a][row]).plus(second[b][row]).plus(third[c][row]);
                        count(&mut outside, sum, ends);
                    }
                }
                outside.map(|count| count.as_() as u64)
            },
        )
    }

    /// Takes in `offset + l + r`, for each l of `left` and r of `right`. Both are sorted.
    pub fn take_pairs(&mut self, offset: i64, left: &[i64], right: &[i64]) -> u64 {
        let rows = left.len() as u64 * right.len() as u64;
        self.is_settled &= self.settle(rows, |Band { first, last }| {
            let [below, not_above] = pairs_below(left, right, [first - offset, last + 1 - offset]);
            [below, rows - not_above]
        });
        rows
    }
}

/// A band less an offset. That saves adding the offset to every sum.
#[inline(always)]
fn ends_of<T: Lane>(band: Band, offset: i64) -> [T; 2] {
    [T::narrow(band.first - offset), T::narrow(band.last - offset)]
}

/// Counts a sum if it is below or above a band. The counts of one call fit a lane.
#[inline(always)]
fn count<T: Lane>([below, above]: &mut [T; 2], sum: T, [first, last]: [T; 2]) {
    (*below, *above) = (below.plus(T::narrow(sum < first)), above.plus(T::narrow(sum > last)));
}
