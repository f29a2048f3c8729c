//! `greedy` and `hamilton`.

use std::time::Duration;

use touton::Rank;
use touton::limits::Limits;
use touton::listing::{Listing, Ranker};
use touton_notation::{MoveList, parse_count};

use crate::options::{
    By, MOVES_HELP, NotationOption, OutputOptions, RowOptions, check_named, graph_of, named,
    seconds,
};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct GreedyArgs {
    /// The moves to try, from the highest priority to the lowest, such as 'flip 2..n' or 'rotate n, swap 1 2'
    #[arg(long = "try", value_name = "MOVES", required = true)]
    #[arg(long_help = format!("The moves to try, from the highest priority to the lowest\n\n{MOVES_HELP}"))]
    priorities: Vec<MoveList>,
    /// Start from this row, whose length sets N [default: the sorted row, or else the first]
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    /// Stop after C rows
    #[arg(long, value_name = "C", value_parser = parse_count)]
    count: Option<Rank>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    style: OutputOptions,
}

impl GreedyArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.request(None, &self.notation, &self.style.names)?;
        let (listing, start) = request.listing_and_start(self.start.as_deref())?;
        let mut printer = self.style.printer(&request, sink)?;
        let (n, spin, memory) = (listing.n(), request.size.spin, self.rows.memory.bytes);
        let graph = graph_of(listing, &self.priorities, "--try", spin, memory)?;
        if printer.moves {
            check_named(graph.moves(), "--moves", "--try")?;
        }

        let all = graph.vertices();
        let wanted = self.count.into_iter().fold(all.clone(), Rank::min);
        let mut walk = graph.greedy(start.as_deref(), memory)?;
        let mut progress = ProgressMeter::beside(printer.sink, || wanted.clone(), "rows");
        let mut digits = itoa::Buffer::new();
        for rank in 0..wanted.to_u64().unwrap_or(u64::MAX) {
            let Some((row, step)) = walk.next_row()? else { break };
            printer.entries(row, n, digits.format(rank), step.and_then(named))?;
            progress.count_row();
        }
        drop(progress);
        sink.flush_if_open()?;
        Ok(match walk.rows() {
            rows if Rank::from(rows) == wanted => Verdict::Yes,
            1 => Verdict::no(format_args!("stuck after 1 row, of {}", all.brief())),
            rows => Verdict::no(format_args!("stuck after {rows} rows, of {}", all.brief())),
        })
    }
}

#[derive(clap::Args)]
pub struct HamiltonArgs {
    #[command(flatten)]
    by: By,
    /// Find a cycle, in which a move also leads from the last row to the first
    #[arg(long)]
    cycle: bool,
    /// After this long, give up and print the longest path found
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// The same seed gives the same path
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    style: OutputOptions,
}

impl HamiltonArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.request(None, &NotationOption::default(), &self.style.names)?;
        let (listing, mut printer) = (request.listing()?, self.style.printer(&request, sink)?);
        let graph = self.by.graph(listing.clone(), request.size.spin, self.rows.memory.bytes)?;
        if printer.moves {
            check_named(graph.moves(), "--moves", "--by")?;
        }
        let limits = Limits::from(self.rows.memory.bytes).time_limit(self.time_limit);
        let found = ProgressMeter::watch(limits, |limits, _| {
            graph.hamilton(self.cycle, self.seed, limits)
        })?;

        let (mut ranker, mut row) = (Ranker::new(&listing), vec![0; listing.width()]);
        for (place, &rank) in found.ranks.iter().enumerate() {
            let ways =
                if printer.moves && place > 0 { graph.neighbours(&row)? } else { Vec::new() };
            ranker.unrank(&rank.into(), &mut row)?;
            let step =
                ways.iter().find(|(next, _)| **next == row).and_then(|&(_, step)| named(step?));
            printer.entries(&row, listing.n(), itoa::Buffer::new().format(place), step)?;
        }
        sink.flush_if_open()?;
        let (rows, goal) = (found.ranks.len(), if self.cycle { "cycle" } else { "path" });
        Ok(match found.obstruction {
            Some(proof) => Verdict::no(format_args!("there is no Hamilton {goal}: {proof}")),
            None if !found.gave_up => Verdict::Yes,
            None => Verdict::no(format_args!(
                "gave up at --time-limit, with a path through {rows} of the {} rows and no Hamilton \
                 {goal}. This proves nothing",
                graph.vertices()
            )),
        })
    }
}
