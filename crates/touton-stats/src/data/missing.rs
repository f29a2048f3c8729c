//! The checks on data: lengths, NaNs and infinities.

use std::fmt;

use touton_number::Value;

use crate::error::{Fault, Result};
use crate::{NanPolicy, Strata};

/// How messages refer to some data.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Name {
    Argument(&'static str),
    /// One of the lists in an argument, such as `groups[2]`.
    Item(&'static str, usize),
}

impl Name {
    pub const X: Self = Self::Argument("x");
    pub const Y: Self = Self::Argument("y");
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(name) => f.write_str(name),
            Self::Item(name, index) => write!(f, "{name}[{index}]"),
        }
    }
}

/// What a test accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DataPolicy {
    pub nan_policy: NanPolicy,
    pub accepts_infinity: bool,
}

impl DataPolicy {
    /// For a test that adds the values.
    pub fn finite(nan_policy: NanPolicy) -> Self {
        Self { nan_policy, accepts_infinity: false }
    }

    /// For a test that needs only their order.
    pub fn ordered(nan_policy: NanPolicy) -> Self {
        Self { nan_policy, accepts_infinity: true }
    }

    /// Checks one group, and omits its NaNs if that is the policy.
    pub fn clean_group(self, name: Name, values: &mut Vec<Value>) -> Result<()> {
        self.clean_columns(&mut [(name, values)])
    }

    /// Checks two groups, and returns the strata of the values that are kept.
    pub fn clean_two_groups(
        self,
        x: &mut Vec<Value>,
        y: &mut Vec<Value>,
        strata: Option<&Strata>,
    ) -> Result<Option<Strata>> {
        let kept = |name, values: &[Value], labels: &[usize]| {
            if values.len() != labels.len() {
                let (values, labels) = (values.len(), labels.len());
                return Err(Fault::UnequalLabels { name, values, labels }.error());
            }
            let present = labels.iter().zip(values).filter(|(_, value)| !value.to_f64().is_nan());
            Ok(present.map(|(&label, _)| label).collect())
        };
        let strata = match strata {
            Some(all) => Some(Strata { x: kept("x", x, &all.x)?, y: kept("y", y, &all.y)? }),
            None => None,
        };
        self.clean_group(Name::X, x)?;
        self.clean_group(Name::Y, y)?;
        Ok(strata)
    }

    pub fn clean_pairs(self, x: &mut Vec<Value>, y: &mut Vec<Value>) -> Result<()> {
        self.clean_columns(&mut [(Name::X, x), (Name::Y, y)])
    }

    /// Checks lists whose values belong together by position. To omit a value is to omit its whole
    /// pair or block.
    pub fn clean_columns(self, columns: &mut [(Name, &mut Vec<Value>)]) -> Result<()> {
        let first = columns.first().map_or(0, |(_, values)| values.len());
        let mut is_kept = vec![true; first];
        for (name, values) in &*columns {
            if values.is_empty() {
                return Err(Fault::Empty { name: name.to_string() }.error());
            }
            if values.len() != first {
                return Err(Fault::UnequalLengths { first, second: values.len() }.error());
            }
            for (value, is_kept) in values.iter().zip(&mut is_kept) {
                if value.to_f64().is_nan() && self.nan_policy == NanPolicy::Raise {
                    return Err(Fault::Nan { name: name.to_string() }.error());
                }
                *is_kept &= !value.to_f64().is_nan();
            }
        }
        for (name, values) in columns {
            let mut is_kept = is_kept.iter();
            values.retain(|_| is_kept.next() == Some(&true));
            if values.is_empty() {
                return Err(Fault::AllOmitted { name: name.to_string() }.error());
            }
            if !self.accepts_infinity && values.iter().any(|value| value.to_f64().is_infinite()) {
                return Err(Fault::Infinite { name: name.to_string() }.error());
            }
        }
        Ok(())
    }
}
