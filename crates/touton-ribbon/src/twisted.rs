use touton_order::author::{Cow, Rule, Size, Tick, from_gray, to_gray};
use touton_order::support::check_size;
use touton_order::{Order, OrderError, Perm, Twist};

use crate::weave;

/// Twisted plain changes, on signed permutations: twist the largest element possible with a
/// neighbour, or failing that twist the largest possible alone. It is cyclic.
///
/// ```
/// use touton_ribbon::{Listing, Order, Twisted};
///
/// let order = Twisted::new(3)?;
/// let rows: Vec<_> = order.iter().take(3).map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["+1 +2 +3", "+1 -3 -2", "+3 -1 -2"]);
/// assert_eq!(order.last().to_string(), "-1 +2 +3");
/// # Ok::<(), touton_ribbon::OrderError>(())
/// ```
///
/// Complexity: worst-case O(1) a move, position included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Twisted {
    n: usize,
}

impl Twisted {
    /// The order on the signed permutations of n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        check_size(n, 2)?;
        Ok(Self { n })
    }

    /// The level that twists this element alone.
    #[inline]
    fn sign_level(&self, index: usize) -> usize {
        self.levels() - 1 - index
    }
}

impl Order for Twisted {
    type Move = Twist;
}

// Each crossing changes an element's sign and the parity of its position together. So its sign is
// the parity of its distance from home, changed by the Gray digit of its own level.
impl Rule for Twisted {
    type Step = Twist;

    #[inline]
    fn is_mirrored(&self) -> bool {
        true
    }

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: 2 }
    }

    #[inline]
    fn levels(&self) -> usize {
        weave::levels(self.n) + self.n
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        if level < weave::levels(self.n) { self.n - level } else { 2 }
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Twist {
        if tick.level() < weave::levels(self.n) {
            let left = weave::crossing(self.n, tick);
            return Twist::new(left, left + 1);
        }
        // Between weavings the row is the identity, but for the first two elements being swapped
        // whenever the largest is to twist.
        let index = self.levels() - 1 - tick.level();
        let position = if self.n == 2 { 0 } else { index };
        Twist::new(position, position)
    }

    fn closing_step(&self) -> Option<Twist> {
        Some(Twist::new(0, 0))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        let woven = weave::levels(self.n);
        to_gray(
            digits,
            |level| self.base(level),
            |level, gray| {
                if level < woven {
                    weave::place(row, level, gray);
                }
            },
        );
        weave::finish(row);
        let (indices, colours) = row.parts_mut();
        for (position, (&index, colour)) in indices.iter().zip(colours).enumerate() {
            let (index, level) = (usize::from(index), self.sign_level(usize::from(index)));
            let gray = digits[level] + digits.get(level + 1).unwrap_or(&0);
            *colour = ((index + position + gray) % 2) as u16;
        }
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        weave::read(row, digits);
        for (position, (index, colour)) in row.entries().enumerate() {
            digits[self.sign_level(index)] = (index + position + colour) % 2;
        }
        from_gray(digits, |level| self.base(level));
        Ok(())
    }
}
