use touton_perm::support::counted;

/// Why some entries are not a row of a listing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowError {
    /// The row is too long or too short.
    #[error("the row has {}, but must have {width}", counted(*len, "entry", "entries"))]
    WrongLength {
        /// Its length.
        len: usize,
        /// The length of the listing's rows.
        width: usize,
    },
    /// An entry is not one of the listing's values.
    #[error(
        "value {} (index {index}) is out of range: the listing has {}", *index as u128 + 1, counted(*values, "value", "values")
    )]
    OutOfRange {
        /// The entry, from 0.
        index: usize,
        /// The number of values.
        values: usize,
    },
    /// A value stands more often than its count allows.
    #[error("value {} (index {index}) stands too often: its count is {count}", index + 1)]
    TooOften {
        /// The entry, from 0.
        index: usize,
        /// How often it may stand.
        count: usize,
    },
    /// An entry of a combination is not above the one before it.
    #[error("entry {} is not above the one before it: a combination must rise", position + 1)]
    NotRising {
        /// Where it stands, from 0.
        position: usize,
    },
    /// The row does not obey the listing's constraints.
    #[error("the row breaks a constraint: no row of the listing starts as it does, up to entry {}", position + 1)]
    BreaksConstraints {
        /// The first position, from 0, at which it parts from every row of the listing.
        position: usize,
    },
}

impl RowError {
    /// Checks that a row has `width` entries, each below `values`.
    ///
    /// # Errors
    /// If it does not.
    pub fn check_shape(row: &[usize], width: usize, values: usize) -> Result<(), Self> {
        match row.iter().find(|&&index| index >= values) {
            _ if row.len() != width => Err(Self::WrongLength { len: row.len(), width }),
            Some(&index) => Err(Self::OutOfRange { index, values }),
            None => Ok(()),
        }
    }
}
