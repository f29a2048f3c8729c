//! The papers' tables, made again by the library.

mod boustrophedon;
mod multiset;
mod network;
mod pancake;
mod ribbon;
mod rotation;

use std::io::{self, Write};

use anyhow::{Result, ensure};
use itertools::Itertools;
use touton_network::Graph;
use touton_notation::MoveList;
use touton_order::Perm;
use touton_pancake::MinFlip;

use xtask::published::Table;

pub const TABLES: &[Table] = &xtask::tables! {
    pancake: flip, plain_changes, stuck_path, example_1, example_2, example_3, example_4, example_5,
        example_6, average, total, components, appendix_a;
    rotation: strings, table_1, full_rotations, multiversal, lemma_4_1, oeis_a122972;
    boustrophedon: sequences, table_1;
    multiset: universal_cycle, cool_lex, heap;
    ribbon: figure_2, figure_3, greedy;
    network: diameters, burnt_diameters, distances, burnt_distances, other_moves;
};

pub fn print(name: &str) -> Result<()> {
    let chosen: Vec<_> = TABLES.iter().filter(|table| table.name.contains(name)).collect();
    ensure!(!chosen.is_empty(), "the tables are {}", TABLES.iter().map(|it| it.name).join(", "));
    for table in chosen {
        let (citation, lines) = (table.citation().join("\n"), (table.make)()?.join("\n"));
        if writeln!(io::stdout(), "{}: {citation}\n\n{lines}\n", table.name).is_err() {
            break;
        }
    }
    Ok(())
}

/// The values with no spaces and no colours, as the papers print a short row.
fn values(perm: &Perm) -> String {
    perm.indices().map(|index| index + 1).join("")
}

/// The greedy walk through every row of n elements with k colours.
fn greedy_rows(moves: &str, n: usize, k: usize) -> Result<Vec<Perm>> {
    let graph = Graph::of(MinFlip::coloured(n, k)?, moves.parse::<MoveList>()?.move_set(n, k, 1)?)?;
    let (mut walk, mut rows) = (graph.greedy(None, 1 << 20)?, Vec::new());
    while let Some((row, _)) = walk.next_row()? {
        rows.push(Perm::from_entries(row.iter().map(|entry| (entry % n, entry / n)), k)?);
    }
    Ok(rows)
}

/// Cells read top to bottom and then left to right, in this many lines.
fn in_columns(cells: &[String], lines: usize) -> Vec<String> {
    (0..lines).map(|line| cells.iter().skip(line).step_by(lines).join(" ")).collect()
}
