use anyhow::{Context, Result};
use itertools::{Itertools, izip};
use touton_order::{Listing, Order, Rank};
use touton_rotation::Rotation;
use touton_rotation::UniversalCycle;
use touton_rotation::paper;
use touton_ruler::{GrayCode, Ruler};

use super::values;

pub fn strings() -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for n in 3..=5 {
        let bits = paper::recursive(n)?.iter().map(|term| u8::from(term.is_short())).collect_vec();
        lines.push(format!("S{n} = {}", bits.chunks(n).map(|it| it.iter().join("")).join(" ")));
    }
    for n in 3..=4 {
        let places = paper::loopless(n)?.map(|term| term.place()).collect_vec();
        lines.push(format!("R{n} = {}", places.chunks(n).map(|it| it.iter().join("")).join(" ")));
    }
    lines.push(format!("Pi(3) = {}", Rotation::new(3)?.iter().map(|row| values(&row)).join(", ")));
    lines.push(format!("U3 = {}", UniversalCycle::new(3)?.symbols().map(|it| it + 1).join("")));
    Ok(lines)
}

pub fn table_1() -> Result<Vec<String>> {
    let (order, cycle) = (Rotation::new(4)?, UniversalCycle::new(4)?);
    let (mut counter, mut gray) = (Ruler::new([4, 3, 2])?, GrayCode::new([4, 3, 2])?);
    let moves = order.moves().chain(order.closing_move());
    let mut lines = vec!["(a) (b) (c) (d) (e)  (f) (g)".into()];
    for (row, term, step, symbol) in
        izip!(order.iter(), paper::counting(4)?, moves, cycle.symbols())
    {
        let reading = counter.reading().collect_vec().iter().rev().join("");
        let (word, place) = (gray.word().iter().rev().join(""), term.place());
        let bit = format!("{}{}{}", ".".repeat(place - 1), 4 - step.len(), ".".repeat(3 - place));
        let (rank, row) = (order.rank(&row)?, values(&row));
        lines.push(format!("{reading}  {place}  {word} {bit} {row}  {}  {rank:2}", symbol + 1));
        _ = (counter.next(), gray.advance());
    }
    Ok(lines)
}

fn full_rotations_up_to(most: usize) -> Result<Vec<String>> {
    let counts: Vec<_> =
        (1..=most).map(Rotation::new).map_ok(|it| it.full_rotations()).try_collect()?;
    Ok(vec![counts.iter().join(", ")])
}

pub fn full_rotations() -> Result<Vec<String>> {
    full_rotations_up_to(10)
}

pub fn oeis_a122972() -> Result<Vec<String>> {
    full_rotations_up_to(12)
}

pub fn multiversal() -> Result<Vec<String>> {
    let cycle = UniversalCycle::new(3)?.multiversal().map(|symbol| symbol + 1);
    let line = |offset| {
        let pieces = cycle.clone().cycle().skip(offset).tuples().take(6);
        let windows = pieces.map(|(first, second, _)| format!("{first}{second}")).join(", ");
        format!("{offset}  {}  {windows}", cycle.clone().join(""))
    };
    Ok((0..3).map(line).collect())
}

pub fn lemma_4_1() -> Result<Vec<String>> {
    let line = |n| {
        let order = Rotation::new(n)?;
        let bound = order.fewest_full_rotations();
        let excess = order.full_rotations().checked_sub(&bound).context("the bound is broken")?;
        Ok(format!(
            "n={n} {bound:4} {}",
            if excess == Rank::ZERO { "attained" } else { "exceeded" }
        ))
    };
    (3..=8).map(line).collect()
}
