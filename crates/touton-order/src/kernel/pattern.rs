//! A recorded run of rows, which can be replayed from any first row.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::cell::{ByteSource, PatternRun};
use super::scalar::Patches;
#[cfg(feature = "std")]
use super::vector::Shuffles;
use super::{Kernel, Layout};

/// The bytes that a first row of this many entries is padded to: 1, 2, 4, 8 or 16 whole vectors.
pub fn stride(entries: usize) -> usize {
    entries.next_power_of_two().max(16)
}

/// What a pattern is made from.
#[derive(Clone, Copy, Debug)]
pub struct Recording<'a> {
    /// The cells of a run, row after row, with `layout.row_bytes()` of them in a row.
    pub even: &'a [ByteSource],
    /// Those of an odd run, where that differs.
    pub odd: Option<&'a [ByteSource]>,
    /// The entries in a first row. Any column past them is padding.
    pub entries: usize,
    /// k·n, which colours wrap around at.
    pub values: usize,
}

/// Where a replay starts.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// Whether its first run is an odd one.
    pub odd: bool,
    /// The rows of that run to leave out.
    pub skipped: usize,
}

/// A run of rows, as the place in a first row that each byte comes from.
pub struct Pattern {
    layout: Layout,
    planes: Vec<Encoding>,
    /// The cells of a run in one plane, and where those of odd runs start.
    len: usize,
    odd_start: usize,
    stride: usize,
    modulus: u8,
}

enum Encoding {
    Patches(Patches),
    #[cfg(feature = "std")]
    Shuffles(Shuffles),
}

impl Pattern {
    /// Arranges the cells as this kernel reads them.
    pub fn new(recording: Recording<'_>, layout: Layout, kernel: Kernel) -> Self {
        let Recording { even, odd, entries, values } = recording;
        let both: Cow<'_, [ByteSource]> =
            odd.map_or(even.into(), |odd| [even, odd].concat().into());
        let plane = |plane: usize| {
            let columns = plane * layout.width..(plane + 1) * layout.width;
            let cells: Cow<'_, [ByteSource]> = match layout.planes {
                1 => Cow::Borrowed(&both),
                _ => {
                    let rows = both.chunks(layout.row_bytes());
                    rows.flat_map(|row| &row[columns.clone()]).copied().collect()
                }
            };
            match kernel.for_size(entries) {
                Kernel::Scalar => Encoding::Patches(Patches::new(&cells, columns, entries)),
                #[cfg(feature = "std")]
                Kernel::Vector(shuffler) => {
                    Encoding::Shuffles(Shuffles::new(&cells, values, shuffler))
                }
            }
        };
        let len = even.len() / layout.planes.max(1);
        Self {
            layout,
            planes: (0..layout.planes).map(plane).collect(),
            len,
            odd_start: if odd.is_some() { len } else { 0 },
            stride: stride(entries),
            modulus: values as u8,
        }
    }

    /// Fills these places of `out` with a run from each of the first rows in turn. Those stand end
    /// to end, each padded to its [`stride`].
    #[inline]
    pub fn write(&self, firsts: &[u8], start: Start, out: &mut [u8], places: Range<usize>) {
        for (cells, part) in self.planes.iter().zip(self.layout.parts(out, places)) {
            self.write_plane(cells, firsts, start, part);
        }
    }

    fn write_plane(&self, cells: &Encoding, mut firsts: &[u8], start: Start, mut out: &mut [u8]) {
        let Self { len, odd_start, stride, modulus, .. } = *self;
        let mut odd = start.odd;
        let mut skipped = start.skipped * self.layout.width;
        let runs = core::iter::from_fn(
            #[inline(always)]
            move || {
                let bytes = out.len().min(len - skipped);
                let start = skipped + if odd { odd_start } else { 0 };
                skipped = 0;
                odd = !odd;
                let first = firsts.split_off(..stride)?;
                let out = out.split_off_mut(..bytes)?;
                (bytes > 0).then_some(PatternRun { first, modulus, start, out })
            },
        );
        match cells {
            Encoding::Patches(patches) => runs.for_each(|run| patches.write(run)),
            #[cfg(feature = "std")]
            Encoding::Shuffles(shuffles) => shuffles.write(runs, stride),
        }
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pattern").field("layout", &self.layout).finish_non_exhaustive()
    }
}
