use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use touton::catalog::{self, OrderName, Recipe};
use touton::check::{Checker, MoveKind, Report};
use touton::prelude::*;
use touton_notation::{Parsed, Parser, Spelling};

use crate::input::Records;
use crate::options::{
    HeaderOption, Items, KnownSize, LabelOptions, MemoryLimit, Multiplicities, NotationOption,
    RepeatOptions, SizeOptions, counts_of,
};
use crate::outcome::{CommandResult, Failure, Verdict, failure, refuse};
use crate::output::{ProgressMeter, Sink, yes_or_no};

#[derive(clap::Args)]
pub struct CheckArgs {
    /// A file with one permutation on each line, in any notation [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    colours: SizeOptions,
    /// Also fail unless each step is one move of this kind
    #[arg(long, value_name = "KIND")]
    require: Option<RequiredMove>,
    #[command(flatten)]
    memory: MemoryLimit,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    repeats: RepeatOptions,
    #[command(flatten)]
    names: LabelOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum RequiredMove {
    Flip,
    Swap,
    Twist,
    Rotate,
    Reverse,
    Shift,
}

impl From<RequiredMove> for MoveKind {
    fn from(kind: RequiredMove) -> Self {
        match kind {
            RequiredMove::Flip => Self::Flip,
            RequiredMove::Swap => Self::Swap,
            RequiredMove::Twist => Self::Twist,
            RequiredMove::Rotate => Self::Rotate,
            RequiredMove::Reverse => Self::Reverse,
            RequiredMove::Shift => Self::Shift,
        }
    }
}

/// What the first row, or the options, say of all the rows.
struct RowChecker {
    checker: Checker,
    row_count: Rank,
    width: usize,
    /// The number of values.
    n: usize,
    zero_based: bool,
}

impl CheckArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let mut size = self.colours.size()?;
        let items = self.repeats.items(&self.names, &mut size)?;
        if !matches!(items.counts, Multiplicities::Once) && (size.k > 1 || self.colours.has_spin())
        {
            refuse!("-k and --spin do not apply here: rows with repeats have no colours");
        }
        let reader = self.header.reader(items.parser(&size, &self.notation));
        let mut records = Records { reader, input: Some(self.names.open(self.file.as_deref())?) };
        let first = records.advance(&mut io::sink())?.then(|| records.reader.record());
        let mut expected = self.expected(first, &size, &items).map_err(|it| match first {
            Some(_) => it.within(format_args!("line {}", records.reader.line())),
            None => it,
        })?;
        if first.is_some() {
            expected.take_all(&mut records)?;
        }
        let report = expected.checker.finish();
        print_report(&report, sink)?;
        let spelling = items.spelling.zero_based(expected.zero_based);
        let faults = self.faults(&report, &spelling, expected.n);
        Ok(faults.map(Verdict::no).max().unwrap_or(Verdict::Yes))
    }

    fn expected(
        &self,
        first: Option<&Parsed>,
        size: &KnownSize,
        items: &Items,
    ) -> CommandResult<RowChecker> {
        let no_rows = || failure!("the input has no permutations: put one on each line");
        let width = first.map(|row| row.entries().len()).or(size.known_n()).ok_or_else(no_rows)?;
        size.admit(width)?;
        let zero_based = first.map_or(self.names.zero_based, Parsed::is_zero_based);
        let counts = match &items.counts {
            Multiplicities::Once => {
                let checker =
                    catalog::permutation_checker(width, size.k, size.spin, self.memory.bytes)?;
                let row_count = MinFlip::coloured(width, size.k)?.count();
                return Ok(RowChecker { checker, row_count, width, n: width, zero_based });
            }
            Multiplicities::Given(counts) => counts.clone(),
            Multiplicities::AsInFirstRow => counts_of(first.ok_or_else(no_rows)?),
        };
        Ok(RowChecker {
            checker: catalog::multiset_checker(&counts, self.memory.bytes)?,
            row_count: Recipe::new(OrderName::Lex).counts(&counts).listing()?.count(),
            width,
            n: counts.len(),
            zero_based,
        })
    }

    /// What is wrong with the listing, the earliest line first.
    fn faults(
        &self,
        report: &Report,
        spelling: &Spelling,
        n: usize,
    ) -> impl Iterator<Item = String> {
        let repeat = report.first_repeat().map(|line| (line, "it repeats an earlier row".into()));
        let step = self.require.map(MoveKind::from).and_then(|kind| {
            Some((report.first_break(kind)?, format!("it is not one {kind} from the row before")))
        });
        let mut lines: Vec<(u64, String)> = repeat.into_iter().chain(step).collect();
        lines.sort_by_key(|(line, _)| *line);
        let missing =
            report.missing_row().map(|row| format!("{} is missing", spelling.text(row, n)));
        lines.into_iter().map(|(line, fault)| format!("line {line}: {fault}")).chain(missing)
    }
}

impl RowChecker {
    /// Checks the present record and all those after it.
    fn take_all(&mut self, records: &mut Records<Parser>) -> CommandResult<()> {
        let mut progress = ProgressMeter::new(&self.row_count, "rows");
        loop {
            let line = records.reader.line();
            self.take(records.reader.record(), line)
                .map_err(|it| it.within(format_args!("line {line}")))?;
            progress.count_row();
            if !records.advance(&mut io::sink())? {
                return Ok(());
            }
        }
    }

    #[inline]
    fn take(&mut self, row: &Parsed, line: u64) -> CommandResult<()> {
        let len = row.entries().len();
        if len != self.width {
            refuse!("it has length {len}, but the first row has length {}", self.width);
        }
        self.checker.push_entries(row.entries(), line).map_err(|error| match error {
            OrderError::MemoryLimit { .. } => {
                failure!("the rows so far fill the memory allowed: raise --max-memory")
            }
            _ => Failure::from(error),
        })
    }
}

fn print_report(report: &Report, sink: &mut Sink) -> io::Result<()> {
    let list = |names: Vec<String>, none: &str| match names.is_empty() {
        true => none.into(),
        false => names.join(", "),
    };
    let kinds = report.kinds().iter().map(ToString::to_string).collect();
    writeln!(sink, "rows: {}", report.rows())?;
    writeln!(sink, "distinct: {}", yes_or_no(report.is_distinct()))?;
    writeln!(sink, "complete: {}", yes_or_no(report.is_complete()))?;
    writeln!(sink, "moves: {}", list(kinds, "none"))?;
    writeln!(sink, "cyclic: {}", yes_or_no(report.is_cyclic()))?;
    writeln!(sink, "order: {}", list(report.orders().map(Into::into).collect(), "unknown"))?;
    sink.flush_if_open()
}
