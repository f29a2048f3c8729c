//! Counting within a row: above all, the smaller elements to the left of each position.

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

/// Replaces each position's count of smaller elements before it by its element.
///
/// Complexity: O(n) up to n=16, and O(n²) in vector operations past that.
#[inline]
pub fn from_smaller_before(entries: &mut [u16]) {
    if entries.len() > 16 {
        return from_many_smaller_before(entries);
    }
    // They are drawn, from the right, out of a sorted list of 4-bit fields.
    let mut unused = 0xFEDC_BA98_7654_3210_u64;
    for entry in entries.iter_mut().rev() {
        let shift = 4 * u32::from(*entry);
        *entry = (unused >> shift & 15) as u16;
        unused ^= (unused ^ unused >> 4) & u64::MAX << shift;
    }
}

/// Each entry in turn joins those before it, and raises any that is not below it.
fn from_many_smaller_before(entries: &mut [u16]) {
    // The first few stay in vector registers, where no load waits for a store.
    const LANES: usize = 32;
    const ONE_AT_MIDDLE: [i8; 2 * LANES] = {
        let mut ones = [0; _];
        ones[LANES] = 1;
        ones
    };
    let head = entries.len().min(LANES);
    let mut lanes = [-1_i8; LANES];
    for (at, &entry) in entries[..head].iter().enumerate() {
        let newcomer = entry as i8;
        for (lane, &here) in lanes.iter_mut().zip(&ONE_AT_MIDDLE[LANES - at..][..LANES]) {
            *lane += i8::from(*lane >= newcomer) + (-here & (newcomer + 1));
        }
    }
    entries.iter_mut().zip(lanes).for_each(|(entry, lane)| *entry = lane as u16);
    for len in head..entries.len() {
        let newcomer = entries[len];
        entries[..len].iter_mut().for_each(|entry| *entry += u16::from(*entry >= newcomer));
    }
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
