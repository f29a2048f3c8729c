//! What a walk asks of a listing's filler, and the tables that walks share.

use alloc::sync::Arc;
use core::any::Any;
use core::fmt;
use core::panic::RefUnwindSafe;

use super::{Kernel, Layout};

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
        self.shared.get(self, || record(Extent::Any))
    }
}

/// The tables of a span and of all the spans cut from it, recorded when first needed.
#[derive(Default)]
pub(crate) struct SharedTables {
    /// One for rows and one for columns, as a walk by batches asks for both.
    #[cfg(feature = "std")]
    slots: [std::sync::OnceLock<Recorded>; 2],
}

#[cfg(feature = "std")]
struct Recorded {
    layout: Layout,
    kernel: Kernel,
    tables: Arc<dyn Any + Send + Sync + RefUnwindSafe>,
}

impl SharedTables {
    #[cfg(feature = "std")]
    fn get<T: Any + Send + Sync + RefUnwindSafe>(
        &self,
        &FillRequest { layout, kernel, .. }: &FillRequest<'_>,
        record: impl Fn() -> T,
    ) -> Arc<T> {
        let slot = &self.slots[usize::from(layout.planes > 1)];
        let recorded = slot.get_or_init(|| Recorded { layout, kernel, tables: Arc::new(record()) });
        let tables: Arc<dyn Any + Send + Sync> = recorded.tables.clone();
        match tables.downcast() {
            Ok(tables) if recorded.layout == layout && recorded.kernel == kernel => tables,
            _ => Arc::new(record()),
        }
    }

    /// Without `std` there is no cell that threads can share.
    #[cfg(not(feature = "std"))]
    fn get<T>(&self, _: &FillRequest<'_>, record: impl Fn() -> T) -> Arc<T> {
        Arc::new(record())
    }
}

impl fmt::Debug for SharedTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
