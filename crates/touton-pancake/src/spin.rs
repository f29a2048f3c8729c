use num_integer::Integer;
use touton_order::support::check_size;
use touton_order::{Flip, OrderError};

/// What a flip adds to a colour, mod k, and the colours that it can reach from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spin {
    /// The number of colours.
    pub k: usize,
    /// The spin, below k.
    pub amount: usize,
    /// gcd(k, spin). No flip changes an element's colour modulo this.
    pub stride: usize,
    /// k / stride: the number of colours that an element can take.
    pub sides: usize,
    /// The inverse of amount / stride, mod sides.
    inverse: usize,
}

impl Spin {
    /// The only spin with one colour.
    pub const PLAIN: Self = Self { k: 1, amount: 0, stride: 1, sides: 1, inverse: 0 };

    /// Checks the size, and takes the spin mod k.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize, spin: usize) -> Result<Self, OrderError> {
        check_size(n, k)?;
        let amount = spin % k;
        let euclid = (amount as i64).extended_gcd(&(k as i64));
        let (stride, sides) = (euclid.gcd as usize, k / euclid.gcd as usize);
        Ok(Self { k, amount, stride, sides, inverse: euclid.x.rem_euclid(sides as i64) as usize })
    }

    /// The flip of this length. With one colour all spins are alike, and it is `Flip::new(len)`.
    #[inline(always)]
    pub fn flip(self, len: usize) -> Flip {
        Flip::with_spin(len, if self.k == 1 { 1 } else { self.amount })
    }

    /// The colour that this many flips give an element of colour 0. They are fewer than `sides`.
    #[inline]
    pub fn colour_after(self, flips: usize) -> usize {
        if self.amount <= 1 { flips } else { flips * self.amount % self.k }
    }

    /// The fewest flips that take colour 0 to this one, if any do.
    #[inline]
    pub fn flips_to(self, colour: usize) -> Option<usize> {
        if self.amount == 1 || colour == 0 {
            return Some(colour);
        }
        colour.is_multiple_of(self.stride).then(|| colour / self.stride * self.inverse % self.sides)
    }
}
