//! What the five listings have in common. Each has a `Bag` and a `Scheme`.

use alloc::boxed::Box;

use touton_order::kernel::FillRequest;
use touton_order::listing::{Cursor, Filler, Listing, Row, Shuffle};
use touton_order::rules::Description;
use touton_order::{OrderError, Rank};

use crate::cursor::cursor;
use crate::{
    Arrangements, Combinations, CoolLex, FlipOrder, Moves, Multiset, Permute, blocks, flip,
};

macro_rules! impl_listing {
    ($name:ident, is_lex: $is_lex:literal, $filler:path) => {
        impl Listing for $name {
            type Row = Row;

            #[inline]
            fn width(&self) -> usize {
                self.bag.width
            }

            #[inline]
            fn value_count(&self) -> usize {
                self.bag.values
            }

            fn count(&self) -> Rank {
                self.bag.count()
            }

            fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                self.cursor().rank(row)
            }

            fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                Row::unrank(&mut *self.cursor(), self.width(), &rank.into())
            }

            fn small_count(&self) -> Option<u128> {
                self.bag.small_count
            }

            fn cursor(&self) -> Box<dyn Cursor> {
                cursor(self, self.bag.shared())
            }

            fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                self.bag.check_fits_bytes().map(|()| $filler(self, request))
            }

            fn shuffle(&self) -> Option<Shuffle> {
                Some(Shuffle::of(&self.bag.rules()))
            }

            fn describe(&self) -> Description {
                Description::of(self.bag.rules(), $is_lex)
            }
        }
    };
}

impl_listing!(Arrangements, is_lex: true, blocks::filler);
impl_listing!(Combinations, is_lex: true, blocks::filler);
impl_listing!(Multiset, is_lex: true, blocks::filler);
impl_listing!(CoolLex, is_lex: false, blocks::filler);
impl_listing!(FlipOrder, is_lex: false, flip::filler);

macro_rules! impl_order_of_a_multiset {
    ($($name:ident),*) => {$(
        impl $name {
            /// The number of copies of each value.
            pub fn counts(&self) -> &[usize] {
                &self.bag.counts
            }

            /// The moves alone, one fewer than the rows.
            pub fn moves(&self) -> Moves<Self> {
                Moves::new(&self.span())
            }

            /// Arranges your items as each row in turn. See [`Permute`].
            ///
            /// # Errors
            /// If there is not one item for each entry of a row.
            pub fn permute<'a, T>(&self, items: &'a mut [T]) -> Result<Permute<'a, Self, T>, OrderError> {
                Permute::new(&self.span(), items)
            }
        }

        /// Its counts, as the generators on a linked list take them.
        impl AsRef<[usize]> for $name {
            fn as_ref(&self) -> &[usize] {
                self.counts()
            }
        }
    )*};
}

impl_order_of_a_multiset!(Multiset, CoolLex, FlipOrder);
