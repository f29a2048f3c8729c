use anyhow::Result;
use itertools::Itertools;
use touton::prelude::*;
use touton::ruler::GrayCode;

pub fn figure_2() -> Result<Vec<String>> {
    let mut code = GrayCode::new([2; 4])?;
    let spell = |code: &GrayCode| code.word().iter().rev().join("");
    let mut words = vec![spell(&code)];
    while code.advance().is_some() {
        words.push(spell(&code));
    }
    Ok(vec![words.join(" ")])
}

pub fn figure_3() -> Result<Vec<String>> {
    let (mut bells, mut rows) = ([1, 2, 3, 4], Vec::new());
    PlainChanges::new(4)?.permute(&mut bells)?.for_each(|row, _| rows.push(row.iter().join("")));
    Ok(vec![rows.join(" ")])
}
