use std::fmt::Write;

use touton_order::Rank;

/// A rank in decimal that counts up or down. Printing each rank afresh would take longer than its
/// row, and far longer if it is huge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RankCounter {
    digits: String,
}

impl RankCounter {
    /// A counter that stands at this rank.
    pub fn new(rank: &Rank) -> Self {
        Self { digits: rank.to_string() }
    }

    /// Jumps to a rank.
    pub fn set(&mut self, rank: &Rank) {
        self.digits.clear();
        match rank.to_u64() {
            Some(small) => self.digits.push_str(itoa::Buffer::new().format(small)),
            None => write!(self.digits, "{rank}").expect("a string takes any text"),
        }
    }

    /// The rank's digits.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.digits
    }

    /// Adds one.
    #[inline]
    pub fn increment(&mut self) {
        self.add(1, '9', '0');
    }

    /// Takes one away. Zero stays zero.
    #[inline]
    pub fn decrement(&mut self) {
        if self.digits != "0" {
            self.add(-1, '0', '9');
        }
    }

    /// The last digits that are `from` carry, and become `to`.
    #[inline(always)]
    fn add(&mut self, change: i8, from: char, to: char) {
        let (mut last, mut carried) = (self.digits.pop(), 0);
        while last == Some(from) {
            (last, carried) = (self.digits.pop(), carried + 1);
        }
        // The mask shows the compiler that the digit takes one byte.
        let digit = (last.unwrap_or('0') as u8).wrapping_add_signed(change) & 0x7F;
        // 100 becomes 99, with no 0 in front.
        if digit != b'0' || carried == 0 || !self.digits.is_empty() {
            self.digits.push(digit.into());
        }
        (0..carried).for_each(|_| self.digits.push(to));
    }
}
