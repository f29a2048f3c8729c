//! Which crates the workspace has.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

/// Building it needs Python, which the Rust checks do not ask for.
const PYTHON_BINDING: &str = "touton-py";

/// The arguments that make cargo work on every crate that needs only Rust.
pub const RUST_CRATES: [&str; 3] = ["--workspace", "--exclude", PYTHON_BINDING];

/// The same without the benchmarks, which are slow to build.
pub const TESTED_CRATES: [&str; 5] =
    ["--workspace", "--exclude", PYTHON_BINDING, "--exclude", "touton-benches"];

/// A crate that other Rust programs depend on.
pub struct Library {
    pub name: String,
    /// Whether its manifest claims the category `no-std`.
    pub is_no_std: bool,
    pub features: Vec<String>,
}

pub fn libraries(sh: &Shell) -> Result<Vec<Library>> {
    let metadata = cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("cargo names no packages")?;
    packages.iter().filter(|package| is_library(package)).map(library).collect()
}

fn is_library(package: &Value) -> bool {
    let mut targets = package["targets"].as_array().into_iter().flatten();
    let is_published = package["publish"].is_null();
    is_published
        && package["name"] != PYTHON_BINDING
        && targets.any(|target| target["kind"][0] == "lib")
}

fn library(package: &Value) -> Result<Library> {
    let features = package["features"].as_object().context("a package has no features")?;
    Ok(Library {
        name: package["name"].as_str().context("a package has no name")?.into(),
        is_no_std: strings(&package["categories"]).iter().any(|category| category == "no-std"),
        features: features.keys().cloned().collect(),
    })
}

fn strings(list: &Value) -> Vec<String> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).map(String::from).collect()
}

/// A library with no unit tests says `test = false`, which spares a build. So one that gains some
/// must not keep that line.
pub fn check_unit_tests_run(sh: &Shell) -> Result<()> {
    for file in cmd!(sh, "git grep -lF #[test] -- crates/*/src/*").read()?.lines() {
        let manifest = format!("{}/Cargo.toml", file.split("/src/").next().unwrap_or_default());
        let is_off = sh.read_file(&manifest)?.contains("[lib]\ntest = false");
        ensure!(!is_off, "the tests in {file} never run: remove `test = false` from {manifest}");
    }
    Ok(())
}
