use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use touton_perm::support::{INLINE, check_row_fits};

use super::flow::{Flow, proceed};
use crate::kernel::{Blocks, Kernel};
use crate::{Order, OrderError, Span};

/// About how much is made at a time for a callback: enough to hide the call, and well inside L1.
const BUFFER_BYTES: usize = 8 << 10;

/// The rows of a span as bytes, from the vector kernel. Each byte is `colour * n + index`, so for
/// plain permutations it is the index itself.
///
/// Rows can be pushed to a callback, pulled one at a time or filled in bulk, in any mix.
///
/// ```
/// use touton_order::{Lex, Order};
///
/// let mut rows = Lex::new(3)?.rows()?;
/// assert_eq!(rows.next_row(), Some(&[0, 1, 2][..]));
/// let mut buffer = [0; 7];
/// assert_eq!(rows.fill(&mut buffer)?, 2);
/// assert_eq!(buffer[..6], [0, 2, 1, 1, 0, 2]);
/// assert_eq!(rows.fold(0, |twos, row| twos + usize::from(row[0] == 2)), 2);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone)]
#[must_use = "a walk does nothing until it is driven"]
pub struct Rows<O> {
    blocks: Blocks<O>,
    /// Room for some whole blocks, and then padding, so that any row can be loaded as a vector.
    buffer: Vec<u8>,
    room: usize,
    /// The rows of the buffer that are still to be given.
    next: usize,
    end: usize,
}

impl<O: Order> Rows<O> {
    pub(crate) fn new(span: &Span<O>, width: usize, kernel: Kernel) -> Result<Self, OrderError> {
        check_row_fits(span.order.n(), span.order.k())?;
        let blocks = Blocks::new(span, width, kernel);
        let block = blocks.rows_in_block();
        let most = blocks.counter().left.min((BUFFER_BYTES / width.max(1)) as u128) as usize;
        let room = block * (most / block).max(1);
        Ok(Self { blocks, buffer: vec![0; room * width + INLINE], room, next: 0, end: 0 })
    }

    /// The next row, or `None` at the end.
    #[inline]
    pub fn next_row(&mut self) -> Option<&[u8]> {
        let width = self.blocks.width();
        Some(&self.next_padded()?[..width])
    }

    /// Writes as many whole rows as fit to the start of the buffer, and returns how many. That is
    /// 0 only at the end.
    ///
    /// # Errors
    /// If the buffer is shorter than a row.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, OrderError> {
        let (len, width) = (buffer.len(), self.blocks.width());
        if len < width {
            return Err(OrderError::BufferTooShort { len, row: width });
        }
        let room = len.checked_div(width).unwrap_or(1);
        let held = room.min(self.end - self.next);
        let (head, tail) = buffer.split_at_mut(held * width);
        head.copy_from_slice(&self.buffer[self.next * width..][..held * width]);
        self.next += held;
        Ok(held + self.blocks.write(tail, room - held))
    }

    /// Calls `visit` with each remaining row.
    #[inline]
    pub fn for_each(self, mut visit: impl FnMut(&[u8])) {
        self.fold((), |(), row| visit(row));
    }

    /// Folds the remaining rows into one value.
    #[inline]
    pub fn fold<A>(mut self, mut folded: A, mut fold: impl FnMut(A, &[u8]) -> A) -> A {
        let width = self.blocks.width();
        while self.next < self.end || self.refill() {
            let rows = &self.buffer[self.next * width..self.end * width];
            self.next = self.end;
            folded = match width {
                0 => fold(folded, rows),
                _ => rows.chunks_exact(width).fold(folded, &mut fold),
            };
        }
        folded
    }

    /// Calls `visit` with each remaining row until it returns an `Err` or a `Break`, and returns
    /// that. The walk can then go on from the row after.
    #[inline]
    pub fn try_for_each<R: Flow>(&mut self, mut visit: impl FnMut(&[u8]) -> R) -> R {
        let width = self.blocks.width();
        while self.next < self.end || self.refill() {
            let mut rows = &self.buffer[self.next * width..];
            for next in self.next + 1..self.end + 1 {
                let row;
                (row, rows) = rows.split_at(width);
                self.next = next;
                proceed!(visit(row));
            }
        }
        R::CONTINUE
    }

    /// The next row, with at least enough after it to make up sixteen bytes.
    #[inline]
    pub(super) fn next_padded(&mut self) -> Option<&[u8]> {
        if self.next == self.end && !self.refill() {
            return None;
        }
        self.next += 1;
        Some(&self.buffer[(self.next - 1) * self.blocks.width()..])
    }

    #[inline(never)]
    fn refill(&mut self) -> bool {
        let rows = self.room - self.blocks.offset();
        (self.next, self.end) = (0, self.blocks.write(&mut self.buffer, rows));
        self.end > 0
    }

    pub(super) fn skip(&mut self, rows: usize) {
        let held = rows.min(self.end - self.next);
        self.next += held;
        if rows > held {
            self.blocks.skip(rows - held);
        }
    }

    pub(super) fn left(&self) -> u128 {
        self.blocks.counter().left.saturating_add((self.end - self.next) as u128)
    }

    #[inline]
    pub(super) fn span(&self) -> &Span<O> {
        &self.blocks.counter().span
    }
}

impl<O: fmt::Debug> fmt::Debug for Rows<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("span", &self.blocks.counter().span).finish_non_exhaustive()
    }
}
