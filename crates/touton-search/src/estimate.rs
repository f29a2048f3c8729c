use alloc::format;
use alloc::string::String;

use touton_order::limits::{Cost, Duration};

use crate::error::{Fault, Result};

pub(crate) type Warn<'a> = &'a (dyn Fn(&str) + Sync);

/// Warns of work that takes over an hour, and refuses a century of it.
pub(crate) fn guard(seconds: f64, warn: Option<Warn>, advice: &dyn Fn() -> String) -> Result<()> {
    let message = |verb| format!("this search {verb} take {}. {}", Duration(seconds), advice());
    match warn {
        _ if seconds > Duration::CENTURY => {
            return Err(Fault::TooLong(message("would")).error());
        }
        Some(warn) if seconds > Duration::HOUR => warn(&message("will")),
        _ => {}
    }
    Ok(())
}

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
    pub(crate) cost: Cost,
    pub(crate) threads: usize,
}

impl Estimate {
    /// The time, on the threads that the search would use. It may be infinite.
    pub fn seconds(&self) -> f64 {
        self.cost.seconds / self.threads as f64
    }

    /// The time on one core, and the memory. They do not depend on the threads.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// Whether it would take over a century. The search then refuses to start.
    pub fn is_too_long(&self) -> bool {
        self.seconds() > Duration::CENTURY
    }

    /// The least memory that the chosen method needs.
    pub fn bytes(&self) -> u64 {
        self.cost.bytes as u64
    }

    /// The name of the chosen method, for people to read.
    pub fn method(&self) -> &'static str {
        self.method
    }
}
