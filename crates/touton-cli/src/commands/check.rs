use std::io::{self, Write};
use std::path::PathBuf;

use touton::catalog::{self, AnyListing};
use touton::check::{Checker, Report, Requirement};
use touton::prelude::*;
use touton_notation::{MoveList, Parsed};

use crate::input::Records;
use crate::options::{HeaderOption, LabelOptions, MOVES_HELP, NotationOption, RowOptions};
use crate::outcome::{CommandResult, Failure, Verdict, failure, refuse};
use crate::output::{ProgressMeter, Sink, yes_or_no};

#[derive(clap::Args)]
pub struct CheckArgs {
    /// A file with one permutation on each line, in any notation [default: standard input]
    file: Option<PathBuf>,
    /// Also fail unless each step is one of these moves, such as flip or 'rotate n, swap 1 2'
    #[arg(long, value_name = "MOVES", long_help = format!("Also fail unless each step is one of these moves\n\n{MOVES_HELP}"))]
    require: Vec<MoveList>,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    rows: RowOptions,
    #[command(flatten)]
    names: LabelOptions,
}

impl CheckArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let request = self.rows.request(None, &self.notation, &self.names)?;
        let reader = self.header.reader(request.parser.clone());
        let mut records = Records { reader, input: Some(self.names.open(self.file.as_deref())?) };
        let first = records.advance(&mut io::sink())?.then(|| records.reader.record());
        let zero_based = first.map_or(self.names.zero_based, Parsed::is_zero_based);
        let line = first.map(|_| format!("line {}", records.reader.line()));
        if first.is_none() && request.size.known_n().is_none() {
            refuse!("the input has no permutations: put one on each line");
        }
        let at_first = |fault| line.iter().fold(fault, Failure::within);
        let listing = request.listing_of(first).map_err(at_first)?;
        let (mut checker, requirement) =
            self.checker(&listing, request.size.spin).map_err(at_first)?;
        let (width, mut progress) = (listing.width(), ProgressMeter::new(&listing.count(), "rows"));
        let mut has_row = line.is_some();
        while has_row {
            let (row, line) = (records.reader.record().entries(), records.reader.line());
            take(&mut checker, width, row, line)
                .map_err(|it| it.within(format_args!("line {line}")))?;
            progress.count_row();
            has_row = records.advance(&mut io::sink())?;
        }
        drop(progress);
        let report = checker.finish();
        print_report(&report, sink)?;

        let step = format!("it is not one {requirement} from the row before");
        let repeat = report.first_repeat().map(|line| (line, "it repeats an earlier row"));
        let mut lines =
            Vec::from_iter(repeat.into_iter().chain(report.first_violation().zip(Some(&*step))));
        lines.sort_by_key(|(line, _)| *line);
        let spelling = request.spelling.zero_based(zero_based);
        let missing = report
            .missing_row()
            .map(|row| format!("{} is missing", spelling.text(row, listing.n())));
        let faults =
            lines.iter().map(|(line, fault)| format!("line {line}: {fault}")).chain(missing);
        Ok(faults.map(Verdict::no).max().unwrap_or(Verdict::Yes))
    }

    /// The checker of these rows, and what a message calls the required moves.
    fn checker(&self, listing: &AnyListing, spin: usize) -> CommandResult<(Checker, String)> {
        let checker = catalog::listing_checker(listing, spin, self.rows.memory.bytes)?;
        if self.require.is_empty() {
            return Ok((checker, String::new()));
        }
        let moves =
            MoveList::from_iter(&self.require).requirement(listing.width(), listing.k(), spin);
        let moves = moves.map_err(|error| failure!("--require: {error}"))?;
        let name = match &moves {
            Requirement::Kind(kind) => kind.to_string(),
            Requirement::Moves(_) => "of the required moves".into(),
        };
        Ok((checker.requiring(moves)?, name))
    }
}

#[inline]
fn take(checker: &mut Checker, width: usize, row: &[usize], line: u64) -> CommandResult<()> {
    if row.len() != width {
        refuse!("it has length {}, but the first row has length {width}", row.len());
    }
    checker.push_entries(row, line).map_err(|error| match error {
        OrderError::MemoryLimit { .. } => {
            failure!("the rows so far fill the memory allowed: raise --max-memory")
        }
        _ => Failure::from(error),
    })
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
