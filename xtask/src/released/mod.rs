//! Checks that what users stored with a release keeps its meaning. docs/releases.md describes the
//! records, which are in `xtask/released`.

mod serde_forms;

use anyhow::Result;
use xshell::Shell;

pub fn check(sh: &Shell) -> Result<()> {
    serde_forms::check()?;
    crate::manual::check_stored_data(sh)
}
