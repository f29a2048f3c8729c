//! The commands and pictures that the manual shows.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use xshell::{Shell, cmd};
use xtask::published::first_difference;

use crate::generated::Mode;
use crate::workspace::TESTED_CRATES;

/// Its commands need GNU parallel, which `verify` does not ask for.
const RECIPES: &str = "docs/machines.md";

const PICTURES: [(&str, &str); 8] = [
    ("ribbons", "draw twisted -n 3 --count 24"),
    ("strands", "draw plain-changes -n 4"),
    ("stacks", "draw min-flip -n 3 -k 2 --count 24"),
    ("network", "network -n 2 -k 3 --format svg"),
    ("flips", "draw flip --counts 3,3 --wrap 10"),
    ("rotations", "network -n 4 --by 'rotate n, rotate n-1' --format svg"),
    ("jumps", "network -n 4 --avoid 231 --by jump --format svg"),
    ("twists", "network -n 4 -k 2 --by 'twist 1 2, twist 2 3, twist 3 4' --format svg"),
];

/// Builds the command as the tests do, and gives its folder.
fn build_command(sh: &Shell) -> Result<PathBuf> {
    // Naming a test turns on the features of the dev-dependencies, so the tests' build is reused.
    cmd!(sh, "cargo build --quiet {TESTED_CRATES...} --all-features --bin touton --test command")
        .quiet()
        .run()?;
    Ok(crate::target_folder(sh).join("debug"))
}

/// Builds the command, and gives a `PATH` that finds it first.
fn path_with_command(sh: &Shell) -> Result<OsString> {
    let path = sh.var_os("PATH").unwrap_or_default();
    Ok(env::join_paths([build_command(sh)?].into_iter().chain(env::split_paths(&path)))?)
}

pub fn pictures(sh: &Shell, mode: Mode) -> Result<()> {
    let touton = build_command(sh)?.join("touton");
    for (name, arguments) in PICTURES {
        let arguments = shlex::split(arguments).context("a quote is not closed")?;
        let picture = cmd!(sh, "{touton} {arguments...}").read()? + "\n";
        mode.apply(sh, &format!("docs/pictures/{name}.svg"), &picture, "pictures")?;
    }
    Ok(())
}

pub fn check_commands(sh: &Shell) -> Result<()> {
    let mut pages = sh.read_dir("docs")?;
    pages.retain(|page| page.extension().is_some_and(|it| it == "md") && !page.ends_with(RECIPES));
    pages.extend(["README.md", "crates/touton-cli/README.md"].map(PathBuf::from));
    let path = path_with_command(sh)?;
    pages.iter().try_for_each(|page| check_page(sh, page, &path, &[]))
}

pub fn check_recipes(sh: &Shell) -> Result<()> {
    let version = cmd!(sh, "parallel --version").read().unwrap_or_default();
    ensure!(version.contains("GNU parallel"), "install GNU parallel: Debian's package `parallel`");
    check_page(sh, Path::new(RECIPES), &path_with_command(sh)?, &[])
}

pub fn check_stored_data(sh: &Shell) -> Result<()> {
    let files = sh.read_dir("xtask/released/stored")?;
    check_page(sh, Path::new("xtask/released/stored.md"), &path_with_command(sh)?, &files)
}

/// Runs a page's commands in turn beside copies of some files, and compares all that each prints.
fn check_page(sh: &Shell, page: &Path, path: &OsStr, files: &[PathBuf]) -> Result<()> {
    let shown = shown_commands(&sh.read_file(page)?).with_context(|| page.display().to_string())?;
    let (page, scratch) =
        (page.strip_prefix(sh.current_dir()).unwrap_or(page), sh.create_temp_dir()?);
    files.iter().try_for_each(|file| sh.copy_file(file, scratch.path()))?;
    let _inside = sh.push_dir(scratch.path());
    for (command, expected) in &shown {
        let script = format!("exec 2>&1\n{}", command.replace("cargo run --release --", "touton"));
        let run = cmd!(sh, "sh -c {script}").env("PATH", path).env("NO_COLOR", "1");
        let printed = run.ignore_status().read()?;
        if let Some(difference) = first_difference(expected, &printed, |old, new| old == new) {
            bail!("{}: `{command}` prints something else, at {difference}", page.display());
        }
    }
    if !shown.is_empty() {
        println!("ok      {} commands in {}", shown.len(), page.display());
    }
    Ok(())
}

/// Each `$` line of the console blocks, with the output under it.
fn shown_commands(markdown: &str) -> Result<Vec<(String, String)>> {
    let mut shown: Vec<(String, String)> = Vec::new();
    for block in markdown.split("```console").skip(1) {
        for line in block.lines().skip(1).take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => shown.push((command.into(), String::new())),
                None => shown.last_mut().context("output with no command")?.1.extend([line, "\n"]),
            }
        }
    }
    Ok(shown)
}
