//! The ranks of many rows after any one move, a column at a time.
//!
//! Here an odometer's digits are read by position: digit p counts the smaller elements left of
//! position p, and colour p is that position's. A block keeps its rows as columns, so a move copies
//! nothing, and only says which column to read for each position:
//!
//! ```text
//!            column  0 1 2      after [3 1 2], columns  2 0 1     digits
//! lane 0             0 1 2                              2 0 1     0 0 1
//! lane 1             2 0 1                              1 2 0     0 1 0
//! ```
//!
//! Each digit is then a sum of comparisons of whole columns, which the compiler makes vector code of.

use touton_pancake::Perm;

use super::odometer::{MOST, Odometer, Ranking};

/// The most rows in a block.
pub const LANES: usize = 64;

/// The digits before each of these positions, and from the one before, make a number below 2¹⁶.
const GROUP_ENDS: [usize; 3] = [8, 12, MOST];

pub struct StackBatch<'a> {
    ranking: &'a Ranking,
    len: usize,
    ranks: [u64; LANES],
    /// By position and then lane: digits, until `decode` makes elements of them.
    columns: [[i8; LANES]; MOST],
    colours: [[u32; LANES]; MOST],
}

impl<'a> StackBatch<'a> {
    pub fn new(ranking: &'a Ranking) -> Self {
        let (columns, colours) = ([[0; LANES]; MOST], [[0; LANES]; MOST]);
        Self { ranking, len: 0, ranks: [0; LANES], columns, colours }
    }

    pub fn ranks(&self) -> &[u64] {
        &self.ranks[..self.len]
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds the row at which the odometer stands. The block must not be full.
    #[inline]
    pub fn push(&mut self, rank: u64, odometer: &Odometer<'_>) {
        self.ranks[self.len] = rank;
        for position in 0..self.ranking.n {
            self.columns[position][self.len] = odometer.digits[position] as i8;
            self.colours[position][self.len] = odometer.colours[position] as u32;
        }
        self.len += 1;
    }

    /// Each position in turn takes its digit as its element, and those before it make room.
    pub fn decode(&mut self) {
        for position in 0..self.ranking.n {
            // Spare lanes hold elements from the block before, which would keep growing.
            self.columns[position][self.len..].fill(0);
            let digits = self.columns[position];
            for column in &mut self.columns[..position] {
                for (element, digit) in column.iter_mut().zip(digits) {
                    *element += i8::from(*element >= digit);
                }
            }
        }
    }

    /// For each lane, the rank of its row after this move.
    pub fn ranks_after(&self, step: &Perm) -> [u64; LANES] {
        let (sources, turns) = step.parts();
        let mut ranks = [0; LANES];
        let mut start = 0;
        for end in GROUP_ENDS.map(|end| end.min(sources.len())) {
            if start == end {
                break;
            }
            let mut group = [0_u16; LANES];
            for position in start..end {
                let (digits, base) = (self.digits(&sources[..=position]), position as u16 + 1);
                for lane in 0..LANES {
                    group[lane] = group[lane] * base + u16::from(digits[lane]);
                }
            }
            let weight = self.ranking.weights[end - 1];
            for lane in 0..LANES {
                ranks[lane] += u64::from(group[lane]) * weight;
            }
            start = end;
        }
        if self.ranking.sides > 1 {
            self.add_colours(sources, turns, &mut ranks);
        }
        ranks
    }

    /// For each lane, how many of these columns hold a smaller element than the last one does.
    #[inline(always)]
    fn digits(&self, sources: &[u16]) -> [u8; LANES] {
        let mut digits = [0; LANES];
        let Some((&own, before)) = sources.split_last() else { return digits };
        let own = &self.columns[usize::from(own)];
        for &source in before {
            let other = &self.columns[usize::from(source)];
            for lane in 0..LANES {
                digits[lane] += u8::from(other[lane] < own[lane]);
            }
        }
        digits
    }

    fn add_colours(&self, sources: &[u16], turns: &[u16], ranks: &mut [u64; LANES]) {
        let sides = self.ranking.sides as u32;
        for (position, (&source, &turn)) in sources.iter().zip(turns).enumerate() {
            let weight = self.ranking.colour_weights[position];
            for (rank, colour) in ranks.iter_mut().zip(&self.colours[usize::from(source)]) {
                let sum = colour + u32::from(turn);
                let colour = if sum >= sides { sum - sides } else { sum };
                *rank += u64::from(colour) * weight;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// No test can afford the marks for n=16, where all three groups of digits are full.
    #[test]
    fn the_longest_rows_rank_as_their_digits_say() {
        let ranking = Ranking::new(MOST, 2).unwrap();
        let step = Perm::from_entries((0..MOST).map(|at| (at * 7 % MOST, at % 2)), 2).unwrap();
        let (mut odometer, mut block) = (Odometer::new(&ranking, false), StackBatch::new(&ranking));
        odometer.advance_to(ranking.sorted());
        block.push(ranking.sorted(), &odometer);
        block.decode();
        let row: Vec<_> = step.indices().collect();
        let expected = step.entries().enumerate().map(|(at, (index, colour))| {
            let digit = row[..at].iter().filter(|&&other| other < index).count() as u64;
            digit * ranking.weights[at] + colour as u64 * ranking.colour_weights[at]
        });
        assert_eq!(block.ranks_after(&step)[0], expected.sum::<u64>());
    }
}
