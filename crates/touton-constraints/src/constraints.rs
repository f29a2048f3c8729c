//! From the constraints that a user states to the rules of a state graph.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use touton_order::limits::Limits;
use touton_order::listing::Listing;
use touton_order::rules::{ByteSet, Description, Draw, Rules, Symmetry};
use touton_order::{Pattern, Rank};

use crate::class::{Class, MOST_PATTERNS, Rising};
use crate::error::ConstraintErrorKind::{self as Kind, Shape};
use crate::error::{ConstraintError, Result, check_size};
use crate::family::Family;
use crate::listing::Constrained;

const NOT_LEX: &str = "constraints need an uncoloured listing in lex order, of permutations, a \
                       multiset or arrangements";
const NO_GRAPH: &str =
    "the listing's graph is too large to constrain: state all the constraints in one chain";
const SYMMETRY_COMBINED: &str = "`up_to` does not combine with other constraints, which could rule \
    out the one row that it keeps of a class. For rotation and reflection, give both in one call";
const EMPTY_CYCLE: &str =
    "`cycle_lengths` must be whole numbers from 1, such as 1 and 2 for the involutions";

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
    /// Its rules are those of the first listing, until the next two fields replace a part of them.
    class: Class,
    /// The values that may stand at each position.
    allowed: Vec<ByteSet>,
    /// The values that must come before each value.
    predecessors: Vec<ByteSet>,
    is_constrained: bool,
}

impl<'a> Constraints<'a> {
    /// No constraints yet, on the rows of a listing. That must be uncoloured and in lex order:
    /// `Lex`; `Multiset` or `Arrangements`, from `touton-multiset`; or a [`Constrained`], whose
    /// constraints are kept.
    pub fn on(listing: &impl Listing) -> Self {
        Self::from_draft(Draft::of(listing.describe()))
    }

    /// The permutations of n in which no value stands at its own position.
    pub fn derangements(n: usize) -> Self {
        match check_size(n, n) {
            Ok(()) => Self::from_counts(&vec![1; n], n).differing_from(0..n),
            Err(error) => Self::from_draft(Err(error)),
        }
    }

    /// No constraints yet, on the distinct rows of r items,
    /// taken from `counts[v]` copies of each value v.
    pub fn from_counts(counts: &[usize], r: usize) -> Self {
        // A row cannot tell more copies than it has positions from any larger number.
        let counts = counts.iter().map(|&count| count.min(r.saturating_add(1))).collect();
        Self::from_draft(Draft::of(Description::of(Rules::new(Draw::AnyOrder, r, 1, counts), true)))
    }

    /// No constraints yet, on the distinct choices of r items from `counts[v]` copies of each value
    /// v. Each is a row in rising order.
    pub fn combinations(counts: &[usize], r: usize) -> Self {
        let rising = Rising { counts: counts.into(), width: r }.listing();
        Self::from_draft(rising.and_then(|listing| Draft::of(listing.describe())))
    }

    fn from_draft(draft: Result<Draft>) -> Self {
        Self { draft, limits: Limits::new() }
    }

    /// Keeps the rows that hold this value at this position.
    pub fn fixed(self, position: usize, value: usize) -> Self {
        self.state(None, |draft| draft.fix(position, value))
    }

    /// Keeps the rows in which `table[position][value]` is true at every position.
    pub fn allowed(self, table: &[impl AsRef<[bool]>]) -> Self {
        self.state(None, |draft| {
            let (width, values) = (draft.allowed.len(), draft.predecessors.len());
            let fits = table.len() == width && table.iter().all(|row| row.as_ref().len() == values);
            let hint = "a row for each position, and a column for each value";
            Shape.unless(fits, format_args!("`allowed` must be {width} by {values}: {hint}"))?;
            for (allowed, row) in draft.allowed.iter_mut().zip(table) {
                *allowed = allowed.iter().filter(|&value| row.as_ref()[value]).collect();
            }
            Ok(())
        })
    }

    /// Keeps the rows that differ from this one at each of its positions.
    pub fn differing_from(self, row: impl IntoIterator<Item = usize>) -> Self {
        self.state(None, |draft| {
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
        self.state(None, |draft| {
            draft.check_permutations("avoid")?;
            let patterns = &mut draft.class.patterns;
            if let Err(at) = patterns.binary_search(&pattern) {
                patterns.insert(at, pattern);
            }
            let most = format_args!("`avoid` takes at most {MOST_PATTERNS} patterns");
            Kind::Listing.unless(patterns.len() <= MOST_PATTERNS, most)
        })
    }

    /// Keeps the rows in which an entry is greater than the next at exactly these positions.
    pub fn descents(self, positions: impl IntoIterator<Item = usize>) -> Self {
        self.state(None, |draft| {
            let gaps = draft.allowed.len().saturating_sub(1);
            let mut is_descent = vec![false; gaps];
            for position in positions {
                let message = format_args!(
                    "`descents` has the position {position}, but must have only those with an entry \
                     after them: from 0, and below {gaps}"
                );
                Shape.unless(position < gaps, message).map(|()| is_descent[position] = true)?;
            }
            let may_be = draft.class.descents.get_or_insert(vec![[true; 2]; gaps]);
            may_be.iter_mut().zip(is_descent).for_each(|(it, is)| it[usize::from(!is)] = false);
            Ok(())
        })
    }

    /// Keeps the rows that have only cycles of these lengths. The values must be distinct and all
    /// used.
    pub fn cycle_lengths(self, lengths: impl IntoIterator<Item = usize>) -> Self {
        self.state(None, |draft| {
            draft.check_permutations("cycle_lengths")?;
            let (own, n) = (&mut draft.class.cycle_lengths, draft.allowed.len());
            let so_far = own.take().unwrap_or(vec![true; n + 1]);
            let is_allowed = own.insert(vec![false; n + 1]);
            for len in lengths.into_iter().filter(|&len| len <= n) {
                Shape.unless(len > 0, EMPTY_CYCLE).map(|()| is_allowed[len] = so_far[len])?;
            }
            Ok(())
        })
    }

    /// Keeps the rows in which every copy of one value comes before every copy of another. The rows
    /// must use all the items.
    pub fn before(self, earlier: usize, later: usize) -> Self {
        self.state(None, |draft| draft.order(earlier, later))
    }

    /// Keeps one row of each class. With repeats, those are necklaces or bracelets. The rows must
    /// use all the items, and there can be no other constraint.
    pub fn up_to(self, symmetry: Symmetry) -> Self {
        self.state(Some(symmetry), |draft| {
            let n = draft.allowed.len();
            draft.check_uses_every_copy("up_to")?;
            if !draft.is_distinct() {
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

    fn state(
        self,
        symmetry: Option<Symmetry>,
        change: impl FnOnce(&mut Draft) -> Result<()>,
    ) -> Self {
        let draft = self.draft.and_then(|mut draft| {
            let stands_alone = symmetry.or(draft.class.symmetry).is_some();
            Kind::Listing.unless(!(stands_alone && draft.is_constrained), SYMMETRY_COMBINED)?;
            (draft.class.symmetry, draft.is_constrained) = (symmetry, true);
            change(&mut draft).map(|()| draft)
        });
        Self { draft, ..self }
    }
}

impl Draft {
    fn of(Description { rules, is_exact, is_lex, symmetry }: Description) -> Result<Self> {
        Kind::Listing
            .unless(is_lex && rules.colours == 1 && rules.draw != Draw::Rising, NOT_LEX)?;
        Kind::Listing.unless(is_exact, NO_GRAPH)?;
        check_size(rules.width, rules.values())?;
        let allowed_at = |at| (0..rules.values()).filter(|&it| rules.allows(at, it)).collect();
        Ok(Self {
            allowed: (0..rules.width).map(allowed_at).collect(),
            predecessors: (0..rules.values()).map(|it| rules.predecessors(it)).collect(),
            is_constrained: rules.has_constraints() || symmetry.is_some(),
            class: Class { rules, patterns: vec![], descents: None, cycle_lengths: None, symmetry },
        })
    }

    fn class(self) -> Result<Class> {
        let Self { mut class, allowed, predecessors, .. } = self;
        if let Some(cycle) = find_cycle(&predecessors) {
            return Err(ConstraintError::of_cycle(cycle));
        }
        class.cycle_lengths.take_if(|is_allowed| !is_allowed[1..].contains(&false));
        Ok(Class { rules: class.rules.constrained(allowed, predecessors), ..class })
    }

    fn is_distinct(&self) -> bool {
        self.class.rules.counts.iter().all(|&count| count == 1)
    }

    fn check_uses_every_copy(&self, name: &str) -> Result<()> {
        let message = format_args!("`{name}` needs rows that use all the items");
        Kind::Listing.unless(self.class.rules.uses_every_copy(), message)
    }

    fn check_permutations(&self, name: &str) -> Result<()> {
        let message = format_args!("`{name}` needs distinct values, and rows that use them all");
        Kind::Listing.unless(self.class.rules.uses_every_copy() && self.is_distinct(), message)
    }

    fn check_value(&self, value: usize) -> Result<()> {
        check_below("value", value, self.predecessors.len(), "the number of values")
    }

    fn fix(&mut self, position: usize, value: usize) -> Result<()> {
        check_below("position", position, self.allowed.len(), "the length of a row")?;
        self.check_value(value)?;
        let here = self.allowed[position] & ByteSet::from_iter([value]);
        // Saying that a lone copy can stand nowhere else spares the graph many dead ends.
        if self.class.rules.counts[value] == 1 {
            self.allowed.iter_mut().for_each(|allowed| allowed.remove(value));
        }
        self.allowed[position] = here;
        Ok(())
    }

    fn order(&mut self, earlier: usize, later: usize) -> Result<()> {
        self.check_value(earlier)?;
        self.check_value(later)?;
        self.check_uses_every_copy("before").map(|()| self.predecessors[later].insert(earlier))
    }
}

fn check_below(name: &str, number: usize, limit: usize, meaning: &str) -> Result<()> {
    let message =
        format_args!("{name} {number} is out of range: it must be below {limit}, {meaning}");
    Shape.unless(number < limit, message)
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
