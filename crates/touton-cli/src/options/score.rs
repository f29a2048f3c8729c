//! The score of `best`, from the tables in one file or two.

use std::path::{Path, PathBuf};

use touton::search::Score;
use touton_notation::{Decimal, NumberTable, TableOptions, Usage};

use super::reading::HeaderOption;
use super::values::{EncodingOption, decimal, switch};
use crate::input::Input;
use crate::outcome::{CommandResult, Failure, refuse};

/// How to read the tables.
#[derive(clap::Args)]
#[command(next_help_heading = "Input", mut_arg("row_labels", switch))]
pub struct TableReading {
    #[command(flatten)]
    header: HeaderOption,
    /// The first column of the table is, or is not, labels
    #[arg(long)]
    row_labels: Option<bool>,
    /// The decimal mark. The other one then groups thousands
    #[arg(long, value_name = "MARK", value_parser = decimal())]
    decimal: Option<Decimal>,
    #[command(flatten)]
    encoding: EncodingOption,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The score (give one; - is standard input)")]
#[group(required = true, multiple = false)]
pub struct ScoreOptions {
    /// Assignment: the sum of table[i][p[i]]. Each line of the table is a position, and each column is a value
    #[arg(long, value_name = "FILE")]
    linear: Option<PathBuf>,
    /// The length of a path: the sum of table[p[i]][p[i+1]]
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// The length of a path that returns to its start
    #[arg(long, value_name = "FILE")]
    tour: Option<PathBuf>,
    /// Linear ordering: the sum of table[p[i]][p[j]] for all i < j
    #[arg(long, value_name = "FILE")]
    ordering: Option<PathBuf>,
    /// Quadratic assignment: the sum of flow[i][j] * distance[p[i]][p[j]]
    #[arg(long, num_args = 2, action = clap::ArgAction::Set, value_names = ["FLOW", "DISTANCE"])]
    quadratic: Vec<PathBuf>,
}

pub type Matrix = Vec<Vec<f64>>;

/// A score's tables. The caller may still change them, as it does to forbid cells.
pub enum ScoreTables {
    Linear(Matrix),
    Path(Matrix),
    Tour(Matrix),
    Ordering(Matrix),
    Quadratic { flow: Matrix, distance: Matrix },
}

/// A score, and the rows that it applies to.
pub struct ScoreInput {
    pub tables: ScoreTables,
    /// The number of entries in a row.
    pub width: usize,
    /// The number of values that they are chosen from.
    pub values: usize,
    pub labels: Option<Vec<String>>,
    /// For each table, a line on how it was read.
    pub notes: Vec<String>,
}

/// A table, and the name of its file for messages.
struct TableFile {
    table: NumberTable,
    name: String,
}

impl ScoreOptions {
    /// Reads the tables. `forbidden` is the infinity that rules out a cell.
    pub fn read(&self, reading: &TableReading, forbidden: f64) -> CommandResult<ScoreInput> {
        let one = [&self.linear, &self.path, &self.tour, &self.ordering].into_iter().flatten();
        let paths = Vec::from_iter(one.chain(&self.quadratic));
        if paths.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
            refuse!("only one of the tables of --quadratic can be standard input");
        }
        let files = paths.iter().map(|path| TableFile::read(path, reading, self.linear.is_none()));
        let files = files.collect::<CommandResult<Vec<_>>>()?;
        // The rows of the first stand for the positions, and the columns of the last for the values.
        let (Some(first), Some(last)) = (files.first(), files.last()) else {
            refuse!("give a score, such as --tour")
        };
        let width = first.table.height();
        let numbers = |uses_diagonal, forbidden| first.numbers(Usage { uses_diagonal, forbidden });
        let tables = match self {
            Self { linear: Some(_), .. } => ScoreTables::Linear(numbers(true, Some(forbidden))?),
            Self { path: Some(_), .. } => ScoreTables::Path(numbers(false, Some(forbidden))?),
            Self { tour: Some(_), .. } => ScoreTables::Tour(numbers(width == 1, Some(forbidden))?),
            Self { ordering: Some(_), .. } => ScoreTables::Ordering(numbers(false, None)?),
            _ => quadratic_tables(first, last)?,
        };
        let notes = files.iter().map(|it| format!("read {} as {}", it.name, it.table)).collect();
        let (values, labels) = (last.table.width(), last.table.labels().map(Vec::from));
        Ok(ScoreInput { tables, width, values, labels, notes })
    }
}

fn quadratic_tables(flow: &TableFile, distance: &TableFile) -> CommandResult<ScoreTables> {
    let (positions, values) = (flow.table.height(), distance.table.height());
    if positions > values {
        refuse!(
            "the table of flows has {positions} rows, but the table of distances only {values}"
        );
    }
    // Each diagonal is only ever multiplied by the other.
    let beside = |other: &TableFile| Usage {
        uses_diagonal: other.table.has_nonzero_diagonal(),
        forbidden: None,
    };
    Ok(ScoreTables::Quadratic {
        flow: flow.numbers(beside(distance))?,
        distance: distance.numbers(beside(flow))?,
    })
}

impl ScoreTables {
    pub fn score(&self) -> CommandResult<Score> {
        Ok(match self {
            Self::Linear(table) => Score::linear(table),
            Self::Path(table) => Score::path(table),
            Self::Tour(table) => Score::tour(table),
            Self::Ordering(table) => Score::ordering(table),
            Self::Quadratic { flow, distance } => Score::quadratic(flow, distance),
        }?)
    }
}

impl TableFile {
    fn read(path: &Path, reading: &TableReading, is_square: bool) -> CommandResult<Self> {
        let TableReading { header: HeaderOption { header }, row_labels, decimal, .. } = *reading;
        let mut input = Input::open(Some(path), reading.encoding.name)?;
        let options = TableOptions { is_square, header, row_labels, decimal };
        let table = NumberTable::parse(&input.read_all()?, options);
        Ok(Self {
            table: table.map_err(|it| Failure::from(it).within(&input.name))?,
            name: input.name,
        })
    }

    fn numbers(&self, usage: Usage) -> CommandResult<Matrix> {
        self.table.numbers(usage).map_err(|error| Failure::from(error).within(&self.name))
    }
}
