use alloc::boxed::Box;
use core::marker::PhantomData;

use touton_perm::support::INLINE;

use super::entries::Entries;
use crate::row::Owned;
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
pub struct Iter<O> {
    /// The rows between the two ends. It may saturate, as the ends of so many never meet.
    pub(crate) left: u128,
    pub(crate) front: End,
    /// Made when it is first needed, as finding the last row takes the exact count.
    pub(crate) back: Option<Box<End>>,
    listing: PhantomData<fn() -> O>,
}

/// A walk from one end of the span.
#[derive(Clone, Debug)]
pub(crate) enum End {
    /// Copying a row just changed in place stalls the processor, so short rows come from blocks.
    /// It keeps k at hand.
    Bytes(Rows<()>, usize),
    Steps(Entries<()>),
}

impl<L: Clone> Span<L> {
    /// The rows as owned values, which for an order are permutations.
    pub fn iter(&self) -> Iter<L> {
        let (span, is_short) = (self.erased(), (1..=INLINE).contains(&self.source.width));
        let front = match is_short.then(|| span.rows()) {
            Some(Ok(rows)) => End::Bytes(rows, self.source.k),
            _ => End::Steps(span.entries()),
        };
        Iter { left: span.saturated_len(), front, back: None, listing: PhantomData }
    }
}

impl<L> Iter<L> {
    /// Counts some rows as passed and one more as given, unless there are not that many.
    #[inline(always)]
    pub(crate) fn claim_after(&mut self, skipped: usize) -> Option<()> {
        let left = self.left.checked_sub(skipped as u128 + 1);
        self.left = left.unwrap_or(0);
        left.map(drop)
    }
}

impl End {
    #[inline(always)]
    pub fn next<R: Owned>(&mut self) -> Option<R> {
        match self {
            Self::Bytes(rows, k) => {
                let bytes = *rows.next_padded()?.first_chunk()?;
                Some(R::from_short_bytes(&bytes, rows.width, *k))
            }
            Self::Steps(entries) => {
                let k = entries.rest.span.source.k;
                Some(R::of_entries(entries.next_row()?, k))
            }
        }
    }

    pub fn skip(&mut self, skipped: usize) {
        match self {
            Self::Bytes(rows, _) => rows.skip(skipped),
            Self::Steps(entries) => entries.skip(skipped),
        }
    }

    pub fn reversed(&self) -> Self {
        match self {
            Self::Bytes(rows, k) => Self::Bytes(rows.reversed(), *k),
            Self::Steps(entries) => Self::Steps(entries.rev()),
        }
    }
}
