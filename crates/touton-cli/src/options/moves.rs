//! The options that take a list of moves.

use touton::network::CayleyGraph;
use touton::{Move, OrderError};
use touton_notation::{AnyMove, MoveList};

use super::KnownSize;
use crate::outcome::{CommandResult, failure};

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

    /// A short list such as `twist` can stand for a million moves, so they are counted before any is
    /// stored.
    pub fn graph(&self, n: usize, size: &KnownSize, max_bytes: u64) -> CommandResult<CayleyGraph> {
        let mut count = 0;
        for list in &self.by {
            count += list.count(n, size.k, size.spin).map_err(|error| failure!("--by: {error}"))?;
        }
        let needed = charged_bytes(count);
        if needed > max_bytes {
            return Err(OrderError::MemoryLimit { needed: needed.into(), limit: max_bytes }.into());
        }
        Ok(CayleyGraph::new(n, size.k, moves_of(&self.by, "--by", n, size)?)?)
    }

    /// What is left of a limit on memory for a search, once the graph holds its moves.
    pub fn spare_bytes(graph: &CayleyGraph, max_bytes: u64) -> u64 {
        max_bytes.saturating_sub(charged_bytes(graph.moves().len()))
    }
}

/// The memory that this many moves count for. A list of up to 1 MiB is free, like the program itself,
/// so that a tiny limit still allows a tiny search.
fn charged_bytes(moves: usize) -> u64 {
    let bytes = moves as u64 * size_of::<AnyMove>() as u64;
    if bytes > 1 << 20 { bytes } else { 0 }
}

/// The moves that an option stands for. It has a list for each time that it was given.
pub fn moves_of(
    lists: &[MoveList],
    option: &str,
    n: usize,
    size: &KnownSize,
) -> CommandResult<Vec<AnyMove>> {
    let mut moves = Vec::new();
    for list in lists {
        let more =
            list.moves(n, size.k, size.spin).map_err(|error| failure!("{option}: {error}"))?;
        // Taking the first list whole saves a copy of it, which would double the peak memory.
        match moves.is_empty() {
            true => moves = more,
            false => moves.extend(more),
        }
    }
    Ok(moves)
}

/// The move, if it is of a kind that a row's line can show.
pub fn named(step: &AnyMove) -> Option<Move> {
    if let AnyMove::Named(step) = step { Some(*step) } else { None }
}
