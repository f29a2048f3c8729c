//! The crates as their users get them.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{PushEnv, Shell, cmd};

use crate::workspace::{self, Library, TESTED_CRATES};

/// A second panic handler is an error, so this builds only if nothing brings in `std`.
const NO_STD_PROBE: &str = "#![no_std]
extern crate library;
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";

/// These checks ask whether the code builds, and hardly run it. Building them all with the same
/// unoptimised profile is quickest, and lets them share the builds of other people's crates.
fn use_quick_profile(sh: &Shell) -> [PushEnv<'_>; 2] {
    ["CARGO_PROFILE_DEV_DEBUG", "CARGO_INCREMENTAL"].map(|variable| sh.push_env(variable, "0"))
}

pub fn build_alone(sh: &Shell) -> Result<()> {
    for Library { name, is_no_std, features, .. } in workspace::libraries(sh)? {
        let folder = sh.current_dir().join("crates").join(&name);
        let full = format!("{name} = {{ path = {folder:?}, features = {features:?} }}");
        Downstream { dependencies: &full, file: "lib.rs", source: "" }.cargo(sh, "check")?;
        if is_no_std {
            let bare = format!(
                "library = {{ package = {name:?}, path = {folder:?}, default-features = false }}"
            );
            Downstream { dependencies: &bare, file: "lib.rs", source: NO_STD_PROBE }
                .cargo(sh, "check")
                .with_context(|| format!("{name} has the category `no-std`, but needs `std`"))?;
        }
        let dependency = format!("{name} = {{ path = {folder:?} }}");
        let readme = format!("#![doc = include_str!({:?})]", folder.join("README.md"));
        Downstream { dependencies: &dependency, file: "lib.rs", source: &readme }
            .cargo(sh, "test")?;
        let no_std = if is_no_std { " no_std," } else { "" };
        println!("ok      {name}: all features,{no_std} and its README in a crate of its own");
    }
    Ok(())
}

/// A crate of one file, outside the workspace.
pub struct Downstream<'a> {
    /// The lines under `[dependencies]`.
    pub dependencies: &'a str,
    /// `lib.rs` or `main.rs`.
    pub file: &'a str,
    pub source: &'a str,
}

impl Downstream<'_> {
    /// Checks or tests it, with the workspace's versions of other people's crates.
    pub fn cargo(&self, sh: &Shell, action: &str) -> Result<()> {
        let (scratch, target) = (sh.create_temp_dir()?, crate::target_folder(sh).join("alone"));
        let _profile = use_quick_profile(sh);
        sh.copy_file("Cargo.lock", scratch.path())?;
        let _inside = sh.push_dir(scratch.path());
        let package = "[package]\nname = 'downstream'\nedition = '2024'\n[workspace]";
        sh.write_file("Cargo.toml", format!("{package}\n[dependencies]\n{}\n", self.dependencies))?;
        sh.write_file(Path::new("src").join(self.file), self.source)?;
        Ok(cmd!(sh, "cargo {action} --quiet --target-dir {target}").quiet().run()?)
    }
}

pub fn package_and_install(sh: &Shell) -> Result<()> {
    let libraries = workspace::libraries(sh)?;
    let python = crate::python::tools(sh)?;
    // In a folder whose name it has seen, cargo would check the packages against stale siblings.
    let scratch = tempfile::tempdir()?;
    let _target = sh.push_env("CARGO_TARGET_DIR", scratch.path());
    let _profile = use_quick_profile(sh);
    // Cargo cannot fetch from a shallow clone, so the tracked files get a repository of their own.
    let repository = scratch.path().join("repository");
    cmd!(sh, "git checkout-index --all --prefix={repository}/").run()?;
    // The optimisations that it asks for would only slow these builds.
    sh.remove_path(repository.join(".cargo"))?;
    let identity = ["-c", "user.name=xtask", "-c", "user.email=xtask@invalid"];
    for step in ["init --quiet", "add --all", "commit --quiet --no-gpg-sign --message=Snapshot"] {
        cmd!(sh, "git -C {repository} {identity...}").args(step.split(' ')).quiet().run()?;
    }

    let _inside = sh.push_dir(scratch.path());
    let manifest = repository.join("Cargo.toml");
    cmd!(sh, "cargo package {TESTED_CRATES...} --exclude xtask --manifest-path {manifest}")
        .run()?;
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
    let patch = |Library { name, .. }| {
        ["--config".into(), format!("patch.crates-io.{name}.path={:?}", unpacked(&name))]
    };
    let (patches, command) = (libraries.into_iter().flat_map(patch), unpacked("touton-cli"));
    cmd!(sh, "cargo install --debug --root from-packages --path {command} {patches...}").run()?;
    let url = format!("file://{}", repository.display());
    cmd!(sh, "cargo install --debug --root from-git --locked --git {url} touton-cli").run()?;

    for source in ["from-packages", "from-git"] {
        let touton = scratch.path().join(source).join("bin/touton");
        let row = cmd!(sh, "{touton} unrank min-flip -n 3 -k 3 137").read()?;
        ensure!(row == "1^0 3^1 2^2", "the command installed {source} prints {row:?}");
        println!("ok      installed {source}");
    }
    python.map_or(Ok(()), |tools| tools.install_each_way(sh, &repository))
}
