//! `best`: the rows with the least or the greatest score.

use std::io::Write;

use touton::Span;
use touton::catalog::{AnyListing, OrderName, Recipe};
use touton::constraints::{Constraints, Symmetry};
use touton::listing::Listing;
use touton::search::{Question, Score, Search};
use touton_notation::{Spelling, Writer};

use crate::options::{
    MemoryLimit, PlaceOptions, RowShape, ScoreOptions, ScoreTables, TableReading, whole,
};
use crate::outcome::{CommandResult, Verdict, tell};
use crate::output::{Content, Sink, search_within};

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
    #[arg(long, default_value = "text")]
    format: ScoredFormat,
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum ScoredFormat {
    /// 1 3 2  # score 12
    Text,
    /// A table with a header, whose last column is the score
    Csv,
    /// One JSON object on each line
    Jsonl,
}

impl BestArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let forbidden = if self.greatest { f64::NEG_INFINITY } else { f64::INFINITY };
        let mut problem = self.score.read(&self.reading, forbidden)?;
        let spelling =
            problem.labels.clone().map_or(Spelling::numbers(1), |it| Spelling::labels(1, it));
        let shape = RowShape { width: problem.width, values: problem.values, spelling: &spelling };
        let all = Recipe::new(OrderName::Lex).n(problem.values);
        let all = if problem.width < problem.values { all.choose(problem.width) } else { all };
        let all = all.listing()?;
        let rules =
            self.places.apply(Constraints::on(&all).max_memory(self.memory.bytes), &shape)?;
        let fixed = self.places.fixed(&shape)?;
        problem.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        // Forbidding cells serves assignments of any size, where a constrained listing would not fit.
        if let ScoreTables::Linear(table) = &mut problem.tables {
            for &(position, value) in &fixed {
                let others = table[position].iter_mut().enumerate().filter(|(at, _)| *at != value);
                others.for_each(|(_, cell)| *cell = forbidden);
            }
        }
        let (mut writer, score) = (self.writer(spelling.clone(), sink)?, problem.tables.score()?);
        let rules = match &problem.tables {
            _ if self.places.has_precedences() => Some(rules),
            ScoreTables::Linear(_) => None,
            _ if !fixed.is_empty() => Some(rules),
            // Listing the classes takes seconds, and cannot bring a hopeless tour within reach.
            ScoreTables::Tour(legs) if !self.is_too_long(&score, &all.span()) => {
                let is_symmetric =
                    (0..legs.len()).all(|a| (0..a).all(|b| legs[a][b] == legs[b][a]));
                Symmetry::of(true, is_symmetric).map(|symmetry| rules.up_to(symmetry))
            }
            _ => None,
        };
        let class = rules.map(|it| it.listing()).transpose().map_err(|it| shape.explain(&it))?;
        let span = class.map_or(all, AnyListing::constrained).span();
        let found = search_within(self.memory.bytes, |search| {
            search.best_dropping(&score, span, self.count, self.greatest)
        })?;
        if found.is_empty() && self.count > 0 {
            return Ok(Verdict::no("no row meets the constraints and avoids the forbidden cells"));
        }
        if !self.no_header {
            writer.scored_header(problem.width);
        }
        for scored in found {
            writer.scored_row(scored.row(), problem.values, scored.score());
            sink.write_all(writer.bytes())?;
            writer.clear();
        }
        sink.write_all(writer.bytes())?;
        Ok(Verdict::Yes)
    }

    fn writer(&self, spelling: Spelling, sink: &mut Sink) -> CommandResult<Writer> {
        let (format, content) = match self.format {
            ScoredFormat::Text => (touton_notation::Format::Text, Content::Rows),
            ScoredFormat::Csv => (touton_notation::Format::Csv, Content::Csv),
            ScoredFormat::Jsonl => (touton_notation::Format::Jsonl, Content::Jsonl),
        };
        sink.announce(content)?;
        Ok(Writer::new(format, spelling).on_terminal(sink.is_terminal()))
    }

    fn is_too_long(&self, score: &Score, span: &Span<impl Listing>) -> bool {
        let question = match self.greatest {
            true => Question::Greatest { count: self.count },
            false => Question::Least { count: self.count },
        };
        let estimate = Search::new().max_memory(self.memory.bytes).estimate(score, span, question);
        estimate.is_ok_and(|estimate| estimate.is_too_long())
    }
}
