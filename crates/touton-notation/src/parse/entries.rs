//! From entries as they were written to a row.

use touton_order::support::check_size;
use touton_order::{MAX_N, Perm, PermError};

use crate::error::{Error, ErrorKind};

/// A row that was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parsed {
    pub(crate) entries: Vec<usize>,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) zero_based: bool,
    pub(crate) in_labels: bool,
}

impl Parsed {
    /// Its entries, each `colour * n + index`.
    #[inline]
    pub fn entries(&self) -> &[usize] {
        &self.entries
    }

    /// The number of values. For a permutation, that is also the number of entries.
    #[inline]
    pub fn n(&self) -> usize {
        self.n
    }

    /// Whether its values ran from 0.
    #[inline]
    pub fn is_zero_based(&self) -> bool {
        self.zero_based
    }

    /// The row as a permutation.
    ///
    /// # Errors
    /// If it is a row with repeats or a choice, and so no permutation.
    #[inline]
    pub fn to_perm(&self) -> Result<Perm, PermError> {
        let n = self.n;
        let parts = |&entry: &usize| if entry < n { (entry, 0) } else { (entry % n, entry / n) };
        Perm::from_entries(self.entries.iter().map(parts), self.k)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

/// An entry as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenEntry {
    pub value: usize,
    pub sign: Option<Sign>,
    pub colour: Option<usize>,
}

impl WrittenEntry {
    pub fn plain(value: usize) -> Self {
        Self { value, sign: None, colour: None }
    }

    pub fn is_plain(&self) -> bool {
        self.sign.is_none() && self.colour.is_none()
    }

    /// A value with a colour, if both were written as plain numbers.
    pub fn coloured(value: &Self, colour: &Self) -> Option<Self> {
        let are_plain = value.is_plain() && colour.is_plain();
        are_plain.then_some(Self { colour: Some(colour.value), ..*value })
    }

    fn colour_or_sign(&self) -> usize {
        self.colour.unwrap_or(usize::from(self.sign == Some(Sign::Minus)))
    }
}

/// Joins a list of values with a list of their colours.
pub fn zip(values: &[WrittenEntry], colours: &[WrittenEntry]) -> Result<Vec<WrittenEntry>, Error> {
    let (n, len) = (values.len(), colours.len());
    if n != len {
        return Err(invalid(format!(
            "the lists have lengths {n} and {len}, but each value needs one colour"
        )));
    }
    let entries =
        values.iter().zip(colours).map(|(value, colour)| WrittenEntry::coloured(value, colour));
    let entries: Option<_> = entries.collect();
    entries.ok_or_else(|| Error::syntax("a list of colours goes with plain values"))
}

pub fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Values, message)
}

/// A permutation with k colours. It runs from 0 if it holds a 0.
pub fn to_permutation(entries: &[WrittenEntry], k: usize) -> Result<Parsed, Error> {
    let zero_based = holds_zero(entries);
    check_marks(entries, k)?;
    let (n, least) = (entries.len(), usize::from(!zero_based));
    check_size(n, k).map_err(|error| invalid(error.to_string()))?;
    let rule = || match n {
        1 => format!("a lone entry must be {least}"),
        _ => format!("{n} entries must hold each of {least} to {} once", n - 1 + least),
    };
    let mut seen = vec![false; n];
    let mut row = Vec::with_capacity(n);
    for entry in entries {
        let (value, index) = (entry.value, entry.value - least);
        let Some(seen) = seen.get_mut(index) else {
            return Err(invalid(format!("value {value} is out of range: {}", rule())));
        };
        if std::mem::replace(seen, true) {
            return Err(invalid(format!("value {value} is repeated: {}", rule())));
        }
        row.push(checked_colour(entry, k)? * n + index);
    }
    Ok(Parsed { entries: row, n, k, zero_based, ..Parsed::default() })
}

/// A row of plain values that may repeat or be left out. Without n, its largest value gives it.
pub fn to_values(
    entries: &[WrittenEntry],
    n: Option<usize>,
    zero_based: bool,
) -> Result<Parsed, Error> {
    if !entries.iter().all(WrittenEntry::is_plain) {
        return Err(Error::syntax("expected plain values, with no signs or colours"));
    }
    check_size(entries.len(), 1).map_err(|error| invalid(error.to_string()))?;
    let zero_based = zero_based || holds_zero(entries);
    let least = usize::from(!zero_based);
    let row = Vec::from_iter(entries.iter().map(|entry| entry.value - least));
    let limit = n.unwrap_or(MAX_N);
    if let Some(index) = row.iter().find(|&&index| index >= limit) {
        let rule = match limit {
            0 => "there are no values".into(),
            _ => format!("values must be from {least} to {}", limit - 1 + least),
        };
        return Err(invalid(format!("value {} is out of range: {rule}", index + least)));
    }
    let n = n.unwrap_or_else(|| row.iter().max().map_or(0, |largest| largest + 1));
    Ok(Parsed { entries: row, n, k: 1, zero_based, ..Parsed::default() })
}

pub fn holds_zero(entries: &[WrittenEntry]) -> bool {
    entries.iter().any(|entry| entry.value == 0)
}

/// Refuses signs and colours that do not go together.
fn check_marks(entries: &[WrittenEntry], k: usize) -> Result<(), Error> {
    let signed = entries.iter().any(|entry| entry.sign.is_some());
    let coloured = entries.iter().filter(|entry| entry.colour.is_some()).count();
    if signed && k != 2 {
        Err(Error::new(ErrorKind::Colours, format!("signs need k=2, but k is {k}")))
    } else if signed && coloured > 0 {
        Err(Error::syntax("signs and colours are mixed: use one or the other"))
    } else if signed && holds_zero(entries) {
        Err(invalid("0 has no sign, so signed values must run from 1"))
    } else if coloured > 0 && coloured < entries.len() {
        Err(Error::syntax("only some values have a colour: give each one, as in 1^0 3^1 2^2"))
    } else {
        Ok(())
    }
}

fn checked_colour(entry: &WrittenEntry, k: usize) -> Result<usize, Error> {
    let colour = entry.colour_or_sign();
    if colour >= k {
        let message = format!("colour {colour} is out of range: k={k} allows 0 to {}", k - 1);
        return Err(Error::new(ErrorKind::Colours, message));
    }
    Ok(colour)
}
