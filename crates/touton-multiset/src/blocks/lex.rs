//! Blocks of a multiset in lex order. A row that ends in a rising run is followed by all the other
//! arrangements of that run, so the longest such ending that has a pattern starts a block.

use alloc::vec::Vec;

use super::trie::Trie;
use super::{CutIntoBlocks, PaddedRow, PatternRows, Recorder};
use crate::Multiset;
use crate::lex::{next_in_lex, reverse_short};

impl CutIntoBlocks for Multiset {
    /// The block for each form of ending, read from the right.
    type Tables = Trie<PatternRows>;

    fn record(&self, recorder: &mut Recorder) -> Trie<PatternRows> {
        let n = self.bag.items;
        Trie::new(&self.bag, recorder.most_rows, |form| {
            // Equal items get the same place, so the places rise and repeat as the items do, and
            // stepping through their arrangements gives the pattern itself.
            let start = n - form.firsts.len();
            let ending = form.firsts.iter().rev().map(|&first| n as u8 - 1 - first);
            let mut row: Vec<u8> = (0..start as u8).chain(ending).collect();
            let mut places = Vec::with_capacity(form.rows * n);
            for _ in 0..form.rows {
                places.extend_from_slice(&row);
                next_in_lex(&mut row[start..]);
            }
            PatternRows { pattern: recorder.add(&places), rows: 0..form.rows }
        })
    }

    #[inline]
    fn cut(
        &self,
        trie: &Trie<PatternRows>,
        state: &mut PaddedRow,
        source: &mut PaddedRow,
    ) -> PatternRows {
        *source = *state;
        let row = &mut state[..self.bag.items];
        let mut node = Trie::<PatternRows>::ROOT;
        let mut start = row.len() - 1;
        while start > 0 && row[start - 1] <= row[start] {
            let Some(longer) = trie.child(node, row[start - 1] != row[start]) else { break };
            node = longer;
            start -= 1;
        }
        // The block's last row has the ending falling.
        reverse_short(&mut row[start..]);
        next_in_lex(row);
        trie.data(node).clone()
    }
}
