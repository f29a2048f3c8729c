//! A listing of each library's public API, so that any change to it shows.

use anyhow::{Context, Result};
use itertools::Itertools;
use xshell::{Shell, cmd};

use crate::generated::Mode;

pub fn list(sh: &Shell, mode: Mode) -> Result<()> {
    let target = crate::target_folder(sh).join("api");
    for library in crate::LIBRARIES {
        // Rustdoc's JSON is not stable yet, which is why `verify` does not depend on it.
        cmd!(
            sh,
            "cargo rustdoc --quiet --package {library} --lib --all-features --target-dir {target}"
        )
        .args(["--", "-Z", "unstable-options", "--output-format", "json"])
        .env("RUSTC_BOOTSTRAP", "1")
        .quiet()
        .run()?;
        let json = target.join(format!("doc/{}.json", library.replace('-', "_")));
        let api = public_api::Builder::from_rustdoc_json(json)
            .omit_blanket_impls(true)
            .build()
            .context("this toolchain's rustdoc JSON needs another version of `public-api`")?;
        let listing = api.items().map(ToString::to_string).filter(|it| is_promised(it)).join("\n");
        mode.apply(sh, &format!("xtask/api/{library}.txt"), &(listing + "\n"), "api --write")?;
    }
    Ok(())
}

/// Leaves out marker traits that are unstable, and so differ between compilers.
fn is_promised(item: &str) -> bool {
    !["::Freeze ", "::UnsafeUnpin ", "::StructuralPartialEq "].iter().any(|it| item.contains(it))
}
