//! Contests against C and C++ programs, which are left out where there is no compiler.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use touton::prelude::*;

use crate::Contest;
use crate::contests::consumers::{checksum, opaque};
use crate::contests::factorial;

/// The contests whose peers compile. `programs` is the folder that holds the `touton` command.
pub fn contests(programs: &Path) -> Vec<Contest> {
    let text =
        compile("cc", "printf.c", programs).map(|peer| text(&programs.join("touton"), &peer));
    let generators = compile("c++", "generators.cpp", programs).map(generators);
    text.into_iter().chain(generators).collect()
}

fn compile(compiler: &str, source: &str, folder: &Path) -> Option<PathBuf> {
    let program = folder.join(source.replace('.', "-"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers").join(source);
    // Fusing neighbouring swaps into wide loads would make Heap's algorithm three times slower.
    let flags = ["-O2", "-fno-tree-slp-vectorize", "-fno-store-merging", "-o"];
    let Ok(status) = Command::new(compiler).args(flags).args([&program, &source]).status() else {
        eprintln!("There is no `{compiler}`, so its contest is left out.");
        return None;
    };
    assert!(status.success(), "{} does not compile", source.display());
    Some(program)
}

fn text(touton: &Path, peer: &Path) -> Contest {
    let entrant = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments);
        // The first run, which is not timed, reads the text. The others send it to the null device.
        let mut digest = None;
        move || match digest {
            None => {
                let mix =
                    |digest: u64, &byte| digest.wrapping_mul(31).wrapping_add(u64::from(byte));
                *digest.insert(command.output().unwrap().stdout.iter().fold(0, mix))
            }
            Some(digest) => {
                assert!(
                    command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success()
                );
                digest
            }
        }
    };
    Contest::new("list min-flip -n 10, as text", 3_628_800, "row")
        .ours("touton", entrant(touton, &["list", "min-flip", "-n", "10"]))
        .rival("C printf", entrant(peer, &[]))
}

fn generators(program: PathBuf) -> Contest {
    let check = beside_cpp(&program, 10, "checksum", checksum);
    beside_cpp(&program, 12, "black_box", opaque).checked_by(check)
}

/// `consumer` is the peer's name for `consume`.
fn beside_cpp(
    program: &Path,
    n: usize,
    consumer: &str,
    consume: impl Fn(&[u8]) -> u64 + 'static,
) -> Contest {
    let peer = |algorithm| {
        let mut command = Command::new(program);
        command.args([algorithm, n.to_string().as_str(), consumer]);
        move || String::from_utf8(command.output().unwrap().stdout).unwrap().trim().parse().unwrap()
    };
    Contest::new(format!("rows, n={n}, {consumer}, beside C++"), factorial(n), "row")
        .ours("min-flip", move || {
            let rows = MinFlip::new(black_box(n)).unwrap().rows().unwrap();
            rows.fold(0, |sum, row| sum + consume(row))
        })
        .rival("C++ Heap, unrolled", peer("heap"))
        .beside("std::next_permutation", peer("next"))
}
