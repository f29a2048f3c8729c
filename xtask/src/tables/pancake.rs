use anyhow::{Context, Result};
use itertools::Itertools;
use touton_order::{Flip, Listing, Order, Perm};
use touton_pancake::MinFlip;
use touton_pancake::{Components, paper};
use touton_ribbon::PlainChanges;

use super::{greedy_rows, in_columns, values};

fn entries(entries: &[(usize, usize)]) -> String {
    entries.iter().map(|(index, colour)| format!("{}^{colour}", index + 1)).join(" ")
}

pub fn flip() -> Result<Vec<String>> {
    let before = Perm::parse("7^0 1^2 6^1 5^0 3^1 4^1 2^1", 3)?;
    let mut after = before.clone();
    after.apply(Flip::new(4))?;
    Ok(vec![format!("flip 4 of {before} = {after}")])
}

pub fn plain_changes() -> Result<Vec<String>> {
    Ok(vec![PlainChanges::new(4)?.iter().map(|row| values(&row)).join(", ")])
}

pub fn stuck_path() -> Result<Vec<String>> {
    let rows = greedy_rows("flip 2, flip 1", 2, 3)?;
    Ok(rows.iter().map(Perm::to_string).collect())
}

pub fn example_1() -> Result<Vec<String>> {
    let necklace = paper::necklace(&[(0, 0), (1, 0), (2, 2)], 4);
    let window = |at: usize| {
        format!("rho(p)_{at} = {}", entries(&paper::necklace_window(&necklace, at - 1, 2)))
    };
    Ok(vec![
        format!("rho(p) = {}", necklace.chunks(3).map(entries).join(" . ")),
        window(5),
        window(2),
    ])
}

pub fn example_2() -> Result<Vec<String>> {
    let order = MinFlip::coloured(3, 3)?;
    let rows = order.iter().map(|row| values(&row)).collect_vec();
    let flips =
        order.moves().chain(order.closing_move()).map(|flip| flip.len().to_string()).collect_vec();
    let halves = in_columns(&rows, 18).into_iter().zip(in_columns(&flips, 18));
    Ok(halves.map(|(rows, flips)| format!("{rows} | {flips}")).collect())
}

pub fn example_3() -> Result<Vec<String>> {
    let necklace = paper::necklace(&Perm::identity(6, 4)?.entries().collect_vec(), 4);
    let increasing = [7, 22, 0, 4].map(|end| entries(&paper::necklace_window(&necklace, end, 6)));
    Ok([necklace.chunks(6).map(entries).join(" . ")].into_iter().chain(increasing).collect())
}

pub fn example_4() -> Result<Vec<String>> {
    let line = |text| {
        let mut row = Perm::parse(text, 10)?;
        let by_rank = MinFlip::coloured(6, 10)?.next(&row)?.context("no next row")?;
        let flip = paper::successor(&mut row).context("no successor")?;
        anyhow::ensure!(by_rank == row, "the successor rule and the ranks disagree");
        Ok(format!("succ({text}) = {flip} = {row}"))
    };
    ["3^8 2^8 5^9 4^9 1^7 6^3", "1^8 3^7 2^6 5^5 4^3 6^2"].into_iter().map(line).collect()
}

/// The paper counts ranks from 1.
pub fn example_5() -> Result<Vec<String>> {
    let rank = |text| {
        let row = Perm::parse(text, 3)?;
        anyhow::Ok(MinFlip::coloured(row.n(), 3)?.rank(&row)?.to_u64().context("too large")? + 1)
    };
    let [whole, inner, innermost] = [rank("1^0 3^1 2^2")?, rank("2^1 1^1")?, rank("1^2")?];
    Ok(vec![format!(
        "Rank(1^0 3^1 2^2) = {} + {} + {innermost} = {whole}",
        whole - inner,
        inner - innermost
    )])
}

pub fn example_6() -> Result<Vec<String>> {
    let line = |(n, rank): (usize, u64)| {
        let row = MinFlip::coloured(n, 3)?.unrank(rank - 1)?;
        Ok(format!("Unrank({rank}, {n}) = {}", values(&row)))
    };
    [(3, 138), (2, 12)].into_iter().map(line).collect()
}

pub fn average() -> Result<Vec<String>> {
    let line = |k| {
        let mean = |n| Ok(format!("{:.6}", MinFlip::coloured(n, k)?.average_flip_length()));
        let means: Vec<_> = [2, 3, 4, 5, 100].into_iter().map(mean).collect::<Result<_>>()?;
        Ok(format!("k={k} {}", means.join(" ")))
    };
    (1..=4).map(line).collect()
}

pub fn total() -> Result<Vec<String>> {
    Ok(vec![format!("n=2 k=3 total {}", MinFlip::coloured(2, 3)?.pancakes_in_cycle())])
}

pub fn components() -> Result<Vec<String>> {
    Ok(vec![format!("n=2 k=4 s=2 components {}", Components::new(2, 4, 2)?.count())])
}

pub fn appendix_a() -> Result<Vec<String>> {
    let (mut sequence, mut cells) = (paper::FlipSequence::new(3, 3)?, Vec::new());
    while sequence.next().is_some() {
        let (counts, focus) = sequence.state();
        cells.push(format!("{}/{}", counts.iter().join(""), focus[..3].iter().join("")));
    }
    Ok(in_columns(&cells, 18))
}
