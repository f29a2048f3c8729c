//! What an order says about itself. The engine derives everything else.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::fmt::Debug;

use touton_perm::{Move, Perm};
use touton_ruler::{Ruler, Tick};

use crate::OrderError;
use crate::cursor::AutoTraits;
use crate::radix::{self, Digits};

/// A mixed-radix counter, a rule that turns its ticks into moves, and how readings and rows convert.
///
/// Moves act on positions and may depend on the tick alone, never on the row.
pub trait Rule: Clone + Debug + AutoTraits {
    /// The kind of move.
    type Step: Copy + Into<Move>;

    /// How to unroll 24 rows when k is 1, if the order allows it.
    const UNROLLED_LEVELS: Option<UnrolledLevels> = None;

    /// n and k.
    fn size(&self) -> Size;

    /// The number of digits, which for most orders is n-1.
    #[inline]
    fn levels(&self) -> usize {
        self.size().n.saturating_sub(1)
    }

    /// The base at a level, where 0 is the fastest. It is at least 1.
    fn base(&self, level: usize) -> usize;

    /// The move at a tick, in O(1).
    fn step(&self, tick: Tick) -> Self::Step;

    /// The move from the last row to the first. It is asked only of a listing of two rows or more.
    fn closing_step(&self) -> Option<Self::Step>;

    /// Overwrites a row of the right size with the one at this reading. It must not allocate.
    fn write_row(&self, digits: &[usize], row: &mut Perm);

    /// Writes the reading of a row of the right size. It may take the row apart, through `to_mut`,
    /// which copies only a row that the caller still needs.
    ///
    /// # Errors
    /// If the order does not hold the row.
    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError>;

    /// The number of rows, if it fits 64 bits. An order may keep it, to unrank faster.
    #[inline]
    fn word_count(&self) -> Option<u64> {
        radix::word_product(self.levels(), |level| self.base(level))
    }

    /// For an order with [`UnrolledLevels`], the move at a tick when n is 4. It must be inlined always.
    fn step_of_four(_tick: Tick) -> Option<Move> {
        None
    }

    /// Whether the first row follows the last.
    #[inline]
    fn is_cyclic(&self) -> bool {
        true
    }

    /// Whether a move depends on the tick's direction, so that odd blocks differ from even ones.
    #[inline]
    fn is_mirrored(&self) -> bool {
        false
    }

    /// Whether the rows rise in lexicographic order.
    fn is_lex(&self) -> bool {
        false
    }

    /// An element's colour changes only by multiples of this. Above 1, the order is one component.
    fn colour_stride(&self) -> usize {
        1
    }
}

/// The size of a permutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The number of elements.
    pub n: usize,
    /// The number of colours.
    pub k: usize,
}

/// Three levels with bases 2, 3 and 4 that arrange the four entries at one end of the row.
#[derive(Clone, Copy, Debug)]
pub struct UnrolledLevels {
    /// The level with base 2. Any faster level has base 1.
    pub first_level: usize,
    /// Whether the entries are the last four, and not the first.
    pub at_end: bool,
}

/// The rule's counter, reading zero.
pub fn ruler(rule: &impl Rule) -> Ruler {
    Ruler::new((0..rule.levels()).map(|level| rule.base(level))).expect("a rule has no base of 0")
}

/// The row at a reading of the counter.
#[inline(always)]
pub fn row_at(rule: &impl Rule, digits: &[usize]) -> Perm {
    let Size { n, k } = rule.size();
    let mut row = Perm::blank(n, k);
    rule.write_row(digits, &mut row);
    row
}

/// A rule whose type is erased. The kernel asks for a move only once in thousands of rows, so it is
/// compiled once for this, and not for each order.
pub(crate) struct AnyRule {
    pub size: Size,
    pub bases: Digits,
    pub is_mirrored: bool,
    pub moves: Box<dyn MovesAndRows>,
}

pub(crate) trait MovesAndRows: AutoTraits {
    fn move_at(&self, tick: Tick) -> Move;
    fn write_row_at(&self, digits: &[usize], row: &mut Perm);
}

impl<R: Rule> MovesAndRows for R {
    fn move_at(&self, tick: Tick) -> Move {
        self.step(tick).into()
    }

    fn write_row_at(&self, digits: &[usize], row: &mut Perm) {
        self.write_row(digits, row);
    }
}

impl AnyRule {
    pub fn of(rule: &impl Rule) -> Self {
        let bases = (0..rule.levels()).map(|level| rule.base(level)).collect();
        let moves = Box::new(rule.clone());
        Self { size: rule.size(), bases, is_mirrored: rule.is_mirrored(), moves }
    }
}
