//! The three ways to get the sums of a span's rows.
//!
//! | Method | For | Work for a split of l × r rows |
//! |---|---|---|
//! | `middle` | Counts of a linear score | Sorting l + r sums |
//! | `pairwise` | Any score | l × r additions, a vector at a time |
//! | `batches` | Spans that are neither whole nor in lex order | A table look-up for each summand |

pub(crate) mod batches;
mod columns;
pub(crate) mod middle;
pub(crate) mod pairwise;
mod side;
mod strips;
