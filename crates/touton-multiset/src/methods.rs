//! How each `Scheme` becomes a listing.

use alloc::boxed::Box;

use touton_order::kernel::FillRequest;
use touton_order::listing::{Cursor, Filler, Listing, Row, Shuffle};
use touton_order::rules::Description;
use touton_order::{OrderError, Rank};

use crate::blocks::filler;
use crate::choices::{Arrangements, Combinations};
use crate::cool_lex::CoolLex;
use crate::cursor::RowCursor;
use crate::flip::{FlipCursor, FlipOrder};
use crate::lex::Multiset;
use crate::permute::Permute;

/// The type, or else its `Bag`, has the methods `shape`, `rules` and `exact_count`.
macro_rules! listing {
    ($name:ident $(. $bag:ident)?, is_lex: $is_lex:literal, $filler:path, $cursor:path) => {
        impl Listing for $name {
            type Row = Row;

            #[inline]
            fn width(&self) -> usize {
                self$(.$bag)?.shape().width
            }

            #[inline]
            fn value_count(&self) -> usize {
                self$(.$bag)?.shape().values
            }

            fn count(&self) -> Rank {
                self$(.$bag)?.exact_count()
            }

            fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                $cursor(self).rank(row)
            }

            fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                Row::unrank(&mut $cursor(self), self.width(), &rank.into())
            }

            fn small_count(&self) -> Option<u128> {
                self$(.$bag)?.shape().small_count
            }

            fn cursor(&self) -> Box<dyn Cursor> {
                Box::new($cursor(self))
            }

            fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                $filler(self, request)
            }

            fn shuffle(&self) -> Option<Shuffle> {
                Some(Shuffle::of(&self$(.$bag)?.rules()))
            }

            fn describe(&self) -> Description {
                Description::of(self$(.$bag)?.rules(), $is_lex)
            }
        }

        $(impl $name {
            /// The number of copies of each value.
            pub fn counts(&self) -> &[usize] {
                &self.$bag.counts
            }

            /// Arranges your items as each row in turn. See [`Permute`].
            ///
            /// # Errors
            /// If there is not one item for each entry of a row.
            pub fn permute<'a, T>(
                &self,
                items: &'a mut [T],
            ) -> Result<Permute<'a, Self, T>, OrderError> {
                Permute::new(&self.span(), items)
            }
        })?
    };
}

listing!(Arrangements, is_lex: true, filler, RowCursor::new);
listing!(Combinations, is_lex: true, filler, RowCursor::new);
listing!(Multiset.bag, is_lex: true, filler, RowCursor::new);
listing!(CoolLex.bag, is_lex: false, filler, RowCursor::new);
listing!(FlipOrder.bag, is_lex: false, FlipOrder::fill, FlipCursor::new);
