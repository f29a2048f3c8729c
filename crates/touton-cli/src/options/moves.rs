//! The options that take a list of moves.

use std::time::Duration;

use touton::limits::Limits;
use touton::network::Graph;
use touton::{Listing, Move, MoveSet};
use touton_notation::{AnyMove, MoveList, MoveListError};

use crate::outcome::{CommandResult, failure, refuse};

/// What the long help says of MOVES.
pub const MOVES_HELP: &str = "MOVES is a list with commas:
  flip 3, swap 1 2, shift n, rotate n-1       One move
  flip 2..n, flip n..2, swap 1 2..n           One for each number of the range
  flip, swap, reverse, twist, rotate, shift   Every move of that kind
  adjacent, adjacent-twist, sign              Every swap or twist of neighbours, or twist of one entry
  [2, 3, 1], [-2 -1 3]                        Any permutation, as a move
  largest ITEM                                Its moves, by the largest value that each changes
  jump                                        A value slides past smaller ones, to the nearest row";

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

    pub fn graph<L: Listing>(&self, rows: L, spin: usize, memory: u64) -> CommandResult<Graph<L>> {
        let flips = ["flip".parse().expect("it is a list of moves")];
        graph_of(rows, if self.is_given() { &self.by } else { &flips }, "--by", spin, memory)
    }
}

/// The graph of an option's moves, which has a list for each time that it was given. A short list such
/// as `twist` can stand for a million moves, so they are counted before any is stored.
pub fn graph_of<L: Listing>(
    listing: L,
    lists: &[MoveList],
    option: &str,
    spin: usize,
    max_bytes: u64,
) -> CommandResult<Graph<L>> {
    let (list, n, k) = (MoveList::from_iter(lists), listing.width(), listing.k());
    let refusal = |error: MoveListError| failure!("{option}: {error}");
    let count = list.count(n, k, spin).map_err(refusal)?;
    Limits::from(max_bytes).check_memory(MoveSet::bytes_for(count))?;
    Ok(Graph::of(listing, list.move_set(n, k, spin).map_err(refusal)?)?)
}

/// The move, if it is of a kind that a row's line can show.
pub fn named(step: &AnyMove) -> Option<Move> {
    if let AnyMove::Named(step) = step { Some(*step) } else { None }
}

/// Refuses to show moves that have no name.
pub fn check_named(moves: &MoveSet, showing: &str, giving: &str) -> CommandResult<()> {
    let what = match moves.moves().iter().any(|step| named(step).is_none()) {
        true => "a permutation",
        false if moves.has_jumps() => "jump",
        false => return Ok(()),
    };
    refuse!("{showing} shows only moves that have names, and {giving} has {what}")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}
