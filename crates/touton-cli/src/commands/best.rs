//! `best`: the rows with the least or the greatest score.

use touton::Listing;
use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::constraints::{Constraints, Symmetry};
use touton::search::{Question, Search};
use touton_notation::Spelling;

use crate::options::{
    Choices, MemoryLimit, PlaceOptions, RowShape, ScoreOptions, TableReading, one_of, whole,
};
use crate::outcome::{CommandResult, Verdict, tell};
use crate::output::{OutputFormat, Printer, Sink, search_within};

#[derive(clap::Args)]
pub struct BestArgs {
    /// Find the greatest scores, and not the least
    #[arg(long)]
    greatest: bool,
    /// Print the best K rows
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = whole)]
    count: usize,
    #[command(flatten)]
    memory: MemoryLimit,
    /// How to write each row
    #[arg(long, default_value = "text", value_parser = one_of(FORMATS))]
    format: OutputFormat,
    /// Leave out the header of csv
    #[arg(long)]
    no_header: bool,
    #[command(flatten)]
    score: ScoreOptions,
    #[command(flatten)]
    places: PlaceOptions,
    #[command(flatten)]
    reading: TableReading,
}

const FORMATS: Choices<OutputFormat> = &[
    ("text", OutputFormat::Text, "1 3 2  # score 12"),
    ("csv", OutputFormat::Csv, "A table with a header, whose last column is the score"),
    ("jsonl", OutputFormat::Jsonl, "One JSON object on each line"),
];

impl BestArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let Self { greatest, count, memory: MemoryLimit { bytes: memory }, .. } = self;
        let forbidden = if greatest { f64::NEG_INFINITY } else { f64::INFINITY };
        let mut input = self.score.read(&self.reading, forbidden)?;
        let (width, values, is_linear) =
            (input.table.len(), input.values, self.score.linear.is_some());
        let spelling =
            input.labels.take().map_or(Spelling::numbers(1), |it| Spelling::labels(1, it));
        let shape = RowShape { width, values, spelling: &spelling };
        let all = Recipe::new(OrderName::Lex).n(values);
        let all = if width < values { all.choose(width) } else { all }.listing()?;
        let rules = self.places.apply(Constraints::on(&all).max_memory(memory), &shape)?;
        let fixed = self.places.fixed(&shape)?;
        input.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        // Forbidding cells serves assignments of any size, where a constrained listing would not fit.
        for &(position, value) in fixed.iter().filter(|_| is_linear) {
            let others =
                input.table[position].iter_mut().enumerate().filter(|(at, _)| *at != value);
            others.for_each(|(_, cell)| *cell = forbidden);
        }
        sink.announce(self.format.content())?;
        let (score, legs) = (self.score.of(&input)?, &input.table);
        let question =
            if greatest { Question::Greatest { count } } else { Question::Least { count } };
        let estimate = || Search::new().max_memory(memory).estimate(&score, &all.span(), question);
        let rules = if !self.places.before.is_empty() || (!fixed.is_empty() && !is_linear) {
            Some(rules)
        // Listing the classes takes seconds, and cannot bring a hopeless tour within reach.
        } else if self.score.tour.is_some() && !estimate().is_ok_and(|it| it.is_too_long()) {
            let is_symmetric = (0..width).all(|a| (0..a).all(|b| legs[a][b] == legs[b][a]));
            Symmetry::of(true, is_symmetric).map(|symmetry| rules.up_to(symmetry))
        } else {
            None
        };
        let class = rules.map(|it| it.listing()).transpose().map_err(|it| shape.explain(&it))?;
        let span = class.map_or(all, AnyListing::constrained).span();
        let found = search_within(memory, |it| it.best_dropping(&score, span, count, greatest))?;
        if found.is_empty() && count > 0 {
            return Ok(Verdict::no("no row meets the constraints and avoids the forbidden cells"));
        }
        let mut printer = Printer::new(self.format, &spelling, sink);
        if !self.no_header {
            printer.writer.scored_header(width);
        }
        for scored in found {
            printer.writer.scored_row(scored.row(), values, scored.score());
            printer.send()?;
        }
        printer.send().map(|()| Verdict::Yes)
    }
}
