//! Compares a library's API listing with the one that was released.
//!
//! Each line of a listing becomes a [`Promise`], spelled so that a change which no user can see
//! leaves it the same. Every released promise must still be there. Comparing whole signatures
//! catches a changed parameter or return type, which cargo-semver-checks does not look at.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::LazyLock;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;
use regex_lite::{Captures, Regex};
use xshell::Shell;

use super::FOLDER;
use crate::workspace::Library;

/// Names the libraries that have never been released, one to a line.
const UNRELEASED: &str = "xtask/released/unreleased.txt";

/// Fails unless each library either has a baseline or is listed as not yet released, and each
/// baseline still has its library.
pub fn check_libraries(sh: &Shell, libraries: &[Library]) -> Result<()> {
    let files = sh.read_dir(format!("{FOLDER}/api"))?;
    let baselines = Vec::from_iter(files.iter().filter_map(|path| path.file_stem()?.to_str()));
    let names = Vec::from_iter(libraries.iter().map(|library| library.name.as_str()));
    check_baselines(&names, &baselines, &Vec::from_iter(sh.read_file(UNRELEASED)?.lines()))
}

fn check_baselines(libraries: &[&str], baselines: &[&str], unreleased: &[&str]) -> Result<()> {
    for name in baselines {
        ensure!(libraries.contains(name), "{name} is released, and is gone");
        ensure!(!unreleased.contains(name), "{name} is released, but {UNRELEASED} lists it");
    }
    for name in libraries {
        ensure!(
            baselines.contains(name) || unreleased.contains(name),
            "{name} has no baseline in {FOLDER}/api. If it is new, add it to {UNRELEASED}"
        );
    }
    Ok(())
}

/// Makes the current API listings the baselines. They must have been checked first.
pub fn freeze(sh: &Shell) -> Result<()> {
    for listing in sh.read_dir("xtask/api")? {
        sh.copy_file(listing, format!("{FOLDER}/api"))?;
    }
    Ok(sh.write_file(UNRELEASED, "")?)
}

/// Fails if this listing of a library would break a user of its release.
pub fn check(sh: &Shell, library: &str, listing: &str) -> Result<()> {
    let path = format!("{FOLDER}/api/{library}.txt");
    if !sh.path_exists(&path) {
        // `check_libraries` has made sure that it is listed as unreleased.
        println!("skipped released: {library}, which has had no release");
        return Ok(());
    }
    let breaks = breaks(&sh.read_file(path)?, listing);
    if !breaks.is_empty() {
        bail!("{library} would break users of its release:\n  {}", breaks.join("\n  "));
    }
    println!("ok      released: {library}");
    Ok(())
}

/// An item, with the `impl` or trait that it is a member of, whose bounds are part of it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Promise {
    parent: String,
    item: String,
}

impl fmt::Display for Promise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parent.as_str() {
            "" => write!(f, "{}", self.item),
            parent => write!(f, "{}, in {parent}", self.item),
        }
    }
}

fn breaks(released: &str, current: &str) -> Vec<String> {
    let (released, current) = (promises(released), promises(current));
    let lost =
        released.difference(&current).filter(|old| !current.iter().any(|new| asks_less(new, old)));
    let lost = lost.map(|it| format!("removed or changed: {it}"));
    let added = current.difference(&released).filter(|it| is_breaking_addition(it, &released));
    lost.chain(added.map(|it| format!("added: {it}"))).collect()
}

/// Whether two impls differ only in that the new one's `where` clause has fewer bounds, in any order.
/// Rustdoc works out the clauses of `Send` and its like from the private fields.
fn asks_less(new: &Promise, old: &Promise) -> bool {
    let Some((head, old_bounds)) = old.item.split_once(" where ") else { return false };
    let (new_head, new_bounds) = new.item.split_once(" where ").unwrap_or((&new.item, ""));
    let is_old = |bound: &str| old_bounds.split(", ").any(|old| old == bound);
    head.starts_with("impl") && head == new_head && new_bounds.split_terminator(", ").all(is_old)
}

/// Compiles a pattern once.
macro_rules! regex {
    ($pattern:literal) => {{
        static REGEX: LazyLock<Regex> = LazyLock::new(|| Regex::new($pattern).unwrap());
        &*REGEX
    }};
}

fn is_breaking_addition(new: &Promise, released: &BTreeSet<Promise>) -> bool {
    let is_released = |start: &str| released.iter().any(|it| it.item == start);
    // A trait's new method clashes with one of that name in a user's extension trait.
    let extends_trait = new.parent.starts_with("pub trait ") && is_released(&new.parent);
    // A new name clashes with another crate's, where a user imports both with a `*`.
    let extends_glob = regex!(r"^pub \w+ touton::(prelude::|[A-Z])").is_match(&new.item);
    // A new variant or field breaks a `match`, unless a `#[non_exhaustive]` precedes the `pub`.
    let extends_match = regex!(r"^pub ([\w:]+)::\w+").captures(&new.item).is_some_and(|path| {
        is_released(&format!("pub enum {}", &path[1])) || is_released(&format!("pub {}", &path[1]))
    });
    extends_trait || extends_glob || extends_match
}

fn promises(listing: &str) -> BTreeSet<Promise> {
    let modules: Vec<_> = listing.lines().filter_map(|it| it.strip_prefix("pub mod ")).collect();
    let is_member = regex!(r"^pub (const fn|fn|type|const) (&|[\w:]*\b[A-Z]\w*(<.*>)?::)");
    let mut promises = BTreeSet::new();
    let mut parent = "";
    for line in listing.lines() {
        if !is_member.is_match(line) {
            parent = line;
            promises.insert(promise("", line, &modules));
            continue;
        }
        // The trait fixes its methods' signatures, and users cannot see which ones are overridden.
        let implements_trait = parent.starts_with("impl") && parent.contains(" for ");
        if !implements_trait || line.starts_with("pub type ") {
            promises.insert(promise(parent, line, &modules));
        }
    }
    promises
}

fn promise(parent: &str, item: &str, modules: &[&str]) -> Promise {
    // The two are rewritten together, as they share type parameters.
    let text = without_private_parts(&format!("{parent}\n{item}"), modules);
    let text = with_numbered_parameters(&text);
    let (parent, item) = text.split_once('\n').unwrap_or_default();
    Promise { parent: parent.into(), item: item.into() }
}

/// `touton_perm::perm::Perm` becomes `touton_perm::Perm`, as the type may move between files.
fn without_private_parts(text: &str, public_modules: &[&str]) -> String {
    let path = regex!(r"\b(([a-z_]\w*)(?:::[a-z_]\w*)+)::([A-Z])");
    let shortened = path.replace_all(text, |parts: &Captures<'_>| {
        let module = if public_modules.contains(&&parts[1]) { &parts[1] } else { &parts[2] };
        format!("{module}::{}", &parts[3])
    });
    // A tuple struct's private fields are listed as `(_)`.
    regex!(r"\((_, )*_\)").replace_all(&shortened, "").into_owned()
}

/// Users cannot name a type parameter, so `Span<O>` and `Span<L>` both become `Span<T0>`.
fn with_numbered_parameters(text: &str) -> String {
    let parameter = regex!(r"\b[A-Z]\b");
    let names: Vec<_> = parameter.find_iter(text).map(|name| name.as_str()).unique().collect();
    let number = |name: &Captures<'_>| {
        format!("T{}", names.iter().take_while(|&&other| other != &name[0]).count())
    };
    parameter.replace_all(text, number).into_owned()
}

#[cfg(test)]
mod tests {
    use super::{breaks, check_baselines};

    const RELEASED: &str = "pub mod touton_order
pub enum touton_order::Side
pub touton_order::Side::Up
#[non_exhaustive] pub enum touton_order::Fault
pub touton_order::Fault::Long
pub touton_order::Fault::Long::len: usize
pub struct touton_order::Span<O>(_)
impl<O: touton_order::Order> touton_order::Span<O>
pub fn touton_order::Span<O>::row(&self, usize) -> touton_perm::perm::Perm
impl<O> core::marker::Send for touton_order::Span<O> where O: core::marker::Send
pub fn touton_order::free() -> u8
pub trait touton_order::Order
pub fn touton_order::Order::n(&self) -> usize
feature std
";

    fn breaks_after(old: &str, new: &str) -> Vec<String> {
        assert!(RELEASED.contains(old));
        breaks(RELEASED, &RELEASED.replace(old, new))
    }

    #[test]
    fn a_removed_or_changed_item_is_a_break() {
        for (old, new, named) in [
            ("pub fn touton_order::free() -> u8\n", "", "free"),
            ("(&self, usize)", "(&self, u64)", "::row"),
            ("-> u8", "-> u16", "free"),
            ("impl<O: touton_order::Order>", "impl<O: touton_order::Order + Copy>", "::row"),
            ("impl<O> core::marker::Send", "impl<O> !core::marker::Send", "Send"),
            (
                "pub enum touton_order::Side",
                "#[non_exhaustive] pub enum touton_order::Side",
                "Side",
            ),
            ("where O: core::marker::Send", "where O: core::marker::Sync", "Send"),
            ("feature std\n", "", "std"),
        ] {
            assert!(breaks_after(old, new).iter().any(|it| it.contains(named)), "{old}");
        }
    }

    #[test]
    fn some_additions_are_breaks() {
        for (after, added, is_break) in [
            ("Side::Up", "pub touton_order::Side::Down", true),
            ("len: usize", "pub touton_order::Fault::Long::most: usize", true),
            ("len: usize", "pub touton_order::Fault::Short", false),
            ("n(&self) -> usize", "pub fn touton_order::Order::k(&self) -> usize", true),
            ("perm::Perm", "pub fn touton_order::Span<O>::len(&self) -> usize", false),
            ("feature std", "pub use touton::prelude::Heap", true),
            ("feature std", "pub use touton::Heap", true),
            ("feature std", "pub use touton::heap", false),
        ] {
            let breaks = breaks_after(after, &format!("{after}\n{added}"));
            assert_eq!(breaks.len(), usize::from(is_break), "{added}");
        }
    }

    #[test]
    fn a_library_needs_a_baseline_unless_it_is_listed_as_unreleased() {
        assert!(check_baselines(&["old", "new"], &["old"], &["new"]).is_ok());
        assert!(check_baselines(&["old", "new"], &["old"], &[]).is_err());
        assert!(check_baselines(&["old"], &["old"], &["old"]).is_err());
        assert!(check_baselines(&["new"], &["old"], &["new"]).is_err());
    }

    #[test]
    fn renaming_a_parameter_and_moving_a_type_are_not_breaks() {
        let renamed = RELEASED.replace("<O", "<L").replace("where O:", "where L:");
        assert_eq!(breaks(RELEASED, &renamed), [""; 0]);
        assert_eq!(breaks_after("perm::Perm", "row::Perm"), [""; 0]);
        assert_eq!(breaks_after(" where O: core::marker::Send", ""), [""; 0]);
        assert_eq!(breaks_after("(_)", ""), [""; 0]);
    }
}
