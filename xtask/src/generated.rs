//! Files that are made from the code and committed.

use anyhow::{Result, bail};
use itertools::{EitherOrBoth, Itertools};
use xshell::Shell;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Check,
    Write,
}

impl Mode {
    /// `task` is the one that rewrites the file.
    pub fn apply(self, sh: &Shell, path: &str, fresh: &str, task: &str) -> Result<()> {
        if self == Self::Write {
            return Ok(sh.write_file(path, fresh)?);
        }
        let committed = sh.read_file(path).unwrap_or_default();
        if let Some(difference) = first_difference(&committed, fresh, |old, new| old == new) {
            bail!(
                "{path} is stale. If the change is meant, run `cargo xtask {task}`\n{difference}"
            );
        }
        println!("ok      fresh: {path}");
        Ok(())
    }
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
    fn a_changed_lost_or_added_line_is_a_difference() {
        let differ = |found| super::first_difference("a\nb\n", found, |a, b| a == b).is_some();
        assert_eq!(["a\nb", "a\nc", "a", "a\nb\nc"].map(differ), [false, true, true, true]);
    }
}
