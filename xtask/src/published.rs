//! Tables that the library makes again, and compares with published values.
//!
//! Each file of `published/` starts with its citation in `#` lines. The files are compiled in, and no
//! task writes them.

use anyhow::{Result, ensure};
use itertools::{EitherOrBoth, Itertools};

/// A published table, and the way to make it.
#[derive(Debug)]
pub struct Table {
    /// Its folder and file.
    pub name: &'static str,
    /// The text of that file.
    pub file: &'static str,
    /// Makes its lines.
    pub make: fn() -> Result<Vec<String>>,
}

/// For each module, the functions that make its tables. They are named as the folders and files are.
#[macro_export]
macro_rules! tables {
    ($($source:ident: $($table:ident),*;)*) => {[$($($crate::published::Table {
        name: concat!(stringify!($source), "/", stringify!($table)),
        file: include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"), "/published/", stringify!($source), "/", stringify!($table), ".txt"
        )),
        make: $source::$table,
    },)*)*]};
}

impl Table {
    /// The lines that say where it was published.
    pub fn citation(&self) -> impl Iterator<Item = &str> {
        self.file.lines().filter_map(|line| line.strip_prefix("# "))
    }

    fn published(&self) -> String {
        self.file.lines().filter(|line| !line.starts_with('#')).join("\n")
    }
}

/// Whether a line of ours reads as the published one does, whatever the spacing.
fn agree(published: &str, ours: &str) -> bool {
    published.split_whitespace().eq(ours.split_whitespace())
}

/// Prints a verdict for each table.
///
/// # Errors
/// If any differs.
pub fn verify(tables: &[Table]) -> Result<()> {
    let mut wrong = 0;
    for table in tables {
        let difference = first_difference(&table.published(), &(table.make)()?.join("\n"), agree);
        let verdict = if difference.is_none() { "ok" } else { "WRONG" };
        println!("{verdict:7} {:28} {}", table.name, table.citation().next().unwrap_or_default());
        difference.inspect(|_| wrong += 1).into_iter().for_each(|line| println!("{line}"));
    }
    ensure!(wrong == 0, "{wrong} tables differ from the published values");
    Ok(())
}

/// The first line at which the texts do not agree.
pub fn first_difference(
    expected: &str,
    found: &str,
    agree: impl Fn(&str, &str) -> bool,
) -> Option<String> {
    let differs = |pair: &EitherOrBoth<&str>| !pair.both().is_some_and(|(a, b)| agree(a, b));
    let (at, pair) = expected.lines().zip_longest(found.lines()).find_position(differs)?;
    let (expected, found) = pair.or("(the end)", "(the end)");
    Some(format!("line {}:\n  expected: {expected}\n     found: {found}", at + 1))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_spacing_may_differ() {
        let ours = [" 12  34", "12 35", "1234", "12 3", "12 34 5"];
        assert_eq!(ours.map(|it| super::agree("12 34", it)), [true, false, false, false, false]);
    }

    #[test]
    fn a_changed_lost_or_added_line_is_a_difference() {
        let differ = |found| super::first_difference("a\nb\n", found, |a, b| a == b).is_some();
        assert_eq!(["a\nb", "a\nc", "a", "a\nb\nc"].map(differ), [false, true, true, true]);
    }
}
