//! `best`: the rows with the least or the greatest score.

use std::io::Write;

use touton::constraints::{ConstraintError, Constraints, Symmetry};
use touton::listing::Listing;
use touton::multiset::Arrangements;
use touton::search::{Question, Score, Scored, Search};
use touton::{Lex, Rank, Span};
use touton_notation::{Spelling, Writer, excerpt, labels};

use crate::advice::with_option_names;
use crate::options::{MemoryLimit, ScoreInput, ScoreOptions, ScoreTables, TableReading, whole};
use crate::outcome::{CommandResult, Failure, Verdict, failure, refuse, tell};
use crate::output::{Content, ProgressMeter, Sink};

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
    constraints: ConstraintOptions,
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

#[derive(clap::Args)]
#[command(next_help_heading = "Constraints (by label, or else by number from 1)")]
struct ConstraintOptions {
    /// Rows must start with X
    #[arg(long, value_name = "X")]
    first: Option<String>,
    /// Rows must end with X
    #[arg(long, value_name = "X")]
    last: Option<String>,
    /// A must come somewhere before B. This may be repeated
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    before: Vec<String>,
}

/// A value that must stand at a position.
struct FixedPosition {
    position: usize,
    value: usize,
}

impl BestArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let forbidden = if self.greatest { f64::NEG_INFINITY } else { f64::INFINITY };
        let mut problem = self.score.read(&self.reading, forbidden)?;
        let mut fixed = self.constraints.fixed(&problem)?;
        let precedences = self.constraints.precedences(&problem)?;
        problem.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        // Forbidding cells serves assignments of any size, where a constrained listing would not fit.
        if let ScoreTables::Linear(table) = &mut problem.tables {
            for FixedPosition { position, value } in fixed.drain(..) {
                let others = table[position].iter_mut().enumerate().filter(|(at, _)| *at != value);
                others.for_each(|(_, cell)| *cell = forbidden);
            }
        }
        let mut writer = self.writer(&problem, sink)?;
        let found = match problem.width == problem.values {
            true => self.find(Lex::new(problem.values)?.span(), &problem, &fixed, &precedences)?,
            false => {
                let choices = Arrangements::new(problem.values, problem.width)?.span();
                self.find(choices, &problem, &fixed, &precedences)?
            }
        };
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

    fn writer(&self, problem: &ScoreInput, sink: &mut Sink) -> CommandResult<Writer> {
        let (format, content) = match self.format {
            ScoredFormat::Text => (touton_notation::Format::Text, Content::Rows),
            ScoredFormat::Csv => (touton_notation::Format::Csv, Content::Csv),
            ScoredFormat::Jsonl => (touton_notation::Format::Jsonl, Content::Jsonl),
        };
        sink.announce(content)?;
        let spelling =
            problem.labels.clone().map_or(Spelling::numbers(1), |it| Spelling::labels(1, it));
        Ok(Writer::new(format, spelling).on_terminal(sink.is_terminal()))
    }

    /// The best of the rows of `all` that meet the constraints.
    fn find(
        &self,
        all: Span<impl Listing>,
        problem: &ScoreInput,
        fixed: &[FixedPosition],
        precedences: &[[usize; 2]],
    ) -> CommandResult<Vec<Scored>> {
        let score = problem.tables.score()?;
        let mut rules = Constraints::on(all.order()).max_memory(self.memory.bytes);
        if fixed.is_empty() && precedences.is_empty() {
            let ScoreTables::Tour(legs) = &problem.tables else { return self.search(&score, all) };
            // Listing the classes takes seconds, and cannot bring a hopeless tour within reach.
            if self.is_too_long(&score, &all) {
                return self.search(&score, all);
            }
            let is_symmetric = (0..legs.len()).all(|a| (0..a).all(|b| legs[a][b] == legs[b][a]));
            rules = rules.up_to(match is_symmetric {
                true => Symmetry::RotationAndReflection,
                false => Symmetry::Rotation,
            });
        }
        for &FixedPosition { position, value } in fixed {
            rules = rules.fixed(position, value);
        }
        for &[earlier, later] in precedences {
            rules = rules.before(earlier, later);
        }
        let span = rules.listing().map_err(|error| in_labels(&error, problem))?.span();
        self.search(&score, span)
    }

    fn is_too_long(&self, score: &Score, span: &Span<impl Listing>) -> bool {
        let question = match self.greatest {
            true => Question::Greatest { count: self.count },
            false => Question::Least { count: self.count },
        };
        let estimate = Search::new().max_memory(self.memory.bytes).estimate(score, span, question);
        estimate.is_ok_and(|estimate| estimate.is_too_long())
    }

    fn search(&self, score: &Score, span: Span<impl Listing>) -> CommandResult<Vec<Scored>> {
        let progress = ProgressMeter::of_share();
        let report = |done: &Rank, total: &Rank| progress.set_share(done, total);
        let warn = |message: &str| {
            progress.suspend(|| tell(format_args!("warning: {}", with_option_names(message))));
        };
        let search = Search::new().max_memory(self.memory.bytes).progress(&report).warn_with(&warn);
        Ok(search.best_dropping(score, span, self.count, self.greatest)?)
    }
}

impl ConstraintOptions {
    fn fixed(&self, problem: &ScoreInput) -> CommandResult<Vec<FixedPosition>> {
        let ends = [("--first", &self.first, 0), ("--last", &self.last, problem.width - 1)];
        let mut fixed = Vec::new();
        for (option, name, position) in ends {
            if let Some(name) = name {
                let value = value_named(name, problem).map_err(|it| it.within(option))?;
                fixed.push(FixedPosition { position, value });
            }
        }
        Ok(fixed)
    }

    /// Pairs of values, of which the first must come earlier.
    fn precedences(&self, problem: &ScoreInput) -> CommandResult<Vec<[usize; 2]>> {
        if !self.before.is_empty() && problem.width < problem.values {
            refuse!("--before needs rows that use every value, and these leave some out");
        }
        let value = |name: &String| value_named(name, problem).map_err(|it| it.within("--before"));
        self.before.as_chunks().0.iter().map(|[a, b]| Ok([value(a)?, value(b)?])).collect()
    }
}

/// The value that has this label, or else this number from 1 if no label is a number.
fn value_named(name: &str, problem: &ScoreInput) -> CommandResult<usize> {
    let (name, values) = (name.trim(), problem.values);
    let labels = problem.labels.as_deref().unwrap_or_default();
    let shown = excerpt(name);
    match (labels::find(name, labels), name.parse::<usize>()) {
        (Some(value), _) => Ok(value),
        _ if labels.iter().any(|it| it == name) => refuse!("the label {shown:?} is repeated"),
        _ if labels.iter().any(|it| it.parse::<f64>().is_ok_and(f64::is_finite)) => {
            refuse!(
                "{shown:?} is not a label of the table. Its labels are numbers, so a number is a label"
            )
        }
        (_, Ok(number)) if (1..=values).contains(&number) => Ok(number - 1),
        _ if labels.is_empty() => refuse!("{shown:?} is not a number from 1 to {values}"),
        _ => refuse!("{shown:?} is not a label of the table, or a number from 1 to {values}"),
    }
}

/// The library numbers the values of a cycle from 0, so this names them as the user did.
fn in_labels(error: &ConstraintError, problem: &ScoreInput) -> Failure {
    let Some(cycle) = error.cycle() else {
        return failure!("{}", with_option_names(&error.to_string()));
    };
    let name = |&value: &usize| match &problem.labels {
        Some(labels) => excerpt(&labels[value]).to_string(),
        None => (value + 1).to_string(),
    };
    let names = Vec::from_iter(cycle.iter().chain(cycle.first()).map(name));
    failure!("--before has a cycle: {}", names.join(" before "))
}
