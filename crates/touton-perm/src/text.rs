//! Printing and strict parsing.

use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use crate::error::excerpt;
use crate::perm::check_size;
use crate::{Flip, Move, Perm, PermError, Reverse, Rotate, Shift, Swap, SwapReverse, Twist};

/// Digits only: `str::parse` would also take a sign.
fn number(text: &str) -> Option<usize> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn entry(word: &str, k: usize) -> Result<(usize, usize), PermError> {
    let (parts, expected) = match k {
        1 => (Some((word, "0")), "a value from 1 with no sign or colour, as k is 1"),
        2 => {
            let plus = word.strip_prefix('+').map(|value| (value, "0"));
            let minus = word.strip_prefix('-').map(|value| (value, "1"));
            (plus.or(minus), "a signed value such as +1 or -3, as k is 2")
        }
        _ => (word.split_once('^'), "a value from 1 and its colour such as 3^1, as k is above 2"),
    };
    parts
        .and_then(|(value, colour)| Some((number(value)?.checked_sub(1)?, number(colour)?)))
        .ok_or_else(|| PermError::Syntax { text: excerpt(word), expected })
}

impl Perm {
    /// Reads the text that `Display` prints: `1 3 2` for k=1, `+1 -3 +2` for k=2, and
    /// `1^0 3^1 2^2` for any larger k. Text does not determine k, so there is no `FromStr`.
    ///
    /// # Errors
    /// If an entry is not in the form for this k, and as for [`from_entries`](Self::from_entries).
    pub fn parse(text: &str, k: usize) -> Result<Self, PermError> {
        check_size(0, k)?;
        let entries = text.split_whitespace().map(|word| entry(word, k));
        Self::from_entries(entries.collect::<Result<Vec<_>, _>>()?, k).map_err(PermError::in_values)
    }
}

/// Padding needs the whole text, which is made with no width.
///
/// # Errors
/// If the formatter fails.
pub fn padded(value: &dyn fmt::Display, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(&alloc::format!("{value}"))
}

impl fmt::Display for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_some() {
            return padded(self, f);
        }
        for (position, (index, colour)) in self.entries().enumerate() {
            let (gap, value) = (if position == 0 { "" } else { " " }, index + 1);
            match self.k() {
                1 => write!(f, "{gap}{value}")?,
                2 => write!(f, "{gap}{}{value}", ["+", "-"][colour])?,
                _ => write!(f, "{gap}{value}^{colour}")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Perm({self}; k={})", self.k())
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.width().is_some() {
            return padded(self, f);
        }
        let (name, first, last) = match *self {
            Self::Flip(flip) => return write!(f, "flip {}", flip.len()),
            Self::Rotate(rotate) => return write!(f, "rotate {}", rotate.len()),
            Self::Shift(shift) => return write!(f, "shift {}", shift.len()),
            Self::SwapReverse(both) => return write!(f, "{}, {}", both.swap(), both.reverse()),
            Self::Swap(swap) => ("swap", swap.first(), swap.last()),
            Self::Twist(twist) => ("twist", twist.first(), twist.last()),
            Self::Reverse(reverse) => ("reverse", reverse.first(), reverse.last()),
        };
        write!(f, "{name} {} {}", first as u128 + 1, last as u128 + 1)
    }
}

fn single_move(text: &str) -> Option<Move> {
    let mut words = text.split_whitespace();
    let name = words.next()?;
    let positions: Vec<_> =
        words.map(|word| number(word)?.checked_sub(1)).collect::<Option<_>>()?;
    Some(match (name, &positions[..]) {
        ("flip", &[last]) => Flip::new(last + 1).into(),
        ("rotate", &[last]) => Rotate::new(last + 1).into(),
        ("shift", &[last]) => Shift::new(last + 1).into(),
        ("swap", &[one, other]) => Swap::new(one, other).into(),
        ("twist", &[one, other]) => Twist::new(one, other).into(),
        ("reverse", &[one, other]) => Reverse::new(one, other).into(),
        _ => return None,
    })
}

/// Reads the text that `Display` prints. That text holds no spin, so a flip gets spin 1.
impl FromStr for Move {
    type Err = PermError;

    fn from_str(text: &str) -> Result<Self, PermError> {
        let step = match text.split_once(',').map(|(a, b)| (single_move(a), single_move(b))) {
            None => single_move(text),
            Some((Some(Self::Swap(swap)), Some(Self::Reverse(reverse)))) => {
                Some(SwapReverse::new(swap, reverse).into())
            }
            Some(_) => None,
        };
        step.ok_or_else(|| PermError::Syntax {
            text: excerpt(text.trim()),
            expected: "flip L, rotate L, swap I J, twist I J or reverse I J, counting from 1",
        })
    }
}
