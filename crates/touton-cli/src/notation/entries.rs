//! From entries as they were written to a permutation.

use touton::{Perm, PermError};

use super::{Fault, Parsed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub value: usize,
    pub sign: Option<Sign>,
    pub colour: Option<usize>,
}

impl Entry {
    pub fn plain(value: usize) -> Self {
        Self { value, sign: None, colour: None }
    }

    /// A value with a colour, if both were written as plain numbers.
    pub fn coloured(value: &Self, colour: &Self) -> Option<Self> {
        let plain = [value, colour].iter().all(|entry| **entry == Self::plain(entry.value));
        plain.then_some(Self { colour: Some(colour.value), ..*value })
    }
}

/// Joins a list of values with a list of their colours.
pub fn zip(values: &[Entry], colours: &[Entry]) -> Result<Vec<Entry>, Fault> {
    let (n, len) = (values.len(), colours.len());
    if n != len {
        return Err(format!("there are {n} values and {len} colours, but each value needs one"));
    }
    let entries = values.iter().zip(colours).map(|(value, colour)| Entry::coloured(value, colour));
    entries.collect::<Option<_>>().ok_or_else(|| "a list of colours goes with plain values".into())
}

pub fn to_perm(entries: &[Entry], k: usize) -> Result<Parsed, Fault> {
    let zero_based = entries.iter().any(|entry| entry.value == 0);
    let signed = entries.iter().any(|entry| entry.sign.is_some());
    let coloured = entries.iter().filter(|entry| entry.colour.is_some()).count();
    if signed && k != 2 {
        return Err(format!("signs need -k 2, but k is {k}"));
    } else if signed && coloured > 0 {
        return Err("signs and colours are mixed: use one or the other".into());
    } else if signed && zero_based {
        return Err("0 has no sign, so signed values must run from 1".into());
    } else if coloured > 0 && coloured < entries.len() {
        return Err("only some values have a colour: give each one, as in 1^0 3^1 2^2".into());
    }
    let least = usize::from(!zero_based);
    let colour = |entry: &Entry| entry.colour.unwrap_or((entry.sign == Some(Sign::Minus)).into());
    match Perm::from_entries(entries.iter().map(|entry| (entry.value - least, colour(entry))), k) {
        Ok(perm) => Ok(Parsed { perm, zero_based }),
        Err(error) => Err(explain(&error, entries.len(), least)),
    }
}

/// The library's complaint, in the base that the user wrote in.
fn explain(error: &PermError, n: usize, least: usize) -> Fault {
    let rule = || match n {
        1 => format!("a lone entry must be {least}"),
        _ => format!("{n} entries must hold each of {least} to {} once", n - 1 + least),
    };
    match *error {
        PermError::Repeated { index, .. } => {
            format!("value {} is repeated: {}", index + least, rule())
        }
        PermError::IndexOutOfRange { index, .. } => {
            format!("value {} is out of range: {}", index + least, rule())
        }
        PermError::ColourOutOfRange { .. } => {
            format!("{error}. Give the number of colours with -k")
        }
        _ => error.to_string(),
    }
}
