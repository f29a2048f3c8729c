//! Finds the manual's pages that have Rust samples, for `lib.rs` to run as doctests.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../docs");
    let folder = |variable| PathBuf::from(env::var_os(variable).expect("cargo sets it"));
    let mut modules = String::new();
    for entry in fs::read_dir(folder("CARGO_MANIFEST_DIR").join("../docs"))? {
        let page = entry?.path();
        let is_page = page.extension().is_some_and(|extension| extension == "md");
        if is_page && fs::read_to_string(&page)?.contains("```rust") {
            let name = page.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
            modules += &format!("#[doc = include_str!({page:?})]\nmod {name}_md {{}}\n");
        }
    }
    fs::write(folder("OUT_DIR").join("pages.rs"), modules)
}
