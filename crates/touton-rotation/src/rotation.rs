use touton_order::author::{Cow, Rule, Size, Tick, position_of};
use touton_order::support::check_size;
use touton_order::{Listing, Order, OrderError, Perm, Rank, Rotate};

/// The rotation order of Ruskey and Williams: from n..1, every move rotates the first n or n-1
/// entries. It is cyclic.
///
/// ```
/// use touton_rotation::{Listing, Rotation};
///
/// let rows: Vec<_> = Rotation::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["3 2 1", "2 1 3", "1 3 2", "3 1 2", "1 2 3", "2 3 1"]);
/// # Ok::<(), touton_rotation::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rotation {
    n: usize,
}

impl Rotation {
    /// The order on n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        check_size(n, 1)?;
        Ok(Self { n })
    }

    /// The paper's fₙ: how many moves of the cycle rotate the whole row. As in the paper, the one
    /// row for n=1 counts as rotating to itself.
    ///
    /// ```
    /// let order = touton_rotation::Rotation::new(6)?;
    /// assert_eq!(order.full_rotations().to_u64(), Some(302));
    /// assert_eq!(order.fewest_full_rotations().to_u64(), Some(286));
    /// # Ok::<(), touton_rotation::OrderError>(())
    /// ```
    pub fn full_rotations(&self) -> Rank {
        // f(m+1) is 3·m! - f(m).
        let (mut full, mut factorial) = (Rank::from(self.n.min(2)), Rank::from(1_u8));
        for m in 2..self.n {
            factorial *= m;
            full = (&factorial * 3_u8).checked_sub(full).unwrap_or_default();
        }
        full
    }

    /// The bound of the paper's Lemma 4.1, 2n·(n-2)! - 2: no Hamilton cycle by these two moves has
    /// fewer rotations of the whole row.
    pub fn fewest_full_rotations(&self) -> Rank {
        let Some(n) = self.n.checked_sub(2) else { return self.full_rotations() };
        (Self { n }.count() * (2 * self.n)).checked_sub(2_u8).unwrap_or_default()
    }

    /// The least number of rotations of n-1 entries in any Hamilton cycle by these two moves, which is
    /// 2((n-1)! - 1).
    ///
    /// Full rotations split the rows into (n-1)! cycles. Short ones come in pairs that each join two
    /// of those, so a spanning tree of pairs is both needed and enough. Holroyd, Ruskey and Williams
    /// (Algorithmica, 2012) build such cycles.
    ///
    /// ```
    /// assert_eq!(touton_rotation::Rotation::new(6)?.fewest_short_rotations().to_u64(), Some(238));
    /// # Ok::<(), touton_rotation::OrderError>(())
    /// ```
    pub fn fewest_short_rotations(&self) -> Rank {
        let cycles = Self { n: self.n.saturating_sub(1) }.count();
        (cycles * 2_u8).checked_sub(2_u8).unwrap_or_default()
    }
}

impl Order for Rotation {
    type Move = Rotate;
}

// Ranks follow equation (6) of the paper, for the prefixes of each length.
impl Rule for Rotation {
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
        Rotate::new(self.n - usize::from(tick.level().is_multiple_of(2) != (tick.digit() <= 2)))
    }

    fn closing_step(&self) -> Option<Rotate> {
        Some(Rotate::new(self.n - self.n % 2))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        row.reset();
        let (indices, _) = row.parts_mut();
        for (len, &digit) in (2..).zip(digits.iter().rev()) {
            let entries = &mut indices[..len];
            match digit.checked_sub(1) {
                None => entries.rotate_right(1),
                Some(after_largest) => {
                    entries[..after_largest].rotate_left(after_largest.min(1));
                    entries.rotate_left(after_largest);
                }
            }
        }
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        let (indices, _) = row.to_mut().parts_mut();
        for (digit, len) in digits.iter_mut().zip((1..=self.n).rev()) {
            let entries = &mut indices[..len];
            let largest = position_of(entries, len - 1);
            *digit = (len - largest) % len;
            entries.rotate_left(largest + 1);
            if let Some(after_largest) = digit.checked_sub(1) {
                entries[..after_largest].rotate_right(after_largest.min(1));
            }
        }
        Ok(())
    }
}
