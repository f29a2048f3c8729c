//! Limits on work that grows with the number of rows.

use touton::Rank;

use super::whole;
use crate::outcome::{Outcome, failure, refuse};

#[derive(clap::Args)]
pub struct MemoryLimit {
    /// The most memory to use, such as 500MB or 4GiB
    #[arg(long = "max-memory", value_name = "SIZE", default_value = "1GiB", value_parser = bytes)]
    pub bytes: u64,
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).map_err(|_| "expected a size below 16 EiB, such as 500MB or 4GiB")
}

#[derive(clap::Args)]
pub struct PictureLimit {
    /// The most rows or stacks to draw
    #[arg(long, value_name = "ROWS", default_value_t = 1000, value_parser = whole)]
    max_rows: usize,
}

impl PictureLimit {
    /// Refuses a picture of too many rows, or of rows too long to make out.
    pub fn check(&self, rows: &Rank, n: usize) -> Outcome<usize> {
        const LONGEST: usize = 256;
        if n > LONGEST {
            refuse!("n is {n}, but a picture holds rows of at most {LONGEST}");
        }
        let fitting = rows.to_u64().filter(|&rows| rows <= self.max_rows as u64);
        fitting.map(|rows| rows as usize).ok_or_else(|| {
            failure!(
                "the picture would have {} rows, but the limit is {}: raise it with --max-rows",
                rows.brief(),
                self.max_rows
            )
        })
    }
}
