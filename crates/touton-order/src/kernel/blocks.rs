//! Stepping from group to group.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use touton_perm::Perm;

use super::table::Tables;
use super::{Kernel, stride};
use crate::walk::Counter;
use crate::{Order, Span};

/// Writes the rows of a span in bulk.
#[derive(Clone)]
pub(crate) struct Blocks<O> {
    /// Its ruler counts groups, while its fastest wheels rest.
    counter: Counter<O>,
    resting: usize,
    tables: Arc<Tables>,
    width: usize,
    /// This group's first row, its parity, and the first row of each of its blocks.
    first: Perm,
    odd: bool,
    firsts: Vec<u8>,
    /// The block of this group that holds the next row, and that row's place in it.
    block: usize,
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
        self.tables.block.len
    }

    /// The rows of this block already written.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl<O: Order> Blocks<O> {
    /// Blocks that hold the first `width` bytes of each row. k·n must be at most 256.
    pub fn new(span: &Span<O>, width: usize, kernel: Kernel) -> Self {
        let (counter, (n, k)) = (Counter::new(span), span.order.size());
        let tables = span.tables.get(&span.order, counter.left, (width, kernel));
        let mut blocks = Self {
            resting: counter.ruler.wheels_below(tables.group.levels),
            firsts: vec![0; tables.group.len * stride(n)],
            counter,
            tables,
            width,
            first: Perm::blank(n, k),
            odd: false,
            block: 0,
            offset: 0,
            scratch: Perm::blank(n, k),
        };
        blocks.enter_after_seek();
        blocks
    }

    pub fn skip(&mut self, rows: usize) {
        self.counter.skip(rows as u128);
        self.enter_after_seek();
    }

    fn enter_after_seek(&mut self) {
        let Tables { block, group } = &*self.tables;
        let (rows, odd) = self.counter.place_in_block(group.levels);
        (self.block, self.offset, self.odd) = (rows / block.len, rows % block.len, odd);
        let Counter { span, digits, ruler, .. } = &mut self.counter;
        digits[..group.levels].fill(0);
        ruler.seek_unchecked(digits);
        span.order.write_row(digits, &mut self.first);
        self.write_firsts();
    }

    fn next_group(&mut self) {
        self.scratch.clone_from(&self.tables.group.last[usize::from(self.odd)]);
        self.first.relabel(&mut self.scratch);
        core::mem::swap(&mut self.first, &mut self.scratch);
        if let Some(tick) = self.counter.ruler.next_past(self.resting) {
            self.first.apply_unchecked(self.counter.order().step(tick).into());
        }
        (self.block, self.odd) = (0, !self.odd);
        self.write_firsts();
    }

    fn write_firsts(&mut self) {
        let mut bytes = [0; 256];
        for (byte, (index, colour)) in bytes.iter_mut().zip(self.first.entries()) {
            *byte = (colour * self.first.n() + index) as u8;
        }
        self.tables.group.pattern.write(&bytes, self.odd, 0, &mut self.firsts);
    }

    /// Writes up to `most` rows, for which `out` has room, and returns how many.
    pub fn write(&mut self, mut out: &mut [u8], most: usize) -> usize {
        let rows = self.counter.left.min(most as u128) as usize;
        self.counter.left -= rows as u128;
        let (blocks, block_rows) = (self.tables.group.len, self.tables.block.len);
        let mut unwritten = rows;
        while unwritten > 0 {
            if self.block == blocks {
                self.next_group();
            }
            let run = unwritten.min((blocks - self.block) * block_rows - self.offset);
            let here;
            (here, out) = out.split_at_mut(run * self.width);
            let firsts = &self.firsts[self.block * stride(self.first.n())..];
            let odd = (usize::from(self.odd) * blocks + self.block) % 2 == 1;
            self.tables.block.pattern.write(firsts, odd, self.offset * self.width, here);
            self.block += (self.offset + run) / block_rows;
            self.offset = (self.offset + run) % block_rows;
            unwritten -= run;
        }
        rows
    }
}
