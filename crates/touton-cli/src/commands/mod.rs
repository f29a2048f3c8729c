//! One file a command, or a family of commands.

mod best;
mod check;
mod each;
mod gray;
mod list;
mod network;
mod ranks;
mod sample;
mod sort;
mod statistics;
mod ucycle;

use std::io::Write;

use touton::listing::Way;

use crate::outcome::{CommandResult, Verdict};
use crate::output::Sink;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the permutations in some order, one row on each line
    #[command(after_help = "Examples:
  touton list min-flip -n 3 -k 3
  touton list sjt --labels Oslo,Rome,Lima --ranks --moves --format csv
  touton list cool-lex --labels M,I,S,S --distinct --moves
  touton list lex -n 4 --avoid 231
  touton list combinations -n 5 --choose 2 --reverse
  touton list lex -n 30 --from 1_000_000_000_000 --count 1000 --shard 2/8")]
    List(list::ListArgs),
    /// Print the exact number of rows
    #[command(after_help = "Examples:
  touton count lex -n 21
  touton count lex --counts 1,4,4,2
  touton count lex -n 1..12 --avoid 1324
  touton count min-flip -n 13 -k 2 --shard 3/7")]
    Count(list::CountArgs),
    /// Print a permutation's rank: its position in the order, counting from 0
    #[command(after_help = "Examples:
  touton rank lex '[3, 1, 2]'
  touton rank twisted -3 1 2
  touton rank lex --notation cycles '(1 3)(2 4)'
  touton rank lex --labels Oslo,Rome,Lima Lima Oslo Rome
  touton list colex -n 3 | touton rank lex")]
    Rank(ranks::RankArgs),
    /// Print the row that has a rank
    #[command(after_help = "Examples:
  touton unrank min-flip -n 3 -k 3 137
  touton unrank lex -n 25 1,000,000,000,000,000,000,000")]
    Unrank(ranks::UnrankArgs),
    /// Print the row after a permutation
    #[command(after_help = "Examples:
  touton next rotation 3 2 1
  touton next lex --distinct 1 2 1 3
  touton next min-flip -k 3 '1^0 3^1 2^2' --moves")]
    Next(ranks::NeighbourArgs),
    /// Print the row before a permutation
    #[command(after_help = "Examples:
  touton prev plain-changes 1243
  touton prev lex '[2, 0, 1]'")]
    Prev(ranks::NeighbourArgs),
    /// Print rows drawn uniformly, with replacement
    #[command(after_help = "Examples:
  touton sample lex -n 52 --seed 7
  touton sample combinations -n 49 --choose 6 --count 10 --seed 7 --format csv")]
    Sample(sample::SampleArgs),
    /// Count the rows by their statistics, such as descents
    #[command(after_help = "Examples:
  touton distribution lex -n 30 --of des
  touton distribution lex -n 8 --avoid 231 --of des,maj --format csv

The statistics are inversions (inv), descents (des), ascents (asc), major_index (maj), peaks,
valleys, records, longest_increasing (lis), fixed_points (fix), excedances (exc), displacement,
cycles (cyc), and the occurrences of any pattern, such as 132.")]
    Distribution(statistics::DistributionArgs),
    /// Print a permutation's inverse, cycles, order, sign and statistics
    #[command(after_help = "Examples:
  touton describe 3 1 4 2
  touton describe --notation cycles '(1 3)(2 4 5)'")]
    Describe(statistics::DescribeArgs),
    /// Print a universal cycle, or find a window in it
    #[command(after_help = "Examples:
  touton ucycle -n 4
  touton ucycle --counts 2,1,1
  touton ucycle -n 5 --window 2 --linear
  touton ucycle -n 4 --locate '1 2 3'")]
    Ucycle(ucycle::UcycleArgs),
    /// Report whether a listing is distinct, complete, a Gray code and cyclic
    #[command(after_help = "Examples:
  touton list corbett -n 5 | touton check
  touton list cool-lex --counts 2,2,1 | touton check --distinct --require shift
  touton list twisted -n 4 | touton check -k 2 --require twist")]
    Check(check::CheckArgs),
    /// Draw a listing as SVG
    #[command(after_help = "Examples:
  touton draw plain-changes -n 4 -o weave.svg
  touton draw cool-lex --counts 2,2 -o shifts.svg
  touton draw min-flip -n 3 -k 2 --count 24 --style ribbons -o ribbons.svg")]
    Draw(list::DrawArgs),
    /// Describe, export or draw the pancake network, or the graph of other moves
    #[command(after_help = "Examples:
  touton network -n 2 -k 4 --spin 2
  touton network -n 4 --format dot -o network.dot
  touton network -n 4 --by 'rotate n, rotate n-1' --format svg -o rotations.svg

If twice the spin is 0 mod k, each flip undoes itself, so the edges are undirected and
counted once. Otherwise they are directed. A flip that changes nothing is not an edge.")]
    Network(network::NetworkArgs),
    /// Count the stacks at each distance from the sorted one
    #[command(after_help = "Examples:
  touton distances -n 8
  touton distances -n 5 -k 3 --max-memory 10MB")]
    Distances(network::DistancesArgs),
    /// Print the flips of a shortest way to sort a stack
    #[command(after_help = "Examples:
  touton sort 3 1 4 2
  touton sort -k 2 -3 1 2 --steps")]
    Sort(sort::SortArgs),
    /// Print the greedy path for a list of moves
    #[command(after_help = "Examples:
  touton greedy -n 3 --try 'flip 2, flip 3'
  touton greedy -n 4 --try 'rotate 4, rotate 2, rotate 3' | touton check
  touton greedy -n 4 --try 'largest adjacent'
  touton greedy --counts 2,2 --try flip
  touton greedy -n 4 --avoid 231 --try jump")]
    Greedy(gray::GreedyArgs),
    /// Search for a path or a cycle that visits every row by some moves
    #[command(after_help = "Examples:
  touton hamilton -n 4 --by 'swap 1 2..n' --cycle
  touton hamilton --counts 3,3 --by adjacent --moves
  touton hamilton -n 7 --descents 2,4,6 --by swap")]
    Hamilton(gray::HamiltonArgs),
    /// Print the best assignment, path, tour or ordering for a table of costs
    #[command(after_help = "Examples:
  printf '9 2 inf\\n6 4 3\\n5 8 1\\n' | touton best --linear - --count 3
  printf ',a,b,c\\na,-,1,4\\nb,1,-,2\\nc,4,2,-\\n' | touton best --path - --first b

A table is rows of numbers, and may have a header and a first column of labels. inf forbids a
cell, as does -inf with --greatest. With no constraints, tours are listed up to rotation, and up
to reflection too if the table is symmetric.")]
    Best(best::BestArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Examples:
  touton completions bash -o touton.bash
  touton completions zsh -o _touton")]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// `definition` gives the whole command line, of which this is a part.
    pub fn run(self, sink: &mut Sink, definition: fn() -> clap::Command) -> CommandResult {
        match self {
            Self::List(command) => command.run(sink),
            Self::Count(command) => command.run(sink),
            Self::Rank(command) => command.run(sink),
            Self::Unrank(command) => command.run(sink),
            Self::Next(command) => command.run(Way::Forwards, sink),
            Self::Prev(command) => command.run(Way::Backwards, sink),
            Self::Sample(command) => command.run(sink),
            Self::Distribution(command) => command.run(sink),
            Self::Describe(command) => command.run(sink),
            Self::Ucycle(command) => command.run(sink),
            Self::Check(command) => command.run(sink),
            Self::Draw(command) => command.run(sink),
            Self::Network(command) => command.run(sink),
            Self::Distances(command) => command.run(sink),
            Self::Sort(command) => command.run(sink),
            Self::Greedy(command) => command.run(sink),
            Self::Hamilton(command) => command.run(sink),
            Self::Best(command) => command.run(sink),
            Self::Completions { shell } => {
                // The generator panics if a write fails, which one to memory cannot.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut definition(), "touton", &mut script);
                Ok(sink.write_all(&script).map(|()| Verdict::Yes)?)
            }
        }
    }
}
