use core::fmt;

/// What some work is expected to take. It comes from fixed rates, so it is the same on every machine
/// and for any number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cost {
    /// The time on one core.
    pub seconds: f64,
    /// The most memory at one time.
    pub bytes: f64,
}

impl Cost {
    /// The cost of a method that does not apply.
    pub const IMPOSSIBLE: Self = Self { seconds: f64::INFINITY, bytes: f64::INFINITY };

    /// The cost of work that needs next to no memory.
    pub fn time(seconds: f64) -> Self {
        Self { seconds, bytes: 0.0 }
    }

    /// The cost of both, when their tables are held at the same time.
    #[must_use]
    pub fn plus(self, other: Self) -> Self {
        Self { seconds: self.seconds + other.seconds, bytes: self.bytes + other.bytes }
    }
}

/// A number of seconds, which prints as a rough phrase such as "about 3 days".
#[derive(Clone, Copy, Debug)]
pub struct Duration(pub f64);

impl Duration {
    /// The seconds in an hour.
    pub const HOUR: f64 = 3600.0;
    const DAY: f64 = 24.0 * Self::HOUR;
    const YEAR: f64 = 365.25 * Self::DAY;
    /// The seconds in a century. Work that would take longer is hopeless.
    pub const CENTURY: f64 = 100.0 * Self::YEAR;
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units =
            [("years", Self::YEAR), ("days", Self::DAY), ("hours", Self::HOUR), ("minutes", 60.0)];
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
