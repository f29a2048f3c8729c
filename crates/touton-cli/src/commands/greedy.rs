use touton::prelude::*;
use touton_notation::{MoveList, parse_count};

use crate::options::{
    MOVES_HELP, NotationOption, OutputOptions, RowOptions, check_named, graph_of, named,
};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct GreedyArgs {
    /// The moves to try, from the highest priority to the lowest, such as 'flip 2..n' or 'rotate n, swap 1 2'
    #[arg(
        long = "try",
        value_name = "MOVES",
        required = true,
        long_help = format!("The moves to try, from the highest priority to the lowest\n\n{MOVES_HELP}")
    )]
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
        let request = self.rows.unordered(&self.notation, &self.style.names)?;
        let (listing, start) = request.listing_and_start(self.start.as_deref())?;
        let mut printer = self.style.printer(&request, sink)?;
        let n = listing.value_count() / listing.k();
        let (spin, memory) = (request.size.spin, self.rows.memory.bytes);
        let graph = graph_of(listing, &self.priorities, "--try", spin, memory)?;
        if printer.moves {
            check_named(graph.moves(), "--moves", "--try")?;
        }

        let all = graph.vertices();
        let wanted = self.count.into_iter().fold(all.clone(), Rank::min);
        let mut walk = graph.greedy(start.as_deref(), memory)?;
        let mut progress = ProgressMeter::beside(sink, || wanted.clone(), "rows");
        let mut digits = itoa::Buffer::new();
        for rank in 0..wanted.to_u64().unwrap_or(u64::MAX) {
            let Some((row, step)) = walk.next_row()? else { break };
            printer.entries(row, n, digits.format(rank), step.and_then(named), sink)?;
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
