//! What inverting a test takes: its level, and a search for where it stops rejecting.

use touton_number::{Decimal, Number, Ratio};

use crate::error::{Fault, Result};

/// The level at which each one-sided test rejects, as an exact fraction. A float would not do, as
/// 1 − 0.9 is just below a tenth, and p-values of exactly a twentieth are common.
pub(super) struct Significance(pub Ratio);

impl Significance {
    pub fn new(level: f64, sides: usize) -> Result<Self> {
        if !(level > 0.0 && level < 1.0) {
            return Fault::Option
                .refuse("`confidence_level` must be greater than 0 and less than 1");
        }
        let both = &Ratio::whole(1) - &Decimal::of(level.value()).to_ratio();
        Ok(Self(&both / &Ratio::whole(sides)))
    }

    /// The most rearrangements that a tail may hold, out of `total`, for the test to reject.
    pub fn critical_count(&self, total: f64) -> f64 {
        Ratio::whole((&self.0 * &Ratio::of_float(total)).floor()).to_f64()
    }
}

/// The least integer in `low + 1..=high` at which `holds` is true. It must be true at `high`, and stay
/// true from the first integer at which it is.
pub(super) fn bisect(
    mut low: i128,
    mut high: i128,
    holds: impl Fn(i128) -> Result<bool>,
) -> Result<i128> {
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
