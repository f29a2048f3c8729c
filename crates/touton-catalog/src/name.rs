use core::fmt;
use core::str::FromStr;

use touton_order::support::excerpt;

use crate::{AnyOrder, CatalogError, Recipe};

/// The name of an order. It prints as the command spells it, and parses in any case.
///
/// ```
/// use touton_catalog::OrderName;
///
/// assert_eq!("SJT".parse(), Ok(OrderName::PlainChanges));
/// assert_eq!(OrderName::PlainChanges.to_string(), "plain-changes");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OrderName {
    /// `min-flip`, or `zaks`.
    MinFlip,
    /// `max-flip`.
    MaxFlip,
    /// `plain-changes`, or `sjt`.
    PlainChanges,
    /// `twisted`.
    Twisted,
    /// `rotation`.
    Rotation,
    /// `corbett`.
    Corbett,
    /// `lex`, which also lists repeats and ordered choices.
    Lex,
    /// `colex`.
    Colex,
    /// `heap`.
    Heap,
    /// `cool-lex`, which lists repeats. It is not an [`Order`](crate::Order).
    CoolLex,
    /// `combinations`. It is not an [`Order`](crate::Order).
    Combinations,
    /// `flip`, which lists repeats. It is not an [`Order`](crate::Order).
    Flip,
}

impl OrderName {
    /// Every name. A later release may add more.
    pub const ALL: &[Self] = &[
        Self::MinFlip,
        Self::MaxFlip,
        Self::PlainChanges,
        Self::Twisted,
        Self::Rotation,
        Self::Corbett,
        Self::Lex,
        Self::Colex,
        Self::Heap,
        Self::CoolLex,
        Self::Combinations,
        Self::Flip,
    ];

    /// The order on n elements with k colours. A [`Recipe`] takes the other settings.
    ///
    /// # Errors
    /// If the size is past its limits, the order does not take this k, or the name is not that of an
    /// [`Order`](crate::Order).
    pub fn order(self, n: usize, k: usize) -> Result<AnyOrder, CatalogError> {
        Recipe::new(self).n(n).k(k).order()
    }

    /// The name as it prints.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::MinFlip => "min-flip",
            Self::MaxFlip => "max-flip",
            Self::PlainChanges => "plain-changes",
            Self::Twisted => "twisted",
            Self::Rotation => "rotation",
            Self::Corbett => "corbett",
            Self::Lex => "lex",
            Self::Colex => "colex",
            Self::Heap => "heap",
            Self::CoolLex => "cool-lex",
            Self::Combinations => "combinations",
            Self::Flip => "flip",
        }
    }

    /// The other names that parse to it.
    pub const fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::MinFlip => &["zaks"],
            Self::PlainChanges => &["sjt"],
            _ => &[],
        }
    }

    /// The number of colours that it has unless told otherwise.
    pub const fn default_k(self) -> usize {
        match self {
            Self::Twisted => 2,
            _ => 1,
        }
    }

    /// One line for a page of help.
    pub const fn summary(self) -> &'static str {
        match self {
            Self::MinFlip => {
                "Always the shortest flip that gives a new row, for any k (also: zaks)"
            }
            Self::MaxFlip => "Always the longest flip that gives a new row, for k=1 or 2",
            Self::PlainChanges => "Swaps of neighbours (also: sjt)",
            Self::Twisted => "Twists of one or two entries, for k=2",
            Self::Rotation => "Rotations of the first n or n-1 entries",
            Self::Corbett => "Rotations of any prefix",
            Self::Lex => "Sorted, comparing from the left",
            Self::Colex => "Sorted, comparing from the right",
            Self::Heap => "The swaps of Heap's algorithm",
            Self::CoolLex => "Shifts of one entry to the front, for rows with repeats",
            Self::Combinations => "Unordered choices, each in rising order",
            Self::Flip => "One flip at each step, for rows with repeats",
        }
    }
}

impl fmt::Display for OrderName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for OrderName {
    type Err = CatalogError;

    fn from_str(text: &str) -> Result<Self, CatalogError> {
        let is_it = |spelling: &str| spelling.eq_ignore_ascii_case(text);
        let is_named =
            |name: &Self| is_it(name.as_str()) || name.aliases().iter().any(|it| is_it(it));
        let found = Self::ALL.iter().copied().find(is_named);
        found.ok_or_else(|| CatalogError::UnknownName { text: excerpt(text) })
    }
}
