//! Which pattern serves a sorted run of items.
//!
//! Only the run's *form* matters: which neighbours are equal. `7 7 3` and `2 2 0` have one form. The
//! forms make a binary tree, in which a child is one item longer, and that item either equals the one
//! before it or is a new value. So reading a row item by item walks down the tree.

use alloc::vec;
use alloc::vec::Vec;

/// Longer forms would add many patterns that few blocks use.
const LONGEST: usize = 24;
/// The form of one item.
pub(super) const ROOT: usize = 0;

/// Each node has its two children, of which 0 stands for none, and its data.
pub(crate) struct Trie<T>(Vec<([u16; 2], T)>);

/// A sorted run of items, in the order in which they are read.
#[derive(Clone)]
pub(super) struct Form {
    /// For each item, the place of the first that equals it: `0 0 2` for `7 7 3`.
    pub firsts: Vec<u8>,
    /// The number of arrangements.
    pub rows: usize,
}

impl Form {
    fn extended(&self, is_new_value: bool) -> Self {
        let len = self.firsts.len();
        let first = if is_new_value { len as u8 } else { self.firsts[len - 1] };
        let copies = len + 1 - usize::from(first);
        Self { firsts: [&self.firsts[..], &[first]].concat(), rows: self.rows * (len + 1) / copies }
    }

    /// Whether the bag holds items of this form, in some order of values.
    fn fits(&self, falling_counts: &[usize]) -> bool {
        let mut counts: Vec<_> = self.firsts.chunk_by(|a, b| a == b).map(<[u8]>::len).collect();
        counts.sort_unstable_by(|a, b| b.cmp(a));
        counts.len() <= falling_counts.len()
            && counts.iter().zip(falling_counts).all(|(a, b)| a <= b)
    }
}

impl<T> Trie<T> {
    /// The forms in a bag of one item or more that have at most this many arrangements.
    pub(super) fn new(
        counts: &[usize],
        most_rows: usize,
        mut record: impl FnMut(&Form) -> T,
    ) -> Self {
        let mut counts = counts.to_vec();
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let mut forms = vec![Form { firsts: vec![0], rows: 1 }];
        let mut nodes = Vec::new();
        while let Some(form) = forms.get(nodes.len()).cloned() {
            let children = [false, true].map(|is_new_value| {
                let child = form.extended(is_new_value);
                if child.rows > most_rows || child.firsts.len() > LONGEST || !child.fits(&counts) {
                    return 0;
                }
                forms.push(child);
                forms.len() as u16 - 1
            });
            nodes.push((children, record(&form)));
        }
        Self(nodes)
    }

    /// The form with one more item, if it is in the tree.
    #[inline]
    pub(super) fn child(&self, node: usize, is_new_value: bool) -> Option<usize> {
        let child = self.0[node].0[usize::from(is_new_value)];
        (child != 0).then_some(child.into())
    }

    #[inline]
    pub(super) fn data(&self, node: usize) -> &T {
        &self.0[node].1
    }
}
