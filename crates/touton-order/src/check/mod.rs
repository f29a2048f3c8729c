//! Checks a listing from any source: is it complete, distinct, a Gray code and cyclic?
//!
//! ```
//! use touton_order::check::{Checker, MoveKind};
//! use touton_order::{Lex, Listing, Perm};
//!
//! let mut checker = Checker::new(3, 1, 1 << 20)?.recognising("lex", Lex::new(3)?.iter());
//! for (line, text) in (1..).zip(["1 2 3", "1 3 2", "3 1 2", "3 2 1", "2 3 1", "1 3 2"]) {
//!     checker.push(&Perm::parse(text, 1)?, line)?;
//! }
//! let report = checker.finish();
//! assert_eq!(report.first_repeat(), Some(6));
//! assert_eq!(report.missing(), Some(&Perm::parse("2 1 3", 1)?));
//! assert_eq!(report.kinds(), [MoveKind::Swap]);
//! assert_eq!(report.orders().next(), None);
//! # Ok::<(), touton_order::OrderError>(())
//! ```

mod kind;
mod known;
mod report;

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

pub use kind::MoveKind;
use kind::{ColourShift, Parts, Step};
use known::KnownOrder;
pub use known::Standing;
pub use report::Report;
use touton_perm::Perm;

use crate::listing::{Cursor, Listing, OwnedRow, Row, load_entries, narrow};
use crate::perm_key::PermKeys;
use crate::rank_set::RankSet;
use crate::{OrderError, Rank};

/// Takes a listing one row at a time, and keeps one bit for each permutation. Where those bits
/// would pass its limit on memory, it keeps the rows' ranks until they do.
pub struct Checker {
    subject: Universe,
    observed: Observations,
}

/// The rows that a whole listing would hold, and how to number one of them.
enum Universe {
    Permutations { keys: PermKeys, scratch: Perm, seen: Vec<bool> },
    WithRepeats { cursor: Box<dyn Cursor>, scratch: Vec<u16> },
}

/// What the rows so far have shown.
struct Observations {
    n: usize,
    colour_shift: ColourShift,
    seen: RankSet,
    rows: u64,
    first: KeptRow,
    latest: KeptRow,
    first_repeat: Option<u64>,
    first_breaks: [Option<u64>; MoveKind::COUNT],
    /// The known orders that agree so far.
    orders: Vec<KnownOrder>,
}

#[derive(Default)]
struct KeptRow {
    indices: Vec<u16>,
    colours: Vec<u16>,
}

impl KeptRow {
    fn parts(&self) -> Parts<'_> {
        Parts { indices: &self.indices, colours: &self.colours }
    }

    fn set(&mut self, row: Parts<'_>) {
        row.indices.clone_into(&mut self.indices);
        row.colours.clone_into(&mut self.colours);
    }
}

impl Checker {
    /// A checker for rows of n elements with k colours, which may use about `max_bytes` of memory.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize, max_bytes: u64) -> Result<Self, OrderError> {
        let keys = PermKeys::new(n, k)?;
        let observed = Observations::new(n, k, RankSet::new(keys.count(), max_bytes));
        let (scratch, seen) = (Perm::blank(n, k), vec![false; n]);
        Ok(Self { subject: Universe::Permutations { keys, scratch, seen }, observed })
    }

    /// Expects flips to have this spin, taken mod k, and not 1.
    #[must_use]
    pub fn with_spin(mut self, spin: usize) -> Self {
        self.observed.colour_shift.spin = spin % self.observed.colour_shift.k;
        self
    }

    /// Also compares the listing with a known order's rows. Call it before the first push.
    #[must_use]
    pub fn recognising(
        mut self,
        name: impl Into<String>,
        rows: impl Iterator<Item = Perm> + Send + Sync + 'static,
    ) -> Self {
        self.observed.orders.push(KnownOrder::of_perms(name.into(), rows));
        self
    }

    /// Takes the next row. The report points to it by `place`, such as its line number.
    ///
    /// # Errors
    /// If the row's n or k differs from the checker's, or memory runs out. The row is then left out.
    pub fn push(&mut self, row: &Perm, place: u64) -> Result<(), OrderError> {
        row.check_size(self.observed.n, self.observed.colour_shift.k)?;
        match &mut self.subject {
            Universe::Permutations { keys, .. } => {
                self.observed.push(Parts::of(row), keys.key(row), place)
            }
            Universe::WithRepeats { .. } => self.push_entries(&row.to_indices(), place),
        }
    }

    /// As [`push`](Self::push), for a row given as its entries, each `colour * n + index`. It also
    /// takes rows with repeats, if the checker was made for them.
    ///
    /// # Errors
    /// If the entries are not one of the rows that the checker was made for, or memory runs out. The
    /// row is then left out.
    pub fn push_entries(&mut self, entries: &[usize], place: u64) -> Result<(), OrderError> {
        match &mut self.subject {
            Universe::Permutations { keys, scratch, seen } => {
                load_entries(entries, scratch, seen)?;
                self.observed.push(Parts::of(scratch), keys.key(scratch), place)
            }
            Universe::WithRepeats { cursor, scratch } => {
                let rank = cursor.rank(entries)?;
                narrow(entries, scratch);
                self.observed.push(Parts { indices: scratch, colours: &[] }, rank, place)
            }
        }
    }

    /// The report on the rows pushed.
    pub fn finish(mut self) -> Report {
        let (missing, missing_row) = match (self.observed.seen.missing(), &mut self.subject) {
            (None, _) => (None, None),
            (Some(key), Universe::Permutations { keys, .. }) => {
                let perm = keys.perm(&key);
                let row = Row::from(&Perm::entries_of(&perm)[..]);
                (Some(perm), Some(row))
            }
            (Some(rank), Universe::WithRepeats { cursor, .. }) => {
                let mut entries = vec![0; self.observed.n];
                cursor.unrank(&rank, &mut entries).expect("the rank is below the count");
                (None, Some(Row::from(&entries[..])))
            }
        };
        let kinds = self.observed.kinds();
        let cyclic = self.observed.closes_by(&kinds);
        let orders = self.observed.equal_orders();
        let Observations { rows, first_repeat, first_breaks, .. } = self.observed;
        Report { rows, first_repeat, missing, missing_row, kinds, first_breaks, cyclic, orders }
    }
}

impl Checker {
    /// A checker for the rows of a listing with repeats, in any order.
    pub fn with_repeats(listing: &impl Listing, max_bytes: u64) -> Self {
        let (cursor, n) = (listing.cursor(), listing.width());
        let observed = Observations::new(n, 1, RankSet::new(listing.count(), max_bytes));
        Self { subject: Universe::WithRepeats { cursor, scratch: vec![0; n] }, observed }
    }

    /// As [`recognising`](Self::recognising), for a listing of the checker's own size.
    #[must_use]
    pub fn recognising_listing(
        mut self,
        name: impl Into<String>,
        standing: Standing,
        listing: &impl Listing,
    ) -> Self {
        self.observed.orders.push(KnownOrder::of_listing(name.into(), standing, listing));
        self
    }
}

impl Observations {
    fn new(n: usize, k: usize, seen: RankSet) -> Self {
        Self {
            n,
            colour_shift: ColourShift { k, spin: 1 % k },
            seen,
            rows: 0,
            first: KeptRow::default(),
            latest: KeptRow::default(),
            first_repeat: None,
            first_breaks: [None; _],
            orders: Vec::new(),
        }
    }

    fn push(&mut self, row: Parts<'_>, key: Rank, place: u64) -> Result<(), OrderError> {
        if !self.seen.insert(key)? {
            self.first_repeat.get_or_insert(place);
        }
        self.orders.retain_mut(|order| order.goes_on_with(row, self.colour_shift.k));
        if self.rows == 0 {
            self.first.set(row);
        } else if self.first_breaks.contains(&None) {
            let step = Step::new(self.latest.parts(), row, self.colour_shift);
            for kind in MoveKind::PRIMARY.into_iter().chain(MoveKind::SECONDARY) {
                let first_break = &mut self.first_breaks[kind as usize];
                if first_break.is_none() && !step.as_ref().is_some_and(|step| step.is(kind)) {
                    *first_break = Some(place);
                }
            }
        }
        self.latest.set(row);
        self.rows += 1;
        Ok(())
    }

    fn kinds(&self) -> Vec<MoveKind> {
        let explains = |&kind: &MoveKind| {
            let is_possible = kind != MoveKind::Twist || self.colour_shift.k == 2;
            is_possible && self.first_breaks[kind as usize].is_none()
        };
        let primary: Vec<_> = MoveKind::PRIMARY.into_iter().filter(explains).collect();
        if !primary.is_empty() {
            return primary;
        }
        MoveKind::SECONDARY.into_iter().filter(explains).collect()
    }

    fn closes_by(&self, kinds: &[MoveKind]) -> bool {
        let closing = Step::new(self.latest.parts(), self.first.parts(), self.colour_shift);
        closing.is_some_and(|step| kinds.iter().any(|&kind| step.is(kind)))
    }

    fn equal_orders(&mut self) -> Vec<String> {
        self.orders.retain_mut(KnownOrder::has_ended);
        let is_primary = |order: &KnownOrder| order.standing == Standing::Primary;
        if self.orders.iter().any(is_primary) {
            self.orders.retain(is_primary);
        }
        self.orders.drain(..).map(|order| order.name).collect()
    }
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checker")
            .field("n", &self.observed.n)
            .field("k", &self.observed.colour_shift.k)
            .field("rows", &self.observed.rows)
            .finish_non_exhaustive()
    }
}
