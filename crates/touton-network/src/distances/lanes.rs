//! The ranks of many coloured permutations after any one move, a column at a time.
//!
//! Here a rank is a number in mixed radix, with the first position's digit as the fastest. That digit
//! is k times the number of larger elements before the position, plus its colour, so the sorted row
//! has rank 0. Rows are kept as columns, so a move copies nothing, and only says which column to read
//! for each position:
//!
//! ```text
//!            column  0 1 2      after [3 1 2], columns  2 0 1     digits
//! lane 0             0 1 2                              2 0 1     0 1 1
//! lane 1             2 0 1                              1 2 0     0 0 2
//! ```
//!
//! Each digit is then a sum of comparisons of whole columns, which the compiler makes vector code of.
//! The digits outside the stretch that a move changes stay as they are. So a short flip costs little,
//! and leads to a rank that is near in memory.

use alloc::vec::Vec;
use core::array::from_fn;

use touton_order::Perm;
use touton_order::kernel::Kernel;

/// The most rows that are held at a time.
pub const LANES: usize = 64;

/// Ranks are held as floats, which every instruction set can multiply in vectors. That is exact below
/// 2⁵⁰, and the marks of so many rows would take 256 TiB.
///
/// Adding 1.5·2⁵² rounds such a float to a whole number, and puts that in its lowest bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

pub struct Lanes {
    kernel: Kernel,
    k: i32,
    ranks: [f64; LANES],
    columns: Vec<Column>,
}

/// One position of each row.
struct Column {
    /// What its digit is worth.
    weight: f64,
    digits: [i32; LANES],
    colours: [i32; LANES],
    elements: [i8; LANES],
}

impl Lanes {
    pub fn new(n: usize, k: usize) -> Self {
        let columns = (1..=n).scan(1.0, |worth, len| {
            let weight = core::mem::replace(worth, *worth * (k * len) as f64);
            Some(Column { weight, digits: [0; LANES], colours: [0; LANES], elements: [0; LANES] })
        });
        Self {
            kernel: Kernel::best(),
            k: k as i32,
            ranks: [0.0; LANES],
            columns: columns.collect(),
        }
    }

    /// Unranks some rows. Any spare lanes keep those that they had.
    pub fn load(&mut self, ranks: &[u64]) {
        self.kernel.run(
            #[inline(always)]
            || self.unrank(ranks),
        );
    }

    /// For each lane, the rank of its row after this move.
    pub fn ranks_after(&self, step: &Perm) -> [u64; LANES] {
        self.kernel.run(
            #[inline(always)]
            || self.rerank(step),
        )
    }

    #[inline(always)]
    fn unrank(&mut self, ranks: &[u64]) {
        self.ranks.iter_mut().zip(ranks).for_each(|(lane, &rank)| *lane = rank as i64 as f64);
        let mut rest = self.ranks;
        for position in 0..self.columns.len() {
            let (before, [own, ..]) = self.columns.split_at_mut(position) else { return };
            if self.k > 1 {
                own.colours = divide(&mut rest, self.k);
            }
            let larger = divide(&mut rest, position as i32 + 1);
            own.digits = from_fn(|lane| larger[lane] * self.k + own.colours[lane]);
            own.elements = from_fn(|lane| position as i8 - larger[lane] as i8);
            // It takes its place among the elements before it, and they make room.
            for column in before {
                for (element, new) in column.elements.iter_mut().zip(own.elements) {
                    *element += i8::from(*element >= new);
                }
            }
        }
    }

    #[inline(always)]
    fn rerank(&self, step: &Perm) -> [u64; LANES] {
        let ((sources, turns), k, mut ranks) = (step.parts(), self.k, self.ranks);
        let changes = |&at: &usize| usize::from(sources[at]) != at || turns[at] != 0;
        let first = (0..sources.len()).find(changes).unwrap_or(0);
        for position in first..=(0..sources.len()).rfind(changes).unwrap_or(0) {
            let (old, new) =
                (&self.columns[position], &self.columns[usize::from(sources[position])]);
            let mut larger = [0_u8; LANES];
            for other in sources[..position].iter().map(|&it| &self.columns[usize::from(it)]) {
                for (lane, count) in larger.iter_mut().enumerate() {
                    *count += u8::from(other.elements[lane] > new.elements[lane]);
                }
            }
            for (lane, rank) in ranks.iter_mut().enumerate() {
                let turned = new.colours[lane] + i32::from(turns[position]);
                let digit = i32::from(larger[lane]) * k + turned - if turned >= k { k } else { 0 };
                *rank += f64::from(digit - old.digits[lane]) * old.weight;
            }
        }
        from_fn(|lane| (ranks[lane] + ROUNDER).to_bits() - ROUNDER.to_bits())
    }
}

/// Leaves the quotients of some whole numbers, and gives their remainders.
#[inline(always)]
fn divide(numbers: &mut [f64; LANES], divisor: i32) -> [i32; LANES] {
    let (divisor, mut remainders) = (f64::from(divisor), [0; LANES]);
    for (number, remainder) in numbers.iter_mut().zip(&mut remainders) {
        // Taking off the middle remainder makes the nearest whole number the one below.
        let quotient = (*number - (divisor - 1.0) / 2.0) * (1.0 / divisor) + ROUNDER - ROUNDER;
        *remainder = (*number - quotient * divisor + ROUNDER).to_bits() as i32;
        *number = quotient;
    }
    remainders
}
