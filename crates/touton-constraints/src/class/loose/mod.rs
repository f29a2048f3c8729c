//! Constraints that leave too many states for a table, but whose completions have a formula.
//!
//! Each copy of a value is an *item*, and there may be 256. The state is the set of unused items, and
//! an entry takes the first unused copy of its value.

mod board;
mod poset;
mod sets;

use alloc::vec::Vec;

use board::Board;
use poset::Poset;
use touton_order::limits::Limits;
use touton_order::rules::{ByteSet, Draw, Rules};
use touton_order::{OrderError, Rank};

use crate::Family;

pub(crate) struct Loose {
    rules: Rules,
    /// The items of each value.
    copies: Vec<ByteSet>,
    formula: Formula,
}

enum Formula {
    Board(Board),
    Poset(Poset),
}

impl Loose {
    /// The rules as a family with a formula, if there is one that needs at most this many states of
    /// its own.
    pub fn new(
        rules: &Rules,
        most_states: usize,
        limits: Limits<'_>,
    ) -> Result<Option<Self>, OrderError> {
        let is_distinct = rules.counts.iter().all(|&count| count <= 1);
        let is_plain = rules.draw == Draw::AnyOrder && !rules.has_automaton();
        let is_small = rules.copies().max(rules.width) <= 256;
        if !is_plain || !is_small || !(is_distinct || rules.uses_every_copy()) {
            return Ok(None);
        }
        let mut items = 0..;
        let copies: Vec<ByteSet> =
            rules.counts.iter().map(|&count| items.by_ref().take(count).collect()).collect();
        let formula = match rules.has_precedence() {
            true => Poset::new(rules, &copies, most_states, limits)?.map(Formula::Poset),
            false => Board::new(rules, &copies, most_states, limits)?.map(Formula::Board),
        };
        Ok(formula.map(|formula| Self { rules: rules.clone(), copies, formula }))
    }
}

impl Family for Loose {
    type State = ByteSet;

    fn width(&self) -> usize {
        self.rules.width
    }

    fn value_count(&self) -> usize {
        self.copies.len()
    }

    fn start(&self) -> ByteSet {
        (0..self.rules.copies()).collect()
    }

    fn step(&self, unused: &ByteSet, position: usize, entry: usize) -> Option<ByteSet> {
        let item = (*unused & self.copies[entry]).pop()?.into();
        let is_ready = match &self.formula {
            Formula::Board(_) => self.rules.allows(position, entry),
            Formula::Poset(poset) => poset.is_minimal(item, *unused),
        };
        is_ready.then(|| unused.without(item))
    }

    fn completions(&self, &unused: &ByteSet, len: usize) -> Option<Rank> {
        Some(match &self.formula {
            Formula::Board(board) => board.completions(len, unused),
            Formula::Poset(poset) => poset.extensions(unused),
        })
    }
}
