//! Every order is a listing. This is where a [`Rule`](crate::rule::Rule) meets the rest of the engine.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_perm::Perm;
use touton_perm::support::{INLINE, check_row_fits};
use touton_ruler::Ruler;

use super::source::{Converter, Filler, Parts, Source, Stepper};
use super::{Description, Entry, Listing, RowSet};
use crate::kernel::{FillRequest, OrderFiller};
use crate::rule::{self, ScratchRows, Size};
use crate::walk::Way;
use crate::{Move, Order, OrderError, Rank, radix};

impl<O: Order> Listing for O {
    type Row = Perm;

    #[inline]
    fn width(&self) -> usize {
        self.n()
    }

    fn value_count(&self) -> usize {
        self.k() * self.n()
    }

    fn row_count(&self) -> Rank {
        self.count()
    }

    fn rank_of(&self, row: &Perm) -> Result<Rank, OrderError> {
        self.rank(row)
    }

    fn row_at(&self, rank: impl Into<Rank>) -> Result<Perm, OrderError> {
        self.unrank(rank)
    }

    fn own_entries<E: Entry>(&self, entries: &[E]) -> Perm {
        let mut row = Perm::blank(self.n(), self.k());
        split_entries(entries, &mut row);
        row
    }

    #[inline(always)]
    fn own_short_bytes(&self, bytes: &[u8; INLINE]) -> Perm {
        let Size { n, k } = self.size();
        let mut indices = bytes.map(u16::from);
        let mut colours = [0; INLINE];
        if k > 1 {
            // Multiplying by this and shifting divides any byte by n, and vectorises.
            let reciprocal = (1_u32 << 15).div_ceil(n as u32);
            colours = indices.map(|byte| ((u32::from(byte) * reciprocal) >> 15) as u16);
            indices = core::array::from_fn(|at| indices[at] - colours[at] * n as u16);
        }
        Perm::from_arrays(indices, colours, n, k)
    }

    fn own_parts(&self, parts: Parts<'_>) -> Perm {
        let mut row = Perm::blank(self.n(), self.k());
        let (indices, colours) = row.parts_mut();
        indices.copy_from_slice(parts.indices);
        colours.copy_from_slice(parts.colours);
        row
    }
}

/// Overwrites a row with entries that are each below k·n.
#[inline]
fn split_entries<E: Entry>(entries: &[E], row: &mut Perm) {
    let n = row.n() as u32;
    let (indices, colours) = row.parts_mut();
    for ((index, colour), entry) in indices.iter_mut().zip(colours).zip(entries) {
        let entry = entry.to_entry() as u32;
        // Most rows are plain, and need no division.
        let turns = if entry < n { 0 } else { entry / n };
        *index = (entry - turns * n) as u16;
        *colour = turns as u16;
    }
}

impl<O: Order> Source for O {
    fn describe(&self) -> Description {
        let Size { n, k } = self.size();
        let stride = self.rule_colour_stride();
        if stride == 1 || n == 0 {
            return Description { set: RowSet::Permutations { n, k }, is_lex: self.rule_is_lex() };
        }
        let mut least_colours = vec![0; n];
        for (index, colour) in self.first().entries() {
            least_colours[index] = colour % stride;
        }
        Description { set: RowSet::Component { n, k, stride, least_colours }, is_lex: false }
    }

    fn small_count(&self) -> Option<u128> {
        radix::small_product(0..self.levels(), |level| self.base(level))
    }

    fn converter(&self) -> Box<dyn Converter> {
        Box::new(OrderConverter {
            reading: DigitBuffers::new(self),
            word_count: self.word_count(),
            seen: vec![false; self.n()],
            scratch_rows: ScratchRows::default(),
        })
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        check_row_fits(self.n(), self.k())?;
        Ok(Box::new(OrderFiller::new(self, request)))
    }

    fn stepper(&self) -> Box<dyn Stepper> {
        Box::new(OrderStepper { reading: DigitBuffers::new(self), ruler: rule::ruler(self) })
    }
}

/// Room for a reading of an order's counter, and for its row.
#[derive(Clone)]
struct DigitBuffers<O> {
    order: O,
    digits: Vec<usize>,
    row: Perm,
}

impl<O: Order> DigitBuffers<O> {
    fn new(order: &O) -> Self {
        Self {
            order: order.clone(),
            digits: vec![0; order.levels()],
            row: Perm::blank(order.n(), order.k()),
        }
    }
}

struct OrderConverter<O> {
    reading: DigitBuffers<O>,
    word_count: Option<u64>,
    seen: Vec<bool>,
    scratch_rows: ScratchRows,
}

/// Overwrites a row with these entries, if they are a permutation of its size. `seen` is scratch
/// space, as long as the row.
#[inline]
pub(crate) fn load_entries(
    entries: &[usize],
    row: &mut Perm,
    seen: &mut [bool],
) -> Result<(), OrderError> {
    let (n, k) = (row.n(), row.k());
    if entries.len() != n {
        return Err(OrderError::WrongLength { argument: "row", len: entries.len(), expected: n });
    }
    if k == 1 && n < 64 && load_short_plain(entries, row.parts_mut().0) {
        return Ok(());
    }
    if entries.iter().all(|&entry| entry < k * n) {
        split_entries(entries, row);
        seen.fill(false);
        if row.indices().all(|index| !core::mem::replace(&mut seen[index], true)) {
            return Ok(());
        }
    }
    // The checked constructor has the words for what is wrong.
    let pair = |&entry: &usize| if k == 1 { (entry, 0) } else { (entry % n, entry / n) };
    *row = Perm::from_entries(entries.iter().map(pair), k)?;
    Ok(())
}

/// Copies fewer than 64 entries, and says whether they are a plain permutation. It takes one pass,
/// with a bit of a word for each value.
#[inline(always)]
fn load_short_plain(entries: &[usize], indices: &mut [u16]) -> bool {
    let mut seen = 0_u64;
    for (index, &entry) in indices.iter_mut().zip(entries) {
        *index = entry as u16;
        seen |= 1 << entry.min(63);
    }
    seen == (1 << entries.len()) - 1
}

impl<O: Order> OrderConverter<O> {
    /// Takes a row, and finds its reading.
    #[inline(always)]
    fn load(&mut self, entries: &[usize]) -> Result<(), OrderError> {
        let DigitBuffers { order, digits, row } = &mut self.reading;
        load_entries(entries, row, &mut self.seen)?;
        order.read_digits(row, digits, &mut self.scratch_rows)
    }

    /// Writes the row at the present reading.
    #[inline(always)]
    fn write(&mut self, entries: &mut [usize]) {
        let DigitBuffers { order, digits, row } = &mut self.reading;
        debug_assert_eq!(entries.len(), order.n());
        order.write_row(digits, row);
        for (slot, (index, colour)) in entries.iter_mut().zip(row.entries()) {
            *slot = colour * order.n() + index;
        }
    }
}

impl<O: Order> Converter for OrderConverter<O> {
    fn rank(&mut self, entries: &[usize]) -> Result<Rank, OrderError> {
        self.load(entries)?;
        let DigitBuffers { order, digits, .. } = &self.reading;
        Ok(radix::join(digits, |level| order.base(level)))
    }

    fn unrank(&mut self, rank: &Rank, entries: &mut [usize]) -> Result<(), OrderError> {
        let DigitBuffers { order, digits, .. } = &mut self.reading;
        if !radix::split_below(self.word_count, rank, digits, |level| order.base(level)) {
            return Err(OrderError::RankOutOfRange { rank: rank.clone(), count: order.count() });
        }
        self.write(entries);
        Ok(())
    }

    fn step(&mut self, entries: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.load(entries)?;
        let DigitBuffers { order, digits, .. } = &mut self.reading;
        let has_wrapped = !radix::count_one(digits, way, |level| order.base(level));
        if has_wrapped && !order.rule_is_cyclic() {
            return Ok(false);
        }
        self.write(entries);
        Ok(true)
    }

    fn move_into(&self) -> Option<Move> {
        let DigitBuffers { order, digits, .. } = &self.reading;
        radix::tick_into(digits, |level| order.base(level)).map(|tick| order.step(tick).into())
    }
}

#[derive(Clone)]
struct OrderStepper<O> {
    reading: DigitBuffers<O>,
    ruler: Ruler,
}

impl<O: Order> Stepper for OrderStepper<O> {
    fn seek(&mut self, rank: &Rank) {
        let DigitBuffers { order, digits, row } = &mut self.reading;
        let in_range = radix::split(rank, digits, |level| order.base(level));
        debug_assert!(in_range);
        order.write_row(digits, row);
        self.ruler.seek_unchecked(digits);
    }

    fn advance(&mut self) {
        if let Some(tick) = self.ruler.next() {
            self.reading.row.apply_unchecked(self.reading.order.step(tick).into());
        }
    }

    fn parts(&self) -> Parts<'_> {
        Parts::of(&self.reading.row)
    }

    fn boxed_clone(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }
}
