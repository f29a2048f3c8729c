use touton::prelude::*;
use touton::{PermError, greedy};
use touton_notation::parse_rank;

use crate::options::{Colours, MemoryLimit, NotationOption};
use crate::outcome::{Answer, Failure, Outcome, refuse};
use crate::output::{Progress, Sink, Style};

#[derive(clap::Args)]
pub struct Greedy {
    #[command(flatten)]
    colours: Colours,
    /// The moves, in priority: flip L, rotate L, swap I J, twist I J or reverse I J
    #[arg(long = "try", value_name = "MOVES", required = true, value_delimiter = ',')]
    priorities: Vec<String>,
    /// Start from this row, which gives N
    #[arg(long, value_name = "PERM")]
    start: Option<String>,
    /// Stop after C rows
    #[arg(long, value_name = "C", value_parser = parse_rank)]
    count: Option<Rank>,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    style: Style,
}

impl Greedy {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut size = self.colours.size()?;
        let spelling = self.style.names.spelling(&mut size)?;
        let parser = self.notation.parser(&size, &spelling);
        let start = size.start(self.start.as_deref(), &parser)?;
        let mut printer = self.style.printer(&spelling, sink)?;
        let start =
            start.map_or_else(|| Ok::<_, Failure>(Perm::identity(size.n()?, size.k)?), Ok)?;
        let moves = self.priorities.iter().map(|text| read_move(text, &start, size.spin));
        let moves: Vec<_> = moves.collect::<Outcome<_>>().map_err(|it| it.within("--try"))?;

        let all = MinFlip::coloured(start.n(), size.k)?.count();
        let wanted = self.count.into_iter().fold(all.clone(), Rank::min);
        let path = greedy::perm_path(start, moves, self.memory.bytes)?;
        let (mut progress, mut rows) = (Progress::beside(sink, || wanted.clone(), "rows"), 0);
        for (rank, item) in (0..wanted.to_u64().unwrap_or(u64::MAX)).zip(path) {
            let (perm, step) = item?;
            printer.row(&perm, itoa::Buffer::new().format(rank), step, sink)?;
            progress.count_row();
            rows = rank + 1;
        }
        drop(progress);
        sink.flush_if_open()?;
        Ok(match Rank::from(rows) < wanted {
            true => Answer::no(format_args!("stuck after {rows} rows, of {}", all.brief())),
            false => Answer::Yes,
        })
    }
}

/// A move that fits the row.
fn read_move(text: &str, row: &Perm, spin: usize) -> Outcome<Move> {
    let step = match text.parse()? {
        Move::Flip(flip) => Flip::with_spin(flip.len(), spin).into(),
        step => step,
    };
    match row.clone().apply(step) {
        Err(PermError::NotSigned { k, .. }) => refuse!("a twist needs -k 2, but k is {k}"),
        applied => Ok(applied.map(|()| step)?),
    }
}
