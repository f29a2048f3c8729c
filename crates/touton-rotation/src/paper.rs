//! The strings Sₙ and Rₙ by the paper's three algorithms, each written on its own. They are for
//! study: [`Rotation`] gives the same moves. Each string has n! terms, the closing move included, and
//! is empty when n is below 2.
//!
//! ```
//! use touton_rotation::paper;
//!
//! let terms = paper::recursive(3)?;
//! assert!(terms.iter().map(|term| u8::from(term.is_short())).eq([0, 0, 1, 0, 0, 1]));
//! assert!(terms.iter().map(|term| term.place()).eq([2, 2, 1, 2, 2, 1]));
//! assert!(paper::counting(3)?.eq(terms.iter().copied()));
//! assert!(paper::loopless(3)?.eq(terms));
//! # Ok::<(), touton_rotation::OrderError>(())
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

use touton_order::support::{check_size, check_storable};
use touton_order::{Listing, OrderError};

use crate::Rotation;

/// One term of Sₙ and of Rₙ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    short: bool,
    place: usize,
}

impl Term {
    /// The bit of Sₙ: whether the move rotates n-1 entries, and not n.
    pub fn is_short(self) -> bool {
        self.short
    }

    /// The term of Rₙ: the slowest digit of the counter that changes, where 1 is the slowest of all.
    pub fn place(self) -> usize {
        self.place
    }

    /// The printed algorithms test for an even level, which gives the complement of Sₙ.
    fn at(n: usize, level: usize, early_in_sweep: bool) -> Self {
        Self { short: (level % 2 == 1) != early_in_sweep, place: n.saturating_sub(level).max(1) }
    }
}

/// The strings by their recursive definition, equation (1).
///
/// # Errors
/// If there are more than 2²⁰ terms to store.
pub fn recursive(n: usize) -> Result<Vec<Term>, OrderError> {
    check_storable(&Rotation::new(n)?.count())?;
    let shortest = vec![Term { short: false, place: 1 }; if n < 2 { 0 } else { 2 }];
    Ok((2..n).fold(shortest, |terms, place| {
        let expand = |old: Term| {
            let new = (0..place).map(move |at| Term { short: at >= 2, place });
            new.chain([Term { short: !old.short, ..old }])
        };
        terms.into_iter().flat_map(expand).collect()
    }))
}

/// The strings by counting in mixed radix.
///
/// Complexity: amortised O(1) a term.
///
/// # Errors
/// If n is above 65,535.
pub fn counting(n: usize) -> Result<impl Iterator<Item = Term> + Clone, OrderError> {
    check_size(n, 1)?;
    // Levels count from 1, and two spare ones stand above the counter to end it.
    let (mut digits, mut done) = (vec![0; n + 2], n < 2);
    Ok(iter::from_fn(move || {
        if done {
            return None;
        }
        let mut level = 1;
        while digits[level] + level == n {
            digits[level] = 0;
            level += 1;
        }
        digits[level] += 1;
        done = level >= n;
        Some(Term::at(n, level, digits[level] <= 2))
    }))
}

/// The strings from the reflected Gray code of the same counter.
///
/// Complexity: worst-case O(1) a term.
///
/// # Errors
/// If n is above 65,535.
pub fn loopless(n: usize) -> Result<impl Iterator<Item = Term> + Clone, OrderError> {
    check_size(n, 1)?;
    let (mut digits, mut directions) = (vec![0_isize; n + 2], vec![1_isize; n + 2]);
    let mut focus: Vec<_> = (0..n).chain([n + 1]).collect();
    let mut done = n < 2;
    Ok(iter::from_fn(move || {
        if done {
            return None;
        }
        let level = core::mem::replace(&mut focus[1], 1);
        let (top, behind) = (n as isize - level as isize, digits[level] - directions[level]);
        digits[level] += directions[level];
        if digits[level] == 0 || digits[level] == top {
            directions[level] = -directions[level];
            focus[level] = core::mem::replace(&mut focus[level + 1], level + 1);
        }
        done = level >= n;
        Some(Term::at(n, level, behind <= 0 || behind >= top))
    }))
}
