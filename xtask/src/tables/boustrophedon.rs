use anyhow::{Context, Result};
use itertools::Itertools;
use touton_bll::{Generator, sequence_r, sequence_t};
use touton_ruler::{GrayCode, Ruler, Tick};

pub fn sequences() -> Result<Vec<String>> {
    let (r, t) = sequence_r().zip(sequence_t()).nth(239).context("the sequences ended")?;
    Ok(vec![
        format!("R = {}", sequence_r().take(24).join(", ")),
        format!("T = {}", sequence_t().take(24).join(", ")),
        format!("r240 = {r}, t240 = {t}"),
    ])
}

fn next_row(generator: &mut Generator<usize>) -> Result<(String, Option<Tick>)> {
    generator.next_row().map(|(list, tick)| (list.iter().join(""), tick)).context("too few rows")
}

pub fn table_1() -> Result<Vec<String>> {
    let (mut counter, mut gray) = (Ruler::new(2..=4)?, GrayCode::new(2..=4)?);
    let (mut zaks, mut colex) = (Generator::zaks((1..=4).rev()), Generator::colex(1..=4));
    let mut terms = [None].into_iter().chain(sequence_r().zip(sequence_t()).map(Some));
    let cell = |number: Option<usize>| number.map_or(".".into(), |number| number.to_string());
    let mut lines = vec!["(a) (b) (c) (d) (f)  (g)  (h) (i)  (j) (k) (l)".into()];
    for (r, t) in terms.by_ref().take(24).map(Option::unzip) {
        let ((g, flip), (i, step)) = (next_row(&mut zaks)?, next_row(&mut colex)?);
        let (a, d) = (counter.reading().join(""), gray.word().iter().join(""));
        let f = counter.state().map(|(_, focus)| focus + 1).join("");
        let level = |tick: Option<Tick>, more| tick.map(|tick| tick.level() + more);
        let [b, c, h, j, k, l] =
            [r, t, level(flip, 2), step.map(Tick::digit), level(step, 2), level(step, 1)].map(cell);
        lines.push(format!("{a}  {b}   {c}  {d} {f} {g}  {h}  {i}  {j}   {k}   {l}"));
        _ = (counter.next(), gray.advance());
    }
    Ok(lines)
}
