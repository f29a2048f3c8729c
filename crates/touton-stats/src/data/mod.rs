//! Reading the data, which decides what counts as a tie.
//!
//! The rule of `touton-number` gives the best reading of some floats, and the doubts about it. Each
//! becomes integer [`scores`] or [`ranks`], so that everything after this module is exact.

mod ranks;
mod readings;
mod scores;

pub(crate) use readings::{Data, centred, mean, scale, typical};
pub(crate) use scores::{Errors, Scores};
