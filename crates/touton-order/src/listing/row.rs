//! Rows as plain numbers.

use core::fmt;
use core::ops::Deref;

use smallvec::SmallVec;
use touton_perm::support::{INLINE, padded};

use super::Listing;
use crate::walk::Way;
use crate::{OrderError, Rank};

/// An owned row of a listing that is not an [`Order`](crate::Order). It reads as a slice of entries
/// from 0, prints them from 1, and needs no heap for up to 16 of them.
///
/// It knows nothing of colours, so it prints a coloured entry as one number. `Spelling`, in
/// `touton-notation`, prints signs and colours.
///
/// ```
/// let row = touton_order::listing::Row::from(&[1, 0, 0][..]);
/// assert_eq!((row[0], row.len()), (1, 3));
/// assert_eq!(row.to_string(), "2 1 1");
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row(SmallVec<[usize; INLINE]>);

/// What the listings whose rows these are need. It is outside the promise to users.
#[doc(hidden)]
impl Row {
    /// The row that has this rank.
    pub fn at(listing: &impl Listing, rank: &Rank) -> Result<Self, OrderError> {
        let mut row = Self(SmallVec::from_elem(0, listing.width()));
        listing.converter().unrank(rank, &mut row.0)?;
        Ok(row)
    }

    /// The row beside this one, if there is one.
    pub fn beside(
        listing: &impl Listing,
        entries: &[usize],
        way: Way,
    ) -> Result<Option<Self>, OrderError> {
        let mut row = Self::from(entries);
        Ok(listing.converter().step(&mut row.0, way)?.then_some(row))
    }
}

impl Deref for Row {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl AsRef<[usize]> for Row {
    #[inline]
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl<'a> IntoIterator for &'a Row {
    type Item = &'a usize;
    type IntoIter = core::slice::Iter<'a, usize>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl From<&[usize]> for Row {
    #[inline]
    fn from(entries: &[usize]) -> Self {
        Self(SmallVec::from_slice(entries))
    }
}

impl FromIterator<usize> for Row {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_some() {
            return padded(self, f);
        }
        for (position, &entry) in self.iter().enumerate() {
            let gap = if position == 0 { "" } else { " " };
            write!(f, "{gap}{}", entry as u128 + 1)?;
        }
        Ok(())
    }
}

/// A type that holds the entries of rows in bulk: `u8`, `u16`, `u32` or `usize`. The trait is sealed.
pub trait Entry: Sealed {}

pub trait Sealed: Copy + Send + Sync {
    const LARGEST_ENTRY: usize;

    fn to_entry(self) -> usize;

    /// The entry must be at most `LARGEST_ENTRY`.
    fn from_entry(entry: usize) -> Self;
}

macro_rules! entry_types {
    ($($unsigned:ty),*) => {$(
        impl Entry for $unsigned {}

        impl Sealed for $unsigned {
            const LARGEST_ENTRY: usize = <$unsigned>::MAX as usize;

            #[inline]
            fn to_entry(self) -> usize {
                self as usize
            }

            #[inline]
            fn from_entry(entry: usize) -> Self {
                debug_assert!(entry <= Self::LARGEST_ENTRY);
                entry as Self
            }
        }
    )*};
}

entry_types!(u8, u16, u32, usize);

/// Refuses a type that would wrap the larger of this many values.
pub(crate) fn check_entry_type<E: Entry>(values: usize) -> Result<(), OrderError> {
    if values.saturating_sub(1) > E::LARGEST_ENTRY {
        return Err(OrderError::TooManyValues { values, most: E::LARGEST_ENTRY + 1 });
    }
    Ok(())
}

/// Copies entries into a type that is known to hold them.
#[inline]
pub(crate) fn narrow<E: Entry>(entries: &[usize], out: &mut [E]) {
    for (slot, &entry) in out.iter_mut().zip(entries) {
        *slot = E::from_entry(entry);
    }
}
