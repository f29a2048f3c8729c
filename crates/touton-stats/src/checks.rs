//! The checks on data: lengths, NaNs and infinities.

use std::iter::zip;
use std::slice;

use touton_number::{Grids, Number, Value, values_of};

use crate::data::Data;
use crate::design::{Design, Strata};
use crate::error::{Fault, Result};
use crate::options::{NanPolicy, Test};

/// What a test uses of its data. Only ranks can be had of infinities.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Uses {
    Values,
    Ranks,
}

pub(crate) type Column = Vec<Value>;
/// What messages call each of some columns.
type Names<'a> = &'a dyn Fn(usize) -> String;

/// What messages call the first two arguments.
pub(crate) fn x_or_y(index: usize) -> String {
    ["x", "y"][index].into()
}

pub(crate) fn lists_of<N: Number>(lists: &[impl AsRef<[N]>]) -> Vec<Column> {
    lists.iter().map(|list| values_of(list.as_ref())).collect()
}

pub(crate) fn check_count(name: &str, count: usize) -> Result<()> {
    let message = || format!("the test needs at least two {name}, but has {count}");
    if count < 2 { Fault::Data.refuse(message()) } else { Ok(()) }
}

pub(crate) fn check_lengths(first: usize, second: usize) -> Result<()> {
    let need = "the sets of data must have the same size";
    let message = || format!("{need}, but have {first} and {second} values");
    if first == second { Ok(()) } else { Fault::Data.refuse(message()) }
}

impl Test<'_> {
    /// Checks lists whose values belong together by position. If the policy is to omit a NaN, its whole
    /// pair or block goes.
    pub(crate) fn clean(&self, uses: Uses, columns: &mut [Column], name: Names) -> Result<()> {
        let refuse = |index, fault| Fault::Data.refuse(format!("`{}` {fault}", name(index)));
        let mut is_kept = vec![true; columns[0].len()];
        for (index, values) in columns.iter().enumerate() {
            if values.is_empty() {
                return refuse(index, "is empty");
            }
            check_lengths(is_kept.len(), values.len())?;
            zip(values, &mut is_kept).for_each(|(it, is_kept)| *is_kept &= !it.to_f64().is_nan());
            if self.nan_policy == NanPolicy::Raise && is_kept.contains(&false) {
                return refuse(index, "has a NaN");
            }
        }
        for (index, values) in columns.iter_mut().enumerate() {
            let mut is_kept = is_kept.iter();
            values.retain(|_| is_kept.next() == Some(&true));
            if values.is_empty() {
                return refuse(index, "has no values left once those with a NaN are omitted");
            } else if uses == Uses::Values && values.iter().any(|it| it.to_f64().is_infinite()) {
                return refuse(index, "has an infinity, which only a rank test accepts");
            }
        }
        Ok(())
    }

    /// Checks independent groups, and returns their sizes.
    pub(crate) fn sizes(&self, uses: Uses, all: &mut [Column], name: Names) -> Result<Vec<usize>> {
        check_count("groups", all.len())?;
        for (index, group) in all.iter_mut().enumerate() {
            self.clean(uses, slice::from_mut(group), &|_| name(index))?;
        }
        Ok(all.iter().map(Vec::len).collect())
    }

    /// Checks two groups. It returns their values end to end, and how they are rearranged.
    pub(crate) fn deal(
        &self,
        uses: Uses,
        mut groups: [Column; 2],
        strata: Option<&Strata>,
    ) -> Result<(Column, Design)> {
        let mut kept = Vec::new();
        for (index, labels) in strata.iter().flat_map(|it| &it.0).enumerate() {
            let (name, values, given) = (x_or_y(index), groups[index].len(), labels.len());
            if values != given {
                return Fault::Data.refuse(format!(
                    "`{name}` has {values} values, but `strata` gives it {given} labels"
                ));
            }
            let present = labels.iter().zip(&groups[index]).filter(|it| !it.1.to_f64().is_nan());
            kept.extend(present.map(|(&label, _)| label));
        }
        let sizes = self.sizes(uses, &mut groups, &x_or_y)?;
        Ok((groups.concat(), Design::of_groups(sizes[0], sizes[1], &kept)))
    }

    pub(crate) fn checked_tolerance(&self) -> Result<Option<f64>> {
        match self.tolerance {
            None | Some(0.0..f64::INFINITY) => Ok(self.tolerance),
            Some(_) => Fault::Option.refuse("`tolerance` must be finite and not negative"),
        }
    }

    /// Reads values for a test that depends on neither their origin nor their scale.
    pub(crate) fn read(&self, values: &[Value]) -> Result<Data> {
        Ok(Data::new(values, Grids::Any, self.checked_tolerance()?))
    }
}
