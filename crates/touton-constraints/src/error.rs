use alloc::vec::Vec;
use core::fmt;

use touton_order::{MAX_N, OrderError};

/// Why constraints were refused. [`kind`](Self::kind) tells the cases apart, and the message gives
/// the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct ConstraintError(Fault);

/// The cases of a [`ConstraintError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConstraintErrorKind {
    /// The listing cannot take constraints, or not these together.
    Listing,
    /// A position or a value is out of range, or a table has the wrong shape.
    Shape,
    /// The precedences form a cycle. [`ConstraintError::cycle`] gives it.
    Cycle,
    /// The listing needs more memory than its limit, or than the system gives.
    Memory,
    /// The caller cancelled.
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error(
        "constraints need an uncoloured listing in lex order, of permutations, a multiset or \
         arrangements"
    )]
    NotLex,
    #[error("the listing has {values} values, but one with constraints has at most 256")]
    TooManyValues { values: usize },
    #[error("a row may have at most {MAX_N} entries")]
    TooWide,
    #[error("`before` needs rows that use all the items")]
    PrecedenceOnChoices,
    #[error("`up_to` needs rows that use all the items")]
    SymmetryOnChoices,
    #[error("`{0}` needs distinct values, and rows that use them all")]
    NotPermutations(&'static str),
    #[error(
        "the listing's graph is too large to constrain: state all the constraints in one chain"
    )]
    NoGraph,
    #[error("`avoid` takes at most {0} patterns")]
    TooManyPatterns(usize),
    #[error(
        "`descents` has the position {position}, but must have only those with an entry after them: \
         from 0, and below {}", width.saturating_sub(1)
    )]
    Descent { position: usize, width: usize },
    #[error("`cycle_lengths` must be whole numbers from 1, such as 1 and 2 for the involutions")]
    EmptyCycle,
    #[error(
        "`up_to` does not combine with other constraints, which could rule out the one row that \
         it keeps of a class. For rotation and reflection, give both in one call"
    )]
    SymmetryCombined,
    #[error("position {position} is out of range: it must be below {width}, the length of a row")]
    Position { position: usize, width: usize },
    #[error("value {value} is out of range: it must be below {values}, the number of values")]
    Value { value: usize, values: usize },
    #[error(
        "`allowed` must be {width} by {values}: a row for each position, and a column for each value"
    )]
    TableShape { width: usize, values: usize },
    #[error("`before` has a cycle: {}", CycleText(.0))]
    Cycle(Vec<usize>),
    #[error(
        "{0}: use fewer items or tighter constraints, or give the constraints a larger `max_memory`"
    )]
    Memory(OrderError),
    #[error("counting the rows was cancelled")]
    Cancelled,
}

struct CycleText<'a>(&'a [usize]);

impl fmt::Display for CycleText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|value| write!(f, "{value} before "))?;
        write!(f, "{}", self.0[0])
    }
}

impl ConstraintError {
    /// Which case it is.
    pub fn kind(&self) -> ConstraintErrorKind {
        match self.0 {
            Fault::NotLex
            | Fault::TooManyValues { .. }
            | Fault::TooWide
            | Fault::PrecedenceOnChoices
            | Fault::SymmetryOnChoices
            | Fault::NotPermutations(_)
            | Fault::NoGraph
            | Fault::TooManyPatterns(_)
            | Fault::SymmetryCombined => ConstraintErrorKind::Listing,
            Fault::Position { .. }
            | Fault::Value { .. }
            | Fault::TableShape { .. }
            | Fault::Descent { .. }
            | Fault::EmptyCycle => ConstraintErrorKind::Shape,
            Fault::Cycle(_) => ConstraintErrorKind::Cycle,
            Fault::Memory(_) => ConstraintErrorKind::Memory,
            Fault::Cancelled => ConstraintErrorKind::Cancelled,
        }
    }

    /// The values of a cycle of precedences, so that you can name them in your own terms. Each must
    /// come before the next, and the last before the first.
    pub fn cycle(&self) -> Option<&[usize]> {
        match &self.0 {
            Fault::Cycle(values) => Some(values),
            _ => None,
        }
    }
}

impl Fault {
    /// The error that users see. A `From` impl would put this private type in the public API.
    pub fn error(self) -> ConstraintError {
        ConstraintError(self)
    }
}

/// The work that makes a listing fails only for want of memory, or by being cancelled.
impl From<OrderError> for ConstraintError {
    fn from(error: OrderError) -> Self {
        match error {
            OrderError::Cancelled(_) => Fault::Cancelled.error(),
            error => Fault::Memory(error).error(),
        }
    }
}

pub(crate) fn check_size(width: usize, values: usize) -> Result<()> {
    match values {
        257.. => Err(Fault::TooManyValues { values }.error()),
        _ if width > MAX_N => Err(Fault::TooWide.error()),
        _ => Ok(()),
    }
}

pub(crate) type Result<T, E = ConstraintError> = core::result::Result<T, E>;
