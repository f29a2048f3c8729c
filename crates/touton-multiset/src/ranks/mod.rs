//! Ranks of rows with repeats. Both orders count through the same fact: of the N arrangements of m
//! items, N·c/m have a value with c copies in any one place.

pub(crate) mod cool_lex;
pub(crate) mod lex;
