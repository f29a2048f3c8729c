//! A shortest sort, by bidirectional breadth-first search.
//!
//! One ball grows round the row by the moves, and one round the sorted row by their inverses. While
//! balls of radius a and b share no row, more than a + b moves are needed. So when one grows by a
//! move, the first shared row that it meets lies on a shortest path.

use alloc::vec;
use alloc::vec::Vec;

use hashbrown::HashTable;
use touton_order::Perm;

use crate::error::SortError;
use crate::graph::MovePerms;
use crate::poller::Poller;

/// One table would stall for seconds each time that it grew, and need half as much memory again.
const TABLES: usize = 64;
/// The most that a table needs for a row: a slot of five bytes, when 7 in 16 are in use.
const TABLE_BYTES_PER_ROW: usize = 12;

/// Which of the moves sort a row that is not sorted yet, or `None` if none do.
pub(super) fn search(
    row: &Perm,
    moves: &MovePerms,
    max_bytes: u64,
    poller: &mut Poller<'_>,
) -> Result<Option<Vec<usize>>, SortError> {
    let (n, steps) = (row.n(), [&moves.forwards[..], &moves.backwards]);
    let (mut balls, mut lower_bound) = (Balls::new(n, row.k(), max_bytes), 1);
    let (mut entries, mut packed) = (Vec::from_iter(0..n as u64), vec![0; balls.words]);
    for (ball, centre) in [row, &Perm::identity(n, row.k())?].into_iter().enumerate() {
        balls.pack_after(&entries, centre, &mut packed);
        balls.add(&packed, ball, 0).ok_or(SortError::OutOfMemory { lower_bound })?;
    }
    let mut frontiers = [0..1, 1..2];
    while frontiers.iter().all(|frontier| !frontier.is_empty()) {
        let (ball, first_new) = (usize::from(frontiers[0].len() > frontiers[1].len()), balls.len());
        for number in frontiers[ball].clone() {
            balls.unpack(number, &mut entries);
            for (place, step) in steps[ball].iter().enumerate() {
                let polled = poller.after(n, balls.len(), balls.max_rows);
                polled.map_err(|_| SortError::Stopped { lower_bound })?;
                balls.pack_after(&entries, step, &mut packed);
                let Some(met) = balls.number_of(&packed) else {
                    balls
                        .add(&packed, ball, place)
                        .ok_or(SortError::OutOfMemory { lower_bound })?;
                    continue;
                };
                if balls.arrival(met).0 != ball {
                    let ends = if ball == 0 { [number, met] } else { [met, number] };
                    let [first, last] = ends.map(|end| balls.moves_back_from(end, n, steps));
                    return Ok(Some(first.into_iter().rev().chain([place]).chain(last).collect()));
                }
            }
        }
        (frontiers[ball], lower_bound) = (first_new..balls.len(), lower_bound + 1);
    }
    Ok(None)
}

/// The rows of both balls, numbered in the order that they were added, so that the centres are 0 and
/// 1. A row is packed into words, where an entry is a field with its colour above its index.
struct Balls {
    /// What k turns would add to an entry.
    full_turn: u64,
    index_bits: u32,
    entry_bits: u32,
    entries_per_word: usize,
    /// The length of a packed row.
    words: usize,
    max_rows: usize,
    rows: Vec<u64>,
    /// For each row, twice the move that first reached it, plus its ball.
    arrivals: Vec<u32>,
    /// The rows' numbers, by hash.
    tables: [HashTable<u32>; TABLES],
}

impl Balls {
    fn new(n: usize, k: usize, max_bytes: u64) -> Self {
        let [index_bits, colour_bits] = [n, k].map(|count| count.next_power_of_two().ilog2());
        let entry_bits = (index_bits + colour_bits).max(1);
        let entries_per_word = (u64::BITS / entry_bits) as usize;
        let words = n.div_ceil(entries_per_word);
        let row_bytes = words * size_of::<u64>() + size_of::<u32>() + TABLE_BYTES_PER_ROW;
        Self {
            full_turn: (k as u64) << index_bits,
            index_bits,
            entry_bits,
            entries_per_word,
            words,
            max_rows: (max_bytes / row_bytes as u64).min(u32::MAX.into()) as usize,
            rows: Vec::new(),
            arrivals: Vec::new(),
            tables: core::array::from_fn(|_| HashTable::new()),
        }
    }

    fn len(&self) -> usize {
        self.arrivals.len()
    }

    /// A row's ball, and the move that first reached it.
    fn arrival(&self, number: usize) -> (usize, usize) {
        (self.arrivals[number] as usize % 2, self.arrivals[number] as usize / 2)
    }

    /// Packs the row that a move makes of these entries.
    #[inline]
    fn pack_after(&self, entries: &[u64], step: &Perm, packed: &mut [u64]) {
        let (sources, turns) = step.parts();
        let chunks = sources.chunks(self.entries_per_word).zip(turns.chunks(self.entries_per_word));
        for (word, (sources, turns)) in packed.iter_mut().zip(chunks) {
            *word = sources.iter().zip(turns).rfold(0, |word, (&source, &turn)| {
                let turned = entries[usize::from(source)] + (u64::from(turn) << self.index_bits);
                word << self.entry_bits | turned.min(turned.wrapping_sub(self.full_turn))
            });
        }
    }

    fn unpack(&self, number: usize, entries: &mut [u64]) {
        let packed = self.rows[number * self.words..].iter();
        for (&word, entries) in packed.zip(entries.chunks_mut(self.entries_per_word)) {
            for (field, entry) in (0..).zip(entries) {
                *entry = word >> (field * self.entry_bits) & ((1 << self.entry_bits) - 1);
            }
        }
    }

    #[inline]
    fn number_of(&self, row: &[u64]) -> Option<usize> {
        // For a word or two, a loop is quicker than the call that `==` would make.
        let is_it = |&it: &u32| self.rows[it as usize * self.words..][..self.words].iter().eq(row);
        let (hash, table) = hash(row);
        self.tables[table].find(hash, is_it).map(|&number| number as usize)
    }

    /// Adds a row that is not there yet, if the limit and the system leave room for it.
    #[inline]
    fn add(&mut self, row: &[u64], ball: usize, step: usize) -> Option<()> {
        let (number, (own_hash, table)) = (self.len(), hash(row));
        self.rows.try_reserve(self.words).ok().filter(|()| number < self.max_rows)?;
        self.rows.extend_from_slice(row);
        self.arrivals.try_reserve(1).ok()?;
        self.arrivals.push((2 * step + ball) as u32);
        let rehash = |&it: &u32| hash(&self.rows[it as usize * self.words..][..self.words]).0;
        self.tables[table].try_reserve(1, rehash).ok()?;
        self.tables[table].insert_unique(own_hash, number as u32, rehash);
        Some(())
    }

    /// The moves that led from its centre to a row, last first. Each ball's moves undo the other's.
    fn moves_back_from(&self, mut number: usize, n: usize, steps: [&[Perm]; 2]) -> Vec<usize> {
        let (mut entries, mut packed, mut path) = (vec![0; n], vec![0; self.words], Vec::new());
        while number > 1 {
            let (ball, step) = self.arrival(number);
            path.push(step);
            self.unpack(number, &mut entries);
            self.pack_after(&entries, &steps[1 - ball][step], &mut packed);
            number = self.number_of(&packed).expect("a row is reached from one that is stored");
        }
        path
    }
}

/// Fibonacci hashing, with each product folded so that every bit depends on all. A table reads the
/// lowest and highest bits of a hash, so middle ones choose the table.
#[inline]
fn hash(row: &[u64]) -> (u64, usize) {
    let hash = row.iter().fold(0, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    });
    (hash, (hash >> 40) as usize % TABLES)
}
