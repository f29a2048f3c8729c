//! What inverting a test takes: its level, and a search for where it stops rejecting.

use touton_number::Ratio;

use crate::data::Data;
use crate::design::Design;
use crate::error::Result;
use crate::run::Run;

pub(super) struct Inversion<'a> {
    pub data: &'a Data,
    pub design: &'a Design,
    /// The wanted ends of the interval: 1 for the low one, and −1 for the high.
    pub ends: &'a [i128],
    /// The level at which each one-sided test rejects. A float would not do, as 1 − 0.9 is just below
    /// a tenth, and p-values of exactly a twentieth are common.
    pub alpha: Ratio,
    pub run: Run<'a>,
}

impl Inversion<'_> {
    /// The most rearrangements that a tail may hold, out of `total`, for the test to reject.
    pub fn critical_count(&self, total: f64) -> f64 {
        Ratio::whole((&self.alpha * &Ratio::of_float(total)).floor()).to_f64()
    }
}

/// The least integer in `low + 1..=high` at which `holds` is true. It must be true at `high`, and stay
/// true from the first integer at which it is.
pub fn bisect(mut low: i128, mut high: i128, holds: impl Fn(i128) -> Result<bool>) -> Result<i128> {
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
