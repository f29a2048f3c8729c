use touton_order::author::{Cow, Rule, Size, Tick, position_of};
use touton_order::support::check_size;
use touton_order::{Flip, Order, OrderError, Perm};

/// Max-flip order: always make the longest flip that reaches a new row. It is cyclic.
///
/// ```
/// use touton_pancake::{Listing, MaxFlip};
///
/// let rows: Vec<_> = MaxFlip::new(3)?.iter().map(|perm| perm.to_string()).collect();
/// assert_eq!(rows, ["1 2 3", "3 2 1", "2 3 1", "1 3 2", "3 1 2", "2 1 3"]);
/// # Ok::<(), touton_pancake::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MaxFlip {
    n: usize,
    k: usize,
}

impl MaxFlip {
    /// The order on the plain permutations of n elements.
    ///
    /// # Errors
    /// If n is above 65,535.
    pub fn new(n: usize) -> Result<Self, OrderError> {
        Self::coloured(n, 1)
    }

    /// The order on the plain (k=1) or signed (k=2) permutations of n elements.
    ///
    /// # Errors
    /// If k is above 2, as the longest flips then get stuck; if k is 0; or if n is above 65,535.
    pub fn coloured(n: usize, k: usize) -> Result<Self, OrderError> {
        check_size(n, k)?;
        if k > 2 { Err(OrderError::MaxFlipStuck { k }) } else { Ok(Self { n, k }) }
    }

    /// The entries that no level above the fastest rotates: `1 2`, or `+1`.
    fn core(&self) -> usize {
        self.n.min(3 - self.k)
    }

    /// Rotates the first `len` entries left this many times, turning each that passes the front.
    fn rotate(&self, row: &mut Perm, len: usize, times: usize) {
        let (indices, colours) = row.parts_mut();
        indices[..len].rotate_left(times % len);
        if self.k == 2 {
            let colours = &mut colours[..len];
            let turned = if times < len { 0..times } else { times - len..len };
            colours[turned].iter_mut().for_each(|colour| *colour ^= 1);
            colours.rotate_left(times % len);
        }
    }

    /// Reads all but the fastest digit, from a row of even rank.
    fn read_even(&self, row: &mut Perm, digits: &mut [usize]) {
        for (digit, len) in digits[1..].iter_mut().zip((1..=self.n).rev()) {
            let (indices, colours) = row.parts();
            let at = position_of(indices, len - 1);
            let base = self.k * len;
            // Going on round brings the largest element home, with colour 0, after this many more.
            let more = (at + 1 + len * usize::from(colours[at] == 0)) % base;
            *digit = (base - more) % base;
            self.rotate(row, len, more);
        }
    }

    /// Whether a row has an odd rank. Put its entries on a ring, with their negatives after them if
    /// it has signs. Rotations keep the order of the smallest elements there, and a flip reverses it.
    fn is_odd(&self, row: &Perm) -> bool {
        let ((indices, colours), ring) = (row.parts(), self.k * self.n);
        if self.n == self.core() {
            return row.get(0) != Some((0, 0));
        }
        let place = |at: usize| at + self.n * usize::from(colours[at]);
        let first = place(position_of(indices, 0));
        let ahead = |index| (place(position_of(indices, index)) + ring - first) % ring;
        ahead(1) > if self.k == 1 { ahead(2) } else { self.n }
    }
}

impl Order for MaxFlip {
    type Move = Flip;
}

// Each odd row is the row before it flipped whole. Two flips, of lengths m and m-1, rotate the
// first m entries, so the even rows are nested rotations.
impl Rule for MaxFlip {
    type Step = Flip;

    #[inline]
    fn size(&self) -> Size {
        Size { n: self.n, k: self.k }
    }

    #[inline]
    fn levels(&self) -> usize {
        (self.n + self.k).saturating_sub(2)
    }

    #[inline]
    fn base(&self, level: usize) -> usize {
        if level == 0 { 2 } else { self.k * (self.n + 1 - level) }
    }

    #[inline(always)]
    fn step(&self, tick: Tick) -> Flip {
        Flip::new(self.n - tick.level())
    }

    fn closing_step(&self) -> Option<Flip> {
        Some(Flip::new(self.core()))
    }

    fn write_row(&self, digits: &[usize], row: &mut Perm) {
        row.reset();
        let Some((&odd, rotations)) = digits.split_first() else { return };
        for (len, &times) in (self.core() + 1..).zip(rotations.iter().rev()) {
            self.rotate(row, len, times);
        }
        if odd == 1 {
            row.apply_unchecked(Flip::new(self.n).into());
        }
    }

    fn read_digits(&self, row: &mut Cow<Perm>, digits: &mut [usize]) -> Result<(), OrderError> {
        let Some(odd) = digits.first_mut() else { return Ok(()) };
        *odd = usize::from(self.is_odd(row));
        if *odd == 1 {
            row.to_mut().apply_unchecked(Flip::new(self.n).into());
        }
        self.read_even(row.to_mut(), digits);
        Ok(())
    }
}
