use std::io::Write;

use touton::prelude::*;
use touton::support::excerpt;
use touton::{UniversalCycle, WindowCycle};

use crate::notation::parse_values;
use crate::options::{Names, Selection, Size, whole};
use crate::outcome::{Answer, Failure, Outcome, refuse};
use crate::output::{CHUNK, Progress, Sink, Spelling};

#[derive(clap::Args)]
pub struct Ucycle {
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
    #[arg(conflicts_with_all = ["Selection", "linear", "format", "labels", "labels_file"])]
    locate: Vec<String>,
    /// How to write the symbols
    #[arg(long, default_value = "text")]
    format: SymbolFormat,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    names: Names,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum SymbolFormat {
    /// One line, with spaces between the symbols
    Text,
    /// A byte a symbol, from 0
    Bytes,
}

/// A run of a cycle's symbols.
struct Run {
    /// Where it starts in the paper's cycle, if it is a part of that.
    start: Option<Rank>,
    len: Rank,
    ends_the_cycle: bool,
}

impl Ucycle {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut size = Size::plain(self.n)?;
        let spelling = self.names.spelling(&mut size)?;
        let n = size.n()?;
        if n < 2 {
            refuse!("n is {n}, but a universal cycle needs at least 2 symbols");
        }
        let cycle = WindowCycle::new(n, self.window.unwrap_or(n - 1))?;
        if !self.locate.is_empty() {
            let position = self.locate(&cycle).map_err(|it| it.within("--locate"))?;
            writeln!(sink, "{position}")?;
            return Ok(Answer::Yes);
        }
        let run = self.select(&cycle)?;
        if self.format == SymbolFormat::Bytes {
            if n > 256 || spelling.has_labels() {
                refuse!("--format bytes needs n to be at most 256, and has no room for labels");
            }
            sink.check_takes_bytes()?;
        }
        if run.len > Rank::ZERO {
            self.print(&cycle, &run, &spelling, sink)?;
        }
        Ok(Answer::Yes)
    }

    fn locate(&self, cycle: &WindowCycle) -> Outcome<Rank> {
        let (n, text) = (cycle.n(), self.locate.join(" "));
        if cycle.window() != n - 1 {
            refuse!("it needs the paper's cycle, whose window is n-1 = {}", n - 1);
        }
        let values = parse_values(&text).map_err(Failure::Error)?;
        let least = usize::from(!self.names.zero_based && !values.contains(&0));
        let window: Vec<_> = values.iter().map(|value| value - least).collect();
        UniversalCycle::new(n)?.locate(&window).or_else(|_| {
            let (text, most) = (excerpt(&text), n - 1 + least);
            refuse!(
                "{text:?} is no window: it needs {} different symbols from {least} to {most}",
                n - 1
            )
        })
    }

    fn select(&self, cycle: &WindowCycle) -> Outcome<Run> {
        if cycle.window() == cycle.n() - 1 {
            let span = self.selection.of(&Rotation::new(cycle.n())?)?;
            let ends_the_cycle = span.end() == cycle.count();
            return Ok(Run { start: Some(span.start()), len: span.len(), ends_the_cycle });
        }
        let Selection { count, from: None, shard: None, skip: None } = &self.selection else {
            refuse!("--from, --shard and --skip need the paper's cycle, whose window is n-1");
        };
        let len = count.iter().cloned().fold(cycle.count(), Rank::min);
        Ok(Run { start: None, ends_the_cycle: len == cycle.count(), len })
    }

    fn print(
        &self,
        cycle: &WindowCycle,
        run: &Run,
        spelling: &Spelling,
        sink: &mut Sink,
    ) -> Outcome<()> {
        let progress = Progress::beside(sink, || run.len.clone(), "symbols");
        let mut writer = SymbolWriter::new(cycle.n(), self.format, spelling, sink);
        // Nobody waits for 2⁶⁴ symbols.
        let (paper, mut left) =
            (UniversalCycle::new(cycle.n())?, run.len.to_u64().unwrap_or(u64::MAX));
        let mut bulk = run.start.as_ref().and_then(|start| paper.bytes_from(start).ok());
        let mut symbols: Box<dyn Iterator<Item = usize>> = match &run.start {
            Some(start) => Box::new(paper.symbols_from(start)?),
            None => Box::new(cycle.symbols()),
        };
        let mut buffer = vec![0; CHUNK];
        while let len @ 1.. = left.min(CHUNK as u64) as usize {
            match &mut bulk {
                Some(bulk) => {
                    bulk.fill(&mut buffer[..len]).map(|_| writer.bytes(&buffer[..len]))??
                }
                None => writer.symbols(symbols.by_ref().take(len))?,
            }
            left -= len as u64;
            progress.advance(len as u64);
        }
        if self.linear && run.ends_the_cycle {
            writer.symbols(cycle.symbols().take(cycle.window() - 1))?;
        }
        writer.finish()
    }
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
    fn new(n: usize, format: SymbolFormat, spelling: &Spelling, sink: &'a mut Sink) -> Self {
        let cell = |symbol| match format {
            SymbolFormat::Bytes => vec![symbol as u8],
            SymbolFormat::Text => {
                let mut cell = String::from(" ");
                spelling.push_text((symbol, 0), &mut cell);
                cell.into_bytes()
            }
        };
        let lead = usize::from(format == SymbolFormat::Text);
        Self { format, cells: (0..n).map(cell).collect(), lead, sink }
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

    fn finish(self) -> Outcome<()> {
        if self.format == SymbolFormat::Text {
            writeln!(self.sink)?;
        }
        Ok(())
    }
}
