//! Every order is a listing. This is where a [`Rule`] meets the rest of the engine.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use touton_perm::Perm;
use touton_perm::support::check_row_fits;
use touton_ruler::Ruler;

use super::{Cursor, Filler, Listing, Shuffle, Way};
use crate::kernel::{FillRequest, OrderFiller};
use crate::radix::{self, Digits};
use crate::row::{apply_move, load_entries};
use crate::rule::{self, AnyRule, Rule, Size, row_at};
use crate::rules::{Description, Draw, Rules};
use crate::{Move, OrderError, Rank};

/// `rank` and `unrank` take at most O(n²) steps. See each order for better bounds.
impl<R: Rule> Listing for R {
    type Row = Perm;

    #[inline]
    fn width(&self) -> usize {
        self.size().n
    }

    fn value_count(&self) -> usize {
        self.k() * self.width()
    }

    fn count(&self) -> Rank {
        radix::product(0..self.levels(), |level| self.base(level))
    }

    #[inline]
    fn rank(&self, perm: &Perm) -> Result<Rank, OrderError> {
        with_digits(self, |digits| {
            read_checked(self, perm, digits)?;
            Ok(radix::join(digits, |level| self.base(level)))
        })
    }

    #[inline]
    fn unrank(&self, rank: impl Into<Rank>) -> Result<Perm, OrderError> {
        let rank = rank.into();
        with_digits(self, |digits| {
            if radix::split_below(self.word_count(), &rank, digits, |level| self.base(level)) {
                Ok(row_at(self, digits))
            } else {
                Err(OrderError::RankOutOfRange { rank, count: self.count() })
            }
        })
    }

    #[inline]
    fn k(&self) -> usize {
        self.size().k
    }

    fn next(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        neighbour(self, perm, Way::Forwards)
    }

    fn prev(&self, perm: &Perm) -> Result<Option<Perm>, OrderError> {
        neighbour(self, perm, Way::Backwards)
    }

    fn small_count(&self) -> Option<u128> {
        radix::small_product(0..self.levels(), |level| self.base(level))
    }

    fn cursor(&self) -> Box<dyn Cursor> {
        Box::new(OrderCursor {
            order: self.clone(),
            digits: vec![0; self.levels()],
            row: Cow::Owned(Perm::blank(self.width(), self.k())),
            word_count: self.word_count(),
            seen: vec![false; self.width()],
            ruler: rule::ruler(self),
            is_ruler_set: false,
        })
    }

    fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
        check_row_fits(self.width(), self.k())?;
        Ok(Box::new(OrderFiller::new(AnyRule::of(self), request)))
    }

    fn shuffle(&self) -> Option<Shuffle> {
        let (Size { n, k }, stride) = (self.size(), self.colour_stride());
        let mut least_colours = vec![0; n];
        if stride > 1 {
            for (index, colour) in row_at(self, &vec![0; self.levels()]).entries() {
                least_colours[index] = colour % stride;
            }
        }
        let plain = Shuffle::of(&self.describe().rules);
        Some(Shuffle { least_colours, stride, colours: k / stride, ..plain })
    }

    fn describe(&self) -> Description {
        let Size { n, k } = self.size();
        let all = Description::of(Rules::new(Draw::AnyOrder, n, k, vec![1; n]), self.is_lex());
        Description { is_exact: self.colour_stride() == 1 || n == 0, ..all }
    }
}

#[inline(always)]
fn with_digits<R>(rule: &impl Rule, work: impl FnOnce(&mut [usize]) -> R) -> R {
    // Zeroing a fixed array is quicker than building `Digits`, which matters when n is small.
    let (mut few, mut many) = ([0; 20], None);
    work(match few.get_mut(..rule.levels()) {
        Some(digits) => digits,
        None => many.insert(Digits::from_elem(0, rule.levels())),
    })
}

#[inline(always)]
fn read_checked(rule: &impl Rule, perm: &Perm, digits: &mut [usize]) -> Result<(), OrderError> {
    let Size { n, k } = rule.size();
    perm.check_size(n, k)?;
    rule.read_digits(&mut Cow::Borrowed(perm), digits)
}

/// Adds one to the row's reading, or takes one from it.
fn neighbour(rule: &impl Rule, perm: &Perm, way: Way) -> Result<Option<Perm>, OrderError> {
    with_digits(rule, |digits| {
        read_checked(rule, perm, digits)?;
        let has_wrapped = !radix::count_one(digits, way, |level| rule.base(level));
        Ok((!has_wrapped || rule.is_cyclic()).then(|| row_at(rule, digits)))
    })
}

struct OrderCursor<R> {
    order: R,
    /// The reading of the counter, and room for its row.
    digits: Vec<usize>,
    row: Cow<'static, Perm>,
    word_count: Option<u64>,
    seen: Vec<bool>,
    /// The first `advance` sets it to the reading, and it counts on from there.
    ruler: Ruler,
    is_ruler_set: bool,
}

impl<R: Rule> OrderCursor<R> {
    /// Takes a row, and finds its reading.
    #[inline(always)]
    fn load(&mut self, entries: &[usize]) -> Result<(), OrderError> {
        load_entries(entries, self.row.to_mut(), &mut self.seen)?;
        self.order.read_digits(&mut self.row, &mut self.digits)
    }

    /// Writes the row at the present reading.
    #[inline(always)]
    fn write(&mut self, entries: &mut [usize]) {
        let n = self.order.width();
        debug_assert_eq!(entries.len(), n);
        self.is_ruler_set = false;
        self.order.write_row(&self.digits, self.row.to_mut());
        for (slot, (index, colour)) in entries.iter_mut().zip(self.row.entries()) {
            *slot = colour * n + index;
        }
    }
}

impl<R: Rule> Cursor for OrderCursor<R> {
    fn rank(&mut self, row: &[usize]) -> Result<Rank, OrderError> {
        self.load(row)?;
        Ok(radix::join(&self.digits, |level| self.order.base(level)))
    }

    fn unrank(&mut self, rank: &Rank, row: &mut [usize]) -> Result<(), OrderError> {
        let Self { order, digits, .. } = self;
        if !radix::split_below(self.word_count, rank, digits, |level| order.base(level)) {
            return Err(OrderError::RankOutOfRange { rank: rank.clone(), count: order.count() });
        }
        self.write(row);
        Ok(())
    }

    fn step(&mut self, row: &mut [usize], way: Way) -> Result<bool, OrderError> {
        self.load(row)?;
        let has_wrapped = !radix::count_one(&mut self.digits, way, |level| self.order.base(level));
        if has_wrapped && !self.order.is_cyclic() {
            return Ok(false);
        }
        self.write(row);
        Ok(true)
    }

    fn advance(&mut self, row: &mut [usize]) {
        if !core::mem::replace(&mut self.is_ruler_set, true) {
            self.ruler.seek_unchecked(&self.digits);
        }
        let Some(tick) = self.ruler.next() else { return };
        apply_move(self.order.step(tick).into(), row, self.order.k());
    }

    fn move_into(&self) -> Option<Move> {
        let tick = radix::tick_into(&self.digits, |level| self.order.base(level))?;
        Some(self.order.step(tick).into())
    }
}
