//! The public methods that the four listings share.

/// Gives a `Scheme` the methods that an `Order` has under the same names, and makes it a
/// `Listing`. The type must have the private methods `shape`, `description` and `exact_count`.
macro_rules! listing {
    ($name:ident) => {
        const _: () = {
            use alloc::boxed::Box;

            use touton_order::author::{
                Converter, Description, Filler, Parts, Source, Stepper, Way,
            };
            use touton_order::kernel::FillRequest;
            use touton_order::listing::{Entry, Listing, Row};
            use touton_order::{Iter, OrderError, Rank, Rows, Span};
            use $crate::cursor::Cursor;

            impl $name {
                /// The number of rows.
                pub fn count(&self) -> Rank {
                    self.exact_count()
                }

                /// How many rows come before this one, whose values count from 0.
                ///
                /// # Errors
                /// If it is not a row of the listing. The error says why.
                pub fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                    Cursor::new(self).rank(row)
                }

                /// The row that has this rank.
                ///
                /// # Errors
                /// If the rank is not below [`count`](Self::count).
                pub fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    Row::at(self, &rank.into())
                }

                /// The row after this one. Cool-lex order wraps around; the others give `None` at
                /// the end.
                ///
                /// # Errors
                /// As for [`rank`](Self::rank).
                pub fn next(&self, row: &[usize]) -> Result<Option<Row>, OrderError> {
                    Row::beside(self, row, Way::Forwards)
                }

                /// The row before this one. Cool-lex order wraps around; the others give `None` at
                /// the start.
                ///
                /// # Errors
                /// As for [`rank`](Self::rank).
                pub fn prev(&self, row: &[usize]) -> Result<Option<Row>, OrderError> {
                    Row::beside(self, row, Way::Backwards)
                }

                /// The whole listing, ready to be cut into ranges and shards.
                pub fn span(&self) -> Span<Self> {
                    self.whole()
                }

                /// The rows as owned values.
                pub fn iter(&self) -> Iter<Self> {
                    self.whole().iter()
                }

                /// The rows as bytes, which is the fastest way to walk.
                ///
                /// # Errors
                /// If there are more than 256 values.
                pub fn rows(&self) -> Result<Rows<Self>, OrderError> {
                    self.whole().rows()
                }
            }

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

                fn row_count(&self) -> Rank {
                    self.count()
                }

                fn rank_of(&self, row: &Row) -> Result<Rank, OrderError> {
                    self.rank(row)
                }

                fn row_at(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    self.unrank(rank)
                }

                #[inline]
                fn own_entries<E: Entry>(&self, entries: &[E]) -> Row {
                    entries.iter().map(|entry| entry.to_entry()).collect()
                }

                fn own_parts(&self, parts: Parts<'_>) -> Row {
                    parts.entries().collect()
                }
            }

            impl Source for $name {
                fn describe(&self) -> Description {
                    self.description()
                }

                fn small_count(&self) -> Option<u128> {
                    self.shape().small_count
                }

                fn converter(&self) -> Box<dyn Converter> {
                    Box::new(Cursor::new(self))
                }

                fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                    $crate::blocks::filler(self, request)
                }

                fn stepper(&self) -> Box<dyn Stepper> {
                    Box::new(Cursor::new(self))
                }
            }
        };
    };
}

pub(crate) use listing;
