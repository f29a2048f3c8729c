use anyhow::{Result, ensure};
use itertools::Itertools;
use touton_constraints::{Constraints, Symmetry};
use touton_order::{Lex, Listing};

/// A name and the counts for each size, on which a listing and a count alone must agree.
fn line(
    name: &str,
    sizes: impl IntoIterator<Item = usize>,
    class: impl Fn(usize) -> Result<Constraints<'static>>,
) -> Result<String> {
    let count = |n| {
        let count = class(n)?.count()?;
        ensure!(class(n)?.listing()?.count() == count, "{name} has two counts for {n}");
        Ok(count)
    };
    let counts: Vec<_> = sizes.into_iter().map(count).try_collect()?;
    Ok(format!("{name}: {}", counts.iter().join(", ")))
}

fn lex(n: usize) -> Result<Constraints<'static>> {
    Ok(Constraints::on(&Lex::new(n)?))
}

pub fn patterns() -> Result<Vec<String>> {
    let avoiders = |name: &str| {
        line(name, 1..=10, |n| {
            name.split(' ').try_fold(lex(n)?, |it, text| Ok(it.avoid(text.parse()?)))
        })
    };
    ["231", "1234", "1324", "1342", "2413 3142", "2-41-3 3-14-2", "[123]"]
        .map(avoiders)
        .into_iter()
        .collect()
}

pub fn descents_and_cycles() -> Result<Vec<String>> {
    Ok(vec![
        line("alternating", 1..=11, |n| Ok(lex(n)?.descents((1..n - 1).step_by(2))))?,
        line("involutions", 1..=10, |n| Ok(lex(n)?.cycle_lengths([1, 2])))?,
        line("odd cycles", 1..=9, |n| Ok(lex(n)?.cycle_lengths((1..=n).step_by(2))))?,
    ])
}

pub fn necklaces() -> Result<Vec<String>> {
    let beads = |n, symmetry| Ok(Constraints::from_counts(&[n, n], 2 * n).up_to(symmetry));
    Ok(vec![
        line("necklaces", 1..=9, |n| beads(n, Symmetry::Rotation))?,
        line("bracelets", 1..=9, |n| beads(n, Symmetry::RotationAndReflection))?,
    ])
}

/// With no memory for a table, these are counted by their rook polynomials.
pub fn forbidden_cells() -> Result<Vec<String>> {
    let deranged = |n| Constraints::derangements(n).max_memory(0);
    Ok(vec![
        line("menages", 3..=10, |n| Ok(deranged(n).differing_from((1..n).chain([0]))))?,
        line(
            "couples",
            1..=6,
            |n| Ok(deranged(2 * n).differing_from((0..2 * n).map(|it| it ^ 1))),
        )?,
    ])
}
