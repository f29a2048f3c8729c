use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use touton_order::{MAX_N, OrderError};

/// Why constraints were refused. [`kind`](Self::kind) tells the cases apart, and the message gives
/// the details.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ConstraintError {
    kind: ConstraintErrorKind,
    message: String,
    cycle: Option<Vec<usize>>,
}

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

impl ConstraintErrorKind {
    fn error(self, message: impl Display) -> ConstraintError {
        ConstraintError { kind: self, message: message.to_string(), cycle: None }
    }

    /// An error of this kind, unless the condition holds.
    pub(crate) fn unless(self, condition: bool, message: impl Display) -> Result<()> {
        if condition { Ok(()) } else { Err(self.error(message)) }
    }
}

impl ConstraintError {
    /// Which case it is.
    pub fn kind(&self) -> ConstraintErrorKind {
        self.kind
    }

    /// The values of a cycle of precedences, so that you can name them in your own terms. Each must
    /// come before the next, and the last before the first.
    pub fn cycle(&self) -> Option<&[usize]> {
        self.cycle.as_deref()
    }

    pub(crate) fn of_cycle(values: Vec<usize>) -> Self {
        let chain = String::from_iter(values.iter().map(|value| format!("{value} before ")));
        let message = format!("`before` has a cycle: {chain}{}", values[0]);
        Self { kind: ConstraintErrorKind::Cycle, message, cycle: Some(values) }
    }
}

/// The work that makes a listing fails only for want of memory, or by being cancelled.
impl From<OrderError> for ConstraintError {
    fn from(error: OrderError) -> Self {
        let advice =
            "use fewer items or tighter constraints, or give the constraints a larger `max_memory`";
        match error {
            OrderError::Cancelled(_) => {
                ConstraintErrorKind::Cancelled.error("counting the rows was cancelled")
            }
            _ => ConstraintErrorKind::Memory.error(format_args!("{error}: {advice}")),
        }
    }
}

pub(crate) fn check_size(width: usize, values: usize) -> Result<()> {
    let most =
        format_args!("the listing has {values} values, but one with constraints has at most 256");
    ConstraintErrorKind::Listing.unless(values <= 256, most)?;
    ConstraintErrorKind::Listing
        .unless(width <= MAX_N, format_args!("a row may have at most {MAX_N} entries"))
}

pub(crate) type Result<T, E = ConstraintError> = core::result::Result<T, E>;
