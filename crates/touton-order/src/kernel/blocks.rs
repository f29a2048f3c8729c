//! Stepping from block to block.

use alloc::boxed::Box;
use alloc::sync::Arc;

use touton_perm::{Move, Perm};

use super::table::Tables;
use super::{Kernel, Row, turn_back};
use crate::walk::Counter;
use crate::{Order, Span};

/// Writes the rows of a span in bulk.
#[derive(Clone)]
pub(crate) struct Blocks<O> {
    /// Its ruler is one block ahead, and its fastest wheels rest.
    counter: Counter<O>,
    resting: usize,
    tables: Arc<Tables>,
    width: usize,
    /// The first rows of this block and the next, by parity. The next is made a block early, as a
    /// vector load of bytes just stored would stall.
    firsts: Box<[Row; 2]>,
    odd: bool,
    /// The rows of this block already written.
    offset: usize,
    scratch: Perm,
}

impl<O> Blocks<O> {
    pub fn counter(&self) -> &Counter<O> {
        &self.counter
    }

    /// The bytes written for each row.
    #[inline]
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows_in_block(&self) -> usize {
        self.tables.rows
    }

    pub fn rows_to_block_end(&self) -> usize {
        self.tables.rows - if self.offset < self.tables.rows { self.offset } else { 0 }
    }
}

impl<O: Order> Blocks<O> {
    /// Blocks that hold the first `width` bytes of each row. k·n must be at most 256.
    pub fn new(span: &Span<O>, width: usize, kernel: Kernel) -> Self {
        let counter = Counter::new(span);
        let tables = span.tables.get(&span.order, counter.left, width, kernel);
        let mut blocks = Self {
            resting: counter.ruler.wheels_below(tables.levels),
            counter,
            tables,
            width,
            firsts: Box::new([[0; _]; 2]),
            odd: false,
            offset: 0,
            scratch: Perm::blank(span.order.n(), span.order.k()),
        };
        blocks.enter_after_seek();
        blocks
    }

    pub fn skip(&mut self, rows: usize) {
        self.counter.skip(rows as u128);
        self.enter_after_seek();
    }

    fn enter_after_seek(&mut self) {
        (self.offset, self.odd) = self.counter.place_in_block(self.tables.levels);
        let Counter { span, digits, ruler, .. } = &mut self.counter;
        digits[..self.tables.levels].fill(0);
        ruler.seek_unchecked(digits);
        span.order.write_row(digits, &mut self.scratch);
        let first = &mut self.firsts[usize::from(self.odd)];
        for (byte, (index, colour)) in first.iter_mut().zip(self.scratch.entries()) {
            *byte = (colour * span.order.n() + index) as u8;
        }
        self.prepare_next();
    }

    #[inline(always)]
    fn prepare_next(&mut self) {
        let Some(tick) = self.counter.ruler.next_past(self.resting) else { return };
        let (n, k) = self.counter.order().size();
        let [even, odd] = &mut *self.firsts;
        let (first, next) = if self.odd { (odd, even) } else { (even, odd) };
        let (next, modulus) = (&mut next[..n], (k * n) as u8);
        let last_row = &self.tables.by_parity[usize::from(O::MIRRORED && self.odd)].last_row;
        for (byte, cell) in next.iter_mut().zip(last_row) {
            *byte = cell.read(first, modulus);
        }
        let step: Move = self.counter.order().step(tick).into();
        step.rearrange(next);
        step.turn(next, k, |byte, by| *byte = turn_back(*byte, ((k - by) * n) as u8, modulus));
    }

    /// Writes up to `most` rows, for which `out` has room, and returns how many.
    pub fn write(&mut self, mut out: &mut [u8], most: usize) -> usize {
        let rows = self.counter.left.min(most as u128) as usize;
        self.counter.left -= rows as u128;
        let (n, k) = self.counter.order().size();
        let mut unwritten = rows;
        while unwritten > 0 {
            if self.offset == self.tables.rows {
                (self.offset, self.odd) = (0, !self.odd);
                self.prepare_next();
            }
            let run = unwritten.min(self.tables.rows - self.offset);
            let here;
            (here, out) = out.split_at_mut(run * self.width);
            let table = &self.tables.by_parity[usize::from(O::MIRRORED && self.odd)];
            let first = &self.firsts[usize::from(self.odd)];
            table.write(first, (k * n) as u8, self.offset * self.width, here);
            self.offset += run;
            unwritten -= run;
        }
        rows
    }
}
