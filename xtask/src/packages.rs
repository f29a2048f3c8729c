//! The crates as their users get them.

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::LIBRARIES;

/// A second panic handler is an error, so this builds only if nothing brings in `std`.
const NO_STD_PROBE: &str = "#![no_std]
extern crate library;
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";

pub fn build_alone(sh: &Shell) -> Result<()> {
    let (root, target) = (sh.current_dir(), crate::target_folder(sh).join("alone"));
    let _target = sh.push_env("CARGO_TARGET_DIR", target);
    for library in LIBRARIES {
        cmd!(sh, "cargo build --quiet --package {library} --all-features").run()?;
        let folder = root.join("crates").join(library);
        let bare = format!(
            "library = {{ package = {library:?}, path = {folder:?}, default-features = false }}"
        );
        downstream(sh, &bare, NO_STD_PROBE, "build")?;
        let readme = format!("#![doc = include_str!({:?})]", folder.join("README.md"));
        downstream(sh, &format!("{library} = {{ path = {folder:?} }}"), &readme, "test")?;
        println!("ok      {library}: all features, no_std, and its README in a crate of its own");
    }
    Ok(())
}

/// Builds or tests a crate that has this one dependency.
fn downstream(sh: &Shell, dependency: &str, source: &str, action: &str) -> Result<()> {
    let scratch = sh.create_temp_dir()?;
    sh.copy_file("Cargo.lock", scratch.path())?;
    let _inside = sh.push_dir(scratch.path());
    let package = "[package]\nname = 'downstream'\nedition = '2024'\n[workspace]";
    sh.write_file("Cargo.toml", format!("{package}\n[dependencies]\n{dependency}\n"))?;
    sh.write_file("src/lib.rs", source)?;
    Ok(cmd!(sh, "cargo {action} --quiet").quiet().run()?)
}

pub fn package_and_install(sh: &Shell) -> Result<()> {
    // In a folder whose name it has seen, cargo would check the packages against stale siblings.
    let scratch = tempfile::tempdir()?;
    let _target = sh.push_env("CARGO_TARGET_DIR", scratch.path());
    cmd!(sh, "cargo package --workspace --exclude xtask --exclude touton-benches --allow-dirty")
        .run()?;

    // Cargo cannot fetch from a shallow clone, so the tracked files get a repository of their own.
    let repository = scratch.path().join("repository");
    cmd!(sh, "git checkout-index --all --prefix={repository}/").run()?;
    let identity = ["-c", "user.name=xtask", "-c", "user.email=xtask@invalid"];
    for step in ["init --quiet", "add --all", "commit --quiet --no-gpg-sign --message=Snapshot"] {
        cmd!(sh, "git -C {repository} {identity...}").args(step.split(' ')).quiet().run()?;
    }

    let _inside = sh.push_dir(scratch.path());
    let packages = sh.read_dir("package")?;
    let unpacked = |name: &str| {
        let prefix = format!("{name}-");
        let is_version = |rest: &str| rest.starts_with(char::is_numeric);
        let is_it = |path: &Path| path.file_name()?.to_str()?.strip_prefix(&prefix).map(is_version);
        packages
            .iter()
            .find(|path| path.is_dir() && is_it(path) == Some(true))
            .cloned()
            .unwrap_or_default()
    };
    let patch =
        |name| ["--config".into(), format!("patch.crates-io.{name}.path={:?}", unpacked(name))];
    let (patches, command) = (LIBRARIES.into_iter().flat_map(patch), unpacked("touton-cli"));
    cmd!(sh, "cargo install --debug --root from-packages --path {command} {patches...}").run()?;
    let url = format!("file://{}", repository.display());
    cmd!(sh, "cargo install --debug --root from-git --locked --git {url} touton-cli").run()?;

    for source in ["from-packages", "from-git"] {
        let touton = scratch.path().join(source).join("bin/touton");
        let row = cmd!(sh, "{touton} unrank min-flip -n 3 -k 3 137").read()?;
        ensure!(row == "1^0 3^1 2^2", "the command installed {source} prints {row:?}");
        println!("ok      installed {source}");
    }
    Ok(())
}
