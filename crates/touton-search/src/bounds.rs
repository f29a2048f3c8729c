//! Which cells a listing's rows can use, and how large their sums can be.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use touton_constraints::graph::Rules;
use touton_number::{Decimal, Number};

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
        summand.max(self.least).min(self.most)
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
    /// No score is outside `least..=most`.
    pub least: f64,
    pub most: f64,
    /// The sizes of a row's summands add up to at most this.
    pub magnitude: f64,
    /// Nor do its positive summands add to more than `gains`, or its negative ones to more than
    /// `losses`.
    pub gains: f64,
    pub losses: f64,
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
        score.terms.iter().try_for_each(|term| term.check_shape(rules.width, rules.values()))?;
        let (usage, used) = (CoOccurrence::new(rules), Vec::new());
        let (least, most, magnitude, gains, losses) = Default::default();
        let (summands, pair_summands, forbidding_summands) = Default::default();
        #[rustfmt::skip]
        let mut bounds = Self {
            score, rules, usage, forbidden, clamp, used, least, most, magnitude, gains, losses,
            summands, pair_summands, forbidding_summands,
        };
        for term in &score.terms {
            let used = bounds.add_term(term)?;
            check_decimals_survive(&term.table, &used)?;
            bounds.used.push(used);
        }
        if bounds.magnitude * (1.0 + 1e-9) > f64::MAX {
            return Err(Fault::Overflow.error());
        }
        Ok(bounds)
    }

    /// Much tighter bounds, if there are any, for a question that is only about the scores from
    /// `least` to `most`. Other rows stay on their own side of those.
    pub fn clamped(&self, least: f64, most: f64) -> Option<Self> {
        let beyond = |score: f64, others: f64| (2.0 * (score.max(0.0) + others)).max(1e-290);
        let clamp = match self.gains > self.losses {
            true => Clamp { most: beyond(most, self.losses), ..self.clamp },
            false => Clamp { least: -beyond(-least, self.gains), ..self.clamp },
        };
        let tighter = Self::new(self.score, self.rules, self.forbidden, clamp).ok()?;
        (4.0 * tighter.magnitude < self.magnitude).then_some(tighter)
    }

    /// Takes in the summands of a term, and returns the cells that they can use.
    fn add_term(&mut self, term: &Term) -> Result<Vec<bool>> {
        let (width, values) = (self.rules.width, self.rules.values());
        let mut used = vec![false; term.table.floats.len()];
        for position in (0..width).filter(|_| term.kind == Kind::Linear) {
            let entries = (0..values).filter(|&entry| self.usage.may_hold(position, entry));
            let cells = self.range(term, entries.map(|entry| (position, entry)), &mut used)?;
            self.add(cells, 1.0, 1);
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
                self.add(cells, term.weight(width, from, to), summands);
            }
            self.pair_summands += if order.is_ne() { summands } else { 0 };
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
                    (least, most, used[at]) = (least.min(cell), most.max(cell), true)
                }
                cell if term.can_forbid() && self.forbidden == Some(cell) => has_forbidden = true,
                _ => return Err(term.table.infinite_cell(at).error()),
            }
        }
        let (least, most) = if least > most { (0.0, 0.0) } else { (least, most) };
        Ok(CellRange { least, most, has_forbidden })
    }

    fn add(&mut self, cells: CellRange, weight: f64, summands: usize) {
        let [a, b] =
            [cells.least, cells.most].map(|it| self.clamp.apply(it * weight) * summands as f64);
        let (least, most) = (a.min(b), a.max(b));
        self.least += least;
        self.most += most;
        self.magnitude += most.max(-least);
        self.gains += most.max(0.0);
        self.losses += (-least).max(0.0);
        self.summands += summands;
        self.forbidding_summands += if cells.has_forbidden { summands } else { 0 };
    }
}

/// Refuses a table of short decimals in which huge cells leave no room for the others in 128 bits.
fn check_decimals_survive(table: &Table, used: &[bool]) -> Result<()> {
    let sizes =
        || table.floats.iter().zip(used).filter(|it| *it.1 && *it.0 != 0.0).map(|it| it.0.abs());
    let (least, huge) = sizes().fold((f64::INFINITY, 0.0_f64), |(a, b), it| (a.min(it), b.max(it)));
    let is_short = |size: f64| size == huge || Decimal::of(size.value()).digits < 10_i128.pow(13);
    match huge > least * i128::MAX as f64 && sizes().all(is_short) {
        true => Err(Fault::Erased { table: table.name, huge: alloc::format!("{huge:e}") }.error()),
        false => Ok(()),
    }
}
