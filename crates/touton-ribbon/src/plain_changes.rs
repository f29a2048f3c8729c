use touton_order::author::{Cow, Rule, Size, Tick, from_gray, to_gray};
use touton_order::support::check_size;
use touton_order::{Order, OrderError, Perm, Swap};

use crate::weave;

/// Plain changes, or the Steinhaus–Johnson–Trotter order: always swap the largest element possible
/// with a neighbour. It is cyclic.
///
/// ```
/// use touton_ribbon::{Listing, PlainChanges};
///
/// let rows: Vec<_> = PlainChanges::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["1 2 3", "1 3 2", "3 1 2", "3 2 1", "2 3 1", "2 1 3"]);
/// # Ok::<(), touton_ribbon::OrderError>(())
/// ```
///
/// Complexity: worst-case O(1) a move, position included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlainChanges {
    n: usize,
}

impl PlainChanges {
    /// The order on n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        check_size(n, 1)?;
        Ok(Self { n })
    }
}

impl Order for PlainChanges {
    type Move = Swap;
}

impl Rule for PlainChanges {
    type Step = Swap;

    #[inline]
    fn is_mirrored(&self) -> bool {
        true
    }

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: 1 }
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        self.n - level
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Swap {
        let left = weave::crossing(self.n, tick);
        Swap::new(left, left + 1)
    }

    fn closing_step(&self) -> Option<Swap> {
        Some(Swap::new(0, 1))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        to_gray(digits, |level| self.base(level), |level, gray| weave::place(row, level, gray));
        weave::finish(row);
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        weave::read(row, digits);
        from_gray(digits, |level| self.base(level));
        Ok(())
    }
}
