use core::iter::FusedIterator;

use touton_order::kernel::Kernel;
use touton_order::{Listing, Order, OrderError, Perm, Rank, Rows, Span};

use crate::{CircularRows, Rotation};

/// The universal cycle Uₙ: a cyclic string of n! symbols in which each arrangement of n-1 of the
/// symbols `0..n` stands exactly once. It is the first entry of each row of [`Rotation`].
///
/// ```
/// use touton_rotation::UniversalCycle;
///
/// let cycle = UniversalCycle::new(12)?;
/// let window = [3, 1, 4, 11, 5, 9, 2, 6, 8, 7, 0];
/// let position = cycle.locate(&window)?;
/// assert!(cycle.symbols_from(position)?.take(11).eq(window));
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UniversalCycle {
    order: Rotation,
}

impl UniversalCycle {
    /// The cycle on n symbols.
    ///
    /// # Errors
    /// If n is below 2 or above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        if n < 2 {
            return Err(OrderError::WindowOutOfRange { window: 0, n });
        }
        Ok(Self { order: Rotation::new(n)? })
    }

    /// The number of different symbols.
    pub fn n(&self) -> usize {
        self.order.n()
    }

    /// The length of the cycle, n!.
    pub fn count(&self) -> Rank {
        self.order.count()
    }

    /// The symbols, once round, each in worst-case O(1).
    pub fn symbols(&self) -> impl FusedIterator<Item = usize> + Clone + use<> {
        first_entries(&self.order.span())
    }

    /// The symbols from this position, counted from 0, to the end. They do not wrap around.
    ///
    /// # Errors
    /// If the position is not below [`count`](Self::count).
    pub fn symbols_from<R: Into<Rank>>(
        &self,
        position: R,
    ) -> Result<impl FusedIterator<Item = usize> + Clone + use<R>, OrderError> {
        Ok(first_entries(&self.span_from(position.into())?))
    }

    /// The symbols, once round, from the vector kernel. Each is a row of one byte, so
    /// [`fill`](Rows::fill) writes them in bulk.
    ///
    /// # Errors
    /// If n is above 256.
    pub fn bytes(&self) -> Result<Rows<Rotation>, OrderError> {
        self.bytes_from(Rank::ZERO)
    }

    /// As [`bytes`](Self::bytes), from this position to the end.
    ///
    /// # Errors
    /// If n is above 256, or the position is not below [`count`](Self::count).
    pub fn bytes_from(&self, position: impl Into<Rank>) -> Result<Rows<Rotation>, OrderError> {
        self.span_from(position.into())?.columns(1, Kernel::best())
    }

    /// The position, from 0, at which this window starts. It may wrap around the end.
    ///
    /// Complexity: O(n²).
    ///
    /// # Errors
    /// Unless the window has n-1 different symbols, each below n.
    pub fn locate(&self, window: &[usize]) -> Result<Rank, OrderError> {
        let (len, expected) = (window.len(), self.n() - 1);
        if len != expected {
            return Err(OrderError::WrongLength { argument: "window", len, expected });
        }
        // In a valid window this leaves the absent symbol. In any other, the fault comes earlier.
        let absent = window.iter().copied().chain(0..self.n()).fold(0, |left, it| left ^ it);
        self.order.rank(&Perm::from_indices(&[window, &[absent]].concat())?)
    }

    /// The multiversal cycle: all the rows, end to end. Cut into pieces of n symbols from any
    /// offset, the first n-1 of each piece give every arrangement once.
    pub fn multiversal(&self) -> impl FusedIterator<Item = usize> + Clone + use<> {
        self.order.iter().flat_map(|row| (0..row.n()).filter_map(move |at| Some(row.get(at)?.0)))
    }

    fn span_from(&self, position: Rank) -> Result<Span<Rotation>, OrderError> {
        Ok(self.order.span().skip(self.order.check_rank(position)?))
    }
}

fn first_entries(span: &Span<Rotation>) -> impl FusedIterator<Item = usize> + Clone + use<> {
    let mut rows = CircularRows::new(span);
    (0..span.saturated_len()).map(move |_| rows.next_row().expect("it is in the span").0[0])
}
