//! Which cells a listing's rows can use, and how large their sums can be.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use touton_number::{Decimal, Number};
use touton_order::rules::Rules;

use crate::co_occurrence::CoOccurrence;
use crate::error::{Fault, Result};
use crate::score::Score;
use crate::table::Table;
use crate::term::{Kind, Term};

/// Limits on a summand, which is taken to be at the limit if it is beyond it.
///
/// Users often mark an unwanted cell with a huge number, the "big M". Beside it the other cells
/// vanish in 32 or 64 bits. But once a cell alone puts a row out of the question, its size does not
/// matter, so it can be lowered to just that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clamp {
    pub least: f64,
    pub most: f64,
}

impl Clamp {
    pub const NONE: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY };

    #[inline]
    pub fn apply(self, summand: f64) -> f64 {
        // These compile to one instruction each, where `max` and `min` would look for a NaN.
        let summand = if summand < self.least { self.least } else { summand };
        if summand > self.most { self.most } else { summand }
    }
}

/// The least and the most of some finite cells, and whether there are forbidden ones too.
#[derive(Clone, Copy)]
struct CellRange {
    least: f64,
    most: f64,
    has_forbidden: bool,
}

/// What holds for the clamped score of every row of a listing that uses no forbidden cell. It does
/// not depend on the span, so all shards round alike.
pub(crate) struct Bounds<'a> {
    pub score: &'a Score,
    pub rules: &'a Rules,
    pub usage: CoOccurrence<'a>,
    /// The infinity that forbids a cell, if the question allows one.
    forbidden: Option<f64>,
    pub clamp: Clamp,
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

impl<'a> Bounds<'a> {
    pub fn new(
        score: &'a Score,
        rules: &'a Rules,
        forbidden: Option<f64>,
        clamp: Clamp,
    ) -> Result<Self> {
        let (usage, used, totals) = (CoOccurrence::new(rules), Vec::new(), Totals::default());
        let mut bounds = Self { score, rules, usage, forbidden, clamp, used, totals };
        for term in &score.terms {
            let used = bounds.add_term(term)?;
            check_decimals_survive(&term.table, &used)?;
            bounds.used.push(used);
        }
        if bounds.totals.magnitude * (1.0 + 1e-9) > f64::MAX {
            return Err(Fault::Overflow.error());
        }
        Ok(bounds)
    }

    /// Much tighter bounds, if there are any, for a question that is only about the scores from
    /// `least` to `most`. Other rows stay on their own side of those.
    pub fn clamped(&self, least: f64, most: f64) -> Option<Self> {
        let beyond = |score: f64, others: f64| (2.0 * (score.max(0.0) + others)).max(1e-290);
        let clamp = match self.totals.gains > self.totals.losses {
            true => Clamp { most: beyond(most, self.totals.losses), ..self.clamp },
            false => Clamp { least: -beyond(-least, self.totals.gains), ..self.clamp },
        };
        let tighter = Self::new(self.score, self.rules, self.forbidden, clamp).ok()?;
        (4.0 * tighter.totals.magnitude < self.totals.magnitude).then_some(tighter)
    }

    /// Takes in the summands of a term, and returns the cells that they can use.
    fn add_term(&mut self, term: &Term) -> Result<Vec<bool>> {
        let (width, values) = (self.rules.width, self.rules.values());
        let Table { name: table, columns, .. } = *term.table;
        term.check_width(width)?;
        // A table with no rows cannot show how many columns it has.
        if columns != values && (term.kind != Kind::Linear || width > 0) {
            return Err(Fault::WrongValues { table, columns, values }.error());
        }
        let mut used = vec![false; term.table.floats.len()];
        for position in (0..width).filter(|_| term.kind == Kind::Linear) {
            let entries = (0..values).filter(|&entry| self.usage.may_hold(position, entry));
            let cells = self.range(term, entries.map(|entry| (position, entry)), &mut used)?;
            self.add(term, cells, 1.0, 1);
        }
        // The cells that a summand can use depend on how its two positions compare.
        let (mut by_order, mut outcome) = ([None; 3], Ok(()));
        term.for_each_weighted(width, |from, to, summands| {
            let (order, usage) = (from.cmp(&to), &self.usage);
            let cells = by_order[(order as i8 + 1) as usize].get_or_insert_with(|| {
                let pairs = (0..values).flat_map(|a| (0..values).map(move |b| (a, b)));
                let pairs = pairs.filter(|&(a, b)| match order {
                    Ordering::Less => usage.may_precede(a, b),
                    Ordering::Equal => a == b && usage.may_hold_somewhere(a),
                    Ordering::Greater => usage.may_precede(b, a),
                });
                self.range(term, pairs, &mut used).map_err(|error| outcome = Err(error)).ok()
            });
            if let Some(cells) = *cells {
                self.add(term, cells, term.weight(width, from, to), summands);
            }
            self.totals.pair_summands += if order.is_ne() { summands } else { 0 };
        });
        outcome.map(|()| used)
    }

    fn range(
        &self,
        term: &Term,
        cells: impl Iterator<Item = (usize, usize)>,
        used: &mut [bool],
    ) -> Result<CellRange> {
        let (mut least, mut most, mut has_forbidden) = (f64::INFINITY, f64::NEG_INFINITY, false);
        for at in cells.map(|(row, column)| term.table.place(row, column)) {
            match term.table.floats[at] {
                cell if cell.is_finite() => {
                    least = if cell < least { cell } else { least };
                    most = if cell > most { cell } else { most };
                    used[at] = true;
                }
                cell if term.can_forbid() && self.forbidden == Some(cell) => has_forbidden = true,
                _ => return Err(term.table.infinite_cell(at).error()),
            }
        }
        let (least, most) = if least > most { (0.0, 0.0) } else { (least, most) };
        Ok(CellRange { least, most, has_forbidden })
    }

    fn add(&mut self, term: &Term, cells: CellRange, weight: f64, summands: usize) {
        let (totals, count, table) = (&mut self.totals, summands as f64, &term.table);
        let [a, b] = [cells.least, cells.most].map(|it| self.clamp.apply(it * weight) * count);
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
        totals.forbidding_summands += if cells.has_forbidden { summands } else { 0 };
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
    match huge > least * i128::MAX as f64 && sizes().all(is_short) {
        true => Err(Fault::Erased { table: table.name, huge: alloc::format!("{huge:e}") }.error()),
        false => Ok(()),
    }
}
