//! A shortest sort, by bidirectional breadth-first search.
//!
//! One ball grows round the row by the moves, and one round the sorted row by their inverses. While
//! balls of radius a and b share no row, more than a + b moves are needed. So when one grows by a
//! move, the first shared row that it meets lies on a shortest path.

use alloc::vec;
use alloc::vec::Vec;

use touton_pancake::Perm;

use super::visited::{NoMemory, Packing, VisitedRows};
use crate::error::SortError;
use crate::graph::MovePerms;
use crate::poller::Poller;

/// Which of the moves sort a row that is not sorted yet, or `None` if none do.
pub(super) fn search(
    row: &Perm,
    moves: &MovePerms,
    max_bytes: u64,
    poller: &mut Poller<'_>,
) -> Result<Option<Vec<usize>>, SortError> {
    let packing = Packing::new(row.n(), row.k());
    let row_bytes =
        packing.words * size_of::<u64>() + size_of::<u32>() + VisitedRows::TABLE_BYTES_PER_ROW;
    let max_rows = (max_bytes / row_bytes as u64).min(u32::MAX.into()) as usize;
    let sorted = Perm::identity(row.n(), row.k())?;
    let no_start = |NoMemory| SortError::OutOfMemory { lower_bound: 1 };
    let mut forward = Ball::new(row, &moves.forwards, packing).map_err(no_start)?;
    let mut backward = Ball::new(&sorted, &moves.backwards, packing).map_err(no_start)?;
    loop {
        let lower_bound = forward.radius + backward.radius + 1;
        let (smaller, other) = match forward.frontier_len() <= backward.frontier_len() {
            true => (&mut forward, &backward),
            false => (&mut backward, &forward),
        };
        match smaller.expand(other, max_rows, poller) {
            Ok(LayerResult::Grew) => {}
            Ok(LayerResult::Closed) => return Ok(None),
            Ok(LayerResult::Met(shared)) => {
                let mut path = forward.moves_back_from(&shared, &moves.backwards);
                path.reverse();
                path.extend(backward.moves_back_from(&shared, &moves.forwards));
                return Ok(Some(path));
            }
            Ok(LayerResult::Stopped) => return Err(SortError::Stopped { lower_bound }),
            Err(NoMemory) => return Err(SortError::OutOfMemory { lower_bound }),
        }
    }
}

/// How the adding of a layer to a ball ended.
enum LayerResult {
    Grew,
    /// The ball already holds every row that it can reach.
    Closed,
    /// Both balls now hold this packed row.
    Met(Vec<u64>),
    Stopped,
}

/// The rows within some number of moves of a centre, nearest first.
struct Ball<'a> {
    n: usize,
    packing: Packing,
    moves: &'a [Perm],
    rows: VisitedRows,
    /// For each row, the move that first reached it. The centre's means nothing.
    arrivals: Vec<u32>,
    radius: usize,
    /// The number of the first row at that distance.
    frontier_start: usize,
}

impl<'a> Ball<'a> {
    fn new(centre: &Perm, moves: &'a [Perm], packing: Packing) -> Result<Self, NoMemory> {
        let (n, mut rows) = (centre.n(), VisitedRows::new(&packing));
        let mut packed = vec![0; packing.words];
        packing.pack_after(&Vec::from_iter(0..n as u64), centre, &mut packed);
        rows.add(&packed)?;
        Ok(Self { n, packing, moves, rows, arrivals: vec![0], radius: 0, frontier_start: 0 })
    }

    fn len(&self) -> usize {
        self.arrivals.len()
    }

    fn frontier_len(&self) -> usize {
        self.len() - self.frontier_start
    }

    /// Adds the rows one move beyond the frontier. `max_rows` is for both balls together.
    fn expand(
        &mut self,
        other: &Self,
        max_rows: usize,
        poller: &mut Poller<'_>,
    ) -> Result<LayerResult, NoMemory> {
        let (mut entries, mut packed) = (vec![0; self.n], vec![0; self.packing.words]);
        let frontier = self.frontier_start..self.len();
        self.frontier_start = frontier.end;
        for number in frontier {
            self.packing.unpack(self.rows.get(number), &mut entries);
            for (arrival, step) in (0..).zip(self.moves) {
                if poller.is_stopped_after(self.n, self.len() + other.len(), max_rows) {
                    return Ok(LayerResult::Stopped);
                }
                self.packing.pack_after(&entries, step, &mut packed);
                if self.rows.number_of(&packed).is_some() {
                    continue;
                }
                if self.len() + other.len() >= max_rows {
                    return Err(NoMemory);
                }
                self.rows.add(&packed)?;
                self.arrivals.try_reserve(1)?;
                self.arrivals.push(arrival);
                if other.rows.number_of(&packed).is_some() {
                    return Ok(LayerResult::Met(packed));
                }
            }
        }
        self.radius += 1;
        Ok(if self.frontier_len() == 0 { LayerResult::Closed } else { LayerResult::Grew })
    }

    /// The moves that led to one of its rows, last first. `inverses` undo its own moves.
    fn moves_back_from(&self, row: &[u64], inverses: &[Perm]) -> Vec<usize> {
        let (mut entries, mut packed) = (vec![0; self.n], row.to_vec());
        let mut path = Vec::new();
        while let Some(number @ 1..) = self.rows.number_of(&packed) {
            let arrival = self.arrivals[number] as usize;
            path.push(arrival);
            self.packing.unpack(&packed, &mut entries);
            self.packing.pack_after(&entries, &inverses[arrival], &mut packed);
        }
        path
    }
}
