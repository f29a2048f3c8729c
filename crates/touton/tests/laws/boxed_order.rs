//! Any order behind one type, so that the laws are compiled once for all of them. Only `permute`,
//! whose loop is unrolled for each order, is checked on the order's own type.

use std::fmt::Debug;
use std::sync::Arc;

use touton::author::{Cow, Rule, Size, Tick};
use touton::listing::AutoTraits;
use touton::prelude::*;

use crate::naive::Row;
use crate::{allocation, walks};

#[derive(Clone, Debug)]
pub struct BoxedOrder(pub Arc<dyn ErasedOrder>);

/// Makes an order of a size.
pub type Make = fn(usize) -> Result<BoxedOrder, OrderError>;

pub fn boxed_order(order: impl Order) -> BoxedOrder {
    BoxedOrder(Arc::new(Typed(order)))
}

#[derive(Debug)]
struct Typed<O>(O);

/// Declares each method of `Rule`, and passes it on from the box to the order.
macro_rules! pass_on {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty $(, $convert:expr)?;)*) => {
        pub trait ErasedOrder: Debug + AutoTraits {
            $(fn $name(&self, $($argument: $type),*) -> $result;)*
            fn check_permute(&self, span: &Span<BoxedOrder>, rows: &[Row], moves: &[Move], pace: usize);
            fn check_permute_allocates_nothing(&self, span: &Span<BoxedOrder>);
        }

        impl<O: Order> ErasedOrder for Typed<O> {
            $(fn $name(&self, $($argument: $type),*) -> $result {
                $($convert)?(self.0.$name($($argument),*))
            })*

            fn check_permute(&self, span: &Span<BoxedOrder>, rows: &[Row], moves: &[Move], pace: usize) {
                walks::check_permute(&span.with_listing(self.0.clone()), rows, moves, pace);
            }

            fn check_permute_allocates_nothing(&self, span: &Span<BoxedOrder>) {
                allocation::check_permute(&span.with_listing(self.0.clone()));
            }
        }

        impl Rule for BoxedOrder {
            type Step = Move;

            $(fn $name(&self, $($argument: $type),*) -> $result {
                self.0.$name($($argument),*)
            })*
        }
    };
}

pass_on! {
    size() -> Size;
    levels() -> usize;
    base(level: usize) -> usize;
    step(tick: Tick) -> Move, Into::into;
    closing_step() -> Option<Move>, |step: Option<O::Move>| step.map(Into::into);
    write_row(digits: &[usize], row: &mut Perm) -> ();
    read_digits(row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError>;
    word_count() -> Option<u64>;
    is_cyclic() -> bool;
    is_mirrored() -> bool;
    is_lex() -> bool;
    colour_stride() -> usize;
}

impl Order for BoxedOrder {
    type Move = Move;
}
