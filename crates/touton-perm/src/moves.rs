//! One type for each kind of move, so that an order's signature says which kind it makes.

use core::fmt;

/// Reverses the first `len` entries and adds the spin to their colours. Its text is `flip LEN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flip {
    len: usize,
    spin: usize,
}

#[expect(clippy::len_without_is_empty, reason = "a flip's length is the field's own word")]
impl Flip {
    /// The flip of `len` entries with spin 1.
    #[inline]
    pub const fn new(len: usize) -> Self {
        Self::with_spin(len, 1)
    }

    /// The flip of `len` entries that turns each by `spin`.
    #[inline]
    pub const fn with_spin(len: usize, spin: usize) -> Self {
        Self { len, spin }
    }

    /// How many entries it reverses.
    #[inline]
    pub const fn len(self) -> usize {
        self.len
    }

    /// What it adds, mod k, to the colour of each.
    #[inline]
    pub const fn spin(self) -> usize {
        self.spin
    }
}

/// Moves the first entry to the end of the first `len` entries. Its text is `rotate LEN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rotate {
    len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "a rotation's length is the field's own word")]
impl Rotate {
    /// The rotation of the first `len` entries, one place to the left.
    #[inline]
    pub const fn new(len: usize) -> Self {
        Self { len }
    }

    /// How many entries it rotates.
    #[inline]
    pub const fn len(self) -> usize {
        self.len
    }
}

/// Brings the last of the first `len` entries to the front, which undoes a [`Rotate`]. Its text is
/// `shift LEN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shift {
    len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "a shift's length is the field's own word")]
impl Shift {
    /// The rotation of the first `len` entries, one place to the right.
    #[inline]
    pub const fn new(len: usize) -> Self {
        Self { len }
    }

    /// How many entries it moves.
    #[inline]
    pub const fn len(self) -> usize {
        self.len
    }
}

macro_rules! move_between_positions {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name {
            first: usize,
            last: usize,
        }

        impl $name {
            /// The move between two positions, which count from 0 and may come in either order.
            #[inline]
            pub const fn new(one: usize, other: usize) -> Self {
                if one <= other {
                    Self { first: one, last: other }
                } else {
                    Self { first: other, last: one }
                }
            }

            /// The leftmost position that it touches.
            #[inline]
            pub const fn first(self) -> usize {
                self.first
            }

            /// The rightmost position that it touches.
            #[inline]
            pub const fn last(self) -> usize {
                self.last
            }
        }
    };
}

move_between_positions! {
    /// Exchanges the entries at two positions. Its text is `swap I J`.
    Swap
}

move_between_positions! {
    /// Reverses a run of entries and changes their signs. Its text is `twist I J`.
    Twist
}

move_between_positions! {
    /// Reverses a run of entries and leaves their colours. Its text is `reverse I J`.
    Reverse
}

/// A swap and then a reversal: a step of lex or colex order. Its text is `swap I J, reverse I J`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SwapReverse {
    swap: Swap,
    reverse: Reverse,
}

impl SwapReverse {
    /// The move that makes `swap` and then `reverse`.
    #[inline]
    pub const fn new(swap: Swap, reverse: Reverse) -> Self {
        Self { swap, reverse }
    }

    /// The first half.
    #[inline]
    pub const fn swap(self) -> Swap {
        self.swap
    }

    /// The second half.
    #[inline]
    pub const fn reverse(self) -> Reverse {
        self.reverse
    }
}

/// A move of any kind. It prints and parses as text that counts positions from 1.
///
/// ```
/// use touton_perm::{Move, Swap};
///
/// let step: Move = "swap 1 3".parse()?;
/// assert_eq!(step, Swap::new(0, 2).into());
/// let mut letters = ['a', 'b', 'c'];
/// step.apply_to(&mut letters)?;
/// assert_eq!(letters, ['c', 'b', 'a']);
/// # Ok::<(), touton_perm::PermError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Move {
    /// A prefix reversal with spin.
    Flip(Flip),
    /// An exchange of two entries.
    Swap(Swap),
    /// A reversal that changes signs.
    Twist(Twist),
    /// A prefix rotation.
    Rotate(Rotate),
    /// A reversal that leaves colours.
    Reverse(Reverse),
    /// A swap and then a reversal.
    SwapReverse(SwapReverse),
    /// A prefix rotation the other way.
    Shift(Shift),
}

macro_rules! kinds_of_move {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Move {
            #[inline]
            fn from(step: $kind) -> Self {
                Self::$kind(step)
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Move::from(*self).fmt(f)
            }
        }
    )*};
}

kinds_of_move!(Flip, Swap, Twist, Rotate, Reverse, SwapReverse, Shift);
