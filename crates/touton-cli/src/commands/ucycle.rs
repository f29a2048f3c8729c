use std::io::Write;

use touton::catalog::AnyCycle;
use touton::listing::Entry;
use touton::prelude::*;
use touton::{WindowCycle, multiset};
use touton_notation::{Parser, Spelling, excerpt};

use crate::options::{
    Choices, KnownSize, LabelOptions, Multiplicities, RepeatOptions, SelectionOptions, one_of,
    whole,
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
    #[arg(long, default_value = "text", value_parser = one_of(FORMATS))]
    format: Content,
    #[command(flatten)]
    repeats: RepeatOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

const FORMATS: Choices<Content> = &[
    ("text", Content::Text, "One line, with spaces between the symbols"),
    ("bytes", Content::Bytes, "One byte for each symbol, counting from 0"),
];

impl UcycleArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = KnownSize::plain(self.n)?;
        let items = self.repeats.items(&self.names, &mut size)?;
        let (cycle, n) = match items.counts {
            Multiplicities::Once => match size.n()? {
                n @ ..2 => refuse!("n is {n}, but a universal cycle needs at least 2 symbols"),
                n => (AnyCycle::Windows(WindowCycle::new(n, self.window.unwrap_or(n - 1))?), n),
            },
            Multiplicities::Given(counts) => {
                (AnyCycle::Multiset(multiset::UniversalCycle::new(&counts)?), counts.len())
            }
            Multiplicities::AsInFirstRow => {
                refuse!("--distinct needs --labels here: for numbers, give --counts")
            }
        };
        if self.window.is_some_and(|window| window != cycle.window()) {
            refuse!("--window must be n-1 = {} in a cycle with repeats", cycle.window());
        }
        let (start, len) = match (cycle.seekable(), &self.selection) {
            (Some(paper), _) if !self.locate.is_empty() => {
                let position = self.locate(&paper, &items.spelling);
                writeln!(sink, "{}", position.map_err(|it| it.within("--locate"))?)?;
                return Ok(Verdict::Yes);
            }
            (Some(_), selection) => {
                selection.of(&Rotation::new(n)?).map(|it| (it.start(), it.len()))?
            }
            (None, SelectionOptions { count, from: None, shard: None, skip: None })
                if self.locate.is_empty() =>
            {
                (Rank::ZERO, count.iter().cloned().fold(cycle.count(), Rank::min))
            }
            _ => refuse!(
                "this cycle cannot seek: --from, --shard, --skip and --locate need the paper's \
                 cycle, whose window is n-1 and which has no repeats"
            ),
        };
        if self.format == Content::Bytes && (n > 256 || items.spelling.label_list().is_some()) {
            refuse!("--format bytes needs n to be at most 256, and has no room for labels");
        }
        sink.announce(self.format)?;
        if self.format == Content::Bytes {
            self.print(&cycle, (&start, &len), sink, |bytes, sink| sink.write_all(bytes))?;
        } else if len > Rank::ZERO {
            let cell = |symbol| format!(" {}", items.spelling.text(&[symbol], n)).into_bytes();
            // The very first symbol has no space before it.
            let (cells, mut lead) = (Vec::from_iter((0..n).map(cell)), 1);
            self.print(&cycle, (&start, &len), sink, |symbols: &[u16], sink| {
                let mut cells = symbols.iter().map(|&symbol| &cells[usize::from(symbol)]);
                cells.try_for_each(|cell| sink.write_all(&cell[std::mem::take(&mut lead)..]))
            })?;
            writeln!(sink)?;
        }
        Ok(Verdict::Yes)
    }

    fn locate(&self, cycle: &touton::UniversalCycle, spelling: &Spelling) -> CommandResult<Rank> {
        let (n, text) = (cycle.n(), self.locate.join(" "));
        let parser = Parser::values(n, n - 1).zero_based(spelling.is_zero_based());
        let window =
            spelling.label_list().into_iter().fold(parser, Parser::with_labels).parse(&text)?;
        cycle.locate(window.entries()).or_else(|_| {
            let least = usize::from(!window.is_zero_based());
            let symbols = match spelling.label_list() {
                Some(_) => "labels".into(),
                None => format!("symbols from {least} to {}", n - 1 + least),
            };
            refuse!("{:?} is no window: it needs {} different {symbols}", excerpt(&text), n - 1)
        })
    }

    fn print<E: Entry + Default>(
        &self,
        cycle: &AnyCycle,
        (start, len): (&Rank, &Rank),
        sink: &mut Sink,
        mut write: impl FnMut(&[E], &mut Sink) -> std::io::Result<()>,
    ) -> CommandResult<()> {
        let progress = ProgressMeter::beside(sink, || len.clone(), "symbols");
        let mut buffer = [E::default(); CHUNK];
        let mut print_run = |start: &Rank, len: u64| -> CommandResult<()> {
            let mut fill = cycle.symbols_from(start)?;
            for done in (0..len).step_by(CHUNK) {
                let symbols = &mut buffer[..(len - done).min(CHUNK as u64) as usize];
                fill(symbols);
                write(symbols, sink)?;
                progress.advance(symbols.len() as u64);
            }
            Ok(())
        };
        // Nobody waits for 2⁶⁴ symbols.
        let [len_in_word, count] = [len, &cycle.count()].map(|it| it.to_u64().unwrap_or(u64::MAX));
        if len_in_word == 0 {
            return Ok(());
        }
        print_run(start, len_in_word)?;
        let wraps = self.linear && start + len == cycle.count();
        let repeated = if wraps { cycle.window() as u64 - 1 } else { 0 };
        // The cycle may be shorter than a window, as it is when all the items are alike.
        let mut laps = (0..repeated).step_by(count as usize);
        laps.try_for_each(|done| print_run(&Rank::ZERO, count.min(repeated - done)))
    }
}
