//! Files that are made from the code and committed.

use anyhow::{Result, bail};
use xshell::Shell;
use xtask::published::first_difference;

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
