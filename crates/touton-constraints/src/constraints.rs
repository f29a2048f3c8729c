//! From the constraints that a user states to the rules of a state graph.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use touton_order::limits::Limits;
use touton_order::listing::Listing;
use touton_order::rules::{Automaton, ByteSet, Description, Draw, Rules, Symmetry};

use crate::error::{ConstraintError, Fault, Result, check_size};
use crate::family::{Constrained, Table};
use crate::graph::{GraphEstimate, StateGraph, StateKind};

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

    /// Keeps the rows in which every copy of one value comes before every copy of another. The rows
    /// must use all the items.
    pub fn before(self, earlier: usize, later: usize) -> Self {
        self.state(Stated::OtherConstraints, |draft| draft.order(earlier, later))
    }

    /// Keeps one row of each class. The values must be distinct and all used, and there can be no
    /// other constraint.
    pub fn up_to(self, symmetry: Symmetry) -> Self {
        self.state(Stated::Symmetry(symmetry), |draft| {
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
        let draft = self.draft?;
        if let Some(cycle) = find_cycle(&draft.predecessors) {
            return Err(Fault::Cycle(cycle).error());
        }
        let rules = draft.rules();
        // Refusing on the estimate keeps a hopeless graph from first taking all the memory.
        let estimate = GraphEstimate::new(&rules, StateKind::Elements);
        let states: f64 = estimate.layers.iter().map(|layer| layer.states).sum();
        self.limits.check_memory((estimate.bytes + states * size_of::<u64>() as f64) as u64)?;
        let graph = StateGraph::new(&rules, &estimate, self.limits.silent())?;
        let table = Table::new(graph, rules.values(), self.limits)?;
        let symmetry = if let Stated::Symmetry(it) = draft.stated { Some(it) } else { None };
        Ok(Constrained::of_formula(table, Description { symmetry, ..Description::of(rules, true) }))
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
        Ok(Self { draw, counts, allowed, predecessors, automaton: None, stated })
    }

    fn of(Description { rules, is_exact, is_lex, symmetry }: &Description) -> Result<Self> {
        if !is_exact || !is_lex || rules.colours > 1 || rules.draw == Draw::Rising {
            return Err(Fault::NotLex.error());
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

    fn rules(&self) -> Rules {
        let rules = Rules::new(self.draw, self.allowed.len(), 1, self.counts.clone())
            .constrained(self.allowed.clone(), self.predecessors.clone());
        self.automaton.iter().fold(rules, |rules, it| rules.with_automaton(Arc::clone(it)))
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
        if self.counts.iter().copied().fold(0, usize::saturating_add) != self.allowed.len() {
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
