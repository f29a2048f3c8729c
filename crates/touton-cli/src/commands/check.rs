use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;
use touton::check::{Checker, MoveKind, Report};
use touton::prelude::*;

use super::yes_or_no;
use crate::input::{Perms, Records};
use crate::options::{Colours, MemoryLimit, Selection, Size};
use crate::orders::OrderName;
use crate::outcome::{Answer, Outcome, refuse};
use crate::output::{Progress, Sink, Spelling};

#[derive(clap::Args)]
pub struct Check {
    /// A permutation a line, in any notation [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    colours: Colours,
    /// Also fail unless each step is one move of this kind
    #[arg(long, value_name = "KIND")]
    require: Option<Kind>,
    #[command(flatten)]
    memory: MemoryLimit,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Flip,
    Swap,
    Twist,
    Rotate,
}

impl From<Kind> for MoveKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Flip => Self::Flip,
            Kind::Swap => Self::Swap,
            Kind::Twist => Self::Twist,
            Kind::Rotate => Self::Rotate,
        }
    }
}

impl Check {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let size = self.colours.size()?;
        let (report, spelling) = self.read(&size)?;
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
        sink.flush()?;
        Ok(self.faults(&report, &spelling).map(Answer::no).max().unwrap_or(Answer::Yes))
    }

    /// The report, and how the listing spells its values.
    fn read(&self, size: &Size) -> Outcome<(Report, Spelling)> {
        let mut records = Records::open(self.file.as_deref(), Perms { k: size.k })?;
        let mut record = records.next_record(&mut io::sink())?;
        let (n, zero_based) = match (&record, size.known_n()) {
            (Some((line, first)), _) => {
                size.admit(&first.perm).map_err(|it| it.within(format_args!("line {line}")))?;
                (first.perm.n(), first.zero_based)
            }
            (None, Some(n)) => (n, false),
            (None, None) => refuse!("the input has no permutations: put one on each line"),
        };
        let mut checker = self.checker(n, size)?;
        let mut progress = Progress::new(&MinFlip::coloured(n, size.k)?.count(), "rows");
        while let Some((line, row)) = &record {
            if row.perm.n() != n {
                refuse!("line {line}: it has {} entries, but the first row has {n}", row.perm.n());
            } else if row.zero_based != zero_based {
                let (this, first) = (u8::from(zero_based), u8::from(!zero_based));
                refuse!(
                    "line {line}: its values run from {this}, but the first row's from {first}"
                );
            }
            match checker.push(&row.perm, *line) {
                Err(OrderError::MemoryLimit { .. }) => {
                    refuse!(
                        "line {line}: the rows so far fill the memory allowed: raise --max-memory"
                    )
                }
                pushed => pushed?,
            }
            progress.count_row();
            record = records.next_record(&mut io::sink())?;
        }
        Ok((checker.finish(), Spelling::numbers(size.k, zero_based)))
    }

    fn checker(&self, n: usize, size: &Size) -> Outcome<Checker> {
        let mut checker = Checker::new(n, size.k, self.memory.bytes)?.with_spin(size.spin);
        for name in OrderName::value_variants() {
            if let Ok(order) = name.at((n, size.k), size.spin, None) {
                let rows = order.select(&Selection::default())?.perms();
                checker = checker.recognising(name.to_string(), rows);
            }
        }
        Ok(checker)
    }

    /// What is wrong with the listing, the earliest line first.
    fn faults(&self, report: &Report, spelling: &Spelling) -> impl Iterator<Item = String> {
        let repeat = report.first_repeat().map(|line| (line, "it repeats an earlier row".into()));
        let step = self.require.map(MoveKind::from).and_then(|kind| {
            Some((report.first_break(kind)?, format!("it is not one {kind} from the row before")))
        });
        let mut lines: Vec<(u64, String)> = repeat.into_iter().chain(step).collect();
        lines.sort_by_key(|(line, _)| *line);
        let missing = report.missing().map(|row| format!("{} is missing", spelling.text(row, ' ')));
        lines.into_iter().map(|(line, fault)| format!("line {line}: {fault}")).chain(missing)
    }
}
