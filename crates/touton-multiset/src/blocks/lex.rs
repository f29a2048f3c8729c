//! Blocks of a multiset in lex order. A row that ends in a rising run is followed by all the other
//! arrangements of that run, so the longest such ending that has a pattern starts a block.

use super::trie::{ROOT, Trie};
use super::{Block, CutIntoBlocks, PaddedRow, Recorder, walked};
use crate::Multiset;
use crate::lex::{next_in_lex, reverse_short};

impl CutIntoBlocks for Multiset {
    /// The block for each form of ending, read from the right.
    type Tables = Trie<Block>;

    fn record(&self, most_rows: usize, recorder: Recorder<'_>) -> Trie<Block> {
        let n = self.bag.width;
        Trie::new(&self.bag.counts, most_rows, |form| {
            // Equal items get the same place, so the places rise and repeat as the items do, and
            // stepping through their arrangements gives the pattern itself.
            let ending = form.firsts.iter().rev().map(|&first| n as u8 - 1 - first);
            let row = (0..(n - ending.len()) as u8).chain(ending).collect();
            (recorder(&walked(row, form.rows, n, |row| _ = next_in_lex(row))), 0..form.rows)
        })
    }

    #[inline]
    fn cut(&self, trie: &Trie<Block>, state: &mut PaddedRow, source: &mut PaddedRow) -> Block {
        *source = *state;
        let row = &mut state[..self.bag.width];
        let (mut node, mut start) = (ROOT, row.len() - 1);
        while start > 0 && row[start - 1] <= row[start] {
            let Some(longer) = trie.child(node, row[start - 1] != row[start]) else { break };
            (node, start) = (longer, start - 1);
        }
        // The block's last row has the ending falling.
        reverse_short(&mut row[start..]);
        next_in_lex(row);
        trie.data(node).clone()
    }
}
