//! The papers' tables, made again by the library and compared with the published values.
//!
//! Each file of `published/` starts with its citation in `#` lines. The files are compiled in, and no
//! task writes them.

mod boustrophedon;
mod classes;
mod multiset;
mod network;
mod pancake;
mod ribbon;
mod rotation;
mod search;
mod statistics;

use std::io::{self, Write};

use anyhow::{Result, ensure};
use itertools::Itertools;
use touton_network::Graph;
use touton_notation::MoveList;
use touton_order::Perm;
use touton_pancake::MinFlip;

use crate::generated::first_difference;

struct Table {
    name: &'static str,
    file: &'static str,
    make: fn() -> Result<Vec<String>>,
}

macro_rules! tables {
    ($($paper:ident: $($table:ident),*;)*) => {[$($(Table {
        name: concat!(stringify!($paper), "/", stringify!($table)),
        file: include_str!(concat!("../../published/", stringify!($paper), "/", stringify!($table), ".txt")),
        make: $paper::$table,
    },)*)*]};
}

const TABLES: &[Table] = &tables! {
    pancake: flip, plain_changes, stuck_path, example_1, example_2, example_3, example_4, example_5,
        example_6, average, total, components, appendix_a;
    rotation: strings, table_1, full_rotations, multiversal, lemma_4_1, oeis_a122972;
    boustrophedon: sequences, table_1;
    multiset: universal_cycle, cool_lex, heap;
    ribbon: figure_2, figure_3, greedy;
    network: diameters, burnt_diameters, distances, burnt_distances, other_moves;
    classes: patterns, descents_and_cycles, necklaces, forbidden_cells;
    statistics: eulerian, mahonian, stirling, narayana, others;
    search: inversions, descents, displacements;
};

impl Table {
    fn citation(&self) -> impl Iterator<Item = &str> {
        self.file.lines().filter_map(|line| line.strip_prefix("# "))
    }

    fn published(&self) -> String {
        self.file.lines().filter(|line| !line.starts_with('#')).join("\n")
    }
}

/// Whether a line of ours reads as the published one does, whatever the spacing.
fn agree(published: &str, ours: &str) -> bool {
    published.split_whitespace().eq(ours.split_whitespace())
}

pub fn verify() -> Result<()> {
    let mut wrong = 0;
    for table in TABLES {
        let difference = first_difference(&table.published(), &(table.make)()?.join("\n"), agree);
        let verdict = if difference.is_none() { "ok" } else { "WRONG" };
        println!("{verdict:7} {:28} {}", table.name, table.citation().next().unwrap_or_default());
        difference.inspect(|_| wrong += 1).into_iter().for_each(|line| println!("{line}"));
    }
    ensure!(wrong == 0, "{wrong} tables differ from the published values");
    Ok(())
}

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

#[cfg(test)]
mod tests {
    #[test]
    fn only_spacing_may_differ() {
        let ours = [" 12  34", "12 35", "1234", "12 3", "12 34 5"];
        assert_eq!(ours.map(|it| super::agree("12 34", it)), [true, false, false, false, false]);
    }
}
