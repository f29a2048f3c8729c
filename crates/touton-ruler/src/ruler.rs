use alloc::vec::Vec;
use core::iter::FusedIterator;

use crate::{RulerError, Tick};

/// A digit that can tick, which is one whose base is above 1.
#[derive(Clone, Debug)]
struct ActiveDigit {
    level: usize,
    top: usize,
    /// Ticks made in this sweep. It goes back to 0 on reaching `top`, so a carry has nothing to clear.
    swept: usize,
    /// Its own index, or, if it starts a run of active digits at their tops, the index after that run.
    focus: usize,
    down: bool,
}

/// A mixed-radix counter, as the iterator of its [`Tick`]s. It ends at its last reading, so it
/// gives one tick fewer than the product of its bases.
///
/// ```
/// let mut ruler = touton_ruler::Ruler::starting_at([2, 3, 4], &[1, 2, 0])?;
/// assert_eq!(ruler.next().map(|tick| tick.level()), Some(2));
/// assert!(ruler.reading().eq([0, 0, 1]));
/// # Ok::<(), touton_ruler::RulerError>(())
/// ```
///
/// Complexity: worst-case O(1) a tick, by the focus pointers of Knuth's loopless Algorithm H.
#[derive(Clone, Debug)]
pub struct Ruler {
    /// Ends with an active digit that never ticks, so that every real active digit has a next one.
    active: Vec<ActiveDigit>,
    levels: usize,
}

impl Ruler {
    /// The counter with these bases, fastest first, reading zero. A base of 1 never ticks.
    ///
    /// # Errors
    /// If a base is 0.
    pub fn new(bases: impl IntoIterator<Item = usize>) -> Result<Self, RulerError> {
        let bases = bases.into_iter();
        let mut active = Vec::with_capacity(bases.size_hint().0.min(1 << 20) + 1);
        let mut add = |level, top| {
            active.push(ActiveDigit { level, top, swept: 0, focus: active.len(), down: false });
        };
        let mut levels = 0;
        for base in bases {
            match base {
                0 => return Err(RulerError::ZeroBase { level: levels }),
                1 => {}
                _ => add(levels, base - 1),
            }
            levels += 1;
        }
        add(levels, 0);
        Ok(Self { active, levels })
    }

    /// The counter with these bases at this plain reading, both fastest first.
    ///
    /// # Errors
    /// If a base is 0, and as for [`seek`](Self::seek).
    pub fn starting_at(
        bases: impl IntoIterator<Item = usize>,
        reading: &[usize],
    ) -> Result<Self, RulerError> {
        let mut ruler = Self::new(bases)?;
        ruler.seek(reading)?;
        Ok(ruler)
    }

    /// Sets the plain reading, fastest digit first, in O(levels) and without allocating.
    ///
    /// # Errors
    /// Unless there is one digit for each base, and below it. The counter then stays as it was.
    pub fn seek(&mut self, reading: &[usize]) -> Result<(), RulerError> {
        if reading.len() != self.levels {
            return Err(RulerError::WrongLength { len: reading.len(), levels: self.levels });
        }
        for (level, (base, &digit)) in self.bases().zip(reading).enumerate() {
            if digit >= base {
                return Err(RulerError::DigitOutOfRange { level, digit, base });
            }
        }
        self.seek_unchecked(reading);
        Ok(())
    }

    /// The bases, fastest first.
    pub fn bases(&self) -> impl Iterator<Item = usize> {
        self.by_level(self.active.iter().map(|digit| digit.top + 1), 1)
    }

    /// The plain reading, fastest digit first.
    pub fn reading(&self) -> impl Iterator<Item = usize> {
        let values = self.active.iter().enumerate().scan(0, |tops_end, (index, digit)| {
            *tops_end = digit.focus.max(*tops_end);
            Some(if index < *tops_end { digit.top } else { digit.swept })
        });
        self.by_level(values, 0)
    }

    /// Spreads a value for each active digit over the levels, with `idle` where the base is 1.
    fn by_level(
        &self,
        values: impl Iterator<Item = usize>,
        idle: usize,
    ) -> impl Iterator<Item = usize> {
        let mut values = self.active.iter().zip(values).peekable();
        (0..self.levels).map(move |level| {
            values.next_if(|(digit, _)| digit.level == level).map_or(idle, |(_, value)| value)
        })
    }
}

/// What the engine and the published tables need. It is outside the promise to users.
#[doc(hidden)]
impl Ruler {
    pub fn seek_unchecked(&mut self, reading: &[usize]) {
        debug_assert!(self.bases().zip(reading).all(|(base, &digit)| digit < base));
        // A digit sweeps down when the slower digits read an odd number.
        let mut odd = false;
        let mut next_free = self.active.len() - 1;
        for index in (0..next_free).rev() {
            let digit = &mut self.active[index];
            let value = reading[digit.level];
            let at_top = value == digit.top;
            digit.swept = if at_top { 0 } else { value };
            digit.down = odd != at_top;
            odd = (odd && digit.top.is_multiple_of(2)) != (value % 2 == 1);
            if at_top {
                digit.focus = next_free;
                self.active[index + 1].focus = index + 1;
            } else {
                digit.focus = index;
                next_free = index;
            }
        }
    }

    /// How many of the levels below this one can tick.
    #[inline]
    pub fn active_digits_below(&self, level: usize) -> usize {
        if self.active.len() > self.levels {
            // No base is 1, so each level has an active digit.
            return level;
        }
        self.active.partition_point(|digit| digit.level < level)
    }

    /// Whether this many of the fastest active digits all read 0.
    #[inline]
    pub fn reads_zero_below(&self, active: usize) -> bool {
        // An active digit at its top has also swept 0, but the first of a run of those points past the run.
        self.active[..active].iter().enumerate().all(|(at, it)| it.swept == 0 && it.focus == at)
    }

    /// The next tick of the slower digits, passing over the `resting` fastest active digits. Those must
    /// read 0, and their directions are stale until the next seek.
    #[inline]
    pub fn next_past(&mut self, resting: usize) -> Option<Tick> {
        let index = self.active[resting].focus;
        if index + 1 >= self.active.len() {
            return None;
        }
        self.active[resting].focus = resting;
        let [digit, slower, ..] = &mut self.active[index..] else { return None };
        digit.swept += 1;
        let tick = Tick::new(digit.level, digit.swept, digit.down);
        if digit.swept == digit.top {
            digit.swept = 0;
            digit.down = !digit.down;
            digit.focus = core::mem::replace(&mut slower.focus, index + 1);
        }
        Some(tick)
    }

    /// For each base above 1, the ticks made in this sweep and the focus pointer; then the last
    /// focus pointer.
    pub fn state(&self) -> impl Iterator<Item = (usize, usize)> {
        self.active.iter().map(|digit| (digit.swept, digit.focus))
    }
}

impl Iterator for Ruler {
    type Item = Tick;

    #[inline]
    fn next(&mut self) -> Option<Tick> {
        self.next_past(0)
    }
}

impl FusedIterator for Ruler {}
