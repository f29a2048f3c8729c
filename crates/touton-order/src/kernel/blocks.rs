//! An order's byte rows, from its recorded tables.
//!
//! It keeps the first row of the present group as a `Perm`. The group's pattern turns that into the
//! first row of each block, and the block's pattern turns each of those into rows. The next group
//! starts one move after this group's last row, which the tables give without walking there.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use touton_perm::Perm;
use touton_ruler::Ruler;

use super::table::Tables;
use super::{FillRequest, Filler, Start, stride};
use crate::rule::{AnyRule, Size};
use crate::{Rank, radix};

pub(crate) struct OrderFiller {
    order: AnyRule,
    tables: Arc<Tables>,
    /// It counts groups, while the `resting` active digits that count within a group stay at 0.
    ruler: Ruler,
    resting: usize,
    /// This group's first row, its parity, and the first row of each of its blocks.
    first: Perm,
    odd: bool,
    firsts: Vec<u8>,
    /// The block of this group that holds the next row, and that row's place in it.
    block: usize,
    offset: usize,
    scratch_digits: Vec<usize>,
    scratch_row: Perm,
}

impl OrderFiller {
    /// k·n must be at most 256.
    pub fn new(order: AnyRule, request: &FillRequest<'_>) -> Self {
        let Size { n, k } = order.size;
        debug_assert!(k * n <= 256);
        let tables =
            request.tables(|extent| Tables::record(&order, extent, request.layout, request.kernel));
        let ruler = Ruler::new(order.bases.iter().copied()).expect("a rule has no base of 0");
        Self {
            resting: ruler.active_digits_below(tables.group.levels),
            ruler,
            first: Perm::blank(n, k),
            odd: false,
            firsts: vec![0; tables.group.len * stride(n)],
            tables,
            block: 0,
            offset: 0,
            scratch_digits: vec![0; order.bases.len()],
            scratch_row: Perm::blank(n, k),
            order,
        }
    }

    fn next_group(&mut self) {
        // The group's last row is its first, composed with the one recorded.
        self.scratch_row.clone_from(&self.tables.group.last[usize::from(self.odd)]);
        self.first.relabel(&mut self.scratch_row);
        core::mem::swap(&mut self.first, &mut self.scratch_row);
        if let Some(tick) = self.ruler.next_past(self.resting) {
            self.first.apply_unchecked(self.order.moves.move_at(tick));
        }
        self.block = 0;
        self.odd = !self.odd;
        self.write_firsts();
    }

    /// Writes the first rows of this block and of those after it in the group.
    fn write_firsts(&mut self) {
        let mut bytes = [0; 256];
        for (byte, (index, colour)) in bytes.iter_mut().zip(self.first.entries()) {
            *byte = (colour * self.first.n() + index) as u8;
        }
        let group = &self.tables.group;
        let start = Start { odd: self.odd, skipped: self.block };
        group.pattern.write(&bytes, start, &mut self.firsts, self.block..group.len);
    }
}

impl Filler for OrderFiller {
    fn seek(&mut self, rank: &Rank) {
        let Tables { block, group } = &*self.tables;
        let digits = &mut self.scratch_digits;
        let bases = &self.order.bases[..];
        let base = |level: usize| bases[level];
        let in_range = radix::split(rank, digits, base);
        debug_assert!(in_range);
        let place = radix::place_in_run(digits, group.levels, base);
        self.block = place.offset / block.len;
        self.offset = place.offset % block.len;
        self.odd = place.odd;

        digits[..group.levels].fill(0);
        self.ruler.seek_unchecked(digits);
        self.order.moves.write_row_at(digits, &mut self.first);
        self.write_firsts();
    }

    fn write(&mut self, out: &mut [u8], mut places: Range<usize>) {
        let blocks = self.tables.group.len;
        let block_rows = self.tables.block.len;
        while !places.is_empty() {
            if self.block == blocks {
                self.next_group();
            }
            let left_in_group = (blocks - self.block) * block_rows - self.offset;
            let rows = places.len().min(left_in_group);
            let firsts = &self.firsts[self.block * stride(self.first.n())..];
            let odd = (usize::from(self.odd) * blocks + self.block) % 2 == 1;
            let start = Start { odd, skipped: self.offset };
            self.tables.block.pattern.write(firsts, start, out, places.start..places.start + rows);
            // A group is small, and dividing in 32 bits is several times faster on older processors.
            let reached = (self.offset + rows) as u32;
            self.block += (reached / block_rows as u32) as usize;
            self.offset = (reached % block_rows as u32) as usize;
            places.start += rows;
        }
    }

    fn rows_in_block(&self) -> usize {
        self.tables.block.len
    }

    fn offset_in_block(&self) -> usize {
        self.offset
    }
}
