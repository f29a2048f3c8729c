use anyhow::Result;
use itertools::Itertools;
use touton_multiset::{CoolLex, UniversalCycle};
use touton_order::heap::Heap;
use touton_order::{Colex, Listing, Perm};

pub fn universal_cycle() -> Result<Vec<String>> {
    Ok(vec![UniversalCycle::new(&[2, 1, 1])?.symbols().map(|symbol| symbol + 1).join("")])
}

pub fn cool_lex() -> Result<Vec<String>> {
    Ok(vec![CoolLex::new(&[2, 2])?.iter().map(|row| row.to_string().replace(' ', "")).join(", ")])
}

pub fn heap() -> Result<Vec<String>> {
    let colex = Colex::new(4)?;
    let from_the_end = |row: Perm| colex.rank(&row).map(|rank| colex.count() - rank - 1_u8);
    let terms: Vec<_> = Heap::new(4)?.iter().map(from_the_end).try_collect()?;
    Ok(vec![terms.iter().join(", ")])
}
