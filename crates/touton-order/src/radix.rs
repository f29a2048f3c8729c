//! Conversions between a rank and the reading of a mixed-radix counter, fastest digit first.
//!
//! With bases 2, 3 and 4, the reading 1, 0, 2 is the rank 1 + 2·(0 + 3·2) = 13. A rank that fits a
//! word converts in words. A larger one is cut in half by levels, again and again, since one long
//! multiplication or division is far cheaper than a short one for every digit.

use core::ops::Range;

use smallvec::SmallVec;
use touton_ruler::Tick;

use crate::Rank;
use crate::cursor::Way;

/// A reading. It needs no heap for any order whose count fits 128 bits.
pub(crate) type Digits = SmallVec<[usize; 64]>;

/// Gives the base at each level.
pub trait Bases: Fn(usize) -> usize + Copy {}

impl<F: Fn(usize) -> usize + Copy> Bases for F {}

/// The product of the bases at these levels.
pub fn product(levels: Range<usize>, base: impl Bases) -> Rank {
    if let Some(small) = small_product(levels.clone(), base) {
        return small.into();
    }
    let middle = levels.start.midpoint(levels.end);
    product(levels.start..middle, base) * product(middle..levels.end, base)
}

pub(crate) fn small_product(mut levels: Range<usize>, base: impl Bases) -> Option<u128> {
    levels.try_fold(1_u128, |product, level| product.checked_mul(base(level) as u128))
}

/// The rank that the digits read.
#[inline]
pub fn join(digits: &[usize], base: impl Bases) -> Rank {
    let word = digits.iter().enumerate().try_rfold(0_u64, |sum, (level, &digit)| {
        sum.checked_mul(base(level) as u64)?.checked_add(digit as u64)
    });
    word.map_or_else(|| join_wide(digits, 0..digits.len(), base), Rank::from)
}

fn join_wide(digits: &[usize], levels: Range<usize>, base: impl Bases) -> Rank {
    if let Some(small) = small_reading(levels.clone(), base, |level| digits[level]) {
        return small.into();
    }
    let middle = levels.start.midpoint(levels.end);
    let (low, high) = (levels.start..middle, middle..levels.end);
    join_wide(digits, high, base) * product(low.clone(), base) + join_wide(digits, low, base)
}

/// What these levels read, if it fits 128 bits.
pub(crate) fn small_reading(
    mut levels: Range<usize>,
    base: impl Bases,
    digit: impl Fn(usize) -> usize,
) -> Option<u128> {
    levels.try_rfold(0_u128, |sum, level| {
        sum.checked_mul(base(level) as u128)?.checked_add(digit(level) as u128)
    })
}

/// The product of the bases at the fastest levels, if it fits 64 bits.
#[inline]
pub fn word_product(levels: usize, base: impl Bases) -> Option<u64> {
    (0..levels).try_fold(1_u64, |product, level| product.checked_mul(base(level) as u64))
}

/// Writes the digits of a rank, and says whether they hold all of it.
pub fn split(rank: &Rank, digits: &mut [usize], base: impl Bases) -> bool {
    split_below(word_product(digits.len(), base), rank, digits, base)
}

/// As [`split`], given the [`word_product`] of the bases.
///
/// Dividing for each digit is slow, so this writes the rank r as a fraction of the count C, with 64
/// binary places. Multiplying the fraction by the slowest base then puts the slowest digit before
/// the point, and leaves the fraction for the faster levels after it. With bases 2, 3 and 4, rank 13
/// is 13/24. Times 4 that is 2 + 1/6, then 1/6 times 3 is 0 + 1/2, and 1/2 times 2 is 1.
///
/// It is exact, though the fraction f is rounded. It is rounded up, by less than 2⁻⁶⁴, which is less
/// than 1/C. So r ≤ f·C < r+1, and the whole part of f·C is r. The multiplications drop no bits, and
/// together they multiply f by C. Their whole parts are therefore the digits of r.
#[inline(always)]
pub(crate) fn split_below(
    count: Option<u64>,
    rank: &Rank,
    digits: &mut [usize],
    base: impl Bases,
) -> bool {
    let (Some(rank), Some(count)) = (rank.to_u64(), count) else {
        return split_wide(rank, 0, digits, base);
    };
    // Adding one less than the divisor rounds the quotient up.
    let scaled = u128::from(rank) << 64 | u128::from(count - 1);
    let mut fraction = (scaled / u128::from(count)) as u64;
    for (level, digit) in digits.iter_mut().enumerate().rev() {
        let product = u128::from(fraction) * base(level) as u128;
        *digit = (product >> 64) as usize;
        fraction = product as u64;
    }
    rank < count
}

fn split_wide(rank: &Rank, first_level: usize, digits: &mut [usize], base: impl Bases) -> bool {
    if let Some(mut rest) = rank.to_u64() {
        for (level, digit) in (first_level..).zip(digits) {
            (*digit, rest) = ((rest % base(level) as u64) as usize, rest / base(level) as u64);
        }
        return rest == 0;
    } else if digits.len() < 2 {
        return false;
    }
    let (low, high) = digits.split_at_mut(digits.len() / 2);
    let middle = first_level + low.len();
    let (quotient, remainder) = rank.div_rem(&product(first_level..middle, base));
    split_wide(&quotient, middle, high, base) && split_wide(&remainder, first_level, low, base)
}

/// Adds one to a reading, or takes one from it. It gives `false` if every digit carries, and the
/// reading is then at the other end of the counter.
#[inline]
pub fn count_one(digits: &mut [usize], way: Way, base: impl Bases) -> bool {
    for (level, digit) in digits.iter_mut().enumerate() {
        let (top, is_forwards) = (base(level) - 1, way == Way::Forwards);
        if *digit != if is_forwards { top } else { 0 } {
            *digit = if is_forwards { *digit + 1 } else { *digit - 1 };
            return true;
        }
        *digit = top - *digit;
    }
    false
}

/// The tick that brings a counter to this reading, unless that is zero.
#[inline]
pub(crate) fn tick_into(digits: &[usize], base: impl Bases) -> Option<Tick> {
    let level = digits.iter().position(|&digit| digit != 0)?;
    // A digit of the Gray code sweeps down while the slower ones read an odd number.
    Some(Tick::new(level, digits[level], is_odd_from(digits, level + 1, base)))
}

/// Where a row stands among those that differ from it only in the fastest levels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockOffset {
    /// How many of them come before it.
    pub offset: usize,
    /// Whether an odd number of such runs come before theirs.
    pub odd: bool,
}

/// The place of the row at this reading in its run of `levels` levels, whose length must fit a word.
pub(crate) fn place_in_run(digits: &[usize], levels: usize, base: impl Bases) -> BlockOffset {
    BlockOffset {
        offset: (0..levels).rfold(0, |sum, level| sum * base(level) + digits[level]),
        odd: is_odd_from(digits, levels, base),
    }
}

/// Whether the digits from this level on read an odd number.
#[inline]
fn is_odd_from(digits: &[usize], first_level: usize, base: impl Bases) -> bool {
    (first_level..digits.len()).rfold(false, |odd, level| odd_with(odd, base(level), digits[level]))
}

/// The parity of a reading with one more digit at its fast end.
#[inline]
fn odd_with(odd: bool, base: usize, digit: usize) -> bool {
    (odd && base % 2 == 1) != (digit % 2 == 1)
}

/// Calls `visit` with each level, slowest first, and its digit in the reflected Gray code.
#[inline]
pub fn to_gray(digits: &[usize], base: impl Bases, mut visit: impl FnMut(usize, usize)) {
    let mut odd = false;
    for (level, &digit) in digits.iter().enumerate().rev() {
        visit(level, if odd { base(level) - 1 - digit } else { digit });
        odd = odd_with(odd, base(level), digit);
    }
}

/// Turns a word of the reflected Gray code into the plain reading at which it stands.
#[inline]
pub fn from_gray(digits: &mut [usize], base: impl Bases) {
    let mut odd = false;
    for (level, digit) in digits.iter_mut().enumerate().rev() {
        *digit = if odd { base(level) - 1 - *digit } else { *digit };
        odd = odd_with(odd, base(level), *digit);
    }
}
