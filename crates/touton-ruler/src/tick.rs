/// Which way a digit of the reflected Gray code moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// By +1.
    Up,
    /// By -1.
    Down,
}

/// One step of a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tick {
    level: usize,
    digit: usize,
    down: bool,
}

impl Tick {
    /// For the engine's unrolled loops. It is outside the promise to users.
    #[doc(hidden)]
    #[inline]
    pub const fn new(level: usize, digit: usize, down: bool) -> Self {
        Self { level, digit, down }
    }

    /// The same tick, of a counter with this many more fast levels. It is outside the promise too.
    #[doc(hidden)]
    #[must_use]
    pub const fn raised(self, levels: usize) -> Self {
        Self { level: self.level + levels, ..self }
    }

    /// The slowest digit that changes, where 0 is the fastest.
    #[inline]
    pub const fn level(self) -> usize {
        self.level
    }

    /// The new value of that digit in the plain counter. It is at least 1.
    #[inline]
    pub const fn digit(self) -> usize {
        self.digit
    }

    /// Which way that digit moves in the reflected Gray code.
    #[inline]
    pub const fn direction(self) -> Direction {
        if self.down { Direction::Down } else { Direction::Up }
    }

    /// The term of the signed ruler sequence. It counts levels from 1, as 0 has no sign.
    #[inline]
    pub const fn signed_level(self) -> isize {
        let term = self.level as isize + 1;
        if self.down { -term } else { term }
    }
}
