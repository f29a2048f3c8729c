use touton_order::support::product;
use touton_order::{OrderError, Rank};

use crate::spin::Spin;

/// How a spin splits the stacks into components, which no flip joins.
///
/// With t = k / gcd(k, spin) there are (k/t)ⁿ, each a copy of the t-sided network with spin 1.
/// [`MinFlip::component`](crate::MinFlip::component) lists one.
///
/// ```
/// use touton_pancake::{Components, Rank};
///
/// let components = Components::new(2, 4, 2)?; // n, k, spin
/// assert_eq!((components.count(), components.size()), (Rank::from(4_u8), Rank::from(8_u8)));
/// # Ok::<(), touton_pancake::OrderError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Components {
    pub(crate) n: usize,
    pub(crate) spin: Spin,
}

impl Components {
    /// The components for n pancakes with k sides and this spin, taken mod k.
    ///
    /// # Errors
    /// If n or k is past its limit.
    pub fn new(n: usize, k: usize, spin: usize) -> Result<Self, OrderError> {
        Ok(Self { n, spin: Spin::new(n, k, spin)? })
    }

    /// The number of components.
    pub fn count(&self) -> Rank {
        product(0..self.n, |_| self.spin.stride)
    }

    /// The number of stacks in each.
    pub fn size(&self) -> Rank {
        product(0..self.n, |level| self.spin.sides * (level + 1))
    }

    /// t, the number of sides that a pancake can show within one component.
    pub fn sides(&self) -> usize {
        self.spin.sides
    }
}
