//! Lehmer codes: the number of smaller elements to the left of each position, and the way back from
//! those numbers to the row.

use smallvec::SmallVec;

/// A 1 in each of sixteen 4-bit fields.
const NIBBLES: u64 = 0x1111_1111_1111_1111;

/// Calls `visit` with each position, its element, and the number of smaller elements before it.
///
/// Complexity: O(n) word operations up to n=64, and O(n²/64) past that.
#[inline(always)]
pub fn count_smaller_before(
    indices: impl ExactSizeIterator<Item = usize>,
    mut visit: impl FnMut(usize, usize, usize),
) {
    let n = indices.len();
    if n <= 16 {
        // Field i counts the elements seen below i. Baseline x86-64 has no popcount to do better.
        let mut counts = 0_u64;
        for (position, index) in indices.enumerate() {
            visit(position, index, (counts >> (4 * index) & 15) as usize);
            counts += (NIBBLES << 4) << (4 * index);
        }
    } else if n <= 64 {
        let mut seen = 0_u64;
        for (position, index) in indices.enumerate() {
            visit(position, index, (seen & ((1 << index) - 1)).count_ones() as usize);
            seen |= 1 << index;
        }
    } else {
        let mut seen = SmallVec::<[u64; 4]>::from_elem(0, n.div_ceil(64));
        for (position, index) in indices.enumerate() {
            let (word, bit) = (index / 64, 1_u64 << (index % 64));
            let whole_words: u32 = seen[..word].iter().map(|word| word.count_ones()).sum();
            visit(position, index, (whole_words + (seen[word] & (bit - 1)).count_ones()) as usize);
            seen[word] |= bit;
        }
    }
}

/// Writes the permutation that has these counts of smaller elements before each position. It asks
/// `smaller` for them from the right, with the position and what the entry held.
///
/// Complexity: O(n) up to n=16, and O(n²) in vector operations past that.
#[inline(always)]
pub fn from_smaller_before(entries: &mut [u16], mut smaller: impl FnMut(usize, u16) -> usize) {
    let (head, tail) = entries.split_at_mut(entries.len().min(16));
    for (position, entry) in tail.iter_mut().enumerate().rev() {
        *entry = smaller(16 + position, *entry) as u16;
    }
    // The first sixteen are drawn out of a sorted list of 4-bit fields.
    let mut unused = 0xFEDC_BA98_7654_3210_u64;
    for (position, entry) in head.iter_mut().enumerate().rev() {
        let shift = 4 * smaller(position, *entry);
        *entry = (unused >> shift & 15) as u16;
        unused ^= (unused ^ unused >> 4) & u64::MAX << shift;
    }
    if let (Ok(head), false) = (head.try_into(), tail.is_empty()) {
        join_in_turn(head, tail);
    }
}

/// Each entry of the tail joins those before it, and raises any that is not below it.
fn join_in_turn(head: &mut [u16; 16], tail: &mut [u16]) {
    // A copy stays in vector registers, where no load waits for a store.
    let mut lanes = *head;
    for len in 0..tail.len() {
        let newcomer = tail[len];
        // It never wraps, but a check for that would keep the loop out of vector instructions.
        let raise = |entry: &mut u16| *entry = entry.wrapping_add(u16::from(*entry >= newcomer));
        lanes.iter_mut().for_each(raise);
        tail[..len].iter_mut().for_each(raise);
    }
    *head = lanes;
}

/// Where an element stands among entries that hold it.
#[inline]
pub fn position_of(entries: &[u16], index: usize) -> usize {
    // Testing whole chunks first lets a long search run in vector operations.
    let index = index as u16;
    let holds = |chunk: &[u16; 32]| chunk.iter().fold(false, |found, &it| found | (it == index));
    let passed = 32 * entries.as_chunks().0.iter().take_while(|chunk| !holds(chunk)).count();
    passed + entries[passed..].iter().take_while(|&&entry| entry != index).count()
}
