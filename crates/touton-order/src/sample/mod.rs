//! Rows drawn uniformly at random.
//!
//! A seed's rows are promised for good, so every step here is fixed:
//!
//! 1. The *key* is the first output of SplitMix64 from the seed.
//! 2. Draw i has its own xoshiro256++, seeded with output i of SplitMix64 from the key. SplitMix64
//!    jumps to any output at once, so no draw depends on another.
//! 3. For a whole listing that has a [`Shuffle`], a Fisher–Yates shuffle runs from the left, and
//!    then each entry gets its colour. From any other span, a rank is drawn and unranked.

mod random;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::{FusedIterator, repeat_n};

use random::{LANES, Random, splitmix};

use crate::kernel::Kernel;
use crate::listing::{Cursor, Entry, Listing, Owned, check_entry_type, narrow};
use crate::rules::{Draw, Rules};
use crate::{OrderError, Rank, Span};

/// With this many values for each that is chosen, passing over them all costs more than a sort.
const SPARSE: usize = 16;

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
pub struct Sample<L> {
    listing: L,
    key: u64,
    next_draw: u64,
    method: SamplingMethod,
    /// The row drawn last, followed by any values that it left out.
    entries: Vec<usize>,
}

/// How to draw a row without its rank: shuffle some items, and keep as many as a row has entries.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shuffle {
    sorted_items: Vec<usize>,
    is_rising: bool,
    /// Item i takes one of `colours` colours, which are `stride` apart from `least_colours[i]` on.
    least_colours: Vec<usize>,
    stride: usize,
    colours: usize,
}

impl Shuffle {
    /// The shuffle that draws the rows of some rules, which must have no colours or constraints.
    /// Either a row uses every copy, or the elements are distinct.
    pub fn of(rules: &Rules) -> Self {
        let copies = rules.counts.iter().enumerate().flat_map(|(it, &count)| repeat_n(it, count));
        let (sorted_items, is_rising) = (copies.collect(), rules.draw == Draw::Rising);
        Self { sorted_items, is_rising, least_colours: Vec::new(), stride: 1, colours: 1 }
    }

    pub(crate) fn coloured(self, least_colours: Vec<usize>, stride: usize, colours: usize) -> Self {
        Self { least_colours, stride, colours, ..self }
    }

    /// Makes the first `width` of the items a uniform row.
    #[inline(always)]
    fn draw(&self, items: &mut [usize], width: usize, random: &mut Random) {
        items.copy_from_slice(&self.sorted_items);
        partial_shuffle(items, width, |bound| random.below(bound));
        if self.is_rising {
            sort_chosen(items, width);
        } else if self.stride * self.colours > 1 {
            for entry in items {
                let colour = self.least_colours[*entry] + self.stride * random.below(self.colours);
                *entry += width * colour;
            }
        }
    }
}

enum SamplingMethod {
    Shuffle(Shuffle),
    /// The same shuffle, for a few of many values. It keeps the items in `entries`, and puts back
    /// only what the last draw moved.
    Pick {
        is_rising: bool,
    },
    Unrank {
        start: Rank,
        len: Rank,
        cursor: Box<dyn Cursor>,
    },
}

impl<L: Listing> Sample<L> {
    pub(crate) fn new(span: &Span<L>, seed: u64) -> Result<Self, OrderError> {
        if span.is_empty() {
            return Err(OrderError::NothingToSample);
        }
        let listing = span.order.clone();
        let mut entries = vec![0; listing.width()];
        let method = match listing.shuffle().filter(|_| span.is_whole()) {
            Some(shuffle) => {
                entries.clone_from(&shuffle.sorted_items);
                match listing.width() * SPARSE < entries.len() {
                    true => SamplingMethod::Pick { is_rising: shuffle.is_rising },
                    false => SamplingMethod::Shuffle(shuffle),
                }
            }
            None => {
                let (start, len) = (span.start(), span.len());
                SamplingMethod::Unrank { start, len, cursor: listing.cursor() }
            }
        };
        let key = splitmix(seed, 0);
        Ok(Self { listing, key, next_draw: 0, method, entries })
    }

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
        let width = self.listing.width();
        check_entry_type::<E>(self.listing.value_count())?;
        if buffer.len() < width {
            return Err(OrderError::BufferTooShort { len: buffer.len(), row: width });
        }
        let rows = buffer.len().checked_div(width).unwrap_or(1);
        for place in self.fill_by_lanes(buffer)..rows {
            self.draw();
            narrow(&self.entries, &mut buffer[place * width..][..width]);
        }
        Ok(rows)
    }

    /// Makes several draws at a time, if each is just a shuffle of all the items, and returns how
    /// many it made. Their generators run side by side in a vector.
    fn fill_by_lanes<E: Entry>(&mut self, buffer: &mut [E]) -> usize {
        let width = self.listing.width();
        let SamplingMethod::Shuffle(shuffle) = &self.method else { return 0 };
        let is_plain = !shuffle.is_rising && shuffle.stride * shuffle.colours == 1;
        if !is_plain
            || shuffle.sorted_items.len() != width
            || !(1..=buffer.len() / LANES).contains(&width)
        {
            return 0;
        }
        let sorted = Vec::from_iter(shuffle.sorted_items.iter().map(|&item| E::from_entry(item)));
        let (sorted, kernel, mut drawn) = (sorted.repeat(LANES), Kernel::best(), 0);
        for rows in buffer.chunks_exact_mut(LANES * width) {
            rows.copy_from_slice(&sorted);
            if !random::shuffle_in_lanes(kernel, self.key, self.next_draw, rows) {
                break;
            }
            (self.next_draw, drawn) = (self.next_draw.wrapping_add(LANES as u64), drawn + LANES);
        }
        drawn
    }

    /// Puts the next draw at the start of `entries`.
    #[inline]
    fn draw(&mut self) {
        let mut random = Random::new(self.key, self.next_draw);
        self.next_draw = self.next_draw.wrapping_add(1);
        match &mut self.method {
            SamplingMethod::Shuffle(shuffle) => {
                shuffle.draw(&mut self.entries, self.listing.width(), &mut random);
            }
            SamplingMethod::Pick { is_rising } => {
                let width = self.listing.width();
                put_back_chosen(&mut self.entries, width);
                partial_shuffle(&mut self.entries, width, |bound| random.below(bound));
                if *is_rising {
                    self.entries[..width].sort_unstable();
                }
            }
            SamplingMethod::Unrank { start, len, cursor } => {
                let rank = random.rank_below(len) + &*start;
                cursor.unrank(&rank, &mut self.entries).expect("the rank is in the span");
            }
        }
    }
}

/// The first `places` steps of a Fisher–Yates shuffle: each of those places in turn gets an item drawn
/// from the ones not yet placed. `below(bound)` must give a uniform number in `0..bound`.
#[inline(always)]
pub fn partial_shuffle<T>(
    mut items: &mut [T],
    places: usize,
    mut below: impl FnMut(usize) -> usize,
) {
    for _ in 0..places {
        items.swap(0, below(items.len()));
        items = &mut items[1..];
    }
}

/// Undoes a [`partial_shuffle`] of 0, 1, 2 and so on. A later place changed only if its own item
/// was chosen.
fn put_back_chosen(items: &mut [usize], chosen: usize) {
    for position in 0..chosen {
        let item = core::mem::replace(&mut items[position], position);
        if item >= chosen {
            items[item] = item;
        }
    }
}

/// Sorts the first `chosen` items of a permutation in O(n), and leaves the rest unspecified.
fn sort_chosen(items: &mut [usize], chosen: usize) {
    // No item reaches this bit, so it can mark the place whose number is a chosen item.
    const MARK: usize = 1 << 16;
    for position in 0..chosen {
        items[items[position] % MARK] |= MARK;
    }
    let mut sorted = 0;
    for item in 0..items.len() {
        let is_chosen = items[item] >= MARK;
        items[sorted] = item;
        sorted += usize::from(is_chosen);
    }
}

impl<L: Listing> Iterator for Sample<L> {
    type Item = L::Row;

    fn next(&mut self) -> Option<L::Row> {
        self.draw();
        Some(L::Row::of_entries(&self.entries[..self.listing.width()], self.listing.k()))
    }

    fn nth(&mut self, skipped: usize) -> Option<L::Row> {
        self.next_draw = self.next_draw.wrapping_add(skipped as u64);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl<L: Listing> FusedIterator for Sample<L> {}

impl<L: fmt::Debug> fmt::Debug for Sample<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample")
            .field("listing", &self.listing)
            .field("next_draw", &self.next_draw)
            .finish_non_exhaustive()
    }
}
