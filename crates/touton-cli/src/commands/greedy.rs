use touton::greedy;
use touton::prelude::*;
use touton_notation::{AnyMove, MoveList, parse_count};

use crate::options::{MOVES_HELP, MemoryLimit, NotationOption, SizeOptions, moves_of, named};
use crate::outcome::{CommandResult, Failure, Verdict, refuse};
use crate::output::{OutputOptions, ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct GreedyArgs {
    #[command(flatten)]
    colours: SizeOptions,
    /// The moves to try, from the highest priority to the lowest, such as 'flip 2..n' or 'rotate n, swap 1 2'
    #[arg(
        long = "try",
        value_name = "MOVES",
        required = true,
        long_help = format!("The moves to try, from the highest priority to the lowest\n\n{MOVES_HELP}")
    )]
    priorities: Vec<MoveList>,
    /// Start from this row, whose length sets N
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    /// Stop after C rows
    #[arg(long, value_name = "C", value_parser = parse_count)]
    count: Option<Rank>,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    style: OutputOptions,
}

impl GreedyArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = self.colours.size()?;
        let spelling = self.style.names.spelling(&mut size)?;
        let parser = self.notation.parser(&size, &spelling);
        let start = size.start(self.start.as_deref(), &parser)?;
        let mut printer = self.style.printer(&spelling, sink)?;
        let start =
            start.map_or_else(|| Ok::<_, Failure>(Perm::identity(size.n()?, size.k)?), Ok)?;
        let moves = moves_of(&self.priorities, "--try", start.n(), &size)?;
        if printer.moves && moves.iter().any(|step| named(step).is_none()) {
            refuse!("--moves shows only moves that have names, and --try has a permutation");
        }

        let all = MinFlip::coloured(start.n(), size.k)?.count();
        let wanted = self.count.into_iter().fold(all.clone(), Rank::min);
        let path = path(start, moves, self.memory.bytes)?;
        let (mut progress, mut rows) = (ProgressMeter::beside(sink, || wanted.clone(), "rows"), 0);
        for (rank, item) in (0..wanted.to_u64().unwrap_or(u64::MAX)).zip(path) {
            let (perm, step) = item?;
            printer.row(&perm, itoa::Buffer::new().format(rank), step, sink)?;
            progress.count_row();
            rows = rank + 1;
        }
        drop(progress);
        sink.flush_if_open()?;
        Ok(match Rank::from(rows) < wanted {
            true if rows == 1 => Verdict::no(format_args!("stuck after 1 row, of {}", all.brief())),
            true => Verdict::no(format_args!("stuck after {rows} rows, of {}", all.brief())),
            false => Verdict::Yes,
        })
    }
}

/// Rows, each with the move that led to it if that has a name.
type GreedyPath = Box<dyn Iterator<Item = Result<(Perm, Option<Move>), OrderError>>>;

fn path(start: Perm, moves: Vec<AnyMove>, max_bytes: u64) -> CommandResult<GreedyPath> {
    if let Some(moves) = moves.iter().map(named).collect::<Option<Vec<_>>>() {
        return Ok(Box::new(greedy::perm_path(start, moves, max_bytes)?));
    }
    // This path keeps whole rows, in a tree whose nodes are half full.
    let row_bytes = 2 * size_of::<Perm>() + 2 * size_of::<u16>() * start.n();
    let max_rows = usize::try_from(max_bytes).unwrap_or(usize::MAX) / row_bytes;
    let apply = |row: &Perm, step: &AnyMove| {
        let mut next = row.clone();
        step.apply(&mut next).ok().map(|()| next)
    };
    let path = greedy::path(start, moves, apply, max_rows);
    Ok(Box::new(path.map(|item| item.map(|(row, step)| (row, step.as_ref().and_then(named))))))
}
