//! Which cells a listing's rows can use, and how large their sums can be. A table's other cells must
//! not affect a search, however large they are.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use touton_number::{Decimal, Number};
use touton_order::rules::{Draw, Rules};
use touton_order::support::counted;

use crate::error::{Fault, Result};
use crate::results::Question;
use crate::score::Score;
use crate::table::{OVERFLOW, Table};
use crate::term::{Kind, Term};

pub(crate) const UNCLAMPED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// What holds for the clamped score of every row of a listing that uses no forbidden cell. It does
/// not depend on the span, so all shards round alike.
pub(crate) struct Bounds<'a> {
    pub score: &'a Score,
    pub rules: &'a Rules,
    pub question: Question,
    /// Limits on a summand, which is taken to be at the limit if it is beyond it.
    ///
    /// Users often mark an unwanted cell with a huge number, the "big M". Beside it the other cells
    /// vanish in 32 or 64 bits. But once a cell alone puts a row out of the question, its size does
    /// not matter, so it can be lowered to just that.
    pub clamp: [f64; 2],
    /// The positions that each element can take lie within its range.
    ranges: Vec<Range<usize>>,
    /// For each term, whether some row may use each cell of its table.
    pub used: Vec<Vec<bool>>,
    pub totals: Totals,
}

/// Sums over the summands of a row.
#[derive(Default)]
pub(crate) struct Totals {
    /// No score is outside `least..=most`.
    pub least: f64,
    pub most: f64,
    /// The sizes of a row's summands add up to at most this.
    pub magnitude: f64,
    /// Nor do its positive summands add to more than `gains`, or its negative ones to more than
    /// `losses`.
    pub gains: f64,
    pub losses: f64,
    /// Their sizes in a row whose cells are all rather small.
    pub small_row: f64,
    /// How far they may be from what was meant, if the doubts about the tables are right.
    pub blur: f64,
    pub summands: usize,
    /// How many of the summands depend on two positions.
    pub pair_summands: usize,
    /// How many of the summands have a forbidden cell.
    pub forbidding_summands: usize,
}

/// The least and the most of some finite cells, and whether there are forbidden ones too.
type CellRange = ([f64; 2], bool);

impl<'a> Bounds<'a> {
    pub fn new(
        score: &'a Score,
        rules: &'a Rules,
        question: Question,
        clamp: [f64; 2],
    ) -> Result<Self> {
        let (width, n) = (rules.width, rules.counts.len());
        let range = |element: usize| {
            let allows = |&at: &usize| rules.counts[element] > 0 && rules.allows(at, element);
            match (0..width).find(allows).zip((0..width).rfind(allows)) {
                None => 0..0,
                Some((first, last)) if rules.draw != Draw::Rising => first..last + 1,
                Some(_) => (element + width).saturating_sub(n)..width.min(element + 1),
            }
        };
        let (ranges, used, totals) = ((0..n).map(range).collect(), Vec::new(), Totals::default());
        let mut bounds = Self { score, rules, question, clamp, ranges, used, totals };
        score.terms.iter().try_for_each(|term| bounds.add_term(term))?;
        let may_overflow = bounds.totals.magnitude * (1.0 + 1e-9) > f64::MAX;
        if may_overflow { Fault::Number.refuse(OVERFLOW) } else { Ok(bounds) }
    }

    /// Much tighter bounds, if there are any, for a question that is only about the scores from
    /// `least` to `most`. Other rows stay on their own side of those.
    pub fn clamped(&self, least: f64, most: f64) -> Option<Self> {
        let beyond = |score: f64, others: f64| (2.0 * (score.max(0.0) + others)).max(1e-290);
        let clamp = match self.totals.gains > self.totals.losses {
            true => [self.clamp[0], beyond(most, self.totals.losses)],
            false => [-beyond(-least, self.totals.gains), self.clamp[1]],
        };
        let tighter = Self::new(self.score, self.rules, self.question, clamp).ok()?;
        (4.0 * tighter.totals.magnitude < self.totals.magnitude).then_some(tighter)
    }

    /// Whether a row can hold this entry at this position. Like the next, it may be true for a cell
    /// that no row uses, but is never false for one that a row does.
    #[inline]
    pub fn may_hold(&self, position: usize, entry: usize) -> bool {
        let element = self.rules.element(entry);
        self.ranges[element].contains(&position) && self.rules.allows(position, element)
    }

    /// Whether a row can hold `a` at one position and `b` at a later one.
    #[inline]
    pub fn may_precede(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.rules.element(a), self.rules.element(b));
        let (earlier, later) = (&self.ranges[a], &self.ranges[b]);
        !earlier.is_empty()
            && earlier.start + 1 < later.end
            && (a != b || self.rules.counts[a] > 1)
            && (a < b || self.rules.draw != Draw::Rising)
            && !self.rules.predecessors(a).contains(b)
    }

    fn add_term(&mut self, term: &Term) -> Result<()> {
        let (width, values) = (self.rules.width, self.rules.values());
        term.check_width(width)?;
        // A table with no rows cannot show how many columns it has.
        if term.table.columns != values && (term.kind != Kind::Linear || width > 0) {
            let (name, columns) =
                (term.table.name, counted(term.table.columns, "column", "columns"));
            return Fault::Shape.refuse(format!(
                "`{name}` has {columns}, but needs {values}: one for each value of the listing"
            ));
        }
        let mut used = vec![false; term.table.floats.len()];
        for position in (0..width).filter(|_| term.kind == Kind::Linear) {
            let entries = (0..values).filter(|&entry| self.may_hold(position, entry));
            let cells =
                self.range(term, entries.map(|entry| position * values + entry), &mut used)?;
            self.add(term, cells, 1.0, 1);
        }
        // The cells that a summand can use depend on how its two positions compare.
        let mut by_order = [None; 3];
        for (from, to, summands) in term.weighted(width) {
            let is_used = |at: &usize| match (from.cmp(&to), at / values, at % values) {
                (Ordering::Less, a, b) | (Ordering::Greater, b, a) => self.may_precede(a, b),
                (Ordering::Equal, a, b) => a == b && !self.ranges[self.rules.element(a)].is_empty(),
            };
            let known = &mut by_order[(from.cmp(&to) as i8 + 1) as usize];
            let find = || self.range(term, (0..used.len()).filter(is_used), &mut used);
            let cells = *known.insert(known.map_or_else(find, Ok)?);
            self.add(term, cells, term.weight(width, from, to), summands);
            self.totals.pair_summands += if from != to { summands } else { 0 };
        }
        check_decimals_survive(&term.table, &used).map(|()| self.used.push(used))
    }

    /// The range of some cells, which it marks as used.
    fn range(
        &self,
        term: &Term,
        cells: impl Iterator<Item = usize>,
        used: &mut [bool],
    ) -> Result<CellRange> {
        let can_forbid = matches!(term.kind, Kind::Linear | Kind::Path | Kind::Tour);
        let forbidden = self.question.count().map(|_| self.question.cost(f64::INFINITY));
        let (mut least, mut most, mut has_forbidden) = (f64::INFINITY, f64::NEG_INFINITY, false);
        for at in cells {
            match term.table.floats[at] {
                cell if cell.is_finite() => {
                    least = if cell < least { cell } else { least };
                    most = if cell > most { cell } else { most };
                    used[at] = true;
                }
                cell if can_forbid && forbidden == Some(cell) => has_forbidden = true,
                _ => term.table.check_finite(at)?,
            }
        }
        Ok((if least > most { [0.0; 2] } else { [least, most] }, has_forbidden))
    }

    fn add(&mut self, term: &Term, (ends, has_forbidden): CellRange, weight: f64, summands: usize) {
        let (totals, count, table) = (&mut self.totals, summands as f64, &term.table);
        let [a, b] = ends.map(|it| (it * weight).clamp(self.clamp[0], self.clamp[1]) * count);
        let (least, most) = (a.min(b), a.max(b));
        totals.least += least;
        totals.most += most;
        totals.magnitude += most.max(-least);
        totals.gains += most.max(0.0);
        totals.losses += (-least).max(0.0);
        totals.small_row += count * weight.abs() * table.small;
        let of_flow = term.flow().map_or(0.0, |flow| flow.blur * table.small);
        totals.blur += count * (weight.abs() * table.blur + of_flow);
        totals.summands += summands;
        totals.forbidding_summands += if has_forbidden { summands } else { 0 };
    }
}

/// Refuses a table of short decimals in which huge cells leave no room for the others in 128 bits.
fn check_decimals_survive(table: &Table, used: &[bool]) -> Result<()> {
    let is_extreme = |cell: &f64| (cell.abs() > 1e19) | (cell.abs() < 1e-19) & (*cell != 0.0);
    if !table.floats.iter().fold(false, |any, cell| any | is_extreme(cell)) {
        return Ok(());
    }
    let sizes =
        || table.floats.iter().zip(used).filter(|it| *it.1 && *it.0 != 0.0).map(|it| it.0.abs());
    let (least, huge) = sizes().fold((f64::INFINITY, 0.0_f64), |(a, b), it| (a.min(it), b.max(it)));
    let is_short = |size: f64| size == huge || Decimal::of(size.value()).digits < 10_i128.pow(13);
    if huge <= least * i128::MAX as f64 || !sizes().all(is_short) {
        return Ok(());
    }
    Fault::Number.refuse(format!(
        "`{}` has a cell as huge as {huge:e}, which would erase its smallest cells. To forbid a \
         cell, write inf for the least rows, or -inf for the greatest",
        table.name
    ))
}
