use anyhow::Result;
use itertools::Itertools;
use touton_order::{Order, OrderError};
use touton_ribbon::{PlainChanges, Twisted};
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
    Ok(vec![
        is_greedy("largest adjacent", "plain-changes", PlainChanges::new, 8)?,
        is_greedy("largest adjacent-twist, largest sign", "twisted", Twisted::new, 6)?,
    ])
}

fn is_greedy<O: Order>(
    moves: &str,
    name: &str,
    make: fn(usize) -> Result<O, OrderError>,
    most: usize,
) -> Result<String> {
    for n in 1..=most {
        let order = make(n)?;
        if !order.iter().eq(greedy_rows(moves, n, order.k())?) {
            return Ok(format!("{moves}: not {name} for n={n}"));
        }
    }
    Ok(format!("{moves}: {name}, up to n={most}"))
}
