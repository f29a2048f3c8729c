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

use super::trie::Trie;
use super::{CutIntoBlocks, PaddedRow, PatternRows, Recorder};
use crate::CoolLex;
use crate::cool_lex::next_in_cool_lex;

/// The pattern of one form of head. Its source has the head in falling order.
pub(crate) struct PrefixPattern {
    pattern: usize,
    rows: usize,
    /// For each place of the falling head, the rows of the leg that starts with that item.
    legs: Vec<core::ops::Range<usize>>,
}

impl CutIntoBlocks for CoolLex {
    type Tables = Trie<PrefixPattern>;

    fn record(&self, recorder: &mut Recorder) -> Trie<PrefixPattern> {
        let n = self.bag.items;
        Trie::new(&self.bag, recorder.most_rows, |form| {
            // Later places hold smaller items, so the rule must compare them the other way round.
            let mut head: Vec<_> = form.firsts.iter().copied().map(core::cmp::Reverse).collect();
            let mut legs = vec![0..0; head.len()];
            let mut leg = 0;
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
            PrefixPattern { pattern: recorder.add(&places), rows: form.rows, legs }
        })
    }

    #[inline]
    fn cut(
        &self,
        trie: &Trie<PrefixPattern>,
        state: &mut PaddedRow,
        source: &mut PaddedRow,
    ) -> PatternRows {
        let n = self.bag.items;
        let row = &mut state[..n];
        let Sorted { node, len, place } = sort_head(trie, row);
        *source = *state;

        let row = &mut state[..n];
        let head = trie.data(node);
        let mut rows = head.legs[place].clone();
        let stays_in_head = row.get(len).is_none_or(|&after| after > row[len - 1]);
        if stays_in_head || rows.end == head.rows {
            rows.end = head.rows;
        } else {
            // The leg ends with the next larger item moved to the end of the falling head.
            let larger = row[..place].iter().rposition(|&item| item > row[place]).unwrap_or(0);
            for at in larger..len - 1 {
                row.swap(at, at + 1);
            }
        }
        next_in_cool_lex(row);
        PatternRows { pattern: head.pattern, rows }
    }
}

/// A head that is now falling.
struct Sorted {
    node: usize,
    len: usize,
    /// Where the row's first entry went.
    place: usize,
}

/// Finds the longest head that has a pattern, and sinks its first entry to its place.
#[inline]
fn sort_head(trie: &Trie<PrefixPattern>, row: &mut [u8]) -> Sorted {
    let first = row[0];
    // The form of the larger entries that the first has sunk past, and then of the head that ends
    // with it. It can sink past one more only if that head has a pattern too.
    let mut passed = None;
    let mut node = Trie::<PrefixPattern>::ROOT;
    let mut place = 0;
    while let Some(&next) = row.get(place + 1).filter(|&&next| next > first) {
        let with_next = match passed {
            None => Some(Trie::<PrefixPattern>::ROOT),
            Some(_) if next > row[place - 1] => None,
            Some(passed) => trie.child(passed, next != row[place - 1]),
        };
        let Some(with_first) = with_next.and_then(|form| trie.child(form, true)) else {
            return Sorted { node, len: place + 1, place };
        };
        passed = with_next;
        node = with_first;
        row.swap(place, place + 1);
        place += 1;
    }
    let mut len = place + 1;
    while len < row.len() && row[len] <= row[len - 1] {
        let Some(longer) = trie.child(node, row[len] != row[len - 1]) else { break };
        node = longer;
        len += 1;
    }
    Sorted { node, len, place }
}
