//! The guard of the release. What `xtask/released` holds is frozen: no task writes there.

pub mod api;
mod transcript;

use anyhow::{Context, Result};
use xshell::Shell;

use crate::packages::Downstream;

const FOLDER: &str = "xtask/released";

/// Checks that a user's program and a user's scripts still work.
pub fn check_users(sh: &Shell) -> Result<()> {
    check_program(sh)?;
    transcript::check(sh)
}

/// The program gets a crate of its own, as the workspace's features would change what it infers.
pub fn check_program(sh: &Shell) -> Result<()> {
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
