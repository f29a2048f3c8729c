//! The results of `least`, `greatest`, `compare` and `histogram`, as the releases gave them.
//!
//! A search may change its method but not its answer. The tables here have many ties, and some hold
//! tenths, whose sums would differ by rounding, because that is where two methods would disagree.
//! Each case is a line `CASE = RESULT` of the record, which changes only to correct a wrong answer.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use itertools::{Itertools, iproduct};
use touton_catalog::{AnyListing, Recipe};
use touton_order::listing::Listing;
use touton_order::{Rank, Span};
use touton_search::{Score, Scored, Search};

const RESULTS: &str = include_str!("../../released/search.txt");

type Table = Vec<Vec<f64>>;

/// Turns a random number into a cell of a table.
type Cell = fn(u64) -> f64;

const CELLS: [(&str, Cell); 4] = [
    ("ties", |random| (random % 3) as f64),
    ("whole", |random| (random % 19) as f64 - 9.0),
    ("tenths", |random| (random % 4 + 1) as f64 / 10.0),
    ("signed tenths", |random| ((random % 15) as f64 - 7.0) / 10.0),
];

/// Fails if a frozen result has changed, or if its case is gone.
pub fn check() -> Result<()> {
    let current: HashMap<_, _> = results()?.into_iter().collect();
    let (frozen, mut changed) = (RESULTS, 0);
    for line in frozen.lines() {
        let (case, expected) = line.split_once(" = ").context("a line has no result")?;
        let found = current.get(case).map_or("(no such case)", String::as_str);
        if found != expected {
            eprintln!("{case}\n  expected: {expected}\n     found: {found}");
            changed += 1;
        }
    }
    ensure!(changed == 0, "{changed} results of xtask/released/search.txt have changed");
    println!("ok      released: {} search results", frozen.lines().count());
    Ok(())
}

/// The name and the result of every case.
fn results() -> Result<Vec<(String, String)>> {
    let mut results = Vec::new();
    for ((span_name, span), (cell_name, cell)) in iproduct!(spans()?, CELLS) {
        let listing = span.order();
        for (score_name, score) in scores(listing.width(), listing.value_count(), cell)? {
            let case = format!("{span_name}, {score_name} of {cell_name}");
            let has_whole_cells = !cell_name.contains("tenths");
            let result = answers(&score, &span, has_whole_cells).with_context(|| case.clone())?;
            results.push((case, result));
        }
    }
    Ok(results)
}

fn spans() -> Result<Vec<(&'static str, Span<AnyListing>)>> {
    let named = |name: &str| name.parse().map(Recipe::new);
    let whole = |recipe: Recipe| recipe.listing().map(|listing| listing.span());
    Ok(vec![
        ("lex 3", whole(named("lex")?.n(3))?),
        ("lex 9", whole(named("lex")?.n(9))?),
        ("lex 9 shard", whole(named("lex")?.n(9))?.shard(2, 7)?),
        ("corbett 7 shard", whole(named("corbett")?.n(7))?.shard(1, 3)?),
        ("signed 5", whole(named("twisted")?.n(5))?),
        ("coloured 4", whole(named("min-flip")?.n(4).k(3))?),
        ("counts 4 3 2 2", whole(named("lex")?.counts(&[4, 3, 2, 2]))?),
        ("choose 5 of 9", whole(named("lex")?.n(9).choose(5))?),
        ("combinations 6 of 14", whole(named("combinations")?.n(14).choose(6))?),
    ])
}

/// A score of each shape, for rows of `width` entries that take `values` different values.
fn scores(width: usize, values: usize, cell: Cell) -> Result<Vec<(&'static str, Score)>> {
    // Knuth's MMIX generator, written out so that no dependency can change the tables.
    let mut state = 1_u64;
    let mut random_table = |rows: usize, columns: usize| -> Table {
        let mut next = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            cell(state >> 33)
        };
        (0..rows).map(|_| (0..columns).map(|_| next()).collect()).collect()
    };
    let (costs, legs) = (random_table(width, values), random_table(values, values));
    let symmetric = square(values, |i, j| legs[i.min(j)][i.max(j)]);
    let each_pair = square(width, |i, j| f64::from(u8::from(i < j)));
    let weighted_steps = square(width, |i, j| if j == i + 1 { j as f64 } else { 0.0 });
    Ok(vec![
        ("linear", Score::linear(&costs)?),
        ("path", Score::path(&legs)?),
        ("tour", Score::tour(&legs)?),
        ("symmetric tour", Score::tour(&symmetric)?),
        ("ordering", Score::quadratic(&each_pair, &legs)?),
        ("weighted path", Score::quadratic(&weighted_steps, &legs)?),
        ("quadratic", Score::quadratic(&random_table(width, width), &legs)?),
        ("sum", Score::linear(&costs)? + Score::tour(&legs)? + Score::path(&symmetric)?),
    ])
}

fn square(size: usize, cell: impl Fn(usize, usize) -> f64) -> Table {
    (0..size).map(|i| (0..size).map(|j| cell(i, j)).collect()).collect()
}

/// The answers of every search, on one line. Long ones are kept as a digest.
fn answers(score: &Score, span: &Span<AnyListing>, has_whole_cells: bool) -> Result<String> {
    let (least, greatest) = (score.least(span, 40)?, score.greatest(span, 7)?);
    let mut answers = vec![
        format!("least {} #{}", spelled(&least[0]), digest(least.iter().map(spelled))),
        format!("greatest #{}", digest(greatest.iter().map(spelled))),
    ];
    // This is a score that many rows share on paper, though not always to the last bit.
    let value = ((least[0].score() + greatest[0].score()) * 5.0).round() / 10.0;
    let value = if has_whole_cells { value.round() } else { value };
    for tolerance in [0.0, 1.0] {
        let counts = Search::new().tolerance(tolerance).compare(score, span, value)?;
        let counts: [Rank; 3] = [counts.below(), counts.equal(), counts.above()];
        answers.push(format!("{value}±{tolerance} {}", counts.iter().join("/")));
    }
    if has_whole_cells {
        let histogram = score.histogram(span)?;
        let bins = histogram.iter().map(|(value, count)| format!("{value}:{count}"));
        answers.push(format!("histogram #{}", digest(bins)));
    }
    Ok(answers.join("; "))
}

fn spelled(scored: &Scored) -> String {
    // Adding zero turns -0 into 0, which is the same score.
    format!("{} at {}", scored.score() + 0.0, scored.row().iter().join(","))
}

/// The 32-bit FNV-1a hash of some lines.
fn digest(mut lines: impl Iterator<Item = String>) -> String {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", lines.join("\n").bytes().fold(0x811c_9dc5, step))
}
