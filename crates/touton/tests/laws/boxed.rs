//! Any listing behind one type, so that the laws and the engine are compiled once for all of them.
//! It is also a listing from outside the engine, written with the public trait alone.

use std::fmt::Debug;
use std::sync::Arc;

use touton::kernel::FillRequest;
use touton::listing::{AutoTraits, Borrowed, Cursor, Filler, OwnedRow, Shuffle};
use touton::prelude::*;

trait Erased<R: OwnedRow>: Debug + AutoTraits {
    fn sizes(&self) -> [usize; 3];
    fn exact_count(&self) -> Rank;
    fn count_if_small(&self) -> Option<u128>;
    fn rank_row(&self, row: &R::Borrowed) -> Result<Rank, OrderError>;
    fn unrank_row(&self, rank: Rank) -> Result<R, OrderError>;
    fn new_cursor(&self) -> Box<dyn Cursor>;
    fn new_filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError>;
    fn new_shuffle(&self) -> Option<Shuffle>;
}

impl<L: Listing> Erased<L::Row> for L {
    fn sizes(&self) -> [usize; 3] {
        [self.width(), self.value_count(), self.k()]
    }

    fn exact_count(&self) -> Rank {
        self.count()
    }

    fn count_if_small(&self) -> Option<u128> {
        self.small_count()
    }

    fn rank_row(&self, row: &Borrowed<L>) -> Result<Rank, OrderError> {
        self.rank(row)
    }

    fn unrank_row(&self, rank: Rank) -> Result<L::Row, OrderError> {
        self.unrank(rank)
    }

    fn new_cursor(&self) -> Box<dyn Cursor> {
        self.cursor()
    }

    fn new_filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        self.filler(request)
    }

    fn new_shuffle(&self) -> Option<Shuffle> {
        self.shuffle()
    }
}

#[derive(Clone, Debug)]
pub struct Boxed<R: OwnedRow>(Arc<dyn Erased<R>>);

pub fn boxed<L: Listing>(listing: &L) -> Boxed<L::Row> {
    Boxed(Arc::new(listing.clone()))
}

impl<R: OwnedRow> Listing for Boxed<R> {
    type Row = R;

    fn width(&self) -> usize {
        (*self.0).sizes()[0]
    }

    fn value_count(&self) -> usize {
        (*self.0).sizes()[1]
    }

    fn k(&self) -> usize {
        (*self.0).sizes()[2]
    }

    fn count(&self) -> Rank {
        (*self.0).exact_count()
    }

    fn small_count(&self) -> Option<u128> {
        (*self.0).count_if_small()
    }

    fn rank(&self, row: &R::Borrowed) -> Result<Rank, OrderError> {
        (*self.0).rank_row(row)
    }

    fn unrank(&self, rank: impl Into<Rank>) -> Result<R, OrderError> {
        (*self.0).unrank_row(rank.into())
    }

    fn cursor(&self) -> Box<dyn Cursor> {
        (*self.0).new_cursor()
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        (*self.0).new_filler(request)
    }

    fn shuffle(&self) -> Option<Shuffle> {
        (*self.0).new_shuffle()
    }
}
