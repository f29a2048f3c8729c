//! Rows drawn uniformly at random.
//!
//! A seed's rows are promised for good, so every step here is fixed:
//!
//! 1. The *key* is the first output of SplitMix64 from the seed.
//! 2. Draw i has its own xoshiro256++, seeded with output i of SplitMix64 from the key. SplitMix64
//!    jumps to any output at once, so no draw depends on another.
//! 3. For a whole listing that has a [`Shuffle`], a Fisher–Yates shuffle runs from the left, and
//!    then each entry gets its colour. From any other span, a rank is drawn and unranked.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::cursor::Cursor;
use crate::row::{Entry, Owned, narrow, rows_that_fit};
use crate::shuffle::{Random, Shuffle, splitmix};
use crate::{OrderError, Rank, Span};

/// An endless sequence of rows, drawn from a span uniformly and with replacement.
///
/// Draw i depends only on the span, the seed and i, in every release and on every machine. So `nth`
/// seeks, and threads or shards can each take their own draws. The generator is xoshiro256++, seeded
/// through SplitMix64. The numbers of the draws wrap around after 2⁶⁴.
///
/// ```
/// use touton_order::{Lex, Listing, Order};
///
/// let span = Lex::new(52)?.span();
/// let decks: Vec<_> = span.sample(7)?.take(100).collect();
/// assert_eq!(span.sample(7)?.starting_at(99).next().as_ref(), decks.last());
///
/// let mut bytes = [0_u8; 52 * 100];
/// assert_eq!(span.sample(7)?.fill(&mut bytes)?, 100);
/// assert_eq!(bytes[..52], decks[0].to_row()?);
/// # Ok::<(), touton_order::OrderError>(())
/// ```
///
/// Complexity: O(n) a draw from a whole listing, and one unrank from any other span.
#[must_use = "iterators are lazy"]
#[derive(Debug)]
pub struct Sample<L> {
    span: Span<()>,
    key: u64,
    next_draw: u64,
    method: SamplingMethod,
    /// The row drawn last, followed by any values that it left out.
    entries: Vec<usize>,
    listing: PhantomData<fn() -> L>,
}

#[derive(Debug)]
enum SamplingMethod {
    Shuffle(Shuffle),
    Unrank { len: Rank, cursor: Box<dyn Cursor> },
}

impl<L: Clone> Span<L> {
    /// Rows drawn from it uniformly, with replacement. A seed always gives the same rows.
    ///
    /// # Errors
    /// If it has no rows.
    pub fn sample(&self, seed: u64) -> Result<Sample<L>, OrderError> {
        let (span, listing) = (self.erased(), &self.source.listing);
        if span.is_empty() {
            return Err(OrderError::NothingToSample);
        }
        let (entries, method) = match listing.shuffle().filter(|_| span.is_whole()) {
            Some(shuffle) => (shuffle.sorted_items.clone(), SamplingMethod::Shuffle(shuffle)),
            None => {
                let method = SamplingMethod::Unrank { len: span.len(), cursor: listing.cursor() };
                (vec![0; span.source.width], method)
            }
        };
        let key = splitmix(seed, 0);
        Ok(Sample { span, key, next_draw: 0, method, entries, listing: PhantomData })
    }
}

impl<L> Sample<L> {
    /// The draws from this one on, counted from 0.
    pub fn starting_at(self, draw: u64) -> Self {
        Self { next_draw: draw, ..self }
    }

    /// Writes as many of the next draws as fit to the start of the buffer, and returns how many. If
    /// rows have no entries, that is 1.
    ///
    /// # Errors
    /// If the buffer is shorter than a row, or its type cannot hold every entry.
    pub fn fill<E: Entry>(&mut self, buffer: &mut [E]) -> Result<usize, OrderError> {
        let (width, key, next_draw) = (self.span.source.width, self.key, self.next_draw);
        let rows = rows_that_fit(buffer, width, self.span.source.value_count)?;
        let drawn = match &self.method {
            SamplingMethod::Shuffle(it) => it.fill_by_lanes(buffer, width, key, next_draw),
            SamplingMethod::Unrank { .. } => 0,
        };
        self.pass(drawn);
        for place in drawn..rows {
            narrow(self.draw(), &mut buffer[place * width..][..width]);
        }
        Ok(rows)
    }

    pub(crate) fn pass(&mut self, draws: usize) {
        self.next_draw = self.next_draw.wrapping_add(draws as u64);
    }

    pub(crate) fn draw_owned<R: Owned>(&mut self) -> R {
        let k = self.span.source.k;
        R::of_entries(self.draw(), k)
    }

    #[inline]
    fn draw(&mut self) -> &[usize] {
        let (mut random, width) = (Random::new(self.key, self.next_draw), self.span.source.width);
        self.pass(1);
        match &mut self.method {
            SamplingMethod::Shuffle(shuffle) => shuffle.draw(&mut self.entries, width, &mut random),
            SamplingMethod::Unrank { len, cursor } => {
                let rank = random.rank_below(len) + &self.span.start;
                cursor.unrank(&rank, &mut self.entries).expect("the rank is in the span");
            }
        }
        &self.entries[..width]
    }
}
