//! One number of the data, with the type that it came in.

use alloc::vec::Vec;

/// A float, an integer of up to 64 bits, or a `bool`. The type says how closely a float can match
/// the number that was meant.
pub trait Number: Copy {
    /// The number with its type.
    fn value(self) -> Value;
}

/// The values of some numbers.
pub fn values_of(numbers: &[impl Number]) -> Vec<Value> {
    numbers.iter().map(|number| number.value()).collect()
}

/// The IEEE 754 type that a float came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// 16 bits.
    Half,
    /// 32 bits.
    Single,
    /// 64 bits.
    Double,
}

/// An integer or a float, exactly as it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    pub(crate) float: f64,
    /// What an integer above 2⁵³ has beyond `float`. It is 0 for all other values.
    pub(crate) remainder: i32,
    /// It is `None` for an integer.
    pub(crate) precision: Option<Precision>,
}

impl Value {
    /// Integers are exact if their magnitude is below 2 to this power.
    pub const INTEGER_BITS: u32 = 84;

    /// A float that came in this type, and was then widened.
    pub fn float(float: f64, precision: Precision) -> Self {
        Self { float, remainder: 0, precision: Some(precision) }
    }

    /// An integer. One of more than [`INTEGER_BITS`](Self::INTEGER_BITS) bits becomes a float.
    pub fn integer(integer: i128) -> Self {
        let float = integer as f64;
        match integer.unsigned_abs() >> Self::INTEGER_BITS {
            0 => Self { float, remainder: (integer - float as i128) as i32, precision: None },
            _ => Self::float(float, Precision::Double),
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        self.float
    }

    /// The gap between floats of this type at this magnitude, or 0 for an integer.
    #[inline]
    pub fn ulp(self) -> f64 {
        let (epsilon, least_normal) = match self.precision {
            None => return 0.0,
            Some(Precision::Half) => (1.0 / 1024.0, 1.0 / 16384.0),
            Some(Precision::Single) => (f32::EPSILON.into(), f32::MIN_POSITIVE.into()),
            Some(Precision::Double) => (f64::EPSILON, f64::MIN_POSITIVE),
        };
        power_below(self.float).max(least_normal) * epsilon
    }

    /// The value, if it is an integer, or a whole float that cannot be another integer rounded.
    #[inline]
    pub fn exact_integer(self) -> Option<i128> {
        let whole = self.float as i64;
        match self.precision {
            None => Some(self.float as i128 + i128::from(self.remainder)),
            _ => (whole as f64 == self.float && self.ulp() <= 1.0).then_some(whole.into()),
        }
    }

    /// `(self - other) / unit`, with one rounding, where `unit` is a power of two.
    #[inline]
    pub fn minus(self, other: Self, unit: f64) -> f64 {
        let remainders = f64::from(self.remainder) - f64::from(other.remainder);
        (self.float / unit - other.float / unit) + remainders / unit
    }

    /// An integer that orders as the value does, with −0 and 0 equal.
    #[inline]
    pub fn key(self) -> i128 {
        let magnitude = i128::from(self.float.abs().to_bits()) << 33;
        (if self.float < 0.0 { -magnitude } else { magnitude }) + i128::from(self.remainder)
    }
}

macro_rules! numbers {
    ($($type:ty),+ => |$number:ident| $value:expr) => {$(
        impl Number for $type {
            #[inline]
            fn value(self) -> Value {
                let $number = self;
                $value
            }
        }
    )+};
}

numbers!(bool, i8, i16, i32, i64, u8, u16, u32, u64 => |number| Value::integer(number.into()));
numbers!(isize, usize => |number| Value::integer(number as i128));
numbers!(f32 => |number| Value::float(number.into(), Precision::Single));
numbers!(f64 => |number| Value::float(number, Precision::Double));
numbers!(Value => |value| value);

/// The greatest power of two that is at most the size of a float, or 0 if that is subnormal.
#[inline]
pub fn power_below(float: f64) -> f64 {
    f64::from_bits(float.abs().to_bits() >> 52 << 52)
}

/// The integer m and the exponent e of a finite magnitude m × 2^e.
pub(crate) fn binary_parts(float: f64) -> (u64, i32) {
    let (field, fraction) = ((float.to_bits() >> 52) as i32 & 0x7ff, float.to_bits() << 12 >> 12);
    (fraction | u64::from(field > 0) << 52, field.max(1) - 1075)
}
