//! How a `Scheme` becomes a listing.

/// Makes a `Scheme` a `Listing`. The type must have the private methods `shape`, `rules` and
/// `exact_count`. By default it walks by `Scheme::advance` and the vector kernel.
macro_rules! listing {
    ($name:ident, is_lex: $is_lex:literal) => {
        listing!($name, is_lex: $is_lex, filler: $crate::blocks::filler, cursor: $crate::cursor::RowCursor::new);
    };
    ($name:ident, is_lex: $is_lex:literal, filler: $filler:path, cursor: $cursor:path) => {
        const _: () = {
            use alloc::boxed::Box;

            use touton_order::kernel::FillRequest;
            use touton_order::listing::{Cursor, Filler, Listing, Row, Shuffle};
            use touton_order::rules::Description;
            use touton_order::{OrderError, Rank};

            impl Listing for $name {
                type Row = Row;

                #[inline]
                fn width(&self) -> usize {
                    self.shape().width
                }

                #[inline]
                fn value_count(&self) -> usize {
                    self.shape().values
                }

                fn count(&self) -> Rank {
                    self.exact_count()
                }

                fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                    $cursor(self).rank(row)
                }

                fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    Row::unrank(&mut $cursor(self), self.width(), &rank.into())
                }

                fn small_count(&self) -> Option<u128> {
                    self.shape().small_count
                }

                fn cursor(&self) -> Box<dyn Cursor> {
                    Box::new($cursor(self))
                }

                fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                    $filler(self, request)
                }

                fn shuffle(&self) -> Option<Shuffle> {
                    Some(Shuffle::of(&self.rules()))
                }

                fn describe(&self) -> Description {
                    Description::of(self.rules(), $is_lex)
                }
            }
        };
    };
}

pub(crate) use listing;
