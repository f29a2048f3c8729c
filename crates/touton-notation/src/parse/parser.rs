//! What kind of row is expected.

use std::sync::Arc;

use touton_order::rules::Draw;
use touton_order::support::check_size;
use touton_order::{Listing, MAX_N};

use super::dictionary::Dictionary;
use super::entries::{Parsed, WrittenEntry, holds_zero, to_permutation};
use crate::error::{Error, invalid, refuse};
use crate::setting::Notation;

/// Reads one row, in any notation.
///
/// ```
/// use touton_notation::{Notation, Parser};
///
/// let coloured = Parser::permutations(3);
/// assert_eq!(coloured.parse("1^0 3^1 2^2")?.entries(), [0, 5, 7]);
/// assert_eq!(coloured.parse("[[0, 1, 2], [1, 3, 2]]")?.entries(), [0, 5, 7]);
///
/// let cycles = Parser::permutations(1).with_notation(Notation::Cycles);
/// assert_eq!(cycles.parse("(1 3 2)(4)")?.entries(), [2, 0, 1, 3]);
///
/// let letters = ["M", "I", "S"].map(String::from);
/// assert_eq!(Parser::values(3, 4).with_labels(&letters).parse("MISS")?.entries(), [0, 1, 2, 2]);
/// # Ok::<(), touton_notation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    /// If not, values may repeat or be left out.
    pub(crate) reads_permutations: bool,
    pub(crate) k: usize,
    pub(crate) n: Option<usize>,
    /// The number of entries that each row must have.
    pub(crate) width: Option<usize>,
    pub(crate) zero_based: bool,
    pub(crate) notation: Option<Notation>,
    pub(crate) labels: Option<Arc<Dictionary>>,
}

impl Parser {
    /// For permutations of any length, with k colours. One that holds a 0 runs from 0.
    pub fn permutations(k: usize) -> Self {
        let (n, width, zero_based, notation, labels) = Default::default();
        Self { reads_permutations: true, k, n, width, zero_based, notation, labels }
    }

    /// For rows of `width` entries, each one of n values: rows with repeats, and choices. A row
    /// runs from 1 unless it holds a 0. Whether it belongs to a listing is that listing's to say.
    pub fn values(n: usize, width: usize) -> Self {
        Self { n: Some(n), width: Some(width), ..Self::any_values() }
    }

    /// As [`values`](Self::values), where a row's largest value gives n. In a
    /// [`Reader`](crate::Reader), the first row gives n and the width for all.
    pub fn any_values() -> Self {
        Self { reads_permutations: false, ..Self::permutations(1) }
    }

    /// For the rows of a listing, with its n, k and width.
    pub fn of(listing: &impl Listing) -> Self {
        let (width, rules) = (listing.width(), listing.describe().rules);
        if rules.draw == Draw::AnyOrder && rules.counts == vec![1; width] {
            return Self { n: Some(width), width: Some(width), ..Self::permutations(listing.k()) };
        }
        Self::values(listing.value_count(), width)
    }

    /// The number of values, for text that does not show it: cycles, and for n=0 a blank line. It
    /// does not refuse permutations of other lengths.
    #[must_use]
    pub fn with_n(self, n: usize) -> Self {
        Self { n: Some(n), ..self }
    }

    /// Says how to read text that would otherwise be refused as ambiguous.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Whether cycles, repeats and choices run from 0 even if they hold no 0.
    #[must_use]
    pub fn zero_based(self, zero_based: bool) -> Self {
        Self { zero_based, ..self }
    }

    /// Reads rows in these labels, one for each value. If none of them looks like a number, rows in
    /// numbers are still read.
    #[must_use]
    pub fn with_labels(self, labels: &[String]) -> Self {
        Self {
            n: Some(labels.len()),
            labels: Some(Arc::new(Dictionary::new(labels, self.k))),
            ..self
        }
    }

    /// Makes a row of some entries. If values may repeat and n is not known, the largest gives it.
    pub(super) fn check(&self, entries: &[WrittenEntry]) -> Result<Parsed, Error> {
        if self.reads_permutations {
            return to_permutation(entries, self.k);
        }
        if !entries.iter().all(WrittenEntry::is_plain) {
            refuse!("expected plain values, with no signs or colours");
        }
        check_size(entries.len(), 1).map_err(|error| invalid!("{error}"))?;
        let zero_based = self.zero_based || holds_zero(entries);
        let least = usize::from(!zero_based);
        let row = Vec::from_iter(entries.iter().map(|entry| entry.value - least));
        let limit = self.n.unwrap_or(MAX_N);
        if let Some(index) = row.iter().find(|&&index| index >= limit) {
            let rule = match limit {
                0 => "there are no values".into(),
                _ => format!("values must be from {least} to {}", limit - 1 + least),
            };
            return Err(invalid!("value {} is out of range: {rule}", index + least));
        }
        let n = self.n.unwrap_or_else(|| row.iter().max().map_or(0, |largest| largest + 1));
        Ok(Parsed { entries: row, n, k: 1, zero_based, ..Parsed::default() })
    }

    /// Whether `12` is one value, and not two.
    pub(crate) fn reads_lone_values(&self) -> bool {
        !self.reads_permutations && self.width == Some(1)
    }

    /// Whether at least half of a line is labels, so that it is a row, though perhaps a mistyped one.
    pub(crate) fn is_mostly_labels(&self, line: &str) -> bool {
        self.labels.as_ref().is_some_and(|labels| labels.fills(line))
    }

    pub(crate) fn starts_with_label(&self, line: &str) -> bool {
        self.labels.as_ref().is_some_and(|labels| labels.starts(line))
    }

    /// Whether two numbers in parentheses may be a value and its colour.
    pub(crate) fn takes_pairs(&self) -> bool {
        self.reads_permutations
            && match self.notation {
                None => self.k > 1,
                Some(notation) => matches!(notation, Notation::ValueColour | Notation::ColourValue),
            }
    }
}
