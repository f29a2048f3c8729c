//! Reversing a sublist of the boustrophedon list, against reversing a slice.

use std::hint::black_box;

use touton::bll::List;

use crate::Contest;

const BATCH: usize = 100;

pub fn contests() -> Vec<Contest> {
    [4, 32, 1024, 32_768, 1_000_000].map(reversal).into()
}

/// Reverses all but the two end items an even number of times.
fn reversal(len: usize) -> Contest {
    let batches = (2_000_000 / len).clamp(8, 10_000);
    let mut slice: Vec<u32> = (0..len as u32 + 2).collect();
    let mut list = List::from_iter(slice.clone());
    let nodes: Vec<_> = list.handles().collect();
    let cursors = |list: &List<u32>, first: usize, last: usize| {
        let cursor =
            |from: usize, node: usize| list.cursor(Some(nodes[from]), nodes[node]).unwrap();
        (cursor(0, first), cursor(len + 1, last))
    };
    let there = cursors(&list, 1, len);
    list.reverse_between(there.0, there.1).unwrap();
    let check = reversed_once(&list, slice.clone());
    let back = cursors(&list, len, 1);
    list.reverse_between(back.0, back.1).unwrap();
    let batch = [there, back].repeat(BATCH / 2);
    Contest::new(format!("reverse {len} u32s"), (batches * BATCH) as u64, "call")
        .ours("List::reverse_between", move || {
            for _ in 0..batches {
                for &(one, other) in black_box(&batch) {
                    list.reverse_between(one, other).unwrap();
                }
            }
            list.iter().take(3).sum::<u32>().into()
        })
        .rival("slice::reverse", move || {
            (0..batches * BATCH).for_each(|_| black_box(&mut slice[1..=len]).reverse());
            slice.iter().take(3).sum::<u32>().into()
        })
        .checked_by(check)
}

/// An even number of reversals would look right even if none did anything.
fn reversed_once(list: &List<u32>, mut slice: Vec<u32>) -> Contest {
    let mix = |digest: u64, &item: &u32| digest.wrapping_mul(31).wrapping_add(item.into());
    let last = slice.len() - 1;
    slice[1..last].reverse();
    let (ours, theirs) = (list.iter().fold(0, mix), slice.iter().fold(0, mix));
    Contest::new("one reversal", 1, "call")
        .ours("List", move || ours)
        .rival("slice", move || theirs)
}
