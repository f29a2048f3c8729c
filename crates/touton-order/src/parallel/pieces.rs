//! A span as rayon's parallel iterator: halved while other threads want work, and then cut into
//! short pieces.

use rayon::iter::plumbing::{Folder, UnindexedConsumer, UnindexedProducer, bridge_unindexed};
use rayon::prelude::*;

use crate::Span;
use crate::listing::Listing;

/// The rows in a piece: enough to hide the cost of starting a walk.
const PIECE: u32 = 1 << 18;
/// A span shorter than this is not worth sharing between two threads.
const WORTH_SPLITTING: u32 = 16;

pub(super) struct Pieces<L>(pub Span<L>);

impl<L: Listing> ParallelIterator for Pieces<L> {
    type Item = Span<L>;

    fn drive_unindexed<C: UnindexedConsumer<Span<L>>>(self, consumer: C) -> C::Result {
        bridge_unindexed(self, consumer)
    }
}

impl<L: Listing> UnindexedProducer for Pieces<L> {
    type Item = Span<L>;

    fn split(self) -> (Self, Option<Self>) {
        if self.0.len() < WORTH_SPLITTING.into() {
            return (self, None);
        }
        let (first, second) = self.0.split();
        (Self(first), Some(Self(second)))
    }

    fn fold_with<F: Folder<Span<L>>>(self, mut folder: F) -> F {
        let mut rest = self.0;
        while !rest.is_empty() && !folder.full() {
            folder = folder.consume(rest.take(PIECE));
            rest = rest.skip(PIECE);
        }
        folder
    }
}
