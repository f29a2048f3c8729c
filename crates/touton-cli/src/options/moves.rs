//! The options that take a list of moves.

use touton::Move;
use touton::network::CayleyGraph;
use touton_notation::{AnyMove, MoveList};

use super::Size;
use crate::outcome::{Outcome, failure};

/// What the long help says of MOVES.
pub const MOVES_HELP: &str = "MOVES is a list with commas:
  flip 3, swap 1 2, shift n, rotate n-1       One move
  flip 2..n, flip n..2, swap 1 2..n           One for each number of the range
  flip, swap, reverse, twist, rotate, shift   Every move of that kind
  adjacent                                    Every swap of neighbours
  [2, 3, 1], [-2 -1 3]                        Any permutation, as a move";

#[derive(clap::Args)]
pub struct By {
    /// Use these moves in place of all flips, such as reverse or 'rotate n, swap 1 2'
    #[arg(long, value_name = "MOVES", long_help = format!("Use these moves in place of all flips\n\n{MOVES_HELP}"))]
    by: Vec<MoveList>,
}

impl By {
    pub fn is_given(&self) -> bool {
        !self.by.is_empty()
    }

    pub fn graph(&self, n: usize, size: &Size) -> Outcome<CayleyGraph> {
        Ok(CayleyGraph::new(n, size.k, moves_of(&self.by, "--by", n, size)?)?)
    }
}

/// The moves that an option stands for. It has a list for each time that it was given.
pub fn moves_of(lists: &[MoveList], option: &str, n: usize, size: &Size) -> Outcome<Vec<AnyMove>> {
    let mut moves = Vec::new();
    for list in lists {
        moves.extend(
            list.moves(n, size.k, size.spin).map_err(|error| failure!("{option}: {error}"))?,
        );
    }
    Ok(moves)
}

/// The move, if it is of a kind that a row's line can show.
pub fn named(step: &AnyMove) -> Option<Move> {
    if let AnyMove::Named(step) = step { Some(*step) } else { None }
}
