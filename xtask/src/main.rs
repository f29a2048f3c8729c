//! `cargo xtask`: the workspace's own checks and generators.

mod arm;
mod generated;
mod manual;
mod packages;
mod python;
mod released;
mod snapshots;
mod tables;
mod workspace;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use generated::Mode;
use workspace::{RUST_CRATES, TESTED_CRATES};
use xshell::{Shell, cmd};

const USAGE: &str = "usage: cargo xtask TASK

  verify         check the papers' tables, the Rust tests and snapshots, the manual and stored data
  verify --full  also check the doctests, the Python package and the largest exhaustive cases
  python         run only the Python package's tests
  tables [NAME]  print the papers' tables as the library makes them
  bless          rewrite the snapshots
  lint           run rustfmt, clippy, rustdoc, ruff and mypy
  bench [WORK]   print the speed table, or with `python` the Python package's
  pictures       draw the manual's pictures again
  alone          build each library alone, as no_std and with all features
  package        package every crate, and install the command and the Python package as users do
  recipes        run the manual's GNU parallel recipes
  arm            run the law suite for aarch64 under qemu";

fn main() -> Result<()> {
    let sh = &Shell::new()?;
    sh.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?);
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["verify"] => verify(sh, false),
        ["verify", "--full"] => verify(sh, true),
        ["python"] => test_python(sh),
        ["tables"] => tables::print(""),
        ["tables", name] => tables::print(name),
        ["bless"] => snapshots::run_tests(sh, Mode::Write),
        ["lint"] => lint(sh),
        ["bench"] => bench(sh, ""),
        ["bench", "python"] => python::tools(sh)?.map_or(Ok(()), |tools| tools.bench(sh)),
        ["bench", work] => bench(sh, work),
        ["pictures"] => manual::pictures(sh, Mode::Write),
        ["alone"] => packages::build_alone(sh),
        ["package"] => packages::package_and_install(sh),
        ["recipes"] => manual::check_recipes(sh),
        ["arm"] => arm::run_laws(sh),
        [] | ["help" | "-h" | "--help"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no such task\n{USAGE}"),
    }
}

fn verify(sh: &Shell, is_full: bool) -> Result<()> {
    xtask::published::verify(tables::TABLES)?;
    snapshots::run_tests(sh, Mode::Check)?;
    manual::check_commands(sh)?;
    manual::pictures(sh, Mode::Check)?;
    released::check(sh)?;
    if is_full {
        cmd!(sh, "cargo test {TESTED_CRATES...} --all-features --doc").run()?;
        // The slow tests are marked as ignored.
        cmd!(sh, "cargo test {TESTED_CRATES...} --all-features --tests -- --ignored").run()?;
        cmd!(sh, "cargo test {RUST_CRATES...} --all-features --lib checksums").run()?;
        test_python(sh)?;
    }
    for (name, kernel) in touton_order::kernel::Kernel::all() {
        match kernel {
            Some(_) => println!("ok      kernel: {name}"),
            None => println!("skipped kernel: {name}, which this processor lacks"),
        }
    }
    println!("verify: all passed");
    Ok(())
}

fn test_python(sh: &Shell) -> Result<()> {
    python::tools(sh)?.map_or(Ok(()), |tools| tools.test(sh))
}

fn lint(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo fmt --all --check").run()?;
    workspace::check_unit_tests_run(sh)?;
    cmd!(sh, "cargo clippy {RUST_CRATES...} --all-targets --all-features -- -D warnings").run()?;
    cmd!(sh, "cargo clippy --package touton --no-default-features -- -D warnings").run()?;
    let doc = cmd!(sh, "cargo doc {RUST_CRATES...} --no-deps --all-features");
    doc.env("RUSTDOCFLAGS", "-D warnings -D missing-docs").run()?;
    python::tools(sh)?.map_or(Ok(()), |tools| tools.lint(sh))
}

fn bench(sh: &Shell, work: &str) -> Result<()> {
    cmd!(sh, "cargo build --release --package touton-cli --package touton-benches").run()?;
    let table = target_folder(sh).join("release/speed-table");
    Ok(cmd!(sh, "{table} {work}").quiet().run()?)
}

fn target_folder(sh: &Shell) -> PathBuf {
    sh.current_dir().join(sh.var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}
