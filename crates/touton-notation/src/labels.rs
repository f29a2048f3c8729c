//! Pairs two lists of labels, such as the two axes of a table of distances.
//!
//! Equal labels are paired first. Among the rest, numbers are compared as numbers, so `1` goes with
//! `1.0` and with R's `X1`. Other text is compared without regard to case, spaces and punctuation,
//! so `New York` goes with R's `New.York`. That second step must pair the labels one to one.
//!
//! ```
//! use touton_notation::labels::{align, pair};
//!
//! assert_eq!(pair(&["Oslo", "New York", "7"], &["X7", "oslo", "New.York"])?, [1, 2, 0]);
//! assert!(pair(&["Oslo", "Rome"], &["V1", "V2"]).is_err());
//! assert_eq!(align(&["Oslo", "Rome"], &["V1", "V2"])?, [0, 1]);
//! assert_eq!(align(&["2", "0", "1"], &["0", "1", "2"])?, [2, 0, 1]);
//! # Ok::<(), touton_notation::labels::Mismatch>(())
//! ```

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use unicode_normalization::UnicodeNormalization;

use crate::excerpt;

/// Why two lists of labels cannot be paired.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// The lists have these two lengths.
    #[error("there are {0} labels on one side and {1} on the other")]
    Lengths(usize, usize),
    /// This label of the first list has no partner.
    #[error("the label {:?} is on only one side", excerpt(.0))]
    Missing(String),
    /// This label of the first list, or its partner, is not the only one of its spelling.
    #[error("the label {:?} does not match exactly one other", excerpt(.0))]
    Repeated(String),
}

/// For each of `wanted`, the index of its partner in `given`. Two equal lists pair by position,
/// even if they repeat a label.
///
/// # Errors
/// If the labels do not pair one to one.
pub fn pair(wanted: &[impl AsRef<str>], given: &[impl AsRef<str>]) -> Result<Vec<usize>, Mismatch> {
    let wanted = Vec::from_iter(wanted.iter().map(AsRef::as_ref));
    let given = Vec::from_iter(given.iter().map(AsRef::as_ref));
    if wanted.len() != given.len() {
        return Err(Mismatch::Lengths(wanted.len(), given.len()));
    }
    if wanted == given {
        return Ok(Vec::from_iter(0..given.len()));
    }
    let mut partners = vec![None; wanted.len()];
    pair_by(|label| label, &wanted, &given, &mut partners)?;
    pair_by(Key::of, &wanted, &given, &mut partners)?;
    let found = partners.into_iter().zip(wanted);
    found.map(|(partner, label)| partner.ok_or_else(|| Mismatch::Missing(label.into()))).collect()
}

/// As [`pair`], but [default labels](are_default) that the other side does not hold are positions.
///
/// # Errors
/// If the lengths differ, or neither list is default labels and they do not pair one to one.
pub fn align(
    wanted: &[impl AsRef<str>],
    given: &[impl AsRef<str>],
) -> Result<Vec<usize>, Mismatch> {
    pair(wanted, given).or_else(|mismatch| {
        let are_positions = are_default(wanted) || are_default(given);
        match are_positions && wanted.len() == given.len() {
            true => Ok(Vec::from_iter(0..given.len())),
            false => Err(mismatch),
        }
    })
}

/// Whether these are the labels that a tool makes up for an axis that has none: pandas' `0, 1, 2`,
/// R's `1, 2, 3`, `V1`, `X1` and `[1,]`, or polars' `column_0` and `column_1`.
pub fn are_default(labels: &[impl AsRef<str>]) -> bool {
    let series = [("", 0), ("", 1), ("V", 1), ("X", 1), ("column_", 0), ("column_", 1)];
    let are = |first, name: &dyn Fn(usize) -> String| {
        (first..).zip(labels).all(|(number, label)| label.as_ref() == name(number))
    };
    series.into_iter().any(|(prefix, first)| are(first, &|number| format!("{prefix}{number}")))
        || are(1, &|number| format!("[{number},]"))
}

/// Whether some label of one list stands for one of the other.
pub fn overlap(one: &[impl AsRef<str>], other: &[impl AsRef<str>]) -> bool {
    let keys: HashSet<_> = one.iter().map(|label| Key::of(label.as_ref())).collect();
    other.iter().any(|label| keys.contains(&Key::of(label.as_ref())))
}

/// The index of the one label that `wanted` stands for, by the same two steps as [`pair`].
pub fn find(wanted: &str, labels: &[impl AsRef<str>]) -> Option<usize> {
    let matching = |is_match: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..labels.len()).filter(|&at| is_match(labels[at].as_ref())))
    };
    let mut found = matching(&|label| label == wanted);
    if found.is_empty() {
        found = matching(&|label| Key::of(label) == Key::of(wanted));
    }
    (found.len() == 1).then(|| found[0])
}

/// Pairs those labels that have no partner yet and have equal keys.
fn pair_by<'a, K: Hash + Eq>(
    key: impl Fn(&'a str) -> K,
    wanted: &[&'a str],
    given: &[&'a str],
    partners: &mut [Option<usize>],
) -> Result<(), Mismatch> {
    let mut is_free = vec![true; given.len()];
    partners.iter().flatten().for_each(|&at| is_free[at] = false);
    let mut places: HashMap<K, Vec<usize>> = HashMap::new();
    for at in (0..given.len()).filter(|&at| is_free[at]) {
        places.entry(key(given[at])).or_default().push(at);
    }
    for (label, partner) in wanted.iter().zip(partners).filter(|(_, it)| it.is_none()) {
        match places.get_mut(&key(label)) {
            Some(places) if places.len() == 1 => *partner = places.pop(),
            Some(_) => return Err(Mismatch::Repeated((*label).into())),
            None => {}
        }
    }
    Ok(())
}

/// What is left of a label when its spelling is set aside.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// Kept apart from floats, which would merge long identifiers.
    Integer(i128),
    FloatBits(u64),
    Text(String),
}

impl Key {
    fn of(label: &str) -> Self {
        let label = label.trim();
        // R puts an `X` before a name that starts with a digit.
        let starts_with_digit = |rest: &&str| rest.starts_with(|it: char| it.is_ascii_digit());
        let label = label.strip_prefix(['X', 'x']).filter(starts_with_digit).unwrap_or(label);
        match (label.parse(), label.parse::<f64>()) {
            (Ok(integer), _) => Self::Integer(integer),
            (_, Ok(float)) if float == (float as i128) as f64 => Self::Integer(float as i128),
            (_, Ok(float)) if float.is_finite() => Self::FloatBits(float.to_bits()),
            // `+` and `-` would otherwise be the same label.
            _ if !label.contains(char::is_alphanumeric) => Self::Text(label.into()),
            _ => {
                let letters = label.nfc().filter(|it| it.is_alphanumeric());
                Self::Text(letters.flat_map(char::to_uppercase).collect())
            }
        }
    }
}
