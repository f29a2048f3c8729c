//! Blocks of a multiset in cool-lex order.
//!
//! Take a *head* of the row that falls after its first entry. While the shifts stay within the head,
//! it follows its own cool-lex listing, which is cut into *legs*: each starts at a row that falls
//! after its first entry, and ends at one that falls before its last. For the head `a b c`:
//!
//! ```text
//! leg of a: a c b, c a b     leg of b: b c a, a b c, b a c     leg of c: c b a
//! ```
//!
//! At the end of a leg, the rule looks at the entry after the head. If that is no larger than the
//! head's least item, it is shifted in, and the block ends. Otherwise the block runs through all the
//! later legs, to the falling row.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::trie::{ROOT, Trie};
use super::{Block, CutIntoBlocks, PaddedRow, Recorder};
use crate::CoolLex;
use crate::cool_lex::next_in_cool_lex;

/// The pattern of one form of head. Its source has the head in falling order.
pub(crate) struct Head {
    pattern: usize,
    rows: usize,
    /// For each place of the falling head, the rows of the leg that starts with that item.
    legs: Vec<Range<usize>>,
}

impl CutIntoBlocks for CoolLex {
    type Tables = Trie<Head>;

    fn record(&self, most_rows: usize, recorder: Recorder<'_>) -> Trie<Head> {
        let n = self.bag.width;
        Trie::new(&self.bag.counts, most_rows, |form| {
            // Later places hold smaller items, so the rule must compare them the other way round.
            let mut head: Vec<_> = form.firsts.iter().copied().map(Reverse).collect();
            let (mut legs, mut leg) = (vec![0..0; head.len()], 0);
            let mut places = Vec::with_capacity(form.rows * n);
            for row in 0..form.rows {
                next_in_cool_lex(&mut head);
                places.extend(head.iter().map(|place| place.0).chain(head.len() as u8..n as u8));
                if head[1..].is_sorted_by(|left, right| left >= right) {
                    leg = usize::from(head[0].0);
                    legs[leg].start = row;
                }
                legs[leg].end = row + 1;
            }
            let legs = form.firsts.iter().map(|&first| legs[usize::from(first)].clone()).collect();
            Head { pattern: recorder(&places), rows: form.rows, legs }
        })
    }

    #[inline]
    fn cut(&self, trie: &Trie<Head>, state: &mut PaddedRow, source: &mut PaddedRow) -> Block {
        let (head, place) = sort_head(trie, &mut state[..self.bag.width]);
        *source = *state;
        let (row, len) = (&mut state[..self.bag.width], head.legs.len());
        let mut rows = head.legs[place].clone();
        let stays_in_head = row.get(len).is_none_or(|&after| after > row[len - 1]);
        if stays_in_head || rows.end == head.rows {
            rows.end = head.rows;
        } else {
            // The leg ends with the next larger item moved to the end of the falling head.
            let larger = row[..place].iter().rposition(|&item| item > row[place]).unwrap_or(0);
            (larger..len - 1).for_each(|at| row.swap(at, at + 1));
        }
        next_in_cool_lex(row);
        (head.pattern, rows)
    }
}

/// Finds the longest head that has a pattern, and sinks its first entry to its place, which it gives.
#[inline]
fn sort_head<'a>(trie: &'a Trie<Head>, row: &mut [u8]) -> (&'a Head, usize) {
    // The form of the larger entries that the first has sunk past, and then of the head that ends
    // with it. It can sink past one more only if that head has a pattern too.
    let (mut passed, mut node, mut place, first) = (None, ROOT, 0, row[0]);
    while let Some(&next) = row.get(place + 1).filter(|&&next| next > first) {
        let with_next = match passed {
            None => Some(ROOT),
            Some(_) if next > row[place - 1] => None,
            Some(passed) => trie.child(passed, next != row[place - 1]),
        };
        let Some(with_first) = with_next.and_then(|form| trie.child(form, true)) else {
            return (trie.data(node), place);
        };
        row.swap(place, place + 1);
        (passed, node, place) = (with_next, with_first, place + 1);
    }
    let mut len = place + 1;
    while len < row.len() && row[len] <= row[len - 1] {
        let Some(longer) = trie.child(node, row[len] != row[len - 1]) else { break };
        (node, len) = (longer, len + 1);
    }
    (trie.data(node), place)
}
