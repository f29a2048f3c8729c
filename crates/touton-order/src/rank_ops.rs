//! The everyday operators of a rank, and its stored form.

use alloc::string::ToString;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};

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

/// Implements an operator for a rank and for a reference to one, and its assignment.
macro_rules! operators {
    ($($(#[$doc:meta])* $operator:ident $method:ident, $assignment:ident $assign:ident:
        |$a:ident, $b:ident| $result:expr;)*) => {$(
        operators!(@ $(#[$doc])* $operator $method, Rank, |$a, $b| $result);
        operators!(@ $(#[$doc])* $operator $method, &Rank, |$a, $b| $result);

        $(#[$doc])*
        impl<T: Into<Rank>> $assignment<T> for Rank {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = $operator::$method(&*self, other);
            }
        }
    )*};
    (@ $(#[$doc:meta])* $operator:ident $method:ident, $left:ty, |$a:ident, $b:ident| $result:expr) => {
        $(#[$doc])*
        impl<T: Into<Rank>> $operator<T> for $left {
            type Output = Rank;

            #[inline]
            #[track_caller]
            fn $method(self, $b: T) -> Rank {
                let $a = self;
                $result
            }
        }
    };
}

operators! {
    Add add, AddAssign add_assign: |a, b| a.combine(&b.into(), u128::checked_add, |a, b| a + b);
    Mul mul, MulAssign mul_assign: |a, b| a.combine(&b.into(), u128::checked_mul, |a, b| a * b);
    /// Panics if the difference is negative, where [`Rank::checked_sub`] gives `None`.
    Sub sub, SubAssign sub_assign:
        |a, b| a.checked_sub(b).expect("attempt to subtract from a smaller rank");
    /// Rounds down. Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
    Div div, DivAssign div_assign:
        |a, b| a.checked_div_rem(b).expect("attempt to divide a rank by zero").0;
    /// Panics if the divisor is 0, where [`Rank::checked_div_rem`] gives `None`.
    Rem rem, RemAssign rem_assign:
        |a, b| a.checked_div_rem(b).expect("attempt to divide a rank by zero").1;
}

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
