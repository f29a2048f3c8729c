//! From the constraints that a user states to the rules of a state graph.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use touton_order::limits::Limits;
use touton_order::listing::Listing;
use touton_order::rules::{Automaton, ByteSet, Description, Draw, Rules, Symmetry};
use touton_order::{Pattern, Rank};

use crate::class::{Class, MOST_PATTERNS, Rising};
use crate::error::{ConstraintError, Fault, Result, check_size};
use crate::family::{Constrained, Family};

/// Rules for the rows of a listing. [`listing`](Self::listing) checks them, and gives the rows that
/// obey them all. Positions and values count from 0.
///
/// ```
/// use touton_constraints::{Constraints, Lex, Listing, Symmetry};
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
    limits: Limits<'a>,
}

/// The constraints as they were stated.
#[derive(Clone, Debug)]
struct Draft {
    draw: Draw,
    counts: Vec<usize>,
    /// The values that may stand at each position.
    allowed: Vec<ByteSet>,
    /// The values that must come before each value.
    predecessors: Vec<ByteSet>,
    /// What the first listing asked of its rows besides.
    automaton: Option<Arc<Automaton>>,
    patterns: Vec<Pattern>,
    descents: Option<Vec<[bool; 2]>>,
    cycle_lengths: Option<Vec<bool>>,
    stated: Stated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stated {
    Nothing,
    Symmetry(Symmetry),
    OtherConstraints,
}

impl<'a> Constraints<'a> {
    /// No constraints yet, on the rows of a listing. That must be uncoloured and in lex order:
    /// `Lex`; `Multiset` or `Arrangements`, from `touton-multiset`; or a [`Constrained`], whose
    /// constraints are kept.
    pub fn on(listing: &impl Listing) -> Self {
        Self::from_draft(Draft::of(&listing.describe()))
    }

    /// The permutations of n in which no value stands at its own position.
    pub fn derangements(n: usize) -> Self {
        let draft = check_size(n, n).and_then(|()| Draft::new(vec![1; n], n));
        Self::from_draft(draft).differing_from(0..n)
    }

    /// No constraints yet, on the distinct rows of r items,
    /// taken from `counts[v]` copies of each value v.
    pub fn from_counts(counts: &[usize], r: usize) -> Self {
        // A row cannot tell more copies than it has positions from any larger number.
        let counts = counts.iter().map(|&count| count.min(r.saturating_add(1))).collect();
        Self::from_draft(Draft::new(counts, r))
    }

    /// No constraints yet, on the distinct choices of r items from `counts[v]` copies of each value
    /// v. Each is a row in rising order.
    pub fn combinations(counts: &[usize], r: usize) -> Self {
        let rising = Rising { counts: counts.into(), width: r }.listing();
        Self::from_draft(rising.and_then(|listing| Draft::of(&listing.describe())))
    }

    fn from_draft(draft: Result<Draft>) -> Self {
        Self { draft, limits: Limits::new() }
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

    /// Keeps the rows that differ from this one at each of its positions.
    pub fn differing_from(self, row: impl IntoIterator<Item = usize>) -> Self {
        self.state(Stated::OtherConstraints, |draft| {
            (0..draft.allowed.len()).zip(row).try_for_each(|(position, value)| {
                draft.check_value(value).map(|()| draft.allowed[position].remove(value))
            })
        })
    }

    /// Keeps the rows that do not contain this pattern. The values must be distinct and all used.
    ///
    /// ```
    /// use touton_constraints::{Constraints, Lex};
    ///
    /// let baxter = Constraints::on(&Lex::new(10)?).avoid("2-41-3".parse()?).avoid("3-14-2".parse()?);
    /// assert_eq!(baxter.count()?.to_u64(), Some(326_240));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn avoid(self, pattern: Pattern) -> Self {
        self.state(Stated::OtherConstraints, |draft| {
            draft.check_permutations("avoid")?;
            if let Err(at) = draft.patterns.binary_search(&pattern) {
                draft.patterns.insert(at, pattern);
            }
            (draft.patterns.len() <= MOST_PATTERNS)
                .then_some(())
                .ok_or(Fault::TooManyPatterns(MOST_PATTERNS).error())
        })
    }

    /// Keeps the rows in which an entry is greater than the next at exactly these positions.
    pub fn descents(self, positions: impl IntoIterator<Item = usize>) -> Self {
        self.state(Stated::OtherConstraints, |draft| {
            let width = draft.allowed.len();
            let mut is_descent = vec![false; width.saturating_sub(1)];
            for position in positions {
                *is_descent
                    .get_mut(position)
                    .ok_or(Fault::Descent { position, width }.error())? = true;
            }
            let may_be = draft.descents.get_or_insert(vec![[true; 2]; is_descent.len()]);
            may_be
                .iter_mut()
                .zip(is_descent)
                .for_each(|(may_be, is)| may_be[usize::from(!is)] = false);
            Ok(())
        })
    }

    /// Keeps the rows that have only cycles of these lengths. The values must be distinct and all
    /// used.
    pub fn cycle_lengths(self, lengths: impl IntoIterator<Item = usize>) -> Self {
        self.state(Stated::OtherConstraints, |draft| {
            draft.check_permutations("cycle_lengths")?;
            let so_far = draft.cycle_lengths.take().unwrap_or(vec![true; draft.counts.len() + 1]);
            let is_allowed = draft.cycle_lengths.insert(vec![false; so_far.len()]);
            for len in lengths.into_iter().filter(|&len| len < so_far.len()) {
                is_allowed[len] = so_far[len];
                (len > 0).then_some(()).ok_or(Fault::EmptyCycle.error())?;
            }
            Ok(())
        })
    }

    /// Keeps the rows in which every copy of one value comes before every copy of another. The rows
    /// must use all the items.
    pub fn before(self, earlier: usize, later: usize) -> Self {
        self.state(Stated::OtherConstraints, |draft| draft.order(earlier, later))
    }

    /// Keeps one row of each class. With repeats, those are necklaces or bracelets. The rows must
    /// use all the items, and there can be no other constraint.
    pub fn up_to(self, symmetry: Symmetry) -> Self {
        self.state(Stated::Symmetry(symmetry), |draft| {
            let n = draft.counts.len();
            if !draft.uses_every_copy() {
                return Err(Fault::SymmetryOnChoices.error());
            }
            if draft.counts.iter().any(|&count| count != 1) {
                return Ok(());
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
        Self { limits: self.limits.max_memory(bytes), ..self }
    }

    /// Ends [`listing`](Self::listing) with an error soon after any thread sets this flag.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { limits: self.limits.cancel_on(flag), ..self }
    }

    /// Sets the memory, the threads, the progress callback and the cancellation flag at once.
    pub fn limits(self, limits: Limits<'a>) -> Self {
        Self { limits, ..self }
    }

    /// Counts the rows that obey the constraints, and returns their listing. Near the limit on
    /// memory, that takes a few seconds.
    ///
    /// # Errors
    /// If the first listing takes no constraints or has more than 256 values; if a position, a value
    /// or a table does not fit it; if the precedences form a cycle; if the counts do not fit in
    /// [`max_memory`](Self::max_memory); or if it is cancelled.
    pub fn listing(self) -> Result<Constrained, ConstraintError> {
        Ok(self.draft?.class()?.listing(self.limits)?)
    }

    /// Counts the rows that obey the constraints. It keeps no table, and may use a symmetry or a
    /// formula, so it reaches further than [`listing`](Self::listing).
    ///
    /// # Errors
    /// As for [`listing`](Self::listing).
    pub fn count(self) -> Result<Rank, ConstraintError> {
        Ok(self.draft?.class()?.count(self.limits)?)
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
        check_size(width, values)?;
        let allowed = vec![(0..values).collect(); width];
        let predecessors = vec![ByteSet::EMPTY; values];
        let (draw, stated) = (Draw::AnyOrder, Stated::Nothing);
        let (automaton, patterns, descents, cycle_lengths) = Default::default();
        Ok(Self {
            draw,
            counts,
            allowed,
            predecessors,
            automaton,
            patterns,
            descents,
            cycle_lengths,
            stated,
        })
    }

    fn of(Description { rules, is_exact, is_lex, symmetry }: &Description) -> Result<Self> {
        if !is_lex || rules.colours > 1 || rules.draw == Draw::Rising {
            return Err(Fault::NotLex.error());
        }
        if !is_exact {
            return Err(Fault::NoGraph.error());
        }
        let mut draft = Self { draw: rules.draw, ..Self::new(rules.counts.clone(), rules.width)? };
        if rules.has_constraints() {
            for (position, allowed) in draft.allowed.iter_mut().enumerate() {
                *allowed = allowed.iter().filter(|&it| rules.allows(position, it)).collect();
            }
            draft.predecessors = (0..rules.values()).map(|it| rules.predecessors(it)).collect();
            draft.automaton = rules.automaton().map(|(automaton, _)| Arc::clone(automaton));
            draft.stated = Stated::OtherConstraints;
        }
        Ok(Self { stated: symmetry.map_or(draft.stated, Stated::Symmetry), ..draft })
    }

    fn class(self) -> Result<Class> {
        if let Some(cycle) = find_cycle(&self.predecessors) {
            return Err(Fault::Cycle(cycle).error());
        }
        let Self { patterns, descents, cycle_lengths, .. } = self;
        let cycle_lengths = cycle_lengths.filter(|is_allowed| is_allowed[1..].contains(&false));
        let rules = Rules::new(self.draw, self.allowed.len(), 1, self.counts)
            .constrained(self.allowed, self.predecessors);
        let rules = self.automaton.into_iter().fold(rules, Rules::with_automaton);
        let symmetry = if let Stated::Symmetry(it) = self.stated { Some(it) } else { None };
        Ok(Class { rules, patterns, descents, cycle_lengths, symmetry })
    }

    fn uses_every_copy(&self) -> bool {
        self.counts.iter().copied().fold(0, usize::saturating_add) == self.allowed.len()
    }

    fn check_permutations(&self, constraint: &'static str) -> Result<()> {
        match self.uses_every_copy() && self.counts.iter().all(|&count| count == 1) {
            true => Ok(()),
            false => Err(Fault::NotPermutations(constraint).error()),
        }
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
        if !self.uses_every_copy() {
            return Err(Fault::PrecedenceOnChoices.error());
        }
        self.predecessors[later].insert(earlier);
        Ok(())
    }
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
