//! A fast path for the lines that programs write: `3 1 2`, `[3, 1, 2]`, `(3, 1, 2)`, `-3 +1 +2` and
//! `1^0 3^1 2^2`, with spaces, commas, semicolons or tabs. It allocates nothing. It gives up on
//! anything else, errors included, and the general parser then reads the line. So it may refuse too
//! much, but what it reads must be what that parser would. A property test holds it to that.

use std::hint::select_unpredictable;

use super::entries::Parsed;
use super::parser::Parser;
use crate::setting::Notation;

/// One bit of a word stands for each value, from 0 to the longest permutation that is read here.
const MOST_VALUES: usize = 63;

/// Reads a row that ends at a line feed, and returns the length of its line with that.
#[inline]
pub fn row(text: &[u8], parser: &Parser, row: &mut Parsed) -> Option<usize> {
    let may_be_labels = parser.labels.as_ref().is_some_and(|labels| labels.has_numbers);
    if may_be_labels || parser.notation == Some(Notation::Cycles) {
        return None;
    }
    row.k = parser.k;
    row.in_labels = false;
    if parser.k == 1
        && parser.reads_permutations
        && let Some(len) = plain_permutation(text, row)
    {
        return parser.width.is_none_or(|width| width == row.n).then_some(len);
    }
    row.entries.clear();
    let (len, marks) = match parser.k {
        1 => scan::<false>(text, &mut row.entries)?,
        _ => scan::<true>(text, &mut row.entries)?,
    };
    let width = row.entries.len();
    // A lone number may be a row with no spaces.
    if width < 2 || parser.width.is_some_and(|wanted| wanted != width) {
        return None;
    }
    if parser.reads_permutations {
        to_permutation(row, marks, parser.k)?;
    } else {
        to_values(row, parser.n?, parser.zero_based)?;
    }
    Some(len)
}

/// The commonest line of all: plain values of one or two digits, with one separator between them.
/// Where the longer values stand cannot be foreseen, so they are told apart without a branch.
#[inline(always)]
fn plain_permutation(text: &[u8], row: &mut Parsed) -> Option<usize> {
    let mut values = [0_u8; MOST_VALUES];
    let (mut at, mut n) = (0, 0);
    let mut seen = 0_u64;
    let mut separator = b' ';
    loop {
        let &[first, second, third] = text.get(at..)?.first_chunk()?;
        let (tens, units) = (first.wrapping_sub(b'0'), second.wrapping_sub(b'0'));
        let has_two = units < 10;
        let value = select_unpredictable(has_two, tens.wrapping_mul(10).wrapping_add(units), tens);
        let after = select_unpredictable(has_two, third, second);
        if tens > 9 || usize::from(value) > MOST_VALUES {
            return None;
        }
        *values.get_mut(n)? = value;
        seen |= 1 << value;
        n += 1;
        at += 2 + usize::from(has_two);
        match after {
            _ if after == separator => {}
            b'\n' => break,
            b',' | b';' | b'\t' if n == 1 => separator = after,
            _ => return None,
        }
    }
    let least = usize::from(seen & 1 == 0);
    if n < 2 || seen != ((1 << n) - 1) << least {
        return None;
    }
    row.entries.clear();
    row.entries.extend(values[..n].iter().map(|&value| usize::from(value) - least));
    row.n = n;
    row.zero_based = least == 0;
    Some(at)
}

/// How many entries had a sign, and how many a colour.
#[derive(Clone, Copy, Default)]
struct Marks {
    signs: usize,
    colours: usize,
}

/// Until n is known, an entry holds its colour above this many bits of value.
const VALUE_BITS: u32 = 16;
const VALUE_MASK: usize = (1 << VALUE_BITS) - 1;

/// Takes the entries of the first line. They have signs or colours only if `MARKED`.
#[inline(always)]
fn scan<const MARKED: bool>(text: &[u8], entries: &mut Vec<usize>) -> Option<(usize, Marks)> {
    let closer = match *text.first()? {
        b'[' => b']',
        b'(' => b')',
        _ => b'\n',
    };
    let mut at = usize::from(closer != b'\n');
    let mut marks = Marks::default();
    // Commas and semicolons must not be mixed.
    let mut in_use = None;
    loop {
        let mut colour = 0;
        if MARKED && let sign @ (b'+' | b'-') = *text.get(at)? {
            colour = usize::from(sign == b'-');
            marks.signs += 1;
            at += 1;
        }
        let (value, mut after) = number(text, &mut at)?;
        if MARKED && after == b'^' {
            (colour, after) = number(text, &mut at)?;
            marks.colours += 1;
        }
        entries.push(colour << VALUE_BITS | value);
        match after {
            // Parentheses may hold a cycle, unless they are spaced as Python spaces a tuple.
            _ if closer == b')' && after != closer && (after, *text.get(at)?) != (b',', b' ') => {
                return None;
            }
            b' ' | b'\t' => {}
            b',' | b';' if *in_use.get_or_insert(after) == after => {
                at += usize::from(*text.get(at)? == b' ');
            }
            _ if after != closer => return None,
            b'\n' => return Some((at, marks)),
            // Two numbers may be a value and its colour.
            b')' if entries.len() == 2 => return None,
            _ => return (*text.get(at)? == b'\n').then_some((at + 1, marks)),
        }
    }
}

/// Takes a number that fits `VALUE_BITS`, and the byte after it.
#[inline(always)]
fn number(text: &[u8], at: &mut usize) -> Option<(usize, u8)> {
    let mut value = usize::from(text.get(*at)?.wrapping_sub(b'0'));
    if value > 9 {
        return None;
    }
    loop {
        *at += 1;
        let byte = *text.get(*at)?;
        if !byte.is_ascii_digit() {
            *at += 1;
            return Some((value, byte));
        }
        value = value * 10 + usize::from(byte - b'0');
        if value > VALUE_MASK {
            return None;
        }
    }
}

#[inline(always)]
fn to_permutation(row: &mut Parsed, marks: Marks, k: usize) -> Option<()> {
    let n = row.entries.len();
    let (mut seen, mut largest_value, mut largest) = (0_u64, 0, 0);
    for &entry in &row.entries {
        seen |= 1 << (entry % 64);
        largest_value = largest_value.max(entry & VALUE_MASK);
        largest = largest.max(entry);
    }
    if n > MOST_VALUES || largest_value > n || largest >> VALUE_BITS >= k || k > VALUE_MASK {
        return None;
    }
    let least = usize::from(seen & 1 == 0);
    let is_signed = k == 2 && least == 1 && marks.colours == 0;
    let marks_agree = (marks.signs == 0 || is_signed) && [0, n].contains(&marks.colours);
    if seen != ((1 << n) - 1) << least || !marks_agree {
        return None;
    }
    for entry in &mut row.entries {
        *entry = (*entry >> VALUE_BITS) * n + (*entry & VALUE_MASK) - least;
    }
    row.n = n;
    row.zero_based = least == 0;
    Some(())
}

#[inline(always)]
fn to_values(row: &mut Parsed, n: usize, zero_based: bool) -> Option<()> {
    row.zero_based = zero_based || row.entries.contains(&0);
    let least = usize::from(!row.zero_based);
    for entry in &mut row.entries {
        *entry -= least;
    }
    row.n = n;
    (row.entries.len() <= VALUE_MASK && row.entries.iter().all(|&index| index < n)).then_some(())
}

/// Reads a line of plain digits that fit 64 bits, and returns them and the length of the line.
#[inline]
pub fn rank(text: &[u8]) -> Option<(u64, usize)> {
    let mut rank = 0;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' if at < u64::MAX.ilog10() as usize => {
                rank = rank * 10 + u64::from(byte - b'0')
            }
            b'\n' if at > 0 => return Some((rank, at + 1)),
            _ => return None,
        }
    }
    None
}
