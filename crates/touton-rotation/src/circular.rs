use alloc::vec::Vec;

use touton_order::{Listing, Moves, Span};

use crate::Rotation;

/// The rows of [`Rotation`] in the paper's circular array, where a rotation of the whole row only
/// moves the start, and one of the shorter kind also swaps two entries.
///
/// ```
/// let mut rows = touton_rotation::Rotation::new(3)?.circular_rows();
/// assert_eq!(rows.next_row(), Some((&[2, 1, 0][..], &[][..])));
/// assert_eq!(rows.next_row(), Some((&[1, 0][..], &[2][..])));
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
///
/// Complexity: worst-case O(1) a row.
#[derive(Clone, Debug)]
#[must_use = "a walk does nothing until it is driven"]
pub struct CircularRows {
    moves: Moves<Rotation>,
    array: Vec<usize>,
    start: usize,
    /// Whether the array holds a row that is still to be given.
    fresh: bool,
}

impl Rotation {
    /// The rows in a circular array, each in worst-case O(1) however large n is.
    pub fn circular_rows(&self) -> CircularRows {
        CircularRows::new(&self.span())
    }
}

impl CircularRows {
    /// The rows of a span.
    pub fn new(span: &Span<Rotation>) -> Self {
        let first = span.take(1_u8).iter().next();
        let array = first.as_ref().map(|row| row.to_indices()).unwrap_or_default();
        Self { moves: span.moves(), array, start: 0, fresh: first.is_some() }
    }

    /// The next row's elements, as its front part and its back part, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<(&[usize], &[usize])> {
        if !core::mem::take(&mut self.fresh) {
            let (rotate, n, old_start) = (self.moves.next()?, self.array.len(), self.start);
            self.start = if old_start + 1 == n { 0 } else { old_start + 1 };
            if rotate.len() < n {
                self.array.swap(old_start, old_start.checked_sub(1).unwrap_or(n - 1));
            }
        }
        let (back, front) = self.array.split_at(self.start);
        Some((front, back))
    }
}
