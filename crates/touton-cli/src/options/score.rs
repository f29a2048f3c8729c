//! The score of `best`, from the tables in one file or two.

use std::path::{Path, PathBuf};

use touton::search::{Score, SearchError};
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
    pub linear: Option<PathBuf>,
    /// The length of a path: the sum of table[p[i]][p[i+1]]
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// The length of a path that returns to its start
    #[arg(long, value_name = "FILE")]
    pub tour: Option<PathBuf>,
    /// Linear ordering: the sum of table[p[i]][p[j]] for all i < j
    #[arg(long, value_name = "FILE")]
    ordering: Option<PathBuf>,
    /// Quadratic assignment: the sum of flow[i][j] * distance[p[i]][p[j]]
    #[arg(long, num_args = 2, action = clap::ArgAction::Set, value_names = ["FLOW", "DISTANCE"])]
    quadratic: Vec<PathBuf>,
}

type Matrix = Vec<Vec<f64>>;

/// What a score is made from. The caller may still change it, as it does to forbid cells.
pub struct ScoreInput {
    /// The only table, or else the flows. It has a row for each position.
    pub table: Matrix,
    distance: Matrix,
    /// The number of values that the entries are chosen from.
    pub values: usize,
    pub labels: Option<Vec<String>>,
    /// For each table, a line on how it was read.
    pub notes: Vec<String>,
}

impl TableReading {
    /// A table, and the name of its file for messages.
    fn read(&self, path: &Path, is_square: bool) -> CommandResult<(NumberTable, String)> {
        let Self { header: HeaderOption { header }, row_labels, decimal, .. } = *self;
        let mut input = Input::open(Some(path), self.encoding.name)?;
        let options = TableOptions { is_square, header, row_labels, decimal };
        let table = NumberTable::parse(&input.read_all()?, options);
        Ok((table.map_err(|error| Failure::from(error).within(&input.name))?, input.name))
    }
}

impl ScoreOptions {
    /// Reads the tables. `forbidden` is the infinity that rules out a cell.
    pub fn read(&self, reading: &TableReading, forbidden: f64) -> CommandResult<ScoreInput> {
        let one = [&self.linear, &self.path, &self.tour, &self.ordering].into_iter().flatten();
        let paths = one.chain(&self.quadratic);
        if paths.clone().filter(|path| path.as_os_str() == "-").count() > 1 {
            refuse!("only one of the tables of --quadratic can be standard input");
        }
        let files = paths.map(|path| reading.read(path, self.linear.is_none()));
        let files = files.collect::<CommandResult<Vec<_>>>()?;
        let numbers = |at: usize, uses_diagonal, forbidden| {
            let numbers = files[at].0.numbers(Usage { uses_diagonal, forbidden });
            numbers.map_err(|error| Failure::from(error).within(&files[at].1))
        };
        // The rows of the first stand for the positions, and the columns of the last for the values.
        let (first, last) = (&files[0].0, &files[files.len() - 1].0);
        let (rows, values, labels) = (first.height(), last.width(), last.labels().map(Vec::from));
        let (table, distance) = if self.quadratic.is_empty() {
            let uses_diagonal = self.linear.is_some() || (self.tour.is_some() && rows == 1);
            (numbers(0, uses_diagonal, self.ordering.is_none().then_some(forbidden))?, Vec::new())
        } else if rows > values {
            refuse!("the table of flows has {rows} rows, but the table of distances only {values}")
        } else {
            // Each diagonal is only ever multiplied by the other.
            let flow = numbers(0, last.has_nonzero_diagonal(), None)?;
            (flow, numbers(1, first.has_nonzero_diagonal(), None)?)
        };
        let notes = files.iter().map(|(table, name)| format!("read {name} as {table}")).collect();
        Ok(ScoreInput { table, distance, values, labels, notes })
    }

    pub fn of(
        &self,
        ScoreInput { table, distance, .. }: &ScoreInput,
    ) -> Result<Score, SearchError> {
        match self {
            Self { linear: Some(_), .. } => Score::linear(table),
            Self { path: Some(_), .. } => Score::path(table),
            Self { tour: Some(_), .. } => Score::tour(table),
            Self { ordering: Some(_), .. } => Score::ordering(table),
            _ => Score::quadratic(table, distance),
        }
    }
}
