use alloc::borrow::Cow;

use touton_perm::{Move, Perm};
use touton_ruler::Tick;

use crate::OrderError;
use crate::radix::Digits;
use crate::rule::{Rule, Size, UnrolledLevels, row_at};

/// An order's moves, made from another first row. [`Order::starting_at`](crate::Order::starting_at) makes one.
///
/// ```
/// use touton_order::{Lex, Listing, Order, Perm};
///
/// let reversed = Lex::new(3)?.starting_at(&Perm::parse("3 2 1", 1)?)?;
/// let rows: Vec<_> = reversed.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["3 2 1", "3 1 2", "2 3 1", "2 1 3", "1 3 2", "1 2 3"]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StartingAt<O> {
    pub(crate) order: O,
    /// Moves act on positions, so renaming the elements of every row leaves the moves as they were.
    rename: Perm,
    rename_back: Perm,
}

impl<O: Rule> StartingAt<O> {
    pub(crate) fn new(order: O, first: &Perm) -> Result<Self, OrderError> {
        first.check_size(order.size().n, order.size().k)?;
        let rename =
            first.compose(&row_at(&order, &Digits::from_elem(0, order.levels())).inverse())?;
        Ok(Self { order, rename_back: rename.inverse(), rename })
    }
}

impl<O: Rule> Rule for StartingAt<O> {
    type Step = O::Step;

    const UNROLLED_LEVELS: Option<UnrolledLevels> = O::UNROLLED_LEVELS;

    fn size(&self) -> Size {
        self.order.size()
    }

    fn levels(&self) -> usize {
        self.order.levels()
    }

    fn base(&self, level: usize) -> usize {
        self.order.base(level)
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> O::Step {
        self.order.step(tick)
    }

    #[inline(always)]
    fn step_of_four(tick: Tick) -> Option<Move> {
        O::step_of_four(tick)
    }

    fn closing_step(&self) -> Option<O::Step> {
        self.order.closing_step()
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        self.order.write_row(digits, row);
        self.rename.relabel(row);
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        self.rename_back.relabel(row.to_mut());
        self.order.read_digits(row, digits)
    }

    fn is_cyclic(&self) -> bool {
        self.order.is_cyclic()
    }

    fn is_mirrored(&self) -> bool {
        self.order.is_mirrored()
    }

    fn colour_stride(&self) -> usize {
        self.order.colour_stride()
    }
}
