use core::fmt;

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

/// The spelling and the summary of each name, in the order of the variants.
const TEXTS: [(&str, &str); OrderName::ALL.len()] = [
    ("min-flip", "Always the shortest flip that gives a new row, for any k (also: zaks)"),
    ("max-flip", "Always the longest flip that gives a new row, for k=1 or 2"),
    ("plain-changes", "Swaps of neighbours (also: sjt)"),
    ("twisted", "Twists of one or two entries, for k=2"),
    ("rotation", "Rotations of the first n or n-1 entries"),
    ("corbett", "Rotations of any prefix"),
    ("lex", "Sorted, comparing from the left"),
    ("colex", "Sorted, comparing from the right"),
    ("heap", "The swaps of Heap's algorithm"),
    ("cool-lex", "Shifts of one entry to the front, for rows with repeats"),
    ("combinations", "Unordered choices, each in rising order"),
    ("flip", "One flip at each step, for rows with repeats"),
];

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

    /// The name as it prints.
    pub const fn as_str(self) -> &'static str {
        TEXTS[self as usize].0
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
        if matches!(self, Self::Twisted) { 2 } else { 1 }
    }

    /// One line for a page of help.
    pub const fn summary(self) -> &'static str {
        TEXTS[self as usize].1
    }
}

impl fmt::Display for OrderName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
