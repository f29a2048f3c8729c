//! Checks a listing from any source: is it complete, distinct, a Gray code and cyclic?
//!
//! ```
//! use touton_order::check::{Checker, MoveKind};
//! use touton_order::{Lex, Perm};
//!
//! let mut checker = Checker::new(&Lex::new(3)?, 1 << 20);
//! for (line, text) in (1..).zip(["1 2 3", "1 3 2", "3 1 2", "3 2 1", "2 3 1", "1 3 2"]) {
//!     checker.push(&Perm::parse(text, 1)?, line)?;
//! }
//! let report = checker.finish();
//! assert_eq!(report.first_repeat(), Some(6));
//! assert_eq!(report.missing_row().unwrap().to_string(), "2 1 3");
//! assert_eq!(report.kinds(), [MoveKind::Swap]);
//! # Ok::<(), touton_order::OrderError>(())
//! ```

mod kind;
mod report;

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

pub use kind::MoveKind;
use kind::{Shape, Step};
pub use report::Report;
use touton_perm::Perm;

use crate::listing::{Cursor, Listing, OwnedRow, Row};
use crate::rank_set::RankSet;
use crate::{MoveSet, OrderError, Rank};

/// The moves that every step must be one of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Requirement {
    /// Any move of one kind. A step takes O(n) time to check.
    Kind(MoveKind),
    /// Any of these. A step is checked by trying each.
    Moves(MoveSet),
}

/// How readily a report names an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Whenever the listing equals it.
    Primary,
    /// Only if the listing equals no primary one.
    Secondary,
}

/// An order that the rows are compared with, one by one.
struct KnownOrder {
    name: String,
    standing: Standing,
    cursor: Box<dyn Cursor>,
    /// The next of the `left` rows that are not yet compared.
    row: Vec<usize>,
    left: u128,
}

impl KnownOrder {
    /// Takes its next row, if that is this one.
    fn goes_on_with(&mut self, row: &[usize]) -> bool {
        if self.left == 0 || self.row != row {
            return false;
        }
        self.left -= 1;
        if self.left > 0 {
            self.cursor.advance(&mut self.row);
        }
        true
    }
}

/// Takes rows one at a time, and keeps one bit for each row that it expects. Where those bits would
/// pass its limit on memory, it keeps the rows' ranks until they do.
pub struct Checker {
    cursor: Box<dyn Cursor>,
    shape: Shape,
    requirement: Option<Requirement>,
    seen: RankSet,
    first: Vec<usize>,
    latest: Vec<usize>,
    /// The known orders that agree so far.
    orders: Vec<KnownOrder>,
    report: Report,
}

impl Checker {
    /// A checker that expects the rows of this listing, in any order. It may use about `max_bytes`.
    pub fn new(within: &impl Listing, max_bytes: u64) -> Self {
        let (first, latest, orders, report) = Default::default();
        let shape = Shape { n: within.width(), k: within.k(), spin: 1 % within.k() };
        let (cursor, seen) = (within.cursor(), RankSet::new(within.count(), max_bytes));
        Self { cursor, shape, requirement: None, seen, first, latest, orders, report }
    }

    /// Expects flips to have this spin, taken mod k, and not 1.
    #[must_use]
    pub fn with_spin(mut self, spin: usize) -> Self {
        self.shape.spin = spin % self.shape.k;
        self
    }

    /// Also compares the rows with those of a known order. Call it before the first push.
    #[must_use]
    pub fn recognising(mut self, name: &str, standing: Standing, order: &impl Listing) -> Self {
        let (mut cursor, mut row) = (order.cursor(), vec![0; order.width()]);
        let left =
            cursor.unrank(&Rank::ZERO, &mut row).map_or(0, |()| order.span().saturated_len());
        self.orders.push(KnownOrder { name: name.into(), standing, cursor, row, left });
        self
    }

    /// Also requires every step to be one of some moves. Call it before the first push.
    ///
    /// # Errors
    /// If they are for rows of another size.
    pub fn requiring(self, requirement: Requirement) -> Result<Self, OrderError> {
        if let Requirement::Moves(moves) = &requirement {
            moves.check_size(self.shape.n, self.shape.k)?;
        }
        Ok(Self { requirement: Some(requirement), ..self })
    }

    /// Takes the next row. The report points to it by `place`, such as its line number.
    ///
    /// # Errors
    /// If it is not one of the rows expected, or memory runs out. The row is then left out.
    pub fn push(&mut self, row: &Perm, place: u64) -> Result<(), OrderError> {
        row.check_size(self.shape.n, self.shape.k)?;
        self.push_entries(&Perm::entries_of(row), place)
    }

    /// As [`push`](Self::push), for a row given as its entries, each `colour * n + index`.
    ///
    /// # Errors
    /// As for [`push`](Self::push).
    pub fn push_entries(&mut self, row: &[usize], place: u64) -> Result<(), OrderError> {
        if !self.seen.insert(self.cursor.rank(row)?)? {
            self.report.first_repeat.get_or_insert(place);
        }
        self.orders.retain_mut(|order| order.goes_on_with(row));
        if self.report.rows == 0 {
            row.clone_into(&mut self.first);
        } else {
            self.judge_step(row, place);
        }
        row.clone_into(&mut self.latest);
        self.report.rows += 1;
        Ok(())
    }

    fn judge_step(&mut self, to: &[usize], place: u64) {
        if self.report.first_breaks.contains(&None) {
            let step = Step::new(&self.latest, to, self.shape);
            for (kind, first_break) in MoveKind::ALL.into_iter().zip(&mut self.report.first_breaks)
            {
                if first_break.is_none() && !step.as_ref().is_some_and(|step| step.is(kind)) {
                    *first_break = Some(place);
                }
            }
        }
        if self.report.first_violation.is_none() && self.meets_requirement(to) == Some(false) {
            self.report.first_violation = Some(place);
        }
    }

    /// Whether a required move leads from the latest row to this one, if any is required.
    fn meets_requirement(&mut self, to: &[usize]) -> Option<bool> {
        Some(match self.requirement.as_ref()? {
            Requirement::Kind(kind) => self.is_step_of(*kind, to),
            Requirement::Moves(moves) => {
                moves.leads(&self.latest, to, |row| self.cursor.rank(row).is_ok())
            }
        })
    }

    fn is_step_of(&self, kind: MoveKind, to: &[usize]) -> bool {
        Step::new(&self.latest, to, self.shape).is_some_and(|step| step.is(kind))
    }

    /// The report on the rows pushed.
    pub fn finish(mut self) -> Report {
        let missing_row = self.seen.missing().map(|rank| {
            Row::unrank(&mut *self.cursor, self.shape.n, &rank).expect("it is below the count")
        });
        let (first, kinds) = (self.first.clone(), self.kinds());
        let by_a_kind = kinds.iter().any(|&kind| self.is_step_of(kind, &first));
        let cyclic = self.meets_requirement(&first).unwrap_or(by_a_kind);
        self.orders.retain(|order| order.left == 0);
        let orders = preferring(self.orders, |order| order.standing == Standing::Primary);
        let orders = orders.into_iter().map(|order| order.name).collect();
        Report { missing_row, kinds, cyclic, orders, ..self.report }
    }

    fn kinds(&self) -> Vec<MoveKind> {
        let explains = |&kind: &MoveKind| {
            (kind != MoveKind::Twist || self.shape.k == 2)
                && self.report.first_break(kind).is_none()
        };
        preferring(MoveKind::ALL.into_iter().filter(explains).collect(), MoveKind::is_primary)
    }
}

/// The primary ones, or all if there are none.
fn preferring<T>(mut all: Vec<T>, is_primary: impl Fn(&T) -> bool) -> Vec<T> {
    if all.iter().any(&is_primary) {
        all.retain(is_primary);
    }
    all
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checker").field("report", &self.report).finish_non_exhaustive()
    }
}
