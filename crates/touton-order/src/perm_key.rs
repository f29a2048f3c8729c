//! A number for each permutation of one size that is quicker to find than its rank in any order.
//!
//! A position's digit holds its colour, and the number of larger elements before it.

use alloc::vec;
use alloc::vec::Vec;

use touton_perm::Perm;
use touton_perm::support::check_size;

use crate::lehmer::{count_smaller_before, from_smaller_before};
use crate::{OrderError, Rank, radix};

#[derive(Clone, Debug)]
pub(crate) struct PermKeys {
    k: usize,
    /// Scratch space, with a digit for each position.
    digits: Vec<usize>,
    keys_fit_words: bool,
}

impl PermKeys {
    pub fn new(n: usize, k: usize) -> Result<Self, OrderError> {
        check_size(n, k)?;
        let keys_fit_words = radix::word_product(n, |position| k * (position + 1)).is_some();
        Ok(Self { k, digits: vec![0; n], keys_fit_words })
    }

    /// The number of keys.
    pub fn count(&self) -> Rank {
        radix::product(0..self.digits.len(), |position| self.k * (position + 1))
    }

    /// The key of a permutation of this size.
    #[inline]
    pub fn key(&mut self, perm: &Perm) -> Rank {
        let (indices, colours) = perm.parts();
        let (k, digits) = (self.k, &mut self.digits[..]);
        let indices = indices.iter().map(|&index| usize::from(index));
        let digit = |position: usize, smaller: usize| {
            (position - smaller) * k + usize::from(colours[position])
        };
        if self.keys_fit_words {
            let (mut key, mut worth) = (0_u64, 1);
            count_smaller_before(indices, |position, _, smaller| {
                key += digit(position, smaller) as u64 * worth;
                worth *= (k * (position + 1)) as u64;
            });
            return key.into();
        }
        count_smaller_before(indices, |position, _, smaller| {
            digits[position] = digit(position, smaller);
        });
        radix::join(digits, |position| k * (position + 1))
    }

    /// The permutation that has this key, which must be in range.
    pub fn perm(&mut self, key: &Rank) -> Perm {
        let (k, digits) = (self.k, &mut self.digits[..]);
        let in_range = radix::split(key, digits, |position| k * (position + 1));
        debug_assert!(in_range);
        let mut perm = Perm::blank(digits.len(), k);
        let (indices, colours) = perm.parts_mut();
        from_smaller_before(indices, |position, _| {
            colours[position] = (digits[position] % k) as u16;
            position - digits[position] / k
        });
        perm
    }
}
