//! Blocks without a shuffle instruction: copy the first row, then patch the cells that differ.

use alloc::vec::Vec;

use super::{Cell, Row};

pub(super) struct Patches {
    width: usize,
    /// Each differing cell, after its offset in the block.
    patches: Vec<(u16, Cell)>,
    coloured: bool,
}

impl Patches {
    pub fn new(cells: &[Cell], width: usize) -> Self {
        let columns = (0..width).cycle();
        let differing =
            (0..).zip(cells.iter().copied()).zip(columns).filter_map(|(patch, column)| {
                (usize::from(patch.1.source) != column || patch.1.back != 0).then_some(patch)
            });
        let coloured = cells.iter().any(|cell| cell.back != 0);
        Self { width, patches: differing.collect(), coloured }
    }

    pub fn write(&self, first: &Row, modulus: u8, offset: usize, out: &mut [u8]) {
        out[..self.width].copy_from_slice(&first[..self.width]);
        let mut copied = self.width;
        while copied < out.len() {
            let more = copied.min(out.len() - copied);
            out.copy_within(..more, copied);
            copied += more;
        }
        let skipped = match offset {
            0 => 0,
            _ => self.patches.partition_point(|&(at, _)| usize::from(at) < offset),
        };
        let patches = &self.patches[skipped..];
        if self.coloured {
            apply(patches, offset, out, |cell| cell.read(first, modulus));
        } else {
            apply(patches, offset, out, |cell| first[usize::from(cell.source)]);
        }
    }
}

#[inline(always)]
fn apply(patches: &[(u16, Cell)], offset: usize, out: &mut [u8], read: impl Fn(Cell) -> u8) {
    for &(at, cell) in patches {
        let Some(byte) = out.get_mut(usize::from(at) - offset) else { break };
        *byte = read(cell);
    }
}
