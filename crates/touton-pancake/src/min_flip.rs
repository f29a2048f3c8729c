use touton_order::author::{
    Cow, Rule, Size, Tick, UnrolledLevels, count_smaller_before, from_smaller_before, word_product,
};
use touton_order::{Flip, Move, Order, OrderError, Perm, Prunable, Rank, StartingAt};

use crate::Components;
use crate::spin::Spin;

/// Min-flip order: always make the shortest flip that reaches a new row. It is cyclic.
///
/// It is Zaks order for plain permutations, and works for any number of colours. Rows that share a
/// suffix stand together, and can be pruned.
///
/// ```
/// use touton_pancake::{Listing, MinFlip};
///
/// let rows: Vec<_> = MinFlip::coloured(2, 2)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["+1 +2", "-1 +2", "-2 +1", "+2 +1", "-1 -2", "+1 -2", "+2 -1", "-2 -1"]);
/// # Ok::<(), touton_pancake::OrderError>(())
/// ```
///
/// Complexity: a flip moves fewer than e^(1/k) entries on average. `rank` takes O(n) word
/// operations while the count fits 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MinFlip {
    n: usize,
    spin: Spin,
    word_count: Option<u64>,
}

impl MinFlip {
    /// The order on the plain permutations of n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        Self::coloured(n, 1)
    }

    /// The order on the k-coloured permutations of n elements. k=2 gives signed permutations.
    ///
    /// # Errors
    /// If n or k is above 65,535, or k is 0.
    pub fn coloured(n: usize, k: usize) -> Result<Self, OrderError> {
        Self::with_spin(n, k, 1)
    }

    /// The order whose flips add `spin`, taken mod k, to each colour.
    ///
    /// # Errors
    /// If the spin shares a factor with k, as flips then cannot reach every row: see
    /// [`component`](Self::component). Also as for [`coloured`](Self::coloured).
    pub fn with_spin(n: usize, k: usize, spin: usize) -> Result<Self, OrderError> {
        let spin = Spin::new(n, k, spin)?;
        if n > 0 && spin.stride > 1 {
            let components = Components { n, spin }.count();
            return Err(OrderError::Disconnected { k, spin: spin.amount, components });
        }
        Ok(Self::within_component(n, spin))
    }

    fn within_component(n: usize, spin: Spin) -> Self {
        Self { n, spin, word_count: word_product(n, |level| spin.sides * (level + 1)) }
    }

    /// The listing, from `first`, of every row that flips with this spin can reach from it.
    ///
    /// ```
    /// use touton_pancake::{Listing, MinFlip, Perm};
    ///
    /// let component = MinFlip::component(&Perm::parse("1^1", 6)?, 4);
    /// let rows: Vec<_> = component.iter().map(|perm| perm.to_string()).collect();
    /// assert_eq!(rows, ["1^1", "1^5", "1^3"]);
    /// # Ok::<(), touton_pancake::OrderError>(())
    /// ```
    pub fn component(first: &Perm, spin: usize) -> StartingAt<Self> {
        Self::component_of_identity(first, spin).starting_at(first).expect("they are of one size")
    }

    /// The component that holds the identity of this row's size.
    pub fn component_of_identity(like: &Perm, spin: usize) -> Self {
        let spin = Spin::new(like.n(), like.k(), spin).expect("a permutation's size is valid");
        Self::within_component(like.n(), spin)
    }

    /// The spin, mod k.
    pub fn spin(&self) -> usize {
        self.spin.amount
    }

    /// The total length of the flips around the cycle. No Hamilton cycle flips fewer pancakes.
    ///
    /// ```
    /// let order = touton_pancake::MinFlip::coloured(2, 3)?;
    /// assert_eq!(order.pancakes_in_cycle().to_u64(), Some(24));
    /// assert_eq!(order.pancakes_in_path().to_u64(), Some(22));
    /// # Ok::<(), touton_pancake::OrderError>(())
    /// ```
    pub fn pancakes_in_cycle(&self) -> Rank {
        if self.closing_move().is_none() {
            return Rank::ZERO;
        }
        // The cycle for one more pancake is copies of this one, each closed by a flip longer by 1.
        (0..self.n).fold(Rank::ZERO, |total, level| (total + 1_u8) * self.base(level))
    }

    /// The total length of the flips from the first row to the last.
    pub fn pancakes_in_path(&self) -> Rank {
        self.pancakes_in_cycle().checked_sub(self.n).unwrap_or_default()
    }

    /// The mean length of a flip in the cycle, or 0 if there is only one row.
    pub fn average_flip_length(&self) -> f64 {
        if self.closing_move().is_none() {
            return 0.0;
        }
        (0..self.n - 1).rfold(1.0, |rest, level| 1.0 + rest / self.base(level) as f64)
    }
}

impl Order for MinFlip {
    type Move = Flip;
}

impl Prunable for MinFlip {
    fn levels_within(&self, free: usize) -> usize {
        free
    }

    // Flipping those entries would close their cycle, so this undoes that flip.
    #[inline]
    fn sweep(&self, free: usize) -> Move {
        Flip::with_spin(free, self.spin.k - self.spin.amount).into()
    }
}

// For the first i entries, a position holds the number g + i·c, where g counts the larger elements
// before it and c is its colour. The digit with base k·i is that of entry i less that of entry i+1.
impl Rule for MinFlip {
    type Step = Flip;

    const UNROLLED_LEVELS: Option<UnrolledLevels> =
        Some(UnrolledLevels { first_level: 1, at_end: false });

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: self.spin.k }
    }

    #[inline]
    fn levels(&self) -> usize {
        self.n
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        self.spin.sides * (level + 1)
    }

    #[inline]
    fn word_count(&self) -> Option<u64> {
        self.word_count
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Flip {
        self.spin.flip(tick.level() + 1)
    }

    #[inline(always)]
    fn step_of_four(tick: Tick) -> Option<Move> {
        Some(Flip::new(tick.level() + 1).into())
    }

    fn closing_step(&self) -> Option<Flip> {
        Some(self.spin.flip(self.n))
    }

    fn colour_stride(&self) -> usize {
        self.spin.stride
    }

    // Naming the plain spin lets the compiler drop all the work on colours.
    #[inline(always)]
    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        match self.spin.k {
            1 => write_row(Spin::PLAIN, digits, row),
            _ => write_row(self.spin, digits, row),
        }
    }

    #[inline(always)]
    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        let reachable = match self.spin.k {
            1 => read_digits(Spin::PLAIN, row, digits),
            _ => read_digits(self.spin, row, digits),
        };
        if reachable { Ok(()) } else { Err(OrderError::OtherComponent) }
    }
}

#[inline(always)]
fn write_row(spin: Spin, digits: &[usize], row: &mut Perm) {
    let (indices, colours) = row.parts_mut();
    let (mut larger, mut flips) = (0, 0);
    let digits = &digits[..indices.len()];
    from_smaller_before(
        indices,
        #[inline(always)]
        |level, _| {
            let len = level + 1;
            let sum = digits[level] + larger + len * flips;
            larger = sum.min(sum.wrapping_sub(spin.sides * len));
            if spin.k > 1 {
                (flips, larger) = (larger / len, larger % len);
                colours[level] = spin.colour_after(flips) as u16;
            }
            level - larger
        },
    );
}

/// Says whether flips with this spin reach the row.
#[inline(always)]
fn read_digits(spin: Spin, row: &Perm, digits: &mut [usize]) -> bool {
    let (_, colours) = row.parts();
    let (mut before, mut reachable) = (0_usize, true);
    count_smaller_before(
        row.indices(),
        #[inline(always)]
        |level, _, smaller| {
            let flips = if spin.k == 1 { Some(0) } else { spin.flips_to(colours[level].into()) };
            reachable &= flips.is_some();
            let (larger, flips) = (level - smaller, flips.unwrap_or(0));
            if let Some(digit) = digits.get_mut(level.wrapping_sub(1)) {
                let difference = before.wrapping_sub(larger + level * flips);
                *digit = difference.min(difference.wrapping_add(spin.sides * level));
            }
            before = larger + (level + 1) * flips;
        },
    );
    if let Some(slowest) = digits.last_mut() {
        *slowest = before;
    }
    reachable
}
