//! A rank for stacks in which each neighbour costs O(1), and a reader that steps through it.
//!
//! A pancake's digit counts the smaller ones above it, and the largest pancake's is the fastest. The
//! colours, by pancake, are the slowest digits. Flipping a set of pancakes takes each one's digit
//! from a to (the smaller ones in the set) - a. So a neighbour's rank needs only a table by set and
//! two sums that grow with the flip.

use alloc::vec::Vec;

use touton_order::OrderError;

/// The most pancakes: a stack is held in sixteen 4-bit fields.
pub(crate) const MOST: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    pub n: usize,
    pub sides: u64,
    /// By pancake, the weights of its digit and of its colour.
    pub weights: [u64; MOST],
    pub colour_weights: [u64; MOST],
    /// For each set of pancakes, what they add to the rank when they lie in order on top.
    in_order: Vec<u64>,
}

impl Ranking {
    /// The count must fit 64 bits. Marks for more than [`MOST`] pancakes would take 80 TiB.
    pub fn new(n: usize, sides: usize) -> Result<Self, OrderError> {
        if n > MOST {
            return Err(OrderError::OutOfMemory { needed: 80 << 40 });
        }
        let (mut weights, mut colour_weights, mut weight) = ([0; MOST], [0; MOST], 1);
        for pancake in (0..n).rev() {
            (weights[pancake], weight) = (weight, weight * (pancake as u64 + 1));
        }
        for slot in &mut colour_weights[..n] {
            (*slot, weight) = (weight, weight * sides as u64);
        }
        let in_order = |set: u32| {
            let members = (0..n).filter(|pancake| set >> pancake & 1 == 1);
            (0..).zip(members).map(|(smaller, pancake)| smaller * weights[pancake]).sum()
        };
        let in_order = (0..1 << n).map(in_order).collect();
        Ok(Self { n, sides: sides as u64, weights, colour_weights, in_order })
    }

    pub fn sorted(&self) -> u64 {
        self.in_order[(1 << self.n) - 1]
    }
}

/// Reads stacks in order of rank, redoing only the digits that change.
pub(crate) struct Odometer<'a> {
    ranking: &'a Ranking,
    /// What a flip adds to a colour: 1, or -1 to follow edges backwards.
    turn: u64,
    rank: u64,
    pub digits: [u32; MOST],
    pub colours: [u64; MOST],
    /// Entry i is the stack of the i smallest pancakes.
    stacks: [u64; MOST + 1],
    /// By pancake, what flipping it adds to the rank: through its colour, and in all.
    turns: [u64; MOST],
    changes: [u64; MOST],
}

impl<'a> Odometer<'a> {
    pub fn new(ranking: &'a Ranking, backwards: bool) -> Self {
        let turn = if backwards { ranking.sides - 1 } else { 1 };
        let (digits, zeros, stacks) = ([0; MOST], [0; MOST], [0; MOST + 1]);
        let mut odometer = Self {
            ranking,
            turn,
            rank: 0,
            digits,
            colours: zeros,
            stacks,
            turns: zeros,
            changes: zeros,
        };
        odometer.add_to_colours(0);
        odometer.restack(0);
        odometer
    }

    /// Goes forward to a rank.
    #[inline]
    pub fn advance_to(&mut self, rank: u64) {
        let mut carry = rank - core::mem::replace(&mut self.rank, rank);
        let mut pancake = self.ranking.n;
        while carry > 0 && pancake > 0 {
            let (sum, base) = (u64::from(self.digits[pancake - 1]) + carry, pancake as u64);
            pancake -= 1;
            (carry, self.digits[pancake]) = match sum < base {
                true => (0, sum as u32),
                false => (sum / base, (sum % base) as u32),
            };
        }
        if carry > 0 {
            self.add_to_colours(carry);
        }
        self.restack(pancake);
    }

    fn add_to_colours(&mut self, mut carry: u64) {
        let Ranking { n, sides, colour_weights, .. } = *self.ranking;
        for (pancake, colour) in self.colours[..n].iter_mut().enumerate() {
            (carry, *colour) = ((*colour + carry) / sides, (*colour + carry) % sides);
            let change = ((*colour + self.turn) % sides).wrapping_sub(*colour);
            self.turns[pancake] = change.wrapping_mul(colour_weights[pancake]);
        }
    }

    #[inline]
    fn restack(&mut self, from: usize) {
        for pancake in from..self.ranking.n.min(MOST) {
            let (smaller, shift) = (self.stacks[pancake], 4 * self.digits[pancake]);
            let below = smaller & u64::MAX << shift;
            self.stacks[pancake + 1] = (smaller ^ below) | (pancake as u64) << shift | below << 4;
            let own = u64::from(self.digits[pancake]) * self.ranking.weights[pancake];
            self.changes[pancake] = self.turns[pancake].wrapping_sub(2 * own);
        }
    }

    /// The rank after each flip, from length 1.
    #[inline]
    pub fn neighbours(&self) -> impl Iterator<Item = u64> {
        let (mut stack, mut set, mut rank) = (self.stacks[self.ranking.n], 0, self.rank);
        (0..self.ranking.n).map(move |_| {
            let pancake = (stack & 15) as usize;
            (stack, set) = (stack >> 4, set | 1 << pancake);
            rank = rank.wrapping_add(self.changes[pancake]);
            rank.wrapping_add(self.ranking.in_order[set])
        })
    }
}
