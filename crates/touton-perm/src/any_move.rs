//! A move that is either of a named kind or any permutation at all.

use core::fmt;

use crate::{Move, Perm, PermError};

/// A named move, or any coloured permutation as a move.
///
/// ```
/// use touton_perm::{AnyMove, Perm};
///
/// let step = AnyMove::from(Perm::parse("2 3 1", 1)?);
/// let mut row = Perm::parse("3 1 2", 1)?;
/// step.apply(&mut row)?;
/// assert_eq!((step.to_string(), row.to_string()), ("[2 3 1]".into(), "1 2 3".into()));
/// # Ok::<(), touton_perm::PermError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyMove {
    /// A flip, a swap or another move that has a name.
    Named(Move),
    /// A permutation g: entry i of the new row is entry gᵢ of the old, turned by gᵢ's colour. Its
    /// text is the permutation's, in square brackets.
    Perm(Perm),
}

impl AnyMove {
    /// Makes the move.
    ///
    /// # Errors
    /// If the move does not fit the row's n and k. Nothing then changes.
    pub fn apply(&self, row: &mut Perm) -> Result<(), PermError> {
        match self {
            Self::Named(step) => row.apply(*step)?,
            Self::Perm(step) => *row = row.compose(step)?,
        }
        Ok(())
    }

    /// Refuses the move if it does not fit rows of this size, in O(1).
    ///
    /// # Errors
    /// If it does not fit.
    pub fn check(&self, n: usize, k: usize) -> Result<(), PermError> {
        match self {
            Self::Named(step) => step.check_coloured(n, k),
            Self::Perm(step) => step.check_size(n, k),
        }
    }
}

impl<M: Into<Move>> From<M> for AnyMove {
    fn from(step: M) -> Self {
        Self::Named(step.into())
    }
}

impl From<Perm> for AnyMove {
    fn from(step: Perm) -> Self {
        Self::Perm(step)
    }
}

impl fmt::Display for AnyMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(step) => step.fmt(f),
            Self::Perm(step) => f.pad(&alloc::format!("[{step}]")),
        }
    }
}
