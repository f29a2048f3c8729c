//! Checks that what was released still holds. `xtask/released` records it, and only `freeze` writes
//! there. docs/releases.md describes the files.

pub mod api;
mod search;
mod serde_forms;
mod transcript;

use anyhow::{Context, Result};
use xshell::Shell;

use crate::generated::Mode;
use crate::packages::Downstream;
use crate::python;

const FOLDER: &str = "xtask/released";

/// Checks that a user's program and a user's scripts still work.
pub fn check_users(sh: &Shell) -> Result<()> {
    check_results(sh)?;
    transcript::check(sh)?;
    check_program(sh)
}

/// The checks that need no build but that of xtask itself.
pub fn check_results(sh: &Shell) -> Result<()> {
    serde_forms::check()?;
    search::check(sh)
}

/// Records the current code as a release. Nothing is written unless it keeps every earlier promise.
pub fn freeze(sh: &Shell) -> Result<()> {
    let python = python::tools(sh)?.context("freezing a release needs Python")?;
    crate::api::list(sh, Mode::Check)?;
    check_users(sh)?;
    python.test(sh)?;

    api::freeze(sh)?;
    transcript::freeze(sh)?;
    search::freeze(sh)?;
    python.freeze(sh)?;
    println!("frozen: read `git diff {FOLDER}`, and commit it");
    Ok(())
}

/// The program gets a crate of its own, as the workspace's features would change what it infers.
fn check_program(sh: &Shell) -> Result<()> {
    let facade = sh.current_dir().join("crates/touton");
    let dependencies = format!(
        "touton = {{ path = {facade:?}, features = ['rayon'] }}\n\
         itertools = '0.16'\npermutohedron = '0.2'\nrayon = '1'"
    );
    let source = sh.read_file(format!("{FOLDER}/program.rs"))?;
    Downstream { dependencies: &dependencies, file: "main.rs", source: &source }
        .cargo(sh, "run")
        .with_context(|| format!("{FOLDER}/program.rs worked with the release, and must still"))?;
    println!("ok      released: a user's program");
    Ok(())
}
