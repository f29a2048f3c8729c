//! From the constraints that a user states to the rules of a state graph.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use touton_order::MAX_N;
use touton_order::author::RowSet;
use touton_order::listing::Listing;

use crate::error::{Fault, Result};
use crate::graph::{ByteSet, Draw, Rules};
use crate::{Constrained, ConstraintError};

const DEFAULT_MEMORY: u64 = 1 << 30;

/// Which rows count as the same. Of each class, a listing keeps the one row that is described here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Rotations of a row. Value 0 is first.
    Rotation,
    /// A row and its reversal. Value 0 comes before value 1.
    Reflection,
    /// Both, as for a round table or a tour. Value 0 is first, and value 1 comes before value 2.
    RotationAndReflection,
}

/// Rules for the rows of a listing. [`listing`](Self::listing) checks them, and gives the rows that
/// obey them all. Positions and values count from 0.
///
/// ```
/// use touton_constraints::{Constraints, Lex, Symmetry};
///
/// let seatings = Constraints::on(&Lex::new(6)?).up_to(Symmetry::RotationAndReflection).listing()?;
/// assert_eq!(seatings.count().to_u64(), Some(60));
///
/// // Rules that contradict each other leave no rows.
/// let none = Constraints::on(&Lex::new(3)?).fixed(0, 2).before(1, 2).listing()?;
/// assert_eq!(none.count().to_u64(), Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Constraints<'a> {
    /// The first fault is kept, so that the calls can be chained.
    draft: Result<Draft>,
    max_memory: u64,
    cancel: Option<&'a AtomicBool>,
}

/// The constraints as they were stated.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    counts: Vec<usize>,
    /// The values that may stand at each position.
    allowed: Vec<ByteSet>,
    /// The values that must come before each value.
    predecessors: Vec<ByteSet>,
    stated: Stated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stated {
    Nothing,
    Symmetry,
    OtherConstraints,
}

impl<'a> Constraints<'a> {
    /// No constraints yet, on the rows of a listing. That must be uncoloured and in lex order:
    /// `Lex`; `Multiset` or `Arrangements`, from `touton-multiset`; or a [`Constrained`], whose
    /// constraints are kept.
    pub fn on(listing: &impl Listing) -> Self {
        let description = listing.describe();
        Self::from_draft(match description.set {
            _ if !description.is_lex => Err(Fault::NotLex.error()),
            RowSet::Permutations { n, k: 1 } => Draft::new(vec![1; n], n),
            RowSet::Multiset { counts } => Draft::new(counts, listing.width()),
            RowSet::Arrangements { n, r } => Draft::new(vec![1; n], r),
            set => Constrained::behind(&set).map(|it| it.draft()).ok_or(Fault::NotLex.error()),
        })
    }

    /// The permutations of n in which no value stands at its own position.
    pub fn derangements(n: usize) -> Self {
        let draft = check_values(n).and_then(|()| Draft::new(vec![1; n], n));
        Self::from_draft(draft).state(Stated::OtherConstraints, |draft| {
            draft.allowed.iter_mut().enumerate().for_each(|(position, set)| set.remove(position));
            Ok(())
        })
    }

    /// No constraints yet, on the distinct rows of r items,
    /// taken from `counts[v]` copies of each value v.
    pub fn from_counts(counts: &[usize], r: usize) -> Self {
        // A row cannot tell more copies than it has positions from any larger number.
        let counts = counts.iter().map(|&count| count.min(r.saturating_add(1))).collect();
        Self::from_draft(Draft::new(counts, r))
    }

    fn from_draft(draft: Result<Draft>) -> Self {
        Self { draft, max_memory: DEFAULT_MEMORY, cancel: None }
    }

    /// Keeps the rows that hold this value at this position.
    pub fn fixed(self, position: usize, value: usize) -> Self {
        self.state(Stated::OtherConstraints, |draft| draft.fix(position, value))
    }

    /// Keeps the rows in which `table[position][value]` is true at every position.
    pub fn allowed(self, table: &[impl AsRef<[bool]>]) -> Self {
        self.state(Stated::OtherConstraints, |draft| {
            let (width, values) = (draft.allowed.len(), draft.counts.len());
            if table.len() != width || table.iter().any(|row| row.as_ref().len() != values) {
                return Err(Fault::TableShape { width, values }.error());
            }
            for (allowed, row) in draft.allowed.iter_mut().zip(table) {
                *allowed = allowed.iter().filter(|&value| row.as_ref()[value]).collect();
            }
            Ok(())
        })
    }

    /// Keeps the rows in which every copy of one value comes before every copy of another. The rows
    /// must use all the items.
    pub fn before(self, earlier: usize, later: usize) -> Self {
        self.state(Stated::OtherConstraints, |draft| draft.order(earlier, later))
    }

    /// Keeps one row of each class. The values must be distinct and all used, and there can be no
    /// other constraint.
    pub fn up_to(self, symmetry: Symmetry) -> Self {
        self.state(Stated::Symmetry, |draft| {
            let n = draft.counts.len();
            if draft.allowed.len() != n || draft.counts.iter().any(|&count| count != 1) {
                return Err(Fault::SymmetryOnRepeats.error());
            }
            if symmetry != Symmetry::Reflection && n >= 1 {
                draft.fix(0, 0)?;
            }
            match symmetry {
                Symmetry::Reflection if n >= 2 => draft.order(0, 1),
                Symmetry::RotationAndReflection if n >= 3 => draft.order(1, 2),
                _ => Ok(()),
            }
        })
    }

    /// Limits the bytes that the listing takes. It is 1 GiB by default.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Ends [`listing`](Self::listing) with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Counts the rows that obey the constraints, and returns their listing. Near the limit on
    /// memory, that takes a few seconds.
    ///
    /// # Errors
    /// If the first listing takes no constraints or has more than 256 values; if a position, a value
    /// or a table does not fit it; if the precedences form a cycle; if the counts do not fit in
    /// [`max_memory`](Self::max_memory); or if it is cancelled.
    pub fn listing(self) -> Result<Constrained, ConstraintError> {
        let draft = self.draft?;
        if let Some(cycle) = find_cycle(&draft.predecessors) {
            return Err(Fault::Cycle(cycle).error());
        }
        let is_cancelled = || self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed));
        Constrained::new(draft, self.max_memory, &is_cancelled)
    }

    fn state(self, kind: Stated, change: impl FnOnce(&mut Draft) -> Result<()>) -> Self {
        let draft = self.draft.and_then(|mut draft| {
            match (draft.stated, kind) {
                (Stated::Nothing, _) | (Stated::OtherConstraints, Stated::OtherConstraints) => {}
                _ => return Err(Fault::SymmetryCombined.error()),
            }
            draft.stated = kind;
            change(&mut draft).map(|()| draft)
        });
        Self { draft, ..self }
    }
}

impl Draft {
    fn new(counts: Vec<usize>, width: usize) -> Result<Self> {
        let values = counts.len();
        check_values(values)?;
        if width > MAX_N {
            return Err(Fault::TooWide { most: MAX_N }.error());
        }
        let allowed = vec![(0..values).collect(); width];
        let predecessors = vec![ByteSet::EMPTY; values];
        Ok(Self { counts, allowed, predecessors, stated: Stated::Nothing })
    }

    pub fn rules(&self) -> Rules {
        Rules::new(Draw::AnyOrder, self.allowed.len(), 1, self.counts.clone())
            .constrained(self.allowed.clone(), self.predecessors.clone())
    }

    fn check_value(&self, value: usize) -> Result<()> {
        match self.counts.len() {
            values if value >= values => Err(Fault::Value { value, values }.error()),
            _ => Ok(()),
        }
    }

    fn fix(&mut self, position: usize, value: usize) -> Result<()> {
        let width = self.allowed.len();
        if position >= width {
            return Err(Fault::Position { position, width }.error());
        }
        self.check_value(value)?;
        let here = self.allowed[position] & ByteSet::from_iter([value]);
        // Saying that a lone copy can stand nowhere else spares the graph many dead ends.
        if self.counts[value] == 1 {
            self.allowed.iter_mut().for_each(|allowed| allowed.remove(value));
        }
        self.allowed[position] = here;
        Ok(())
    }

    fn order(&mut self, earlier: usize, later: usize) -> Result<()> {
        self.check_value(earlier)?;
        self.check_value(later)?;
        if self.counts.iter().sum::<usize>() != self.allowed.len() {
            return Err(Fault::PrecedenceOnChoices.error());
        }
        self.predecessors[later].insert(earlier);
        Ok(())
    }
}

fn check_values(values: usize) -> Result<()> {
    if values > 256 { Err(Fault::TooManyValues { values }.error()) } else { Ok(()) }
}

/// Values of which each must come before the next, and the last before the first.
fn find_cycle(predecessors: &[ByteSet]) -> Option<Vec<usize>> {
    // Remove values that have no predecessor left, as a topological sort does.
    let mut left: ByteSet = (0..predecessors.len()).collect();
    while let Some(ready) = left.iter().find(|&it| (predecessors[it] & left).is_empty()) {
        left.remove(ready);
    }
    // Each value that is left has a predecessor that is left, so following those must repeat one.
    let mut trail = vec![left.iter().next()?];
    loop {
        let earlier = (predecessors[trail[trail.len() - 1]] & left).iter().next()?;
        if let Some(start) = trail.iter().position(|&value| value == earlier) {
            trail[start + 1..].reverse();
            return Some(trail.split_off(start));
        }
        trail.push(earlier);
    }
}
