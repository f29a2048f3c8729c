//! Runs without a shuffle instruction: copy the first row, then patch the cells that differ.

use alloc::vec::Vec;
use core::ops::Range;

use super::cell::{ByteSource, PatternRun};

pub(super) struct Patches {
    /// The columns of a row that it writes.
    columns: Range<usize>,
    patches: Vec<Patch>,
    /// For each row, its first patch.
    starts: Vec<usize>,
    coloured: bool,
}

/// A cell that is not a copy of the first row's byte in its own column.
#[derive(Clone, Copy)]
struct Patch {
    /// Its place in the pattern.
    at: u32,
    cell: ByteSource,
}

impl Patches {
    /// The cells are those of these columns. Columns from `entries` on are padding, which is never
    /// read.
    pub fn new(cells: &[ByteSource], columns: Range<usize>, entries: usize) -> Self {
        let mut patches = Vec::new();
        let mut starts = Vec::new();
        for ((at, &cell), column) in (0..).zip(cells).zip(columns.clone().cycle()) {
            if column == columns.start {
                starts.push(patches.len());
            }
            let differs = usize::from(cell.source) != column || cell.back != 0;
            if differs && column < entries {
                patches.push(Patch { at, cell });
            }
        }
        Self { columns, patches, starts, coloured: cells.iter().any(|cell| cell.back != 0) }
    }

    pub fn write(&self, PatternRun { first, modulus, start, out }: PatternRun<'_>) {
        let width = self.columns.len();
        out[..width].copy_from_slice(&first[self.columns.clone()]);
        // Doubling what is copied so far takes far fewer calls than copying each row.
        let mut copied = width;
        while copied < out.len() {
            let more = copied.min(out.len() - copied);
            out.copy_within(..more, copied);
            copied += more;
        }
        let patches = &self.patches[self.starts[start / width]..];
        if self.coloured {
            apply(patches, start, out, |cell| cell.read(first, modulus));
        } else {
            apply(patches, start, out, |cell| first[usize::from(cell.source)]);
        }
    }
}

/// `out` starts at the pattern's cell `start`, and may end before the pattern does.
#[inline(always)]
fn apply(patches: &[Patch], start: usize, out: &mut [u8], read: impl Fn(ByteSource) -> u8) {
    for &Patch { at, cell } in patches {
        let Some(byte) = out.get_mut(at as usize - start) else { break };
        *byte = read(cell);
    }
}
