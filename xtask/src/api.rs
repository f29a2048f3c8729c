//! A listing of each library's public API, so that any change to it shows.

use std::path::PathBuf;

use anyhow::{Context, Result};
use itertools::Itertools;
use xshell::{Shell, cmd};

use crate::generated::Mode;
use crate::released;
use crate::workspace::{self, Library};

/// Nothing is written unless every library keeps its release's API, so a break cannot be hidden.
pub fn list(sh: &Shell, mode: Mode) -> Result<()> {
    let libraries = workspace::libraries(sh)?;
    released::api::check_libraries(sh, &libraries)?;
    write_rustdoc_json(sh, &libraries)?;
    let mut listings = Vec::new();
    for library in &libraries {
        let listing = listing(sh, library)?;
        released::api::check(sh, &library.name, &listing)?;
        listings.push((format!("xtask/api/{}.txt", library.name), listing));
    }
    listings.iter().try_for_each(|(path, listing)| mode.apply(sh, path, listing, "api --write"))
}

/// The unstable flag would make the other tasks rebuild if they shared this folder.
fn target_folder(sh: &Shell) -> PathBuf {
    crate::target_folder(sh).join("api")
}

/// Documents all the libraries in one call, so that their dependencies are checked only once.
fn write_rustdoc_json(sh: &Shell, libraries: &[Library]) -> Result<()> {
    let target = target_folder(sh);
    // Rustdoc's JSON is not stable yet, which is why `verify` does not depend on it.
    cmd!(sh, "cargo doc --quiet --no-deps --lib --all-features --target-dir {target}")
        .args(libraries.iter().flat_map(|library| ["--package", &library.name]))
        .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json")
        .env("RUSTC_BOOTSTRAP", "1")
        .quiet()
        .run()?;
    Ok(())
}

/// A line for each public item, and then for each feature.
fn listing(sh: &Shell, library: &Library) -> Result<String> {
    let json = target_folder(sh).join(format!("doc/{}.json", library.name.replace('-', "_")));
    let api = public_api::Builder::from_rustdoc_json(json)
        .omit_blanket_impls(true)
        .build()
        .context("this toolchain's rustdoc JSON needs another version of `public-api`")?;
    let items = api.items().map(ToString::to_string).filter(|it| is_promised(it));
    let features = library.features.iter().map(|it| format!("feature {it}"));
    let defaults = library.default_features.iter().map(|it| format!("default feature {it}"));
    Ok(items.chain(features).chain(defaults).join("\n") + "\n")
}

/// Leaves out marker traits that are unstable, and so differ between compilers.
fn is_promised(item: &str) -> bool {
    !["::Freeze ", "::UnsafeUnpin ", "::StructuralPartialEq "].iter().any(|it| item.contains(it))
}
