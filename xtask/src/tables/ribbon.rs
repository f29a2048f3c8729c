use anyhow::Result;
use itertools::Itertools;
use touton_catalog::OrderName;
use touton_order::{Listing, Order};
use touton_ribbon::PlainChanges;
use touton_ruler::GrayCode;

use super::greedy_rows;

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

pub fn greedy() -> Result<Vec<String>> {
    let line = |moves: &str, name: OrderName, most: usize| {
        let k = name.default_k();
        for n in 1..=most {
            if !name.order(n, k)?.iter().eq(greedy_rows(moves, n, k)?) {
                return Ok(format!("{moves}: not {name} for n={n}"));
            }
        }
        Ok(format!("{moves}: {name}, up to n={most}"))
    };
    let twisted = line("largest adjacent-twist, largest sign", OrderName::Twisted, 6);
    [line("largest adjacent", OrderName::PlainChanges, 8), twisted].into_iter().collect()
}
