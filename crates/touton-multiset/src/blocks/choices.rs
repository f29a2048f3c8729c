//! Blocks of arrangements and combinations. Each has one pattern for every length of ending that is
//! short enough, and a block starts wherever a row's ending is the least that it can be.

use alloc::vec::Vec;

use super::{CutIntoBlocks, PaddedRow, PatternRows, Recorder};
use crate::lex::{next_in_lex, reverse_short};
use crate::scheme::Scheme;
use crate::{Arrangements, Combinations};

// The source is the state: the row, and then the free values in rising order.
impl CutIntoBlocks for Arrangements {
    /// The block for each length of ending, from 0.
    type Tables = Vec<PatternRows>;

    fn record(&self, recorder: &mut Recorder) -> Vec<PatternRows> {
        let mut blocks = Vec::new();
        let mut rows = 1;
        while rows <= recorder.most_rows && blocks.len() <= self.r {
            let mut state: Vec<u8> = (0..self.n as u8).collect();
            let mut places = Vec::with_capacity(rows * self.r);
            for _ in 0..rows {
                places.extend_from_slice(&state[..self.r]);
                self.advance(&mut state);
            }
            blocks.push(PatternRows { pattern: recorder.add(&places), rows: 0..rows });
            rows *= self.n - self.r + blocks.len();
        }
        blocks
    }

    #[inline]
    fn cut(
        &self,
        blocks: &Vec<PatternRows>,
        state: &mut PaddedRow,
        source: &mut PaddedRow,
    ) -> PatternRows {
        *source = *state;
        let state = &mut state[..self.n];
        let rises_from = |start: usize| state.get(start + 1).is_none_or(|&it| state[start] < it);
        let ending = (1..blocks.len()).take_while(|&len| rises_from(self.r - len)).count();
        // The last permutation that starts with the rest of the row falls from there on.
        reverse_short(&mut state[self.r - ending..]);
        next_in_lex(state);
        blocks[ending].clone()
    }
}

/// The pattern whose ending goes through every choice from the largest few values. The choices from
/// fewer of the largest values are its last rows.
pub(crate) struct SuffixPattern {
    pattern: usize,
    /// For each value, the row at which the ending starts with it, if the pattern has that row.
    starts: Vec<Option<usize>>,
    rows: usize,
}

// The source holds each value in its own place, except that it starts with the rest of the row. The
// two never clash, as an entry is at least its position.
impl CutIntoBlocks for Combinations {
    /// For each length of ending, from 0.
    type Tables = Vec<SuffixPattern>;

    fn source_len(&self) -> usize {
        self.n.max(self.r)
    }

    fn record(&self, recorder: &mut Recorder) -> Vec<SuffixPattern> {
        (0..=self.r).map(|len| self.record_ending(len, recorder)).collect()
    }

    #[inline]
    fn cut(
        &self,
        endings: &Vec<SuffixPattern>,
        state: &mut PaddedRow,
        source: &mut PaddedRow,
    ) -> PatternRows {
        let row = &mut state[..self.r];
        let mut start = self.r;
        let mut first_row = 0;
        while start > 0 && row.get(start).is_none_or(|&next| row[start - 1] + 1 == next) {
            let longer = &endings[self.r - start + 1];
            let Some(row) = longer.starts[usize::from(row[start - 1])] else { break };
            first_row = row;
            start -= 1;
        }
        *source = core::array::from_fn(|value| value as u8);
        source[..start].copy_from_slice(&row[..start]);

        // The block's last row ends with the largest values.
        for (value, entry) in (self.n - self.r + start..).zip(&mut row[start..]) {
            *entry = value as u8;
        }
        self.advance(row);
        let ending = &endings[self.r - start];
        PatternRows { pattern: ending.pattern, rows: first_row..ending.rows }
    }
}

impl Combinations {
    fn record_ending(&self, len: usize, recorder: &mut Recorder) -> SuffixPattern {
        let start = self.r - len;
        // Choose from as many of the largest values as the limit allows.
        let mut least = self.n - len;
        let mut rows = 1;
        while least > start {
            let pool = self.n - least + 1;
            let grown = rows * pool / (pool - len);
            if grown > recorder.most_rows {
                break;
            }
            least -= 1;
            rows = grown;
        }
        let mut row: Vec<u8> = (0..start).chain(least..least + len).map(|it| it as u8).collect();
        let mut starts = alloc::vec![None; self.n];
        let mut places = Vec::with_capacity(rows * self.r);
        for index in 0..rows {
            places.extend_from_slice(&row);
            if let Some(&first) = row.get(start) {
                starts[usize::from(first)].get_or_insert(index);
            }
            self.advance(&mut row);
        }
        SuffixPattern { pattern: recorder.add(&places), starts, rows }
    }
}
