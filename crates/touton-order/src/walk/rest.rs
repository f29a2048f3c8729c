//! Which rows of its span a walk has yet to make.

use crate::cursor::Way;
use crate::{Rank, Span};

impl Way {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Forwards => Self::Backwards,
            Self::Backwards => Self::Forwards,
        }
    }

    /// The span without the first rows that a walk this way would meet.
    pub(crate) fn skip(self, span: &Span<()>, rows: u128) -> Span<()> {
        match self {
            Self::Forwards => span.skip(rows),
            Self::Backwards => span.take(span.len().checked_sub(rows).unwrap_or_default()),
        }
    }
}

/// Counts in machine words, and works out exact ranks only when they are asked for.
#[derive(Clone, Debug)]
pub(crate) struct RowsLeft {
    /// What was left at the last seek.
    pub span: Span<()>,
    pub way: Way,
    /// The rows made since then.
    pub made: u128,
    /// The rows not yet made. It may saturate, as nobody walks 2¹²⁷ rows and every seek recounts.
    pub left: u128,
}

impl RowsLeft {
    pub fn new(span: Span<()>, way: Way) -> Self {
        Self { left: span.saturated_len(), span, way, made: 0 }
    }

    /// Counts up to `most` rows as made, and returns how many.
    #[inline]
    pub fn claim(&mut self, most: usize) -> usize {
        let rows = self.left.min(most as u128);
        self.left -= rows;
        self.made += rows;
        rows as usize
    }

    /// The rows not yet made, and the last `held` of those that are.
    pub fn unseen(&self, held: usize) -> Span<()> {
        self.way.skip(&self.span, self.made - held as u128)
    }

    /// The rank of the row that the walk meets after this many. There must be one.
    pub fn rank_after(&self, rows: u128) -> Rank {
        match self.way {
            Way::Forwards => &self.span.start + rows,
            Way::Backwards => self.span.end().checked_sub(rows + 1).unwrap_or_default(),
        }
    }

    /// Drops rows from the far end. It returns how many of those were already made.
    pub fn shorten(&mut self, rows: u128) -> usize {
        self.span = self.way.opposite().skip(&self.span, rows);
        let len = self.span.saturated_len();
        let made_in_vain = self.made.saturating_sub(len);
        self.made -= made_in_vain;
        self.left = len - self.made;
        made_in_vain as usize
    }
}
