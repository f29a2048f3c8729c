//! Blocks of arrangements and combinations. Each has one pattern for every length of ending that is
//! short enough, and a block starts wherever a row's ending is the least that it can be.

use alloc::vec;
use alloc::vec::Vec;

use touton_order::Listing;

use super::{Block, CutIntoBlocks, PaddedRow, Recorder, walked};
use crate::choices::next_arrangement;
use crate::lex::{next_in_lex, reverse_short};
use crate::{Arrangements, Combinations};

// The source is the state.
impl CutIntoBlocks for Arrangements {
    /// The block for each length of ending, from 0.
    type Tables = Vec<Block>;

    fn record(&self, most_rows: usize, recorder: Recorder<'_>) -> Vec<Block> {
        let (n, r, mut blocks, mut rows) = (self.value_count(), self.width(), Vec::new(), 1);
        while rows <= most_rows && blocks.len() <= r {
            let places = walked((0..n as u8).collect(), rows, r, |it| next_arrangement(it, r));
            blocks.push((recorder(&places), 0..rows));
            rows *= self.base(blocks.len() - 1);
        }
        blocks
    }

    #[inline]
    fn cut(&self, blocks: &Vec<Block>, state: &mut PaddedRow, source: &mut PaddedRow) -> Block {
        *source = *state;
        let (state, r) = (&mut state[..self.value_count()], self.width());
        let rises_from = |start: usize| state.get(start + 1).is_none_or(|&it| state[start] < it);
        let ending = (1..blocks.len()).take_while(|&len| rises_from(r - len)).count();
        // The last permutation that starts with the rest of the row falls from there on.
        reverse_short(&mut state[r - ending..]);
        next_in_lex(state);
        blocks[ending].clone()
    }
}

// For each length, one pattern takes the ending through every choice from as many of the largest
// values as fit. The choices from fewer of them are its last rows.
//
// The source holds each value in its own place, except that it starts with the rest of the row. The
// two never clash, as an entry is at least its position.
impl CutIntoBlocks for Combinations {
    /// By the length of an ending, from 0, and then by its first value: the block, if there is one.
    type Tables = Vec<Vec<Option<Block>>>;

    fn record(&self, most_rows: usize, recorder: Recorder<'_>) -> Self::Tables {
        let (n, r) = (self.value_count(), self.width());
        let record_ending = |len: usize| {
            let (start, mut pool, mut rows) = (r - len, len, 1);
            while pool < n - start && rows * (pool + 1) / (pool + 1 - len) <= most_rows {
                (pool, rows) = (pool + 1, rows * (pool + 1) / (pool + 1 - len));
            }
            let first = (0..start).chain(n - pool..).take(r).map(|it| it as u8).collect();
            let places = walked(first, rows, r, |row| {
                raise(row, (0..r).rfind(|&at| usize::from(row[at]) < n - r + at));
            });
            let (pattern, mut blocks) = (recorder(&places), vec![None; n]);
            for (index, row) in places.chunks(r).enumerate() {
                let first_value = row.get(start).map_or(0, |&value| usize::from(value));
                blocks[first_value].get_or_insert((pattern, index..rows));
            }
            blocks
        };
        (0..=r).map(record_ending).collect()
    }

    #[inline]
    fn cut(&self, endings: &Self::Tables, state: &mut PaddedRow, source: &mut PaddedRow) -> Block {
        let row = &mut state[..self.width()];
        let (mut start, mut block) = (row.len(), &endings[0][0]);
        while start > 0 && row.get(start).is_none_or(|&next| row[start - 1] + 1 == next) {
            let longer @ Some(_) = &endings[row.len() - start + 1][usize::from(row[start - 1])]
            else {
                break;
            };
            (start, block) = (start - 1, longer);
        }
        *source = core::array::from_fn(|value| value as u8);
        source[..start].copy_from_slice(&row[..start]);
        // The entry before the ending can rise, or else it would be a part of the ending.
        raise(row, start.checked_sub(1));
        block.clone().expect("the empty ending has a block")
    }
}

/// Raises an entry of a combination by one, and makes those after it as low as they can be.
#[inline]
fn raise(row: &mut [u8], position: Option<usize>) {
    if let Some(at) = position {
        (row[at] + 1..).zip(&mut row[at..]).for_each(|(value, entry)| *entry = value);
    }
}
