//! The methods that every listing of plain [`Row`](super::Row)s shares.

/// Implements `Listing<Row = Row>` for a type that implements `Source`, and gives it the inherent
/// methods that an `Order` has under the same names: `count`, `rank`, `unrank`, `next`, `prev`,
/// `span`, `iter` and `rows`. It is outside the promise to users.
///
/// They are inherent because a new method on `Listing` would collide with those of `Order`, and with
/// users' extension traits. Each argument is a function of a reference to the listing.
///
/// ```text
/// impl_row_listing!(Pairs {
///     width: |_| 2,
///     value_count: |pairs| pairs.n,
///     count: |pairs| Rank::from(pairs.n * pairs.n),
/// });
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_row_listing {
    ($name:ident { width: $width:expr, value_count: $values:expr, count: $count:expr $(,)? }) => {
        const _: () = {
            use $crate::author::{Parts, Source, Way};
            use $crate::listing::{Entry, Listing, Row};
            use $crate::{Iter, OrderError, Rank, Rows, Span};

            impl $name {
                /// The number of rows.
                pub fn count(&self) -> Rank {
                    let count: fn(&Self) -> Rank = $count;
                    count(self)
                }

                /// The number of rows that come before this one. Its entries count from 0.
                ///
                /// # Errors
                /// If it is not a row of the listing. The error says why.
                pub fn rank(&self, row: &[usize]) -> Result<Rank, OrderError> {
                    Source::converter(self).rank(row)
                }

                /// The row that has this rank.
                ///
                /// # Errors
                /// If the rank is not below [`count`](Self::count).
                pub fn unrank(&self, rank: impl Into<Rank>) -> Result<Row, OrderError> {
                    Row::at(self, &rank.into())
                }

                /// The row after this one. A cyclic listing wraps around, and any other gives
                /// `None` after its last row.
                ///
                /// # Errors
                /// As for [`rank`](Self::rank).
                pub fn next(&self, row: &[usize]) -> Result<Option<Row>, OrderError> {
                    Row::beside(self, row, Way::Forwards)
                }

                /// The row before this one. A cyclic listing wraps around, and any other gives
                /// `None` before its first row.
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
                /// If an entry can take more than 256 values.
                pub fn rows(&self) -> Result<Rows<Self>, OrderError> {
                    self.whole().rows()
                }
            }

            impl Listing for $name {
                type Row = Row;

                #[inline]
                fn width(&self) -> usize {
                    let width: fn(&Self) -> usize = $width;
                    width(self)
                }

                #[inline]
                fn value_count(&self) -> usize {
                    let value_count: fn(&Self) -> usize = $values;
                    value_count(self)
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
        };
    };
}
