//! The finite cells of a table, as whole multiples of its unit.
//!
//! Finding the decimal that a float prints as takes longer than all else that an assignment does with
//! the cell, and a search for the best rows needs the exact scores of only a few. So for continuous
//! floats the multiples are found one at a time, until so many have been that storing them all pays.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use once_cell::race::OnceBox;
use touton_number::{Decimal, Number};

/// Multiples of this size or more are kept apart, so that sums of the others fit 128 bits.
const LARGE: u128 = 1 << 95;
/// What stands for such a multiple, and for an infinite cell.
pub(crate) const ELSEWHERE: i128 = i128::MIN;

#[derive(Debug, PartialEq)]
pub(crate) struct Stored {
    pub small: Vec<i128>,
    large: BTreeMap<usize, BigInt>,
}

impl Stored {
    pub fn new(small: Vec<i128>) -> Self {
        Self { small, large: BTreeMap::new() }
    }

    /// Sets some cells to decimals, given the multiple that stands for 10^`power`.
    pub fn set(&mut self, cells: impl Iterator<Item = (usize, Decimal)>, power: i32, one: BigInt) {
        let mut powers = vec![one];
        for (at, cell) in cells {
            let shift = if cell.digits == 0 { 0 } else { (cell.exponent - power) as usize };
            while powers.len() <= shift {
                powers.push(&powers[powers.len() - 1] * 10_u8);
            }
            match powers[shift].to_i128().and_then(|power| power.checked_mul(cell.digits)) {
                Some(small) if small.unsigned_abs() < LARGE => self.small[at] = small,
                _ => _ = self.large.insert(at, &powers[shift] * cell.digits),
            }
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Multiples {
    stored: OnceBox<Stored>,
    /// Until they are stored, they are the decimals of these floats in units of 10^`exponent`.
    floats: Arc<[f64]>,
    exponent: i32,
    found_singly: AtomicUsize,
}

impl Multiples {
    pub fn of(stored: Stored) -> Self {
        Self { stored: OnceBox::with_value(Box::new(stored)), ..Self::default() }
    }

    /// No float may have a digit below 10^`exponent`.
    pub fn of_floats(floats: Arc<[f64]>, exponent: i32) -> Self {
        Self { floats, exponent, ..Self::default() }
    }

    fn decimal(&self, at: usize) -> Option<Decimal> {
        self.floats[at].is_finite().then(|| Decimal::of(self.floats[at].value()))
    }

    pub fn stored(&self) -> &Stored {
        self.stored.get_or_init(|| {
            let mut stored = Stored::new(vec![ELSEWHERE; self.floats.len()]);
            let cells = (0..self.floats.len()).filter_map(|at| Some((at, self.decimal(at)?)));
            stored.set(cells, self.exponent, 1.into());
            Box::new(stored)
        })
    }

    /// The multiple of a cell, if it is small and stored, or else [`ELSEWHERE`].
    #[inline]
    pub fn at_hand(&self) -> impl Fn(usize) -> i128 {
        let small = self.stored.get().map_or(&[][..], |stored| &stored.small);
        |at| small.get(at).copied().unwrap_or(ELSEWHERE)
    }

    /// The multiple of a cell, unless it is infinite.
    pub fn get(&self, at: usize) -> Option<BigInt> {
        let is_rare = || self.found_singly.fetch_add(1, Ordering::Relaxed) < self.floats.len() / 4;
        if self.stored.get().is_none() && is_rare() {
            let Decimal { digits, exponent } = self.decimal(at)?;
            return Some(BigInt::from(10).pow(exponent.abs_diff(self.exponent)) * digits);
        }
        match self.stored().small[at] {
            ELSEWHERE => self.stored().large.get(&at).cloned(),
            small => Some(small.into()),
        }
    }
}

impl PartialEq for Multiples {
    fn eq(&self, other: &Self) -> bool {
        self.stored() == other.stored()
    }
}
