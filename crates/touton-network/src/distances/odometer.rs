//! A rank for plain stacks in which each flip costs O(1), and a reader that steps through it.
//!
//! A pancake's digit counts the smaller ones above it, and the largest pancake's is the fastest.
//! Flipping a set of pancakes takes each one's digit from a to (the smaller ones in the set) - a. So
//! a neighbour's rank needs only a table by set, and a sum that grows with the flip.

use alloc::vec::Vec;
use core::array::from_fn;

/// The most pancakes: a stack is held in sixteen 4-bit fields.
pub const MOST: usize = 16;

pub struct Ranking {
    n: usize,
    weights: [u64; MOST],
    /// For each set of pancakes, what they add to the rank when they lie in order on top.
    in_order: Vec<u64>,
}

impl Ranking {
    pub fn new(n: usize) -> Self {
        let weights: [u64; MOST] = from_fn(|pancake| (pancake as u64 + 2..=n as u64).product());
        let in_order = |set: u32| {
            let members = (0..n).filter(|pancake| set >> pancake & 1 == 1);
            (0..).zip(members).map(|(smaller, pancake)| smaller * weights[pancake]).sum()
        };
        Self { n, weights, in_order: (0..1 << n).map(in_order).collect() }
    }
}

/// Reads stacks, redoing only the digits that change when the rank rises.
#[derive(Default)]
pub struct Odometer {
    rank: Option<u64>,
    digits: [u64; MOST],
    /// By pancake, what flipping it takes from the rank.
    losses: [u64; MOST],
    /// Entry i is the stack of the i smallest pancakes.
    stacks: [u64; MOST + 1],
}

impl Odometer {
    /// The rank after each flip, from length 2.
    #[inline]
    pub fn neighbours(&mut self, ranking: &Ranking, mut rank: u64) -> impl Iterator<Item = u64> {
        self.go_to(rank, ranking);
        let (mut stack, mut set, losses) = (self.stacks[ranking.n], 0, &self.losses);
        let mut flip_one_more = move || {
            let pancake = (stack & 15) as usize;
            (stack, set) = (stack >> 4, set | 1 << pancake);
            rank = rank.wrapping_sub(losses[pancake]);
            rank.wrapping_add(ranking.in_order[set])
        };
        flip_one_more();
        (1..ranking.n).map(move |_| flip_one_more())
    }

    #[inline]
    fn go_to(&mut self, rank: u64, &Ranking { n, ref weights, .. }: &Ranking) {
        let rise = self.rank.replace(rank).and_then(|before| rank.checked_sub(before));
        if rise.is_none() {
            self.digits = [0; MOST];
        }
        let (mut carry, mut from) = (rise.unwrap_or(rank), n);
        while carry > 0 {
            let (sum, base) = (self.digits[from - 1] + carry, from as u64);
            from -= 1;
            (carry, self.digits[from]) =
                if sum < base { (0, sum) } else { (sum / base, sum % base) };
        }
        let changed = rise.map_or(0, |_| from)..n.min(MOST);
        for (pancake, weight) in changed.clone().zip(&weights[changed]) {
            let (smaller, shift) = (self.stacks[pancake], 4 * self.digits[pancake]);
            let below = smaller & u64::MAX << shift;
            self.stacks[pancake + 1] = (smaller ^ below) | (pancake as u64) << shift | below << 4;
            self.losses[pancake] = 2 * self.digits[pancake] * weight;
        }
    }
}
