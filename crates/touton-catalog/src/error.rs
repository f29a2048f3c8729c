use alloc::string::String;
use alloc::vec::Vec;

use touton_constraints::ConstraintError;
use touton_multiset::MultisetError;
use touton_order::OrderError;

use crate::OrderName;

/// Why a name or a recipe was refused. A setting goes by the name of the recipe's method for it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CatalogError {
    /// The choices from a multiset are past the limits of a constrained listing.
    #[error(transparent)]
    Constraint(#[from] ConstraintError),
    /// No order has this name.
    #[error("there is no order {text:?}: the orders are {}", all_names())]
    #[non_exhaustive]
    UnknownName {
        /// The text, cut short if it is long.
        text: String,
    },
    /// The order does not take this number of colours.
    #[error("{name} needs k={}, but k is {k}. Min-flip takes any k", name.default_k())]
    #[non_exhaustive]
    WrongColours {
        /// The order.
        name: OrderName,
        /// The number given.
        k: usize,
    },
    /// A setting that the listing needs was not given.
    #[error("{name} needs `{setting}`")]
    #[non_exhaustive]
    Missing {
        /// The order.
        name: OrderName,
        /// What it needs.
        setting: &'static str,
    },
    /// A setting has no meaning for this listing.
    #[error("`{setting}` does not apply here: {reason}")]
    #[non_exhaustive]
    Unsupported {
        /// The order.
        name: OrderName,
        /// What was given.
        setting: &'static str,
        /// Why not, as a clause.
        reason: &'static str,
    },
    /// Two settings give different numbers of elements.
    #[error("n is {n}, but `{setting}` gives n={implied}")]
    #[non_exhaustive]
    Disagrees {
        /// The n given.
        n: usize,
        /// The other setting.
        setting: &'static str,
        /// The n that it gives.
        implied: usize,
    },
    /// An `Order` was asked for, but the rows have repeats or choices.
    #[error("{name} with these settings is not an order of permutations: ask for its listing")]
    #[non_exhaustive]
    NotAnOrder {
        /// The order.
        name: OrderName,
    },
    /// Moves were asked of a listing whose steps have no one move.
    #[error("the steps of this listing have no one move: with repeats, use cool-lex or flip")]
    NoMoves,
    /// An order, a rank or a row was refused.
    #[error(transparent)]
    Order(#[from] OrderError),
    /// A listing with repeats or choices was refused.
    #[error(transparent)]
    Multiset(#[from] MultisetError),
}

fn all_names() -> String {
    OrderName::ALL.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", ")
}
