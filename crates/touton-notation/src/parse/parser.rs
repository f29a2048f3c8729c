use std::sync::Arc;

use touton_order::listing::Listing;
use touton_order::rules::Draw;

use super::entries::{WrittenEntry, invalid, to_permutation, to_values};
use super::labels::Dictionary;
use super::trim::{is_digits, split_rank, unquoted, without_array_call, without_comment};
use super::{Parsed, cycles, json, shapes, tokens};
use crate::{Error, Warning, WarningKind};

/// A way to write a permutation, for text that could be read in more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// The values in their order, in any brackets: `(3 1 2)`.
    OneLine,
    /// Disjoint cycles, in which each value maps to the next: `(1 3 2)(4)`.
    Cycles,
    /// Pairs with the value first: `(3, 0) (1, 2) (2, 1)`.
    ValueColour,
    /// Pairs with the colour first, as in Sage: `[(0, 3), (2, 1), (1, 2)]`.
    ColourValue,
}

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
    rows: RowKind,
    pub(crate) k: usize,
    pub(crate) n: Option<usize>,
    /// The number of entries that each row must have.
    pub(crate) width: Option<usize>,
    pub(crate) zero_based: bool,
    pub(crate) notation: Option<Notation>,
    pub(crate) labels: Option<Arc<Dictionary>>,
    pub(crate) numbers_first: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum RowKind {
    Permutations,
    /// Values may repeat, or be left out.
    Values,
}

impl Parser {
    /// For permutations of any length, with k colours. One that holds a 0 runs from 0.
    pub fn permutations(k: usize) -> Self {
        Self {
            rows: RowKind::Permutations,
            k,
            n: None,
            width: None,
            zero_based: false,
            notation: None,
            labels: None,
            numbers_first: false,
        }
    }

    /// For rows of `width` entries, each one of n values: rows with repeats, and choices. A row
    /// runs from 1 unless it holds a 0. Whether it belongs to a listing is that listing's to say.
    pub fn values(n: usize, width: usize) -> Self {
        Self { n: Some(n), width: Some(width), ..Self::any_values() }
    }

    /// As [`values`](Self::values), where a row's largest value gives n. In a
    /// [`Reader`](crate::Reader), the first row gives n and the width for all.
    pub fn any_values() -> Self {
        Self { rows: RowKind::Values, ..Self::permutations(1) }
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

    /// Settles how doubtful text is read, so that it gives no warning.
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
        Self { n: Some(labels.len()), labels: Some(Arc::new(Dictionary::new(labels))), ..self }
    }

    /// Whether a row that is valid as numbers is numbers, whatever the labels are.
    #[must_use]
    pub fn numbers_first(self, numbers_first: bool) -> Self {
        Self { numbers_first, ..self }
    }

    /// Reads a row.
    ///
    /// # Errors
    /// If the text is not one row of the kind expected, or could be two different ones.
    pub fn parse(&self, text: &str) -> Result<Parsed, Error> {
        let row = match &self.labels {
            Some(labels) => self.parse_either(text, labels)?,
            None => self.parse_numbers(text)?,
        };
        match self.width {
            Some(width) if width != row.entries.len() => {
                let len = row.entries.len();
                Err(invalid(format!("the row has length {len}, but must have length {width}")))
            }
            _ => Ok(row),
        }
    }

    fn parse_either(&self, text: &str, labels: &Dictionary) -> Result<Parsed, Error> {
        let in_labels = self.parse_labels(text, labels);
        if !self.numbers_first && (in_labels.is_ok() || labels.has_numbers) {
            return in_labels;
        }
        let in_numbers = self.parse_numbers(text);
        // To the reader of numbers, a row that starts with a label such as `#7` is all comment.
        if in_numbers.as_ref().is_ok_and(|row| row.entries.is_empty()) {
            return in_labels;
        }
        match (in_numbers, in_labels) {
            (Ok(row), Ok(other)) if row.n != other.n => Ok(other),
            (Ok(row), Ok(other)) if row.entries != other.entries => {
                let message = "the row is read as numbers, though it is another row in the labels";
                Ok(Parsed { warning: Some(Warning::new(WarningKind::MaybeLabels, message)), ..row })
            }
            (Ok(row), _) | (_, Ok(row)) => Ok(row),
            (Err(error), Err(in_labels)) => {
                let is_numbers = !text.contains(char::is_alphabetic) && !labels.fills(text, self.k);
                Err(if is_numbers || error.kind() == crate::ErrorKind::List {
                    error
                } else {
                    in_labels
                })
            }
        }
    }

    fn parse_labels(&self, text: &str, labels: &Dictionary) -> Result<Parsed, Error> {
        if self.notation == Some(Notation::Cycles) {
            return Err(Error::syntax("cycles are read in numbers, and not in labels"));
        }
        let entries = labels.entries(text, self.k)?;
        let row = match self.rows {
            RowKind::Permutations => {
                labels.check_distinct(&entries)?;
                to_permutation(&entries, self.k)?
            }
            RowKind::Values => to_values(&entries, Some(labels.len()), false)?,
        };
        Ok(Parsed { in_labels: true, ..row })
    }

    fn parse_numbers(&self, text: &str) -> Result<Parsed, Error> {
        let text = text.trim();
        if json::is_object(text) {
            return self.check(&json::numbers(text)?);
        }
        let text = unquoted(without_comment(text));
        let text = without_array_call(split_rank(text).map_or(text, |(_, row)| row));
        // A row with repeats may be longer than any number, as in `11223344556677889911`.
        if self.rows == RowKind::Values && !self.reads_lone_values() && is_digits(text) {
            let digits = text.bytes().map(|digit| WrittenEntry::plain(usize::from(digit - b'0')));
            return self.check(&Vec::from_iter(digits));
        }
        let tokens = tokens::split(text)?;
        match self.notation {
            Some(Notation::Cycles) if self.reads_permutations() => cycles::row(&tokens, self),
            _ => shapes::row(&tokens, self),
        }
    }

    /// Makes a row of some entries.
    pub(super) fn check(&self, entries: &[WrittenEntry]) -> Result<Parsed, Error> {
        match self.rows {
            RowKind::Permutations => to_permutation(entries, self.k),
            RowKind::Values => to_values(entries, self.n, self.zero_based),
        }
    }

    #[inline]
    pub(crate) fn reads_permutations(&self) -> bool {
        self.rows == RowKind::Permutations
    }

    /// Whether `12` is one value, and not two.
    pub(crate) fn reads_lone_values(&self) -> bool {
        self.rows == RowKind::Values && self.width == Some(1)
    }

    /// Whether the one row that there is has no entries.
    pub(crate) fn reads_empty_rows(&self) -> bool {
        self.width.or(self.n) == Some(0)
    }

    /// Whether two numbers in parentheses may be a value and its colour.
    pub(crate) fn takes_pairs(&self) -> bool {
        self.reads_permutations()
            && match self.notation {
                None => self.k > 1,
                Some(notation) => matches!(notation, Notation::ValueColour | Notation::ColourValue),
            }
    }
}
