use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use itertools::Itertools;
use touton_constraints::Constraints;
use touton_order::{Lex, Listing, Rank};
use touton_search::Search;

type Distribution = BTreeMap<Vec<u32>, Rank>;

fn distribution(listing: &impl Listing, names: &str) -> Result<Distribution> {
    let statistics: Vec<_> = names.split(',').map(str::parse).try_collect()?;
    Ok(Search::new().distribution(&statistics, &listing.span())?)
}

/// The counts that some statistics must share, whatever their least values.
fn shared(n: usize, listing: &impl Listing, names: &[&str]) -> Result<String> {
    let line = |name| anyhow::Ok(distribution(listing, name)?.values().join(", "));
    let lines: Vec<_> = names.iter().copied().map(line).try_collect()?;
    ensure!(lines.iter().all_equal(), "{names:?} differ for n={n}");
    Ok(format!("n={n}: {}", lines[0]))
}

pub fn eulerian() -> Result<Vec<String>> {
    [5, 7, 9]
        .into_iter()
        .map(|n| shared(n, &Lex::new(n)?, &["des", "asc", "exc", "[21]"]))
        .collect()
}

pub fn mahonian() -> Result<Vec<String>> {
    // Foata and Schützenberger: the joint distribution is symmetric.
    let all = Lex::new(12)?;
    ensure!(distribution(&all, "inv,maj")? == distribution(&all, "maj,inv")?, "inv and maj differ");
    // MacMahon: the two agree on a multiset too.
    shared(30, &touton_multiset::Multiset::new(&[10; 3])?, &["inv", "maj"])?;
    shared(30, &Lex::new(30)?, &["inv", "maj"])?;
    [4, 5, 6].into_iter().map(|n| shared(n, &Lex::new(n)?, &["inv", "maj", "21"])).collect()
}

pub fn stirling() -> Result<Vec<String>> {
    [5, 7, 9].into_iter().map(|n| shared(n, &Lex::new(n)?, &["cyc", "records"])).collect()
}

pub fn narayana() -> Result<Vec<String>> {
    let class = |n| anyhow::Ok(Constraints::on(&Lex::new(n)?).avoid("231".parse()?).listing()?);
    [5, 7, 10].into_iter().map(|n| shared(n, &class(n)?, &["des", "asc"])).collect()
}

pub fn others() -> Result<Vec<String>> {
    let names: [&[&str]; 4] = [&["peaks", "valleys"], &["lis"], &["fix"], &["displacement"]];
    names
        .into_iter()
        .map(|names| Ok(format!("{} {}", names[0], shared(6, &Lex::new(6)?, names)?)))
        .collect()
}
