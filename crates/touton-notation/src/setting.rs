//! What a caller can say about text that could be read in more than one way.

/// A way to write a permutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// The values in their order, in any brackets: `(3 1 2)`.
    OneLine,
    /// Disjoint cycles, in which each value maps to the next: `(1 3 2)(4)`.
    Cycles,
    /// Pairs with the value first: `(3, 0) (1, 2) (2, 1)`.
    ValueColour,
    /// The colours first, as in Sage: `[(0, 3), (2, 1), (1, 2)]` or `[[0, 2, 1], [3, 1, 2]]`.
    ColourValue,
}

/// The decimal mark. The other one groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// A setting under which refused text could be read. A front end names it in its own terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    /// How rows are written.
    Notation(Notation),
    /// Whether the first line of a table is a header.
    Header(bool),
    /// Whether the first line of a file of labels is a header.
    LabelsHeader(bool),
    /// Whether the first column of a table of numbers is labels.
    RowLabels(bool),
    /// The decimal mark.
    Decimal(Decimal),
    /// Values count from 0.
    ZeroBased,
}
