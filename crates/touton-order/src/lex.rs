//! The two sorted orders. Each is the other with its rows reversed.

use alloc::borrow::Cow;

use touton_perm::support::check_size;
use touton_perm::{Move, Perm, Reverse, Swap, SwapReverse};
use touton_ruler::Tick;

use crate::lehmer::{count_smaller_before, from_smaller_before};
use crate::rule::{Rule, Size, UnrolledLevels};
use crate::{Order, OrderError, Prunable};

/// Lexicographic order: the rows sorted, comparing from the left.
///
/// The sequences R and T of Williams (FUN 2010) drive the moves, so items are never compared and
/// can be of any type. Rows that share a prefix stand together, and can be pruned.
///
/// ```
/// use touton_order::{Lex, Listing};
///
/// let rows: Vec<_> = Lex::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["1 2 3", "1 3 2", "2 1 3", "2 3 1", "3 1 2", "3 2 1"]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lex {
    n: usize,
}

/// Colexicographic order: the rows sorted, comparing from the right.
///
/// As in [`Lex`], items are never compared. Rows that share a suffix stand together, and can be
/// pruned.
///
/// ```
/// use touton_order::{Colex, Listing};
///
/// let rows: Vec<_> = Colex::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["3 2 1", "2 3 1", "3 1 2", "1 3 2", "2 1 3", "1 2 3"]);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colex {
    n: usize,
}

macro_rules! sorted_order {
    ($order:ident, compares_from_left: $from_left:literal) => {
        impl $order {
            /// The order on n elements.
            ///
            /// # Errors
            /// If n is above [`MAX_N`](crate::MAX_N).
            pub fn new(n: usize) -> Result<Self, OrderError> {
                check_size(n, 1)?;
                Ok(Self { n })
            }
        }

        impl Order for $order {
            type Move = SwapReverse;
        }

        impl Prunable for $order {
            fn levels_within(&self, free: usize) -> usize {
                free.saturating_sub(1)
            }

            #[inline]
            fn sweep(&self, free: usize) -> Move {
                let first = if $from_left { self.n - free } else { 0 };
                Reverse::new(first, first + free - 1).into()
            }
        }

        impl Rule for $order {
            type Step = SwapReverse;

            const UNROLLED_LEVELS: Option<UnrolledLevels> =
                Some(UnrolledLevels { first_level: 0, at_end: $from_left });

            #[inline]
            fn size(&self) -> Size {
                Size { n: self.n, k: 1 }
            }

            #[inline]
            fn base(&self, level: usize) -> usize {
                level + 2
            }

            #[inline(always)]
            fn step(&self, tick: Tick) -> SwapReverse {
                let at = |position| if $from_left { self.n - 1 - position } else { position };
                SwapReverse::new(
                    Swap::new(at(tick.digit() - 1), at(tick.level() + 1)),
                    Reverse::new(at(0), at(tick.level())),
                )
            }

            #[inline(always)]
            fn step_of_four(tick: Tick) -> Option<Move> {
                Some(Self { n: 4 }.step(tick).into())
            }

            fn is_cyclic(&self) -> bool {
                false
            }

            fn is_lex(&self) -> bool {
                $from_left
            }

            fn closing_step(&self) -> Option<SwapReverse> {
                None
            }

            #[inline]
            fn write_row(&self, digits: &[usize], row: &mut Perm) {
                let (indices, _) = row.parts_mut();
                from_smaller_before(indices, |at, _| at.checked_sub(1).map_or(0, |it| digits[it]));
                if $from_left {
                    indices.reverse();
                }
            }

            #[inline]
            fn read_digits(
                &self,
                row: &mut Cow<Perm>,
                digits: &mut [usize],
            ) -> Result<(), OrderError> {
                if $from_left {
                    read_colex(row.indices().rev(), digits);
                } else {
                    read_colex(row.indices(), digits);
                }
                Ok(())
            }
        }
    };
}

sorted_order!(Lex, compares_from_left: true);
sorted_order!(Colex, compares_from_left: false);

/// The digit at each level counts the smaller elements before the position one past that level.
#[inline]
fn read_colex(indices: impl ExactSizeIterator<Item = usize>, digits: &mut [usize]) {
    count_smaller_before(indices, |position, _, smaller| {
        if let Some(level) = position.checked_sub(1) {
            digits[level] = smaller;
        }
    });
}
