//! What an order says about itself. The engine derives everything else.

use core::fmt::Debug;

use touton_perm::{Move, Perm};
use touton_ruler::{Ruler, Tick};

use crate::{OrderError, radix};

/// A mixed-radix counter, a rule that turns its ticks into moves, and how readings and rows convert.
///
/// Moves act on positions and may depend on the tick alone, never on the row.
#[doc(hidden)]
pub trait Rule: Clone + Debug + Send + Sync + 'static {
    /// The kind of move.
    type Step: Copy + Into<Move>;

    /// Whether the first row follows the last.
    const CYCLIC: bool = true;
    /// Whether a move depends on the tick's direction, so that odd blocks differ from even ones.
    const MIRRORED: bool = false;
    /// How to unroll 24 rows when k is 1, if the order allows it.
    const STAIRCASE: Option<Staircase> = None;

    /// n and k.
    fn size(&self) -> (usize, usize);
    /// The number of digits.
    fn levels(&self) -> usize;
    /// The base at a level, where 0 is the fastest. It is at least 1.
    fn base(&self, level: usize) -> usize;
    /// The number of rows, if it fits 64 bits. An order may keep it, to unrank faster.
    #[inline]
    fn word_count(&self) -> Option<u64> {
        radix::word_product(self.levels(), |level| self.base(level))
    }
    /// The move at a tick, in O(1).
    fn step(&self, tick: Tick) -> Self::Step;
    /// For an order with a staircase, the move at a tick when n is 4. It must be inlined always.
    fn step_of_four(_tick: Tick) -> Option<Move> {
        None
    }
    /// The move from the last row to the first. It is asked only of a listing of two rows or more.
    fn closing_step(&self) -> Option<Self::Step>;
    /// Overwrites a row of the right size with the one at this reading. It must not allocate.
    fn write_row(&self, digits: &[usize], row: &mut Perm);
    /// Writes the reading of a row of the right size.
    fn read_digits(&self, row: &Perm, digits: &mut [usize]) -> Result<(), OrderError>;
}

/// Three levels with bases 2, 3 and 4 that arrange the four entries at one end of the row.
#[derive(Clone, Copy, Debug)]
pub struct Staircase {
    /// The level with base 2. Any faster level has base 1.
    pub first_level: usize,
    /// Whether the entries are the last four, and not the first.
    pub at_end: bool,
}

/// The counter with the rule's fastest levels, reading zero.
pub fn ruler(rule: &impl Rule, levels: usize) -> Ruler {
    Ruler::new((0..levels).map(|level| rule.base(level))).expect("a rule has no base of 0")
}
