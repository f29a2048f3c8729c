use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use touton_order::kernel::Kernel;
use touton_order::listing::{Batch, Entry, invert};
use touton_order::support::{FenwickTree, binomial, check_size, excerpt};
use touton_order::{OrderError, Pattern, Perm};

use super::definitions::{self, Definition, Form, PERMUTATION, Step, TABLE, Weight, piles};
use crate::error::{Fault, Result, SearchError};
use crate::score::width_of;

/// A number that a row has, such as its descents or its occurrences of a pattern. It parses from
/// its long or short name, or from a [`Pattern`].
///
/// | Name | Counts, with positions i from 0 |
/// |---|---|
/// | `inversions`, `inv` | Pairs of entries of which the earlier is greater |
/// | `descents`, `des`; `ascents`, `asc` | i with `row[i] > row[i + 1]`; with `<` |
/// | `major_index`, `maj` | The sum of i + 1 over the descents |
/// | `peaks`; `valleys` | Inner entries greater than both neighbours; less than both |
/// | `records` | Entries greater than all before them |
/// | `longest_increasing`, `lis` | The length of the longest strictly rising subsequence |
/// | `fixed_points`, `fix`; `excedances`, `exc` | i with `row[i] == i`; with `>` |
/// | `displacement` | The sum of the distances from i to `row[i]` |
/// | `cycles`, `cyc` | Cycles, with fixed points |
///
/// The last three lines need a permutation. The others take repeats.
///
/// ```
/// use touton_search::{Lex, Listing, Search, Statistic};
///
/// let descents: Statistic = "des".parse()?;
/// assert_eq!(descents.of(&[2, 0, 3, 1])?, 2);
/// let eulerian = Search::new().distribution(&[descents], &Lex::new(4)?.span())?;
/// assert!(eulerian.values().map(|count| count.to_f64()).eq([1.0, 11.0, 11.0, 1.0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statistic(Kind);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Kind {
    /// A place in the table.
    Named(usize),
    Occurrences(Pattern),
}

impl Statistic {
    /// Every statistic that has a name.
    pub fn named() -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(|at| Self(Kind::Named(at)))
    }

    /// Its value for one row.
    ///
    /// # Errors
    /// As for [`of_rows`](Self::of_rows).
    pub fn of(&self, row: &[usize]) -> Result<u32> {
        let mut value = [0];
        self.of_rows(row, &mut value).map(|()| value[0])
    }

    /// Writes its value for each of some rows, which stand end to end.
    ///
    /// # Errors
    /// If the entries do not make one row for each value; if a row has over 65,535 entries, or is not
    /// the permutation that the statistic needs; or if a pattern could occur 2³² times in a row.
    pub fn of_rows<E: Entry>(&self, rows: &[E], values: &mut [u32]) -> Result<()> {
        let width = width_of(rows.len(), values.len())?;
        self.most(width)?;
        values.fill(0);
        let (kernel, mut inverse) = (Kernel::best(), rows[..width].to_vec());
        // Columns that are a power of two apart would fall in the same few sets of the cache.
        let batch = (Batch::MAX_LEN - 64).min(values.len()).max(1);
        let mut columns = vec![0; if width <= 256 { width * batch } else { 0 }];
        let mut bytes = columns.clone();
        for (rows, values) in rows.chunks(batch * width.max(1)).zip(values.chunks_mut(batch)) {
            if self.needs() & PERMUTATION != 0 {
                let check =
                    |row| invert(row, &mut inverse).or_else(|it| self.not_a_permutation(&it));
                rows.chunks_exact(width).try_for_each(check)?;
            }
            let mut high_bits = 0;
            for (byte, entry) in bytes.iter_mut().zip(rows) {
                (*byte, high_bits) = (entry.to_entry() as u8, high_bits | entry.to_entry() >> 8);
            }
            if high_bits > 0 || width > 256 || values.len() == 1 {
                for (row, value) in rows.chunks_exact(width).zip(values) {
                    *value = self.of_row(&row.iter().map(|it| it.to_entry()).collect::<Vec<_>>());
                }
                continue;
            }
            let columns = &mut columns[..rows.len()];
            kernel.transpose(&bytes[..rows.len()], width, columns);
            self.of_columns(kernel, &Vec::from_iter(columns.chunks_exact(values.len())), values);
        }
        Ok(())
    }

    pub(super) fn not_a_permutation<T>(&self, reason: &dyn fmt::Display) -> Result<T> {
        Fault::Statistic.refuse(format!("{self} needs a permutation: {reason}"))
    }

    fn definition(&self) -> Result<&'static Definition, &Pattern> {
        match &self.0 {
            Kind::Named(at) => Ok(&TABLE[*at]),
            Kind::Occurrences(pattern) => Err(pattern),
        }
    }

    pub(super) fn needs(&self) -> u8 {
        self.definition().map_or(0, |definition| definition.needs)
    }

    pub(super) fn weight(&self) -> Option<Weight> {
        let Form::Sum(weight, _) = self.definition().ok()?.form else { return None };
        Some(weight)
    }

    /// A bound on its value. It is also about the steps that finding the value takes.
    pub(super) fn most(&self, width: usize) -> Result<u32> {
        check_size(width, 1).map_err(OrderError::from)?;
        let most = self.definition().map(|it| (it.most)(width).into()).unwrap_or_else(|pattern| {
            let len = pattern.values().len();
            let joined = (0..len).filter(|&at| pattern.is_adjacent(at)).count();
            binomial(width.saturating_sub(joined), len - joined)
        });
        match most.to_u64().map(u32::try_from) {
            Some(Ok(most)) => Ok(most),
            _ => Fault::Statistic.refuse(format!(
                "a row of {width} entries is too long to count {self} in, which could occur 2^32 times"
            )),
        }
    }

    fn of_row(&self, row: &[usize]) -> u32 {
        let weight = match self.definition().map(|definition| definition.form) {
            Ok(Form::Sum(weight, _)) => weight,
            Ok(Form::LongestIncreasing) => return piles(row) as u32,
            Ok(Form::Cycles) => {
                return Perm::from_indices(row).map_or(0, |it| it.cycles().len() as u32);
            }
            Err(pattern) => return pattern.occurrences(row) as u32,
        };
        // An entry's place in a stable sort stands for it in the tree, whatever its size.
        let mut sorted: Vec<_> = (0..row.len()).collect();
        sorted.sort_by_key(|&at| row[at]);
        let (mut places, mut earlier) = (vec![0; row.len()], FenwickTree::new(row.len()));
        sorted.iter().enumerate().for_each(|(place, &at)| places[at] = place);
        let (mut greatest, mut sum) = (None, 0);
        for (position, &value) in row.iter().enumerate() {
            let [last, second_last] = [1, 2].map(|back| row[position.saturating_sub(back)]);
            sum += weight(Step {
                position: position as u32,
                value: value as u32,
                rises: value > last,
                falls: value < last,
                rose: last > second_last,
                fell: last < second_last,
                is_record: Some(value) > greatest,
                inversions: (position - earlier.count_below(places[position])) as u32,
            });
            earlier.insert(places[position]);
            greatest = greatest.max(Some(value));
        }
        sum
    }

    pub(super) fn of_columns(&self, kernel: Kernel, columns: &[&[u8]], values: &mut [u32]) {
        values.fill(0);
        match self.definition().map(|definition| definition.form) {
            _ if columns.len() > 256 => values.iter_mut().enumerate().for_each(|(at, value)| {
                *value = self.of_row(&columns.iter().map(|it| it[at].into()).collect::<Vec<_>>());
            }),
            Ok(Form::Sum(_, of_columns)) => of_columns(kernel, columns, values),
            form => kernel.run(
                #[inline(always)]
                || match form {
                    Ok(Form::Cycles) => definitions::cycles(columns, values),
                    Ok(_) => definitions::longest_increasing(columns, values),
                    Err(pattern) => definitions::occurrences(pattern, columns, values),
                },
            ),
        }
    }
}

impl From<Pattern> for Statistic {
    fn from(pattern: Pattern) -> Self {
        Self(Kind::Occurrences(pattern))
    }
}

impl FromStr for Statistic {
    type Err = SearchError;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_ascii_lowercase().replace(['-', ' '], "_");
        let found = TABLE.iter().position(|it| it.name == name || it.short_name == Some(&name));
        let found = found.map(Kind::Named).or_else(|| text.parse().ok().map(Kind::Occurrences));
        found.map(|kind| Ok(Self(kind))).unwrap_or_else(|| {
            let short = |it: &Definition| it.short_name.map_or(String::new(), |it| format!(" ({it})"));
            let names = String::from_iter(TABLE.iter().map(|it| format!("{}{}, ", it.name, short(it))));
            let text = excerpt(text);
            Fault::Statistic.refuse(format!(
                "there is no statistic {text:?}: give {names}or a pattern such as 132, 2[41]3 or 2-41-3"
            ))
        })
    }
}

/// Its long name, or its pattern.
impl fmt::Display for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.definition() {
            Ok(definition) => f.pad(definition.name),
            Err(pattern) => pattern.fmt(f),
        }
    }
}
