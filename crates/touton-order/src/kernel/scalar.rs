//! Runs without a shuffle instruction: copy the first row, then patch the cells that differ.

use alloc::vec::Vec;

use super::{Cell, Run};

pub(super) struct Patches {
    width: usize,
    /// Each differing cell, after its place in the pattern.
    patches: Vec<(u32, Cell)>,
    /// For each row, its first patch.
    starts: Vec<usize>,
    coloured: bool,
}

impl Patches {
    /// Columns from n on are padding, which is never read.
    pub fn new(cells: &[Cell], width: usize, n: usize) -> Self {
        let (mut patches, mut starts) = (Vec::new(), Vec::new());
        for ((at, &cell), column) in (0..).zip(cells).zip((0..width).cycle()) {
            starts.extend((column == 0).then_some(patches.len()));
            if column < n && (usize::from(cell.source) != column || cell.back != 0) {
                patches.push((at, cell));
            }
        }
        Self { width, patches, starts, coloured: cells.iter().any(|cell| cell.back != 0) }
    }

    pub fn write(&self, Run { first, modulus, start, out }: Run<'_>) {
        out[..self.width].copy_from_slice(&first[..self.width]);
        let mut copied = self.width;
        while copied < out.len() {
            let more = copied.min(out.len() - copied);
            out.copy_within(..more, copied);
            copied += more;
        }
        let patches = &self.patches[self.starts[start / self.width]..];
        if self.coloured {
            apply(patches, start, out, |cell| cell.read(first, modulus));
        } else {
            apply(patches, start, out, |cell| first[usize::from(cell.source)]);
        }
    }
}

#[inline(always)]
fn apply(patches: &[(u32, Cell)], start: usize, out: &mut [u8], read: impl Fn(Cell) -> u8) {
    for &(at, cell) in patches {
        let Some(byte) = out.get_mut(at as usize - start) else { break };
        *byte = read(cell);
    }
}
