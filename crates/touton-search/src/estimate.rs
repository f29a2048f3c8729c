use core::fmt;

pub(crate) const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
const YEAR: f64 = 365.25 * DAY;
pub(crate) const CENTURY: f64 = 100.0 * YEAR;

/// A search that [`Search::estimate`](crate::Search::estimate) is asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The rows with the least scores.
    Least {
        /// How many rows.
        count: usize,
    },
    /// The rows with the greatest scores.
    Greatest {
        /// How many rows.
        count: usize,
    },
    /// The counts on each side of a value.
    Compare,
    /// The count of each score.
    Histogram,
}

/// What a search is expected to cost. It comes from a model of a recent processor, so it may be off
/// by a factor of a few, and it may change in any release.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub(crate) method: &'static str,
    pub(crate) seconds: f64,
    pub(crate) bytes: u64,
}

impl Estimate {
    /// The time, on the threads that the search would use. It may be infinite.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Whether it would take over a century. A search with
    /// [`warn_with`](crate::Search::warn_with) then refuses to start.
    pub fn is_too_long(&self) -> bool {
        self.seconds > CENTURY
    }

    /// The least memory that the chosen method needs.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The name of the chosen method, for people to read.
    pub fn method(&self) -> &'static str {
        self.method
    }
}

/// A number of seconds, as a rough phrase.
pub(crate) struct Duration(pub f64);

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [("years", YEAR), ("days", DAY), ("hours", HOUR), ("minutes", 60.0)];
        let Self(seconds) = *self;
        let in_units = units.into_iter().find(|&(_, unit)| seconds >= 1.5 * unit);
        match in_units.unwrap_or(("seconds", 1.0)) {
            _ if seconds < 1.5 => write!(f, "a second or less"),
            _ if !seconds.is_finite() => write!(f, "more than 1e300 years"),
            (name, unit) if seconds < 1e4 * unit => write!(f, "about {:.0} {name}", seconds / unit),
            (name, unit) => write!(f, "about {:.0e} {name}", seconds / unit),
        }
    }
}
