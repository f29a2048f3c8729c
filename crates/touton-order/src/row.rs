//! Rows as plain numbers.

use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;
use core::ops::Deref;

use smallvec::SmallVec;
use touton_perm::support::{INLINE, padded};
use touton_perm::{Move, Perm, PermError};

use crate::cursor::{AutoTraits, Cursor};
use crate::{OrderError, Rank};

/// What a listing gives as an owned row: a [`Perm`] or a [`Row`]. The trait is sealed.
pub trait OwnedRow:
    Owned + Borrow<Self::Borrowed> + Clone + fmt::Debug + fmt::Display + Ord + Hash + AutoTraits
{
    /// The form in which it is passed as an argument.
    type Borrowed: ?Sized;

    /// The entries of a row, each `colour * n + index`.
    fn entries_of(row: &Self::Borrowed) -> SmallVec<[usize; INLINE]>;
}

pub trait Owned: Sized {
    /// The entries must be a row of a listing that has k colours.
    fn of_entries(entries: &[usize], k: usize) -> Self;

    /// The same, for the first n of these bytes.
    fn from_short_bytes(bytes: &[u8; INLINE], n: usize, k: usize) -> Self;

    /// The same, for entries that are only known to be in range.
    fn checked(entries: &[usize], k: usize) -> Result<Self, OrderError> {
        Ok(Self::of_entries(entries, k))
    }
}

impl OwnedRow for Perm {
    type Borrowed = Self;

    fn entries_of(row: &Self) -> SmallVec<[usize; INLINE]> {
        row.entries().map(|(index, colour)| colour * row.n() + index).collect()
    }
}

impl Owned for Perm {
    fn of_entries(entries: &[usize], k: usize) -> Self {
        let mut row = Self::blank(entries.len(), k);
        split_entries(entries, &mut row);
        row
    }

    #[inline(always)]
    fn from_short_bytes(bytes: &[u8; INLINE], n: usize, k: usize) -> Self {
        let mut indices = bytes.map(u16::from);
        let mut colours = [0; INLINE];
        if k > 1 {
            // Multiplying by this and shifting divides any byte by n, and vectorises.
            let reciprocal = (1_u32 << 15).div_ceil(n as u32);
            colours = indices.map(|byte| ((u32::from(byte) * reciprocal) >> 15) as u16);
            indices = core::array::from_fn(|at| indices[at] - colours[at] * n as u16);
        }
        Self::from_arrays(indices, colours, n, k)
    }

    fn checked(entries: &[usize], k: usize) -> Result<Self, OrderError> {
        Ok(perm_of(entries, k)?)
    }
}

/// The permutation whose entries are each `colour * n + index`.
///
/// # Errors
/// If they make up none.
pub fn perm_of(entries: &[usize], k: usize) -> Result<Perm, PermError> {
    let n = entries.len();
    let pair = |&entry: &usize| if k == 1 { (entry, 0) } else { (entry % n, entry / n) };
    Perm::from_entries(entries.iter().map(pair), k)
}

#[inline(always)]
pub(crate) fn apply_move(step: Move, row: &mut [usize], k: usize) {
    let n = row.len();
    step.rearrange(row);
    step.turn(row, k, |entry, by| *entry = turned(*entry, by, n, k));
}

/// An entry with this much added to its colour.
#[inline(always)]
pub(crate) fn turned(entry: usize, by: usize, n: usize, k: usize) -> usize {
    entry + by * n - if entry + by * n >= k * n { k * n } else { 0 }
}

/// Overwrites a row with entries that are each below k·n.
#[inline]
fn split_entries(entries: &[usize], row: &mut Perm) {
    let (n, k) = (row.n() as u32, row.k());
    let (indices, colours) = row.parts_mut();
    if k == 1 {
        return narrow(entries, indices);
    }
    for ((index, colour), &entry) in indices.iter_mut().zip(colours).zip(entries) {
        (*index, *colour) = ((entry as u32 % n) as u16, (entry as u32 / n) as u16);
    }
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
    *row = perm_of(entries, k)?;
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

impl Row {
    /// The row of `width` entries that a cursor gives for a rank.
    ///
    /// # Errors
    /// If the rank is out of range.
    pub fn unrank(cursor: &mut dyn Cursor, width: usize, rank: &Rank) -> Result<Self, OrderError> {
        let mut row = Self(SmallVec::from_elem(0, width));
        cursor.unrank(rank, &mut row.0).map(|()| row)
    }
}

impl OwnedRow for Row {
    type Borrowed = [usize];

    fn entries_of(row: &[usize]) -> SmallVec<[usize; INLINE]> {
        row.into()
    }
}

impl Owned for Row {
    #[inline]
    fn of_entries(entries: &[usize], _: usize) -> Self {
        entries.into()
    }

    #[inline]
    fn from_short_bytes(bytes: &[u8; INLINE], n: usize, _: usize) -> Self {
        Self(SmallVec::from_buf_and_len(bytes.map(usize::from), n))
    }
}

impl Borrow<[usize]> for Row {
    fn borrow(&self) -> &[usize] {
        self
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

/// A type that holds the entries of rows in bulk: `u8`, `u16`, `u32` or `usize`.
pub trait Entry: Copy + Send + Sync {
    /// The most that it holds.
    const LARGEST_ENTRY: usize;

    /// The entry that it holds.
    fn to_entry(self) -> usize;

    /// The entry must be at most `LARGEST_ENTRY`.
    fn from_entry(entry: usize) -> Self;
}

macro_rules! entry_types {
    ($($unsigned:ty),*) => {$(
        impl Entry for $unsigned {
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

/// Writes the inverse of a plain permutation to a slice as long.
///
/// # Errors
/// If the entries are not a permutation.
#[inline]
pub fn invert<E: Entry>(row: &[E], inverse: &mut [E]) -> Result<(), PermError> {
    let mut seen = 0_u64;
    for (position, entry) in row.iter().enumerate().take(E::LARGEST_ENTRY.saturating_add(1)) {
        let Some(slot) = inverse.get_mut(entry.to_entry()) else { break };
        (*slot, seen) = (E::from_entry(position), seen | 1 << (entry.to_entry() % 64));
    }
    // A short row that sets a bit for each of its entries has no two alike.
    if row.len() < 64 && seen == (1 << row.len()) - 1 {
        return Ok(());
    }
    Perm::from_entries(row.iter().map(|entry| (entry.to_entry(), 0)), 1).map(drop)
}

/// Refuses a type that would wrap the larger of this many values.
pub(crate) fn check_entry_type<E: Entry>(values: usize) -> Result<(), OrderError> {
    if values.saturating_sub(1) > E::LARGEST_ENTRY {
        return Err(OrderError::TooManyValues { values, most: E::LARGEST_ENTRY + 1 });
    }
    Ok(())
}

/// The rows that a buffer has room for. If rows have no entries, a listing has only one.
#[inline]
pub(crate) fn rows_that_fit<E: Entry>(
    buffer: &[E],
    width: usize,
    values: usize,
) -> Result<usize, OrderError> {
    check_entry_type::<E>(values)?;
    if buffer.len() < width {
        return Err(OrderError::BufferTooShort { len: buffer.len(), row: width });
    }
    Ok(buffer.len().checked_div(width).unwrap_or(1))
}

/// Copies entries into a type that is known to hold them.
#[inline]
pub(crate) fn narrow<E: Entry>(entries: &[usize], out: &mut [E]) {
    for (slot, &entry) in out.iter_mut().zip(entries) {
        *slot = E::from_entry(entry);
    }
}
