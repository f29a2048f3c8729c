//! Recording the pattern of a block.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use touton_perm::Perm;
use touton_ruler::Ruler;

use super::scalar::Patches;
#[cfg(feature = "std")]
use super::vector::Shuffles;
use super::{Cell, Kernel, Row};
use crate::Order;

/// The most bytes of pattern, over all tables. More would crowd the output out of the L1 cache.
const TABLE_BYTES: usize = 24 * 1024;
/// A shorter span gets a small table of its own, as recording a row costs as much as writing thirty.
const WORTH_A_FULL_TABLE: u128 = 8 * 1024;

/// The pattern of one block.
pub(super) struct Table {
    cells: Cells,
    /// The whole of the last row, from which one move leads to the next block.
    pub last_row: Vec<Cell>,
}

enum Cells {
    Patches(Patches),
    #[cfg(feature = "std")]
    Shuffles(Shuffles),
}

/// The patterns of an order's blocks.
pub(super) struct Tables {
    pub levels: usize,
    pub rows: usize,
    /// That of even blocks, and then that of odd blocks if it differs.
    pub by_parity: Vec<Table>,
}

impl Table {
    fn record(order: &impl Order, levels: usize, odd: bool, width: usize, kernel: Kernel) -> Self {
        let (n, k) = order.size();
        // One more digit, of base 2, stands for the parity of the block.
        let bases = (0..levels).map(|level| order.base(level)).chain([2]);
        let reading: Vec<_> =
            (0..=levels).map(|level| usize::from(odd && level == levels)).collect();
        let ruler = Ruler::starting_at(bases, &reading).expect("each digit is below its base");
        let mut row = Perm::identity(n, k).expect("an order's size is valid");
        let cell = |(index, colour): (usize, usize)| Cell {
            source: index as u8,
            back: if colour == 0 { 0 } else { ((k - colour) * n) as u8 },
        };
        let mut cells: Vec<_> = row.entries().take(width).map(cell).collect();
        for tick in ruler.take_while(|tick| tick.level() < levels) {
            row.apply_unchecked(order.step(tick).into());
            cells.extend(row.entries().take(width).map(cell));
        }
        let cells = match kernel {
            Kernel::Scalar => Cells::Patches(Patches::new(&cells, width)),
            #[cfg(feature = "std")]
            Kernel::Vector(shuffler) => Cells::Shuffles(Shuffles::new(&cells, n, shuffler)),
        };
        Self { cells, last_row: row.entries().map(cell).collect() }
    }

    /// Fills `out` with whole rows of the block, starting `offset` bytes into it.
    #[inline]
    pub fn write(&self, first: &Row, modulus: u8, offset: usize, out: &mut [u8]) {
        match &self.cells {
            Cells::Patches(patches) => patches.write(first, modulus, offset, out),
            #[cfg(feature = "std")]
            Cells::Shuffles(shuffles) => shuffles.write(first, modulus, offset, out),
        }
    }
}

impl Tables {
    fn record<O: Order>(order: &O, most_rows: usize, width: usize, kernel: Kernel) -> Self {
        let parities = if O::MIRRORED { &[false, true][..] } else { &[false] };
        let bytes_a_row = width.max(1) * parities.len() * if order.k() > 1 { 2 } else { 1 };
        let most_rows = most_rows.min(match kernel {
            // The fewer rows, the fewer columns change and need a patch.
            Kernel::Scalar => (TABLE_BYTES / bytes_a_row).min(200),
            #[cfg(feature = "std")]
            Kernel::Vector(_) => TABLE_BYTES / bytes_a_row,
        });
        let (mut levels, mut rows) = (0, 1);
        while levels < order.levels() && rows * order.base(levels) <= most_rows.max(1) {
            rows *= order.base(levels);
            levels += 1;
        }
        let table = |&odd| Table::record(order, levels, odd, width, kernel);
        Self { levels, rows, by_parity: parities.iter().map(table).collect() }
    }
}

/// The row width and the kernel that tables are for.
#[cfg(feature = "std")]
type Use = (usize, Kernel);

/// The tables of a span and of all the spans cut from it, recorded when first needed.
#[derive(Clone, Default)]
pub(crate) struct SharedTables {
    #[cfg(feature = "std")]
    recorded: Arc<std::sync::OnceLock<(Use, Arc<Tables>)>>,
}

impl SharedTables {
    /// Tables for a walk of this many rows.
    pub(super) fn get(
        &self,
        order: &impl Order,
        rows: u128,
        width: usize,
        kernel: Kernel,
    ) -> Arc<Tables> {
        let kernel = kernel.for_size(order.n());
        let record = |most_rows| Arc::new(Tables::record(order, most_rows, width, kernel));
        if rows < WORTH_A_FULL_TABLE {
            return record(rows as usize / 8);
        }
        #[cfg(feature = "std")]
        {
            let (key, shared) = self.recorded.get_or_init(|| ((width, kernel), record(usize::MAX)));
            if *key == (width, kernel) {
                return shared.clone();
            }
        }
        record(usize::MAX)
    }
}

impl fmt::Debug for SharedTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
