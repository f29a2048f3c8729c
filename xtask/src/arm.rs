//! The law suite on the NEON kernel.

use std::path::Path;

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const LINKER: &str = "aarch64-linux-gnu-gcc";

pub fn run_laws(sh: &Shell) -> Result<()> {
    let runs = |program: &str| cmd!(sh, "{program} --version").read().is_ok();
    let library = cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?;
    let needs = [
        (runs("qemu-aarch64"), "qemu-aarch64: Debian's package `qemu-user`".into()),
        (
            runs(LINKER),
            format!(
                "{LINKER}: Debian's packages `gcc-aarch64-linux-gnu` and `libc6-dev-arm64-cross`"
            ),
        ),
        (
            Path::new(&library).exists(),
            format!(
                "Rust's library for aarch64: `rustup target add {TARGET}`, or conda-forge's `rust` \
                 and `rust-std-{TARGET}` first on the PATH"
            ),
        ),
    ];
    let missing: Vec<_> = needs.into_iter().filter(|need| !need.0).map(|need| need.1).collect();
    if !missing.is_empty() {
        bail!("install these first:\n  {}", missing.join("\n  "));
    }
    let variable =
        |name| format!("CARGO_TARGET_{}_{name}", TARGET.to_uppercase().replace('-', "_"));
    let folder = crate::target_folder(sh).join("arm");
    cmd!(
        sh,
        "cargo test --release --package touton --test laws --target {TARGET} --target-dir {folder}"
    )
    .env(variable("LINKER"), LINKER)
    .env(variable("RUNNER"), "qemu-aarch64 -L /usr/aarch64-linux-gnu")
    .run()?;
    Ok(())
}
