use alloc::boxed::Box;
use core::iter::FusedIterator;

use touton_perm::support::INLINE;

use super::counter::size_hint;
use super::entries::Entries;
use crate::listing::{Listing, Owned};
use crate::{Rows, Span};

/// The rows of a span as owned values: permutations for an order. It needs no heap after set-up
/// while a row has at most 16 entries. It is double-ended, `nth` and `nth_back` seek, and `count`
/// and `size_hint` are exact or saturate.
///
/// ```
/// use touton_order::{Lex, Listing};
///
/// let mut rows = Lex::new(10)?.iter();
/// assert_eq!(rows.nth(999_999).unwrap().to_string(), "3 8 9 4 10 2 6 5 7 1");
/// assert_eq!(rows.next_back().unwrap().to_string(), "10 9 8 7 6 5 4 3 2 1");
/// # Ok::<(), touton_order::OrderError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Iter<O: Listing> {
    /// It alone knows which rows are left: each row taken from the back is dropped from its far end.
    front: End<O>,
    /// Made when it is first needed, as finding the last row takes the exact count.
    back: Option<Box<End<O>>>,
}

/// A walk from one end of the span.
#[derive(Clone, Debug)]
enum End<L: Listing> {
    /// Copying a row just changed in place stalls the processor, so short rows come from blocks.
    Bytes(Rows<L>),
    Steps(Entries<L>),
}

impl<L: Listing> Iter<L> {
    pub(crate) fn new(span: &Span<L>) -> Self {
        let is_short = (1..=INLINE).contains(&span.order.width());
        let front = match is_short.then(|| span.rows()) {
            Some(Ok(rows)) => End::Bytes(rows),
            _ => End::Steps(span.entries()),
        };
        Self { front, back: None }
    }
}

impl<L: Listing> End<L> {
    #[inline(always)]
    fn next(&mut self) -> Option<L::Row> {
        match self {
            Self::Bytes(rows) => {
                let bytes = *rows.next_padded()?.first_chunk()?;
                Some(L::Row::from_short_bytes(&bytes, rows.listing().width(), rows.listing().k()))
            }
            Self::Steps(entries) => {
                let k = entries.rest.span.order.k();
                Some(L::Row::of_entries(entries.next_row()?, k))
            }
        }
    }

    fn nth(&mut self, skipped: usize) -> Option<L::Row> {
        match self {
            Self::Bytes(rows) => rows.skip(skipped),
            Self::Steps(entries) => entries.skip(skipped),
        }
        self.next()
    }

    fn left(&self) -> u128 {
        match self {
            Self::Bytes(rows) => rows.left(),
            Self::Steps(entries) => entries.rest.left,
        }
    }

    fn shorten(&mut self, rows: u128) {
        match self {
            Self::Bytes(walk) => walk.shorten(rows),
            Self::Steps(entries) => _ = entries.rest.shorten(rows),
        }
    }

    fn reversed(&self) -> Self {
        match self {
            Self::Bytes(rows) => Self::Bytes(rows.reversed()),
            Self::Steps(entries) => Self::Steps(entries.rev()),
        }
    }
}

impl<L: Listing> Iterator for Iter<L> {
    type Item = L::Row;

    #[inline(always)]
    fn next(&mut self) -> Option<L::Row> {
        self.front.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        size_hint(self.front.left())
    }

    fn nth(&mut self, skipped: usize) -> Option<L::Row> {
        self.front.nth(skipped)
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
        let left = self.front.left();
        if left <= skipped as u128 {
            self.front.shorten(left);
            return None;
        }
        let back = self.back.get_or_insert_with(|| Box::new(self.front.reversed()));
        self.front.shorten(skipped as u128 + 1);
        back.nth(skipped)
    }
}

impl<L: Listing> FusedIterator for Iter<L> {}
