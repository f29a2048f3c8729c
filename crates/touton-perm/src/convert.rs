//! Conversions between a [`Perm`] and plain slices.

use alloc::vec::Vec;

use crate::perm::check_size;
use crate::{Perm, PermError};

/// Checks a size for rows of bytes.
///
/// # Errors
/// If n or k is past the limits, or the entries do not fit a byte each.
pub fn check_row_fits(n: usize, k: usize) -> Result<(), PermError> {
    check_size(n, k)?;
    if n * k > 256 { Err(PermError::RowTooWide { n, k }) } else { Ok(()) }
}

impl Perm {
    /// The plain permutation (k=1) with these elements, which count from 0.
    ///
    /// # Errors
    /// If there are too many, or one is repeated or out of range.
    pub fn from_indices(indices: &[usize]) -> Result<Self, PermError> {
        Self::from_entries(indices.iter().map(|&index| (index, 0)), 1)
    }

    /// The k-coloured permutation with these elements and, position by position, these colours.
    ///
    /// # Errors
    /// If the slices differ in length, and as for [`from_entries`](Self::from_entries).
    pub fn from_coloured(
        indices: &[usize],
        colours: &[usize],
        k: usize,
    ) -> Result<Self, PermError> {
        let (n, len) = (indices.len(), colours.len());
        if len != n {
            return Err(PermError::WrongLength { argument: "colours", len, expected: n });
        }
        Self::from_entries(indices.iter().copied().zip(colours.iter().copied()), k)
    }

    /// The signed permutation (k=2) with these values, which count from 1 as 0 has no sign.
    ///
    /// ```
    /// let perm = touton_perm::Perm::from_signed(&[-3, 1, 2])?;
    /// assert_eq!(perm.get(0), Some((2, 1)));
    /// assert_eq!(perm.to_signed()?, [-3, 1, 2]);
    /// # Ok::<(), touton_perm::PermError>(())
    /// ```
    ///
    /// # Errors
    /// If there are too many, or one is repeated or out of range.
    pub fn from_signed(values: &[i32]) -> Result<Self, PermError> {
        if values.contains(&0) {
            return Err(PermError::ValueOutOfRange { value: 0, n: values.len() });
        }
        let entry = |&value: &i32| (value.unsigned_abs() as usize - 1, usize::from(value < 0));
        Self::from_entries(values.iter().map(entry), 2).map_err(PermError::in_values)
    }

    /// The permutation of a byte row, in which each entry is `colour * n + index`.
    ///
    /// # Errors
    /// If k·n is above 256, an index is repeated, or a colour is k or more.
    pub fn from_row(row: &[u8], k: usize) -> Result<Self, PermError> {
        let n = row.len();
        check_row_fits(n, k)?;
        Self::from_entries(
            row.iter().map(|&byte| (usize::from(byte) % n, usize::from(byte) / n)),
            k,
        )
    }

    /// The elements from left to right, without their colours.
    pub fn to_indices(&self) -> Vec<usize> {
        self.indices().collect()
    }

    /// The values, from 1, negated where the colour is 1.
    ///
    /// # Errors
    /// If k is above 2.
    pub fn to_signed(&self) -> Result<Vec<i32>, PermError> {
        if self.k() > 2 {
            return Err(PermError::NotSigned { k: self.k() });
        }
        Ok(self.entries().map(|(index, colour)| [1, -1][colour] * (index as i32 + 1)).collect())
    }

    /// The byte row, in which each entry is `colour * n + index`.
    ///
    /// # Errors
    /// If k·n is above 256.
    pub fn to_row(&self) -> Result<Vec<u8>, PermError> {
        check_row_fits(self.n(), self.k())?;
        Ok(self.entries().map(|(index, colour)| (colour * self.n() + index) as u8).collect())
    }
}
