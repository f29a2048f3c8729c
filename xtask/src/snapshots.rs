//! Running the tests, with their insta snapshots checked or rewritten.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

use crate::generated::Mode;
use crate::workspace::TESTED_CRATES;

pub fn run_tests(sh: &Shell, mode: Mode) -> Result<()> {
    let scratch = sh.create_temp_dir()?;
    let references = scratch.path().join("references");
    cmd!(sh, "cargo test {TESTED_CRATES...} --all-features --tests --no-fail-fast")
        .env("INSTA_UPDATE", if mode == Mode::Write { "always" } else { "no" })
        .env_remove("INSTA_FORCE_PASS")
        .env("INSTA_SNAPSHOT_REFERENCES_FILE", &references)
        .run()?;

    // Insta does not notice a snapshot that no test reads any more.
    let references = sh.read_file(references)?;
    let used: HashSet<_> =
        references.lines().flat_map(|path| Path::new(path).canonicalize()).collect();
    let snapshots = find(sh, Path::new("crates"))?;
    for orphan in snapshots.iter().filter(|path| !used.contains(*path)) {
        match mode {
            Mode::Write => sh.remove_path(orphan)?,
            Mode::Check => bail!("no test reads {}: run `cargo xtask bless`", orphan.display()),
        }
    }
    println!("ok      {} snapshots", used.len());
    Ok(())
}

fn find(sh: &Shell, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in sh.read_dir(folder)? {
        if path.is_dir() {
            found.extend(find(sh, &path)?);
        } else if path.extension().is_some_and(|extension| extension == "snap") {
            found.push(path.canonicalize()?);
        }
    }
    Ok(found)
}
