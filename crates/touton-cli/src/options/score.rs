//! The score of `best`, from the tables in one file or two.

use std::path::{Path, PathBuf};

use touton::search::Score;
use touton_notation::{NumberTable, Usage, WarningKind};

use crate::input::Input;
use crate::outcome::{CommandResult, Failure, refuse, tell};

/// Far more than a table of 256 by 256 numbers takes.
const LARGEST_FILE_IN_MIB: usize = 8;
const MOST_VALUES: usize = 256;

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
}

/// A table, and the name of its file for messages.
struct TableFile {
    table: NumberTable,
    name: String,
}

impl ScoreOptions {
    /// Reads the tables. `forbidden` is the infinity that rules out a cell.
    pub fn read(&self, has_header: bool, forbidden: f64) -> CommandResult<ScoreInput> {
        let square = |path: &Path| TableFile::read(path, has_header)?.square();
        let of_legs = Usage { uses_diagonal: false, forbidden: Some(forbidden) };
        // The columns of `file` stand for the values.
        let (file, width, tables);
        if let Some(path) = &self.linear {
            file = TableFile::read(path, has_header)?;
            width = file.table.height();
            if width > file.table.width() {
                let rule = "each row needs a column of its own: transpose it";
                return Err(file.failure(file.table.shape_error(rule)));
            }
            tables = ScoreTables::Linear(file.numbers(Usage { uses_diagonal: true, ..of_legs })?);
        } else if let Some(path) = &self.path {
            file = square(path)?;
            (width, tables) = (file.table.height(), ScoreTables::Path(file.numbers(of_legs)?));
        } else if let Some(path) = &self.tour {
            file = square(path)?;
            width = file.table.height();
            tables =
                ScoreTables::Tour(file.numbers(Usage { uses_diagonal: width == 1, ..of_legs })?);
        } else if let Some(path) = &self.ordering {
            file = square(path)?;
            width = file.table.height();
            tables = ScoreTables::Ordering(file.numbers(Usage { forbidden: None, ..of_legs })?);
        } else {
            let [flow, distance] = &self.quadratic[..] else {
                refuse!("give a score, such as --tour")
            };
            if flow == distance && flow.as_os_str() == "-" {
                refuse!("only one of the tables of --quadratic can be standard input");
            }
            let flow = square(flow)?;
            file = square(distance)?;
            (width, tables) = (flow.table.height(), quadratic_tables(&flow, &file)?);
        }
        let (values, labels) = (file.table.width(), file.table.column_labels());
        Ok(ScoreInput { tables, width, values, labels })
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
    fn read(path: &Path, has_header: bool) -> CommandResult<Self> {
        let mut source = Input::open(Some(path))?;
        let (text, name) = (source.read_all(LARGEST_FILE_IN_MIB)?, source.name().to_string());
        let table =
            NumberTable::parse(&text, has_header).map_err(|it| Failure::from(it).within(&name))?;
        if table.width() > MOST_VALUES {
            refuse!(
                "{name} has {} columns, but a search takes at most {MOST_VALUES}",
                table.width()
            );
        }
        source.warn_of_encoding();
        Ok(Self { table, name })
    }

    fn square(self) -> CommandResult<Self> {
        let table = self.table.square().map_err(|it| Failure::from(it).within(&self.name))?;
        Ok(Self { table, ..self })
    }

    /// The warnings come only now, so that a table that is refused gets one message.
    fn numbers(&self, usage: Usage) -> CommandResult<Matrix> {
        let numbers = self.table.numbers(usage).map_err(|error| self.failure(error))?;
        for warning in self.table.warnings() {
            let (level, advice) = match warning.kind() {
                WarningKind::Skipped => ("note", ""),
                WarningKind::MaybeHeader => ("warning", ". If so, give --header"),
                _ => ("warning", ""),
            };
            tell(format_args!("{level}: {}: {warning}{advice}", self.name));
        }
        Ok(numbers)
    }

    fn failure(&self, error: touton_notation::Error) -> Failure {
        Failure::from(error).within(&self.name)
    }
}
