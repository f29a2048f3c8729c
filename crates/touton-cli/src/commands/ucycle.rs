use std::io::Write;

use touton::prelude::*;
use touton::{UniversalCycle, WindowCycle, multiset};
use touton_notation::excerpt;
use touton_notation::{Parser, Spelling};

use crate::options::{
    KnownSize, LabelOptions, Multiplicities, RepeatOptions, SelectionOptions, whole,
};
use crate::outcome::{CommandResult, Verdict, refuse};
use crate::output::{CHUNK, Content, ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct UcycleArgs {
    /// The number of symbols
    #[arg(short, value_parser = whole)]
    n: Option<usize>,
    /// The length of a window, from 1 to N-1 [default: N-1]
    #[arg(long, value_name = "W", value_parser = whole)]
    window: Option<usize>,
    /// Repeat the first W-1 symbols after the last, so that no window wraps
    #[arg(long)]
    linear: bool,
    /// Print where this window of N-1 symbols starts, from 0
    #[arg(long, value_name = "WINDOW", num_args = 1..)]
    #[arg(conflicts_with_all = ["SelectionOptions", "linear", "format"])]
    locate: Vec<String>,
    /// How to write the symbols
    #[arg(long, default_value = "text")]
    format: SymbolFormat,
    #[command(flatten)]
    repeats: RepeatOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum SymbolFormat {
    /// One line, with spaces between the symbols
    Text,
    /// One byte for each symbol, counting from 0
    Bytes,
}

/// A run of a cycle's symbols.
struct SymbolRange {
    /// Where it starts in the paper's cycle, if it is a part of that.
    start: Option<Rank>,
    len: Rank,
    ends_the_cycle: bool,
}

impl UcycleArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = KnownSize::plain(self.n)?;
        let items = self.repeats.items(&self.names, &mut size)?;
        match items.counts {
            Multiplicities::Once => self.of_permutations(size.n()?, &items.spelling, sink)?,
            Multiplicities::Given(counts) => self.of_multiset(&counts, &items.spelling, sink)?,
            Multiplicities::AsInFirstRow => {
                refuse!("--distinct needs --labels here: for numbers, give --counts")
            }
        }
        Ok(Verdict::Yes)
    }

    fn of_permutations(&self, n: usize, spelling: &Spelling, sink: &mut Sink) -> CommandResult<()> {
        if n < 2 {
            refuse!("n is {n}, but a universal cycle needs at least 2 symbols");
        }
        let cycle = WindowCycle::new(n, self.window.unwrap_or(n - 1))?;
        if !self.locate.is_empty() {
            let position = self.locate(&cycle, spelling).map_err(|it| it.within("--locate"))?;
            return Ok(writeln!(sink, "{position}")?);
        }
        let run = self.select(&cycle)?;
        let progress = ProgressMeter::beside(sink, || run.len.clone(), "symbols");
        let writer = SymbolWriter::new(n, self.format, spelling, sink)?;
        if run.len == Rank::ZERO { Ok(()) } else { self.print(&cycle, &run, &progress, writer) }
    }

    fn of_multiset(
        &self,
        counts: &[usize],
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        let cycle = multiset::UniversalCycle::new(counts)?;
        let SelectionOptions { count, from: None, shard: None, skip: None } = &self.selection
        else {
            refuse!(
                "--from, --shard and --skip do not apply here: a cycle with repeats cannot seek"
            );
        };
        if !self.locate.is_empty() {
            refuse!("--locate does not apply here: a cycle with repeats cannot seek");
        }
        if self.window.is_some_and(|window| window != cycle.window()) {
            refuse!("--window must be n-1 = {} in a cycle with repeats", cycle.window());
        }
        let len = count.iter().cloned().fold(cycle.count(), Rank::min);
        let progress = ProgressMeter::beside(sink, || len.clone(), "symbols");
        let mut writer = SymbolWriter::new(counts.len(), self.format, spelling, sink)?;
        if len == Rank::ZERO {
            return Ok(());
        }
        let mut symbols = cycle.symbols();
        for chunk in chunks(&len) {
            writer.symbols(symbols.by_ref().take(chunk))?;
            progress.advance(chunk as u64);
        }
        if self.linear && len == cycle.count() {
            // The cycle may be shorter than a window, as it is when all the items are alike.
            writer.symbols(cycle.symbols().cycle().take(cycle.window() - 1))?;
        }
        writer.finish()
    }

    fn locate(&self, cycle: &WindowCycle, spelling: &Spelling) -> CommandResult<Rank> {
        let (n, text) = (cycle.n(), self.locate.join(" "));
        if cycle.window() != n - 1 {
            refuse!("it needs the paper's cycle, whose window is n-1 = {}", n - 1);
        }
        let parser = Parser::values(n, n - 1).zero_based(spelling.is_zero_based());
        let window =
            spelling.label_list().into_iter().fold(parser, Parser::with_labels).parse(&text)?;
        UniversalCycle::new(n)?.locate(window.entries()).or_else(|_| {
            let least = usize::from(!window.is_zero_based());
            let symbols = match spelling.label_list() {
                Some(_) => "labels".into(),
                None => format!("symbols from {least} to {}", n - 1 + least),
            };
            refuse!("{:?} is no window: it needs {} different {symbols}", excerpt(&text), n - 1)
        })
    }

    fn select(&self, cycle: &WindowCycle) -> CommandResult<SymbolRange> {
        if cycle.window() == cycle.n() - 1 {
            let span = self.selection.of(&Rotation::new(cycle.n())?)?;
            let ends_the_cycle = span.end() == cycle.count();
            return Ok(SymbolRange { start: Some(span.start()), len: span.len(), ends_the_cycle });
        }
        let SelectionOptions { count, from: None, shard: None, skip: None } = &self.selection
        else {
            refuse!("--from, --shard and --skip need the paper's cycle, whose window is n-1");
        };
        let len = count.iter().cloned().fold(cycle.count(), Rank::min);
        Ok(SymbolRange { start: None, ends_the_cycle: len == cycle.count(), len })
    }

    fn print(
        &self,
        cycle: &WindowCycle,
        run: &SymbolRange,
        progress: &ProgressMeter,
        mut writer: SymbolWriter,
    ) -> CommandResult<()> {
        let paper = UniversalCycle::new(cycle.n())?;
        let mut bulk = run.start.as_ref().and_then(|start| paper.bytes_from(start).ok());
        let mut symbols: Box<dyn Iterator<Item = usize>> = match &run.start {
            Some(start) => Box::new(paper.symbols_from(start)?),
            None => Box::new(cycle.symbols()),
        };
        let mut buffer = vec![0; CHUNK];
        for len in chunks(&run.len) {
            match &mut bulk {
                Some(bulk) => {
                    bulk.fill(&mut buffer[..len]).map(|_| writer.bytes(&buffer[..len]))??
                }
                None => writer.symbols(symbols.by_ref().take(len))?,
            }
            progress.advance(len as u64);
        }
        if self.linear && run.ends_the_cycle {
            writer.symbols(cycle.symbols().take(cycle.window() - 1))?;
        }
        writer.finish()
    }
}

/// The lengths of the chunks that this many symbols are written in.
fn chunks(symbols: &Rank) -> impl Iterator<Item = usize> + use<> {
    // Nobody waits for 2⁶⁴ symbols.
    let symbols = symbols.to_u64().unwrap_or(u64::MAX);
    (0..symbols).step_by(CHUNK).map(move |done| (symbols - done).min(CHUNK as u64) as usize)
}

struct SymbolWriter<'a> {
    format: SymbolFormat,
    /// Each symbol as it is written, after a space if it is text.
    cells: Vec<Vec<u8>>,
    /// How much to leave out of the next cell: the space before the very first.
    lead: usize,
    sink: &'a mut Sink,
}

impl<'a> SymbolWriter<'a> {
    fn new(
        n: usize,
        format: SymbolFormat,
        spelling: &Spelling,
        sink: &'a mut Sink,
    ) -> CommandResult<Self> {
        if format == SymbolFormat::Bytes && (n > 256 || spelling.label_list().is_some()) {
            refuse!("--format bytes needs n to be at most 256, and has no room for labels");
        }
        sink.announce(if format == SymbolFormat::Bytes { Content::Bytes } else { Content::Text })?;
        let cell = |symbol| match format {
            SymbolFormat::Bytes => vec![symbol as u8],
            SymbolFormat::Text => format!(" {}", spelling.text(&[symbol], n)).into_bytes(),
        };
        let lead = usize::from(format == SymbolFormat::Text);
        Ok(Self { format, cells: (0..n).map(cell).collect(), lead, sink })
    }

    fn bytes(&mut self, symbols: &[u8]) -> std::io::Result<()> {
        match self.format {
            SymbolFormat::Bytes => self.sink.write_all(symbols),
            SymbolFormat::Text => self.symbols(symbols.iter().map(|&symbol| symbol.into())),
        }
    }

    fn symbols(&mut self, mut symbols: impl Iterator<Item = usize>) -> std::io::Result<()> {
        symbols.try_for_each(|it| {
            self.sink.write_all(&self.cells[it][std::mem::take(&mut self.lead)..])
        })
    }

    fn finish(self) -> CommandResult<()> {
        if self.format == SymbolFormat::Text {
            writeln!(self.sink)?;
        }
        Ok(())
    }
}
