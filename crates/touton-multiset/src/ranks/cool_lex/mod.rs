//! Ranks in cool-lex order.
//!
//! Let T be the items in falling order, and move it from first in the listing to last. A row's
//! *place* is its position then. The rows whose last difference from T is the value j at position p
//! stand together as a *run*, and the runs stand by j, then by p. For T = `c b a`:
//!
//! ```text
//! place    0       1        2        3       4        5
//! row      a c b   c a b    b c a    a b c   b a c    c b a
//! j, p     b, 3    b, 3     c, 2     c, 3    c, 3     T
//! ```
//!
//! Within a run, the first p-1 entries go through their own cool-lex listing. So a place is the rows
//! in earlier runs, plus the place of those entries. Both methods here go down those levels.
//! `repeats` serves any items, with long numbers at each level. `distinct` is for items that all
//! differ, and needs long numbers only at its start or its end.

pub(crate) mod distinct;
mod repeats;

pub(crate) use repeats::CoolLexRanker;
