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
        let mut nines = 0;
        let raised = loop {
            match self.digits.pop() {
                Some('9') => nines += 1,
                Some(digit) => break digit as u8 + 1,
                None => break b'1',
            }
        };
        self.push_digits(raised, '0', nines);
    }

    /// Takes one away. Zero stays zero.
    #[inline]
    pub fn decrement(&mut self) {
        let mut zeros = 0;
        let lowered = loop {
            match self.digits.pop() {
                Some('0') => zeros += 1,
                Some(digit) => break digit as u8 - 1,
                None => return self.digits.push('0'),
            }
        };
        if lowered == b'0' && self.digits.is_empty() && zeros > 0 {
            // 100 becomes 99, with no 0 in front.
            self.push_digits(b'9', '9', zeros - 1);
        } else {
            self.push_digits(lowered, '9', zeros);
        }
    }

    #[inline]
    fn push_digits(&mut self, first: u8, rest: char, rest_count: usize) {
        // The mask shows the compiler that the digit takes one byte.
        self.digits.push(char::from(first & 0x7F));
        for _ in 0..rest_count {
            self.digits.push(rest);
        }
    }
}
