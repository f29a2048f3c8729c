//! How a listing writes rows in bulk: what a walk asks of it, and the tables that walks share.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::{Kernel, Layout};
use crate::Rank;
use crate::cursor::{AutoTraits, Cursor};

/// Writes consecutive byte rows. The engine counts them: it seeks before the first write, and never
/// asks for a row past the last.
pub trait Filler: AutoTraits {
    /// Makes the row that has this rank the next to be written.
    fn seek(&mut self, rank: &Rank);

    /// Writes the next rows to these places of `out`, in the layout that it was asked for.
    fn write(&mut self, out: &mut [u8], places: Range<usize>);

    /// It is fastest when it writes a multiple of this many rows.
    fn rows_in_block(&self) -> usize {
        1
    }

    /// The rows of the present block that are already written.
    fn offset_in_block(&self) -> usize {
        0
    }
}

/// A shorter walk gets small tables of its own, as recording a row costs as much as writing thirty.
const WORTH_FULL_TABLES: u128 = 8 << 10;

/// What a filler is wanted for.
#[derive(Debug)]
pub struct FillRequest<'a> {
    /// How it must lay its rows out.
    pub layout: Layout,
    /// The instructions that it may use.
    pub kernel: Kernel,
    /// About how many rows it will write.
    pub(crate) rows: u128,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "nothing is shared"))]
    pub(crate) shared: &'a SharedTables,
}

/// How long a walk some tables are for.
#[derive(Clone, Copy, Debug)]
pub enum Extent {
    /// One of this many rows, which is too short to repay full tables.
    Short(usize),
    /// A walk of any length.
    Any,
}

impl FillRequest<'_> {
    /// The listing's tables: those that another walk of the same span recorded, or else new ones.
    pub fn tables<T: Any + Send + Sync + RefUnwindSafe>(
        &self,
        record: impl Fn(Extent) -> T,
    ) -> Arc<T> {
        if self.rows < WORTH_FULL_TABLES {
            return Arc::new(record(Extent::Short(self.rows as usize)));
        }
        // Without `std` there is no cell that threads can share.
        #[cfg(feature = "std")]
        {
            let (slot, key) = (
                &self.shared.slots[usize::from(self.layout.planes > 1)],
                (self.layout, self.kernel),
            );
            let (made_for, tables) = slot.get_or_init(|| (key, Arc::new(record(Extent::Any))));
            let tables: Arc<dyn Any + Send + Sync> = tables.clone();
            if let (Ok(tables), true) = (tables.downcast(), *made_for == key) {
                return tables;
            }
        }
        Arc::new(record(Extent::Any))
    }
}

/// The tables of a span and of all the spans cut from it, recorded when first needed.
#[derive(Default)]
pub(crate) struct SharedTables {
    /// One for rows and one for columns, as a walk by batches asks for both.
    #[cfg(feature = "std")]
    slots: [std::sync::OnceLock<Recorded>; 2],
}

/// Some tables, after what they were recorded for.
#[cfg(feature = "std")]
type Recorded = ((Layout, Kernel), Arc<dyn Any + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for SharedTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// The filler of any listing: advance, and copy.
#[derive(Debug)]
pub struct RowByRow {
    cursor: Box<dyn Cursor>,
    layout: Layout,
    row: Vec<usize>,
    is_written: bool,
}

impl RowByRow {
    /// A filler of the rows of this cursor, whose entries must fit bytes.
    pub fn new(cursor: Box<dyn Cursor>, layout: Layout) -> Self {
        Self { cursor, layout, row: vec![0; layout.row_bytes()], is_written: false }
    }
}

impl Filler for RowByRow {
    fn seek(&mut self, rank: &Rank) {
        self.cursor.unrank(rank, &mut self.row).expect("the rank is in range");
        self.is_written = false;
    }

    fn write(&mut self, out: &mut [u8], places: Range<usize>) {
        for place in places {
            if core::mem::replace(&mut self.is_written, true) {
                self.cursor.advance(&mut self.row);
            }
            let entries = self.row.chunks(self.layout.width.max(1));
            for (bytes, entries) in self.layout.parts(out, place..place + 1).zip(entries) {
                bytes.iter_mut().zip(entries).for_each(|(byte, &entry)| *byte = entry as u8);
            }
        }
    }
}
