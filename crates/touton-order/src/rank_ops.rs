//! The everyday operators of a rank, and its stored form. `+` and `*` are beside the type.

use alloc::string::ToString;
use core::ops::{AddAssign, Div, DivAssign, MulAssign, Rem, RemAssign, Sub, SubAssign};

use crate::Rank;

impl Rank {
    /// The nearest `f64`, which is exact up to 2⁵³, and infinity past about 1.8·10³⁰⁸.
    ///
    /// ```
    /// use touton_order::{Lex, Listing};
    ///
    /// assert_eq!(Lex::new(5)?.count().to_f64(), 120.0);
    /// assert_eq!(Lex::new(171)?.count().to_f64(), f64::INFINITY);
    /// # Ok::<(), touton_order::OrderError>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        match self.to_u128() {
            Some(small) => small as f64,
            None if self.heap_bytes() * 8 > f64::MAX_EXP as u64 => f64::INFINITY,
            // The standard library's parser rounds correctly, and there are at most 309 digits.
            None => self.to_string().parse().unwrap_or(f64::INFINITY),
        }
    }
}

macro_rules! operators_that_can_fail {
    ($($left:ty),*) => {$(
        /// Panics if the difference is negative, where [`Rank::checked_sub`] gives `None`.
        impl<T: Into<Rank>> Sub<T> for $left {
            type Output = Rank;

            #[track_caller]
            fn sub(self, other: T) -> Rank {
                self.checked_sub(other).expect("attempt to subtract from a smaller rank")
            }
        }

        /// Rounds down. Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
        impl<T: Into<Rank>> Div<T> for $left {
            type Output = Rank;

            #[track_caller]
            fn div(self, divisor: T) -> Rank {
                self.checked_div_rem(divisor).expect("attempt to divide a rank by zero").0
            }
        }

        /// Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
        impl<T: Into<Rank>> Rem<T> for $left {
            type Output = Rank;

            #[track_caller]
            fn rem(self, divisor: T) -> Rank {
                self.checked_div_rem(divisor).expect("attempt to divide a rank by zero").1
            }
        }
    )*};
}

operators_that_can_fail!(Rank, &Rank);

macro_rules! assignment {
    ($(#[$doc:meta])* $assignment:ident, $method:ident, $operator:tt) => {
        $(#[$doc])*
        impl<T: Into<Rank>> $assignment<T> for Rank {
            #[inline]
            #[track_caller]
            fn $method(&mut self, other: T) {
                *self = &*self $operator other;
            }
        }
    };
}

assignment!(AddAssign, add_assign, +);
assignment!(MulAssign, mul_assign, *);
assignment!(#[doc = "Panics if the difference is negative."] SubAssign, sub_assign, -);
assignment!(#[doc = "Panics if the divisor is 0."] DivAssign, div_assign, /);
assignment!(#[doc = "Panics if the divisor is 0."] RemAssign, rem_assign, %);

#[cfg(feature = "serde")]
mod stored {
    use alloc::string::String;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::Rank;

    /// Writes a string of decimal digits, as many readers would round a large number.
    impl Serialize for Rank {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(self)
        }
    }

    /// Reads a string of decimal digits, and nothing else.
    impl<'de> Deserialize<'de> for Rank {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
        }
    }
}
