//! Checks a listing from any source: is it complete, distinct, a Gray code and cyclic?
//!
//! ```
//! use touton_order::check::{Checker, MoveKind};
//! use touton_order::{Lex, Order, Perm};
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
mod report;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use kind::MoveKind;
use kind::Step;
pub use report::Report;
use touton_perm::Perm;

use crate::OrderError;
use crate::perm_set::PermSet;

/// An order's name, and its rows not yet compared.
type KnownOrder = (String, Box<dyn Iterator<Item = Perm> + Send + Sync>);

/// Takes a listing one row at a time, and keeps one bit for each permutation. Where those bits
/// would pass its limit on memory, it keeps the rows' ranks until they do.
pub struct Checker {
    size: (usize, usize),
    spin: usize,
    seen: PermSet,
    rows: u64,
    /// The first row and the latest.
    ends: Option<(Perm, Perm)>,
    first_repeat: Option<u64>,
    first_breaks: [Option<u64>; MoveKind::ALL.len()],
    /// The known orders that agree so far.
    orders: Vec<KnownOrder>,
}

impl Checker {
    /// A checker for rows of n elements with k colours, which may use about `max_bytes` of memory.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize, max_bytes: u64) -> Result<Self, OrderError> {
        Ok(Self {
            size: (n, k),
            seen: PermSet::new(n, k, max_bytes)?,
            spin: 1 % k,
            rows: 0,
            ends: None,
            first_repeat: None,
            first_breaks: [None; _],
            orders: Vec::new(),
        })
    }

    /// Expects flips to have this spin, taken mod k, and not 1.
    #[must_use]
    pub fn with_spin(self, spin: usize) -> Self {
        Self { spin: spin % self.size.1, ..self }
    }

    /// Also compares the listing with a known order's rows. Call it before the first push.
    #[must_use]
    pub fn recognising(
        mut self,
        name: impl Into<String>,
        rows: impl Iterator<Item = Perm> + Send + Sync + 'static,
    ) -> Self {
        self.orders.push((name.into(), Box::new(rows)));
        self
    }

    /// Takes the next row. The report points to it by `place`, such as its line number.
    ///
    /// # Errors
    /// If the row's n or k differs from the checker's, or memory runs out. The row is then left out.
    pub fn push(&mut self, row: &Perm, place: u64) -> Result<(), OrderError> {
        row.check_size(self.size.0, self.size.1)?;
        if !self.seen.insert(row)? {
            self.first_repeat.get_or_insert(place);
        }
        self.rows += 1;
        self.orders.retain_mut(|(_, rows)| rows.next().as_ref() == Some(row));
        let Some((_, latest)) = &mut self.ends else {
            self.ends = Some((row.clone(), row.clone()));
            return Ok(());
        };
        let step = Step::new(latest, row);
        for (kind, first_break) in MoveKind::ALL.into_iter().zip(&mut self.first_breaks) {
            if first_break.is_none() && !step.is(kind, self.spin) {
                *first_break = Some(place);
            }
        }
        *latest = row.clone();
        Ok(())
    }

    /// The report on the rows pushed.
    pub fn finish(self) -> Report {
        let Self { rows, first_repeat, first_breaks, .. } = self;
        let possible = |kind| kind != MoveKind::Twist || self.size.1 == 2;
        let unbroken = |&kind: &MoveKind| possible(kind) && first_breaks[kind as usize].is_none();
        let kinds: Vec<_> = MoveKind::ALL.into_iter().filter(unbroken).collect();
        let cyclic = self.ends.as_ref().is_some_and(|(first, last)| {
            kinds.iter().any(|&kind| Step::new(last, first).is(kind, self.spin))
        });
        let ended = |(name, mut rows): KnownOrder| rows.next().is_none().then_some(name);
        let orders = self.orders.into_iter().filter_map(ended).collect();
        let missing = self.seen.missing();
        Report { rows, first_repeat, missing, kinds, first_breaks, cyclic, orders }
    }
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { size: (n, k), rows, .. } = self;
        f.debug_struct("Checker")
            .field("n", n)
            .field("k", k)
            .field("rows", rows)
            .finish_non_exhaustive()
    }
}
