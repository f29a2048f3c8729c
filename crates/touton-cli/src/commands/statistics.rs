//! `distribution` and `describe`.

use std::io::Write;

use touton::search::Statistic;

use super::each::Questions;
use crate::options::{
    Choices, KnownSize, LabelOptions, NotationOption, OrderOptions, SelectionOptions, one_of,
};
use crate::outcome::{CommandResult, Verdict};
use crate::output::{OutputFormat, Printer, Sink, search_within};

#[derive(clap::Args)]
pub struct DistributionArgs {
    /// The statistics to count jointly, by name or as patterns
    #[arg(long, required = true, value_name = "NAMES", value_delimiter = ',')]
    of: Vec<String>,
    /// How to write each line
    #[arg(long, default_value = "text", value_parser = one_of(FORMATS))]
    format: OutputFormat,
    /// Leave out the header of csv
    #[arg(long)]
    no_header: bool,
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    selection: SelectionOptions,
    #[command(flatten)]
    names: LabelOptions,
}

const FORMATS: Choices<OutputFormat> = &[
    ("text", OutputFormat::Text, "The values and then the count, with spaces between"),
    ("csv", OutputFormat::Csv, "A table with a header"),
    (
        "jsonl",
        OutputFormat::Jsonl,
        "One JSON object on each line. Like a rank, the count is a string",
    ),
];

impl DistributionArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let statistics =
            self.of.iter().map(|name| name.parse()).collect::<Result<Vec<Statistic>, _>>()?;
        sink.announce(self.format.content())?;
        let span = self.selection.of(&self.order.request(&self.names)?.listing()?)?;
        let memory = self.order.rows.memory.bytes;
        let counts = search_within(memory, |search| search.distribution(&statistics, &span))?;
        // A name that parses needs no quotes or escapes.
        let names = Vec::from_iter(self.of.iter().map(|name| name.trim()));
        if self.format == OutputFormat::Csv && !self.no_header {
            writeln!(sink, "{},count", names.join(","))?;
        }
        for (values, count) in counts {
            let field = |(name, value): (&&str, &u32)| match self.format {
                OutputFormat::Csv => format!("{value},"),
                OutputFormat::Jsonl => format!("\"{name}\":{value},"),
                _ => format!("{value} "),
            };
            let fields = String::from_iter(names.iter().zip(&values).map(field));
            match self.format {
                OutputFormat::Jsonl => writeln!(sink, "{{{fields}\"count\":\"{count}\"}}")?,
                _ => writeln!(sink, "{fields}{count}")?,
            }
        }
        Ok(Verdict::Yes)
    }
}

#[derive(clap::Args)]
pub struct DescribeArgs {
    /// The number of elements
    #[arg(short, value_parser = crate::options::whole)]
    n: Option<usize>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    names: LabelOptions,
}

impl DescribeArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = KnownSize::plain(self.n)?;
        let spelling = self.names.spelling(&mut size)?;
        let (parser, mut gap) = (self.notation.parser(&size, &spelling), "");
        let printer = Printer::new(OutputFormat::Text, &spelling, sink);
        self.questions.answer(parser, &self.names, printer, |parsed, Printer { sink, .. }| {
            let perm = parsed.to_perm()?;
            size.admit(perm.n())?;
            let spelling =
                spelling.clone().zero_based(self.names.zero_based || parsed.is_zero_based());
            let order = perm.order().map_or("over 2^128".into(), |order| order.to_string());
            write!(sink, "{}", std::mem::replace(&mut gap, "\n"))?;
            writeln!(sink, "inverse: {}", spelling.text(&perm.inverse().to_indices(), perm.n()))?;
            writeln!(sink, "cycle_notation: {}", spelling.cycles_text(&perm))?;
            writeln!(sink, "order: {order}\nsign: {}", if perm.is_even() { 1 } else { -1 })?;
            for statistic in Statistic::named() {
                writeln!(sink, "{statistic}: {}", statistic.of(parsed.entries())?)?;
            }
            Ok(None)
        })
    }
}
