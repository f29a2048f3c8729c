//! A listing whose type is erased. A span holds one, so that the walks are compiled once, and not for
//! each listing.

use alloc::boxed::Box;
use core::fmt::Debug;

use crate::cursor::{AutoTraits, Cursor};
use crate::kernel::{FillRequest, Filler, SharedTables};
use crate::shuffle::Shuffle;
use crate::{OrderError, Rank};

pub(crate) struct Source<L: ?Sized = dyn DynListing> {
    pub width: usize,
    pub value_count: usize,
    pub k: usize,
    pub tables: SharedTables,
    pub listing: L,
}

/// The methods of [`Listing`](crate::Listing) that walks call.
pub(crate) trait DynListing: Debug + AutoTraits {
    fn count(&self) -> Rank;
    fn small_count(&self) -> Option<u128>;
    fn cursor(&self) -> Box<dyn Cursor>;
    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError>;
    fn shuffle(&self) -> Option<Shuffle>;
}
