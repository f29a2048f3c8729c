//! The walks that give owned rows, and so need to know the listing's type.

use core::iter::FusedIterator;

use super::{Listing, Sample};
use crate::walk::size_hint;
use crate::{Iter, Span};

impl<L: Listing> Iterator for Iter<L> {
    type Item = L::Row;

    #[inline(always)]
    fn next(&mut self) -> Option<L::Row> {
        self.claim_after(0)?;
        self.front.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.left)
    }

    fn nth(&mut self, skipped: usize) -> Option<L::Row> {
        self.claim_after(skipped)?;
        self.front.skip(skipped);
        self.front.next()
    }

    fn count(self) -> usize {
        self.size_hint().0
    }

    fn last(mut self) -> Option<L::Row> {
        self.next_back()
    }
}

impl<L: Listing> DoubleEndedIterator for Iter<L> {
    fn next_back(&mut self) -> Option<L::Row> {
        self.nth_back(0)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<L::Row> {
        self.claim_after(skipped)?;
        let back = self.back.get_or_insert_with(|| self.front.reversed().into());
        back.skip(skipped);
        back.next()
    }
}

impl<L: Listing> FusedIterator for Iter<L> {}

impl<L: Listing> Iterator for Sample<L> {
    type Item = L::Row;

    fn next(&mut self) -> Option<L::Row> {
        Some(self.draw_owned())
    }

    fn nth(&mut self, skipped: usize) -> Option<L::Row> {
        self.pass(skipped);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl<L: Listing> FusedIterator for Sample<L> {}

impl<L: Listing> IntoIterator for &Span<L> {
    type Item = L::Row;
    type IntoIter = Iter<L>;

    fn into_iter(self) -> Iter<L> {
        self.iter()
    }
}

impl<L: Listing> IntoIterator for Span<L> {
    type Item = L::Row;
    type IntoIter = Iter<L>;

    fn into_iter(self) -> Iter<L> {
        self.iter()
    }
}
