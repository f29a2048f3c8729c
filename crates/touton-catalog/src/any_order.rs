//! One type for every order, which passes each question on to the order inside.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;

use touton_order::author::{Rule, Size, Tick};
use touton_order::heap::Heap;
use touton_order::listing::{Cursor, Listing};
use touton_order::{Colex, Lex, Move, Order, OrderError, Perm, StartingAt};
use touton_pancake::{MaxFlip, MinFlip};
use touton_ribbon::{PlainChanges, Twisted};
use touton_rotation::{Corbett, Rotation};

use crate::OrderName;

/// An order that is chosen at run time. [`OrderName::order`](crate::OrderName::order) and
/// [`Recipe::order`](crate::Recipe::order) make one.
///
/// Its `rows` are as fast as those of the order itself, as the kernel asks for a move only once in
/// thousands of rows. Its `permute` is slower, as that is not unrolled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyOrder {
    pub(crate) name: OrderName,
    pub(crate) order: Named,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    MinFlip(MinFlip),
    MaxFlip(MaxFlip),
    PlainChanges(PlainChanges),
    Twisted(Twisted),
    Rotation(Rotation),
    Corbett(Corbett),
    Lex(Lex),
    Colex(Colex),
    Heap(Heap),
    Elsewhere(Arc<StartingAt<AnyOrder>>),
}

/// Evaluates an expression on the order inside.
macro_rules! on_inner {
    ($this:expr, $order:ident => $answer:expr) => {
        match &$this.order {
            Named::MinFlip($order) => $answer,
            Named::MaxFlip($order) => $answer,
            Named::PlainChanges($order) => $answer,
            Named::Twisted($order) => $answer,
            Named::Rotation($order) => $answer,
            Named::Corbett($order) => $answer,
            Named::Lex($order) => $answer,
            Named::Colex($order) => $answer,
            Named::Heap($order) => $answer,
            Named::Elsewhere($order) => $answer,
        }
    };
}

impl Order for AnyOrder {
    type Move = Move;
}

#[expect(clippy::useless_conversion, reason = "only one of the orders has moves of this type")]
impl Rule for AnyOrder {
    type Step = Move;

    #[inline]
    fn size(&self) -> Size {
        on_inner!(self, order => order.size())
    }

    #[inline]
    fn levels(&self) -> usize {
        on_inner!(self, order => order.levels())
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        on_inner!(self, order => order.base(level))
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Move {
        on_inner!(self, order => order.step(tick).into())
    }

    fn closing_step(&self) -> Option<Move> {
        on_inner!(self, order => order.closing_step().map(Into::into))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        on_inner!(self, order => order.write_row(digits, row))
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        on_inner!(self, order => order.read_digits(row, digits))
    }

    fn word_count(&self) -> Option<u64> {
        on_inner!(self, order => order.word_count())
    }

    fn is_cyclic(&self) -> bool {
        on_inner!(self, order => order.is_cyclic())
    }

    fn is_mirrored(&self) -> bool {
        on_inner!(self, order => order.is_mirrored())
    }

    fn is_lex(&self) -> bool {
        on_inner!(self, order => order.is_lex())
    }

    fn colour_stride(&self) -> usize {
        on_inner!(self, order => order.colour_stride())
    }
}

impl AnyOrder {
    /// Ranks and unranks through the order's own type, which spares a choice for every digit.
    pub(crate) fn typed_cursor(&self) -> Box<dyn Cursor> {
        on_inner!(self, order => order.cursor())
    }
}
