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

    /// The symbols, once round.
    pub fn symbols(&self) -> Symbols {
        Symbols(self.order.circular_rows())
    }

    /// The symbols from this position, counted from 0, to the end. They do not wrap around.
    ///
    /// # Errors
    /// If the position is not below [`count`](Self::count).
    pub fn symbols_from(&self, position: impl Into<Rank>) -> Result<Symbols, OrderError> {
        Ok(Symbols(CircularRows::new(&self.span_from(position.into())?)))
    }

    /// The symbols, once round, as bytes from the vector kernel.
    ///
    /// # Errors
    /// If n is above 256.
    pub fn bytes(&self) -> Result<SymbolBytes, OrderError> {
        self.bytes_from(Rank::ZERO)
    }

    /// As [`bytes`](Self::bytes), from this position to the end.
    ///
    /// # Errors
    /// If n is above 256, or the position is not below [`count`](Self::count).
    pub fn bytes_from(&self, position: impl Into<Rank>) -> Result<SymbolBytes, OrderError> {
        Ok(SymbolBytes(self.span_from(position.into())?.columns(1, Kernel::best())?))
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
        let span = self.order.span().skip(&position);
        if span.is_empty() {
            return Err(OrderError::RankOutOfRange { rank: position, count: self.count() });
        }
        Ok(span)
    }
}

/// The symbols of a [`UniversalCycle`].
///
/// Complexity: worst-case O(1) a symbol.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Symbols(CircularRows);

impl Iterator for Symbols {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.0.next_row()?.0.first().copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl FusedIterator for Symbols {}

/// The symbols of a [`UniversalCycle`] in bulk, a byte each.
///
/// ```
/// let mut bytes = touton_rotation::UniversalCycle::new(3)?.bytes()?;
/// let mut buffer = [0; 4];
/// assert_eq!((bytes.fill(&mut buffer)?, buffer), (4, [2, 1, 0, 2]));
/// assert_eq!((bytes.fill(&mut buffer)?, &buffer[..2]), (2, &[0, 1][..]));
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a walk does nothing until it is driven"]
pub struct SymbolBytes(Rows<Rotation>);

impl SymbolBytes {
    /// Writes as many symbols as fit, and returns how many. That is 0 only at the end.
    ///
    /// # Errors
    /// If the buffer is empty.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, OrderError> {
        self.0.fill(buffer)
    }
}
