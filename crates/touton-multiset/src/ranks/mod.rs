//! Ranks of rows with repeats, and of combinations. All count through the same fact: of the N
//! arrangements of m items, N·c/m have a value with c copies in any one place.

pub(crate) mod combinations;
pub(crate) mod cool_lex;
pub(crate) mod cool_lex_distinct;
mod count;
pub(crate) mod lex;

pub(crate) use count::Count;
