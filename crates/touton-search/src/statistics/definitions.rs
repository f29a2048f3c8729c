//! The named statistics.
//!
//! Most are a sum of one weight for each entry. That weight is all that has to be written: a single
//! row, the columns of a batch and the dynamic programming all use it.
//!
//! For many rows at once, every inner loop runs along a column of bytes, with no branch, so it compiles
//! to vector instructions once it is inlined into a kernel. `out` starts as zeros.

use alloc::vec::Vec;

use touton_order::Pattern;
use touton_order::kernel::Kernel;

/// The flags for what a statistic must know: the entry before, whether that rose or fell, the
/// greatest entry so far, the inversions of each entry, and the values of a permutation.
pub(super) const LAST: u8 = 1;
pub(super) const TURN: u8 = 2;
pub(super) const GREATEST: u8 = 4;
pub(super) const INVERSIONS: u8 = 8;
pub(super) const PERMUTATION: u8 = 16;

/// One entry of a row, as a weight sees it. Only the fields that its flags ask for are meaningful.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub position: u32,
    pub value: u32,
    /// Whether it is greater, or less, than the entry before it.
    pub rises: bool,
    pub falls: bool,
    /// The same, of the entry before it.
    pub rose: bool,
    pub fell: bool,
    pub is_record: bool,
    /// The pairs out of order that are counted at this entry. Each is counted at one of its two.
    pub inversions: u32,
}

pub(super) type Weight = fn(Step) -> u32;

pub(super) struct Definition {
    pub name: &'static str,
    pub short_name: Option<&'static str>,
    /// What it must know of a row, as flags.
    pub needs: u8,
    /// A bound on its value, for rows of n entries.
    pub most: fn(n: usize) -> usize,
    pub form: Form,
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// The weight, and its sum for each row of some columns, of which there are at most 256.
    Sum(Weight, fn(Kernel, &[&[u8]], &mut [u32])),
    LongestIncreasing,
    Cycles,
}

macro_rules! sum {
    ($name:literal, $short_name:expr, $needs:expr, $most:expr, |$step:ident| $weight:expr) => {{
        let of_columns = |kernel: Kernel, columns: &[&[u8]], out: &mut [u32]| {
            kernel.run(
                #[inline(always)]
                || sum::<{ $needs }>(columns, out, |$step| u32::from($weight)),
            )
        };
        let form = Form::Sum(|$step| u32::from($weight), of_columns);
        Definition { name: $name, short_name: $short_name, needs: $needs, most: $most, form }
    }};
}

/// A statistic that is no such sum, and is at most n.
const fn whole(name: &'static str, short_name: &'static str, needs: u8, form: Form) -> Definition {
    Definition { name, short_name: Some(short_name), needs, most: |n| n, form }
}

fn pairs(n: usize) -> usize {
    n * n.saturating_sub(1) / 2
}

pub(super) static TABLE: [Definition; 12] = [
    sum!("inversions", Some("inv"), INVERSIONS, pairs, |it| it.inversions),
    sum!("descents", Some("des"), LAST, |n| n, |it| it.falls),
    sum!("ascents", Some("asc"), LAST, |n| n, |it| it.rises),
    sum!("major_index", Some("maj"), LAST, pairs, |it| u32::from(it.falls) * it.position),
    sum!("peaks", None, LAST | TURN, |n| n / 2, |it| it.rose & it.falls),
    sum!("valleys", None, LAST | TURN, |n| n / 2, |it| it.fell & it.rises),
    sum!("records", None, GREATEST, |n| n, |it| it.is_record),
    whole("longest_increasing", "lis", 0, Form::LongestIncreasing),
    sum!("fixed_points", Some("fix"), PERMUTATION, |n| n, |it| it.value == it.position),
    sum!("excedances", Some("exc"), PERMUTATION, |n| n, |it| it.value > it.position),
    sum!("displacement", None, PERMUTATION, |n| n * n / 2, |it| it.value.abs_diff(it.position)),
    whole("cycles", "cyc", PERMUTATION, Form::Cycles),
];

/// Patience sorting: each pile's top is the least end of a rising subsequence of its length.
pub(super) fn piles(row: &[usize]) -> usize {
    let mut tops = Vec::new();
    for &value in row {
        match tops.partition_point(|&top| top < value) {
            pile if pile == tops.len() => tops.push(value),
            pile => tops[pile] = value,
        }
    }
    tops.len()
}

#[inline(always)]
fn sum<const NEEDS: u8>(columns: &[&[u8]], out: &mut [u32], weight: impl Fn(Step) -> u32) {
    let len = out.len();
    let (mut greatest, mut inversions) = (vec![0_u8; len], vec![0_u8; len]);
    let (greatest, inversions) = (&mut greatest[..len], &mut inversions[..len]);
    for position in 0..columns.len() {
        // Before the start, a row seems to repeat its first entry.
        let column = |back: usize| &columns[position.saturating_sub(back)][..len];
        let (here, last, second_last) = (column(0), column(1), column(2));
        if NEEDS & INVERSIONS != 0 {
            inversions.fill(0);
            for earlier in &columns[..position] {
                let pairs = inversions.iter_mut().zip(*earlier).zip(here);
                pairs.for_each(|((it, a), b)| *it = it.wrapping_add(u8::from(a > b)));
            }
        }
        for row in 0..len {
            let step = Step {
                position: position as u32,
                value: here[row].into(),
                rises: here[row] > last[row],
                falls: here[row] < last[row],
                rose: last[row] > second_last[row],
                fell: last[row] < second_last[row],
                is_record: (position == 0) | (here[row] > greatest[row]),
                inversions: inversions[row].into(),
            };
            out[row] = out[row].wrapping_add(weight(step));
            if NEEDS & GREATEST != 0 {
                greatest[row] = greatest[row].max(here[row]);
            }
        }
    }
}

/// For each entry, the most entries that rise to it.
#[inline(always)]
pub(super) fn longest_increasing(columns: &[&[u8]], out: &mut [u32]) {
    let mut all = vec![0_u8; columns.len() * out.len()];
    for (position, here) in columns.iter().enumerate() {
        let (before, own) = all.split_at_mut(position * out.len());
        for (earlier, theirs) in columns.iter().zip(before.chunks_exact(out.len())) {
            let pairs = earlier.iter().zip(*here);
            for ((own, theirs), (a, b)) in own.iter_mut().zip(theirs).zip(pairs) {
                *own = (*own).max(if a < b { theirs.wrapping_add(1) } else { 0 });
            }
        }
        out.iter_mut().zip(own).for_each(|(it, own)| *it = (u32::from(*own) + 1).max(*it));
    }
}

/// Takes the greatest element out of its cycle, again and again. A cycle ends when that element is
/// fixed: 2 0 1 3 loses the cycle (3), becomes 1 0, then 0, and loses that too.
#[inline(always)]
pub(super) fn cycles(columns: &[&[u8]], out: &mut [u32]) {
    let mut all = columns.concat();
    for element in (0..columns.len()).rev() {
        let (lesser, images) = all.split_at_mut(element * out.len());
        let element = element as u8;
        for column in lesser.chunks_exact_mut(out.len()) {
            for (entry, &image) in column.iter_mut().zip(&*images) {
                *entry = if *entry == element { image } else { *entry };
            }
        }
        let ends = out.iter_mut().zip(images);
        ends.for_each(|(it, image)| *it = it.wrapping_add(u32::from(*image == element)));
    }
}

/// Goes through the choices of positions depth first, with a mask of the rows that match so far.
#[inline(always)]
pub(super) fn occurrences(pattern: &Pattern, columns: &[&[u8]], out: &mut [u32]) {
    let (values, len) = (pattern.values(), out.len());
    let bounds: Vec<_> = (0..values.len()).map(|at| pattern.neighbours(at, values[at])).collect();
    let (mut masks, mut places) = (vec![1_u8; (values.len() + 1) * len], Vec::new());
    let mut next = 0;
    loop {
        let depth = places.len();
        let is_apart = pattern.is_adjacent(depth) && places.last() != Some(&(next - 1));
        if next + values.len() - depth > columns.len() || is_apart {
            let Some(last) = places.pop() else { return };
            next = last + 1;
            continue;
        }
        let (so_far, mask) = masks[depth * len..][..2 * len].split_at_mut(len);
        mask.copy_from_slice(so_far);
        let [below, above] = bounds[depth].map(|entry| entry.map(|at| columns[places[at]]));
        let here = Some(columns[next]);
        for (lesser, greater) in below.zip(here).into_iter().chain(here.zip(above)) {
            let pairs = mask.iter_mut().zip(lesser).zip(greater);
            pairs.for_each(|((bit, a), b)| *bit &= u8::from(a < b));
        }
        if depth + 1 == values.len() {
            out.iter_mut().zip(mask).for_each(|(it, bit)| *it = it.wrapping_add((*bit).into()));
        } else if mask.iter().fold(0, |any, bit| any | bit) != 0 {
            places.push(next);
        }
        next += 1;
    }
}
