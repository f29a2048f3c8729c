//! From entries as they were written to a row.

use touton_order::support::{check_size, perm_of};
use touton_order::{Perm, PermError};

use crate::error::{Error, ErrorKind, fault, invalid};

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
        perm_of(&self.entries, self.k)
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
}

/// Joins a list of values with a list of their colours.
pub fn zip(values: &[WrittenEntry], colours: &[WrittenEntry]) -> Result<Vec<WrittenEntry>, Error> {
    let (n, len) = (values.len(), colours.len());
    if n != len {
        return Err(invalid!(
            "the lists have lengths {n} and {len}, but each value needs one colour"
        ));
    }
    let pairs = values.iter().zip(colours);
    let entries: Option<_> = pairs.map(|(it, colour)| WrittenEntry::coloured(it, colour)).collect();
    entries.ok_or_else(|| fault!("a list of colours goes with plain values"))
}

/// A permutation with k colours. It runs from 0 if it holds a 0.
pub fn to_permutation(entries: &[WrittenEntry], k: usize) -> Result<Parsed, Error> {
    let zero_based = holds_zero(entries);
    check_marks(entries, k)?;
    let (n, least) = (entries.len(), usize::from(!zero_based));
    check_size(n, k).map_err(|error| invalid!("{error}"))?;
    let rule = || match n {
        1 => format!("a lone entry must be {least}"),
        _ => format!("{n} entries must hold each of {least} to {} once", n - 1 + least),
    };
    let (mut seen, mut row) = (vec![false; n], Vec::with_capacity(n));
    for entry in entries {
        let (value, index) = (entry.value, entry.value - least);
        let colour = entry.colour.unwrap_or(usize::from(entry.sign == Some(Sign::Minus)));
        if index >= n || std::mem::replace(&mut seen[index], true) {
            let fault = if index >= n { "out of range" } else { "repeated" };
            return Err(invalid!("value {value} is {fault}: {}", rule()));
        } else if colour >= k {
            let message = format!("colour {colour} is out of range: k={k} allows 0 to {}", k - 1);
            return Err(Error::new(ErrorKind::Colours, message));
        }
        row.push(colour * n + index);
    }
    Ok(Parsed { entries: row, n, k, zero_based, ..Parsed::default() })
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
        Err(fault!("signs and colours are mixed: use one or the other"))
    } else if signed && holds_zero(entries) {
        Err(invalid!("0 has no sign, so signed values must run from 1"))
    } else if coloured > 0 && coloured < entries.len() {
        Err(fault!("only some values have a colour: give each one, as in 1^0 3^1 2^2"))
    } else {
        Ok(())
    }
}
