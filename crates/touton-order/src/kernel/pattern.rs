//! A recorded run of rows, which can be replayed from any first row.

use super::Kernel;
use super::scalar::Patches;
#[cfg(feature = "std")]
use super::vector::Shuffles;

/// The bytes that a first row takes: 1, 2, 4, 8 or 16 whole vectors.
pub(super) fn stride(n: usize) -> usize {
    n.next_power_of_two().max(16)
}

/// Where a byte comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// A position in the first row.
    pub source: u8,
    /// Turning by c colours adds c·n mod k·n. This is that turn as a subtraction, which fits a byte
    /// even when k·n is 256.
    pub back: u8,
}

impl Cell {
    #[inline(always)]
    pub fn read(self, first: &[u8], modulus: u8) -> u8 {
        let byte = first[usize::from(self.source)];
        byte.wrapping_sub(self.back).wrapping_add(if byte < self.back { modulus } else { 0 })
    }
}

/// Some whole rows to write from one first row.
pub(super) struct Run<'a> {
    pub first: &'a [u8],
    /// k·n, wrapped to a byte.
    pub modulus: u8,
    /// The first cell to write.
    pub start: usize,
    pub out: &'a mut [u8],
}

pub(super) struct Pattern {
    cells: Cells,
    /// The cells in a run, and where those of odd runs start.
    len: usize,
    odd_start: usize,
    stride: usize,
    modulus: u8,
}

enum Cells {
    Patches(Patches),
    #[cfg(feature = "std")]
    Shuffles(Shuffles),
}

impl Pattern {
    /// `odd` holds the cells of odd runs, if they differ.
    pub fn new(
        even: &[Cell],
        odd: Option<&[Cell]>,
        (n, k): (usize, usize),
        width: usize,
        kernel: Kernel,
    ) -> Self {
        let both = [even, odd.unwrap_or_default()].concat();
        let cells = match kernel {
            Kernel::Scalar => Cells::Patches(Patches::new(&both, width, n)),
            #[cfg(feature = "std")]
            Kernel::Vector(shuffler) => Cells::Shuffles(Shuffles::new(&both, k * n, shuffler)),
        };
        let (len, odd_start) = (even.len(), both.len() - even.len());
        Self { cells, len, odd_start, stride: stride(n), modulus: (k * n) as u8 }
    }

    /// Fills `out` with a run from each of the first rows in turn, leaving out `skipped` bytes of the
    /// first run, whose parity is given.
    pub fn write(&self, firsts: &[u8], mut odd: bool, mut skipped: usize, mut out: &mut [u8]) {
        let Self { len, odd_start, stride, modulus, .. } = *self;
        let mut firsts = firsts;
        let runs = core::iter::from_fn(
            #[inline(always)]
            move || {
                let bytes = out.len().min(len - skipped);
                let start = core::mem::take(&mut skipped) + if odd { odd_start } else { 0 };
                odd = !odd;
                let (first, out) = (firsts.split_off(..stride)?, out.split_off_mut(..bytes)?);
                (bytes > 0).then_some(Run { first, modulus, start, out })
            },
        );
        match &self.cells {
            Cells::Patches(patches) => runs.for_each(|run| patches.write(run)),
            #[cfg(feature = "std")]
            Cells::Shuffles(shuffles) => shuffles.write(runs, stride),
        }
    }
}
