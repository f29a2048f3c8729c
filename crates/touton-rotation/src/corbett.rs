use touton_order::author::{Cow, Rule, Size, Tick, position_of};
use touton_order::support::check_size;
use touton_order::{Order, OrderError, Perm, Rotate};

/// Corbett's order: always make the first rotation that reaches a new row, trying the lengths n, 2,
/// n-1, 3 and so on. It is cyclic.
///
/// ```
/// use touton_rotation::{Corbett, Listing};
///
/// let rows: Vec<_> = Corbett::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["1 2 3", "2 3 1", "3 1 2", "1 3 2", "3 2 1", "2 1 3"]);
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Corbett {
    n: usize,
}

impl Corbett {
    /// The order on n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        check_size(n, 1)?;
        Ok(Self { n })
    }
}

impl Order for Corbett {
    type Move = Rotate;
}

/// Reverses the entries and maps each element to `sum` less itself.
fn mirror(entries: &mut [u16], sum: usize) {
    entries.reverse();
    entries.iter_mut().for_each(|index| *index = sum as u16 - *index);
}

// The fastest digit rotates the row. With the smallest element in front, the others are the mirror
// image of a row for n-1.
impl Rule for Corbett {
    type Step = Rotate;

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: 1 }
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        self.n - level
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Rotate {
        let half = tick.level() / 2;
        Rotate::new(if tick.level().is_multiple_of(2) { self.n - half } else { 2 + half })
    }

    fn closing_step(&self) -> Option<Rotate> {
        Some(Rotate::new(self.n / 2 + 1))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        let (indices, _) = row.parts_mut();
        indices.fill(0);
        for (level, &digit) in digits.iter().enumerate().rev() {
            mirror(&mut indices[level + 1..], self.base(level) - 1);
            indices[level..].rotate_left(digit);
        }
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        let (indices, _) = row.to_mut().parts_mut();
        for (level, digit) in digits.iter_mut().enumerate() {
            let (len, smallest) = (self.base(level), position_of(&indices[level..], 0));
            *digit = (len - smallest) % len;
            indices[level..].rotate_left(smallest);
            mirror(&mut indices[level + 1..], len - 1);
        }
        Ok(())
    }
}
