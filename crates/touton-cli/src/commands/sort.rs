use std::io::Write;
use std::time::{Duration, Instant};

use touton::limits::Limits;
use touton::listing::OwnedRow;
use touton::network::{AnyMove, CayleyGraph, SortError};
use touton::support::counted;
use touton::{Listing, MinFlip, Network, OrderError, Perm};

use super::each::{Answer, Negative, Questions};
use crate::options::{
    By, KnownSize, LabelOptions, MemoryLimit, NotationOption, SizeOptions, check_named, named,
    seconds,
};
use crate::outcome::{CommandResult, refuse};
use crate::output::{OutputFormat, Printer, ProgressMeter, Sink};

#[derive(clap::Args)]
#[command(mut_arg("perm", |stack| {
    stack.help("A stack in any notation, top first [default: each line of standard input]")
}))]
pub struct SortArgs {
    #[command(flatten)]
    colours: SizeOptions,
    #[command(flatten)]
    by: By,
    /// Show each stack, with the move that made it
    #[arg(long)]
    steps: bool,
    /// After this long on one stack, print the shortest sort found so far. With --by, give up instead
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    names: LabelOptions,
}

impl SortArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = self.colours.size(1)?;
        let spelling = self.names.spelling(&mut size)?;
        let printer = Printer::new(OutputFormat::Text, &spelling, sink).showing(false, false, true);
        let parser = self.notation.parser(&size, &spelling);
        let graph_for =
            |n| self.by.graph(MinFlip::coloured(n, size.k)?, size.spin, self.memory.bytes);
        // The graph for the latest n. If the options give n, bad moves are refused before any input.
        let mut graph = size.known_n().filter(|_| self.by.is_given()).map(graph_for).transpose()?;
        self.questions.answer(parser, &self.names, printer, |parsed, printer| {
            let stack = parsed.to_perm()?;
            size.admit(stack.n())?;
            printer.writer.set_zero_based(self.names.zero_based || parsed.is_zero_based());
            if !self.by.is_given() {
                return self.sort_by_flips(stack, &size, printer);
            }
            let graph = match &mut graph {
                Some(graph) if graph.listing().width() == stack.n() => graph,
                stale => {
                    // The old moves go first, so that two lists are never held at once.
                    *stale = None;
                    stale.insert(graph_for(stack.n())?)
                }
            };
            self.sort_by_moves(stack, graph, printer)
        })
    }

    fn sort_by_flips(&self, stack: Perm, size: &KnownSize, printer: &mut Printer) -> Answer {
        let KnownSize { k, spin, .. } = *size;
        let network = Network::with_spin(stack.n(), k, spin)?;
        let sorting = match self.timed(|limits| network.sort_within(&stack, limits)) {
            Err(OrderError::TooLongToStore { limit }) => refuse!(
                "this stack is too large to sort with k={k}: one pancake at a time, it would take \
                 more than {limit} flips"
            ),
            found => found?,
        };
        let Some(sorting) = sorting else {
            let reason = "it is in another component";
            return unsorted(format!("no flips with spin {spin} sort that stack: {reason}"));
        };
        let lengths = sorting.flips().iter().map(|flip| format!(" {}", flip.len()));
        match self.steps {
            true => _ = print_steps(stack, sorting.flips(), printer)?,
            false => writeln!(printer.sink, "{}", String::from_iter(lengths).trim_start())?,
        }
        let (flips, least) = (sorting.flips().len(), sorting.lower_bound());
        let verb = if least == 1 { "is" } else { "are" };
        Ok((!sorting.is_shortest()).then(|| Negative {
            reason: format!(
                "these {flips} flips are not proved shortest: at least {least} {verb} needed. \
                 Raise --time-limit to search longer"
            ),
            filler: "",
        }))
    }

    fn sort_by_moves(&self, row: Perm, graph: &CayleyGraph, printer: &mut Printer) -> Answer {
        if self.steps {
            check_named(graph.moves(), "--steps", "--by")?;
        }
        let (option, least) = match self.timed(|limits| graph.sort(&row, limits)) {
            Ok(Some(moves)) if self.steps => {
                return print_steps(row, &moves, printer);
            }
            Ok(Some(moves)) => {
                let names = Vec::from_iter(moves.iter().map(AnyMove::to_string));
                return Ok(writeln!(printer.sink, "{}", names.join(", ")).map(|()| None)?);
            }
            Ok(None) => return unsorted("those moves cannot sort that row".into()),
            Err(SortError::Stopped { lower_bound, .. }) => ("--time-limit", lower_bound),
            Err(SortError::OutOfMemory { lower_bound, .. }) => ("--max-memory", lower_bound),
            Err(SortError::Refused(error)) => return Err(error.into()),
            Err(error) => refuse!("{error}"),
        };
        let needed = counted(least, "move is needed", "moves are needed");
        unsorted(format!("gave up at {option}: at least {needed}. Raise it to search further"))
    }

    /// Does a search within the limits. Nothing tells how long it will take, so the bar shows the time.
    fn timed<R>(&self, search: impl FnOnce(Limits<'_>) -> R) -> R {
        let (start, allowed) = (Instant::now(), self.time_limit.as_millis().into());
        let meter = ProgressMeter::of_share();
        let show = |_: &_, _: &_| meter.set_share(&start.elapsed().as_millis().into(), &allowed);
        search(Limits::from(self.memory.bytes).time_limit(self.time_limit).progress(&show))
    }
}

fn unsorted(reason: String) -> Answer {
    Ok(Some(Negative { reason, filler: "none\n" }))
}

fn print_steps(mut row: Perm, moves: &[impl Clone + Into<AnyMove>], out: &mut Printer) -> Answer {
    out.entries(&Perm::entries_of(&row), row.n(), "", None)?;
    for step in moves.iter().cloned().map(Into::into) {
        step.apply(&mut row)?;
        out.entries(&Perm::entries_of(&row), row.n(), "", named(&step))?;
    }
    Ok(None)
}
