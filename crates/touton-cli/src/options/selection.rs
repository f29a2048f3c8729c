use std::str::FromStr;

use touton::listing::Listing;
use touton::{Rank, Span};
use touton_notation::{parse_count, parse_rank};

use super::values::whole;
use crate::outcome::CommandResult;

/// Which rows of a listing to take. The options apply in this order.
#[derive(clap::Args)]
#[command(next_help_heading = "Which rows")]
pub struct SelectionOptions {
    /// Start at this rank, from 0, without walking to it
    #[arg(long, value_name = "RANK", value_parser = parse_rank)]
    pub from: Option<Rank>,
    /// Stop after C rows
    #[arg(long, value_name = "C", value_parser = parse_count)]
    pub count: Option<Rank>,
    /// Split those rows into M nearly equal parts, and keep part I, counting from 1
    #[arg(long, value_name = "I/M")]
    pub shard: Option<Shard>,
    /// Drop the first C rows of that part, to resume it
    #[arg(long, value_name = "C", value_parser = parse_count)]
    pub skip: Option<Rank>,
}

#[derive(Clone, Copy)]
pub struct Shard {
    /// Which part, from 0.
    pub index: usize,
    pub parts: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').map(|(part, parts)| (whole(part), whole(parts)));
        match numbers {
            Some((Ok(part @ 1..), Ok(parts))) if part <= parts => {
                Ok(Self { index: part - 1, parts })
            }
            _ => Err("expected I/M with I from 1 to M, as in 2/8"),
        }
    }
}

impl SelectionOptions {
    pub fn is_whole(&self) -> bool {
        self.from.is_none() && self.count.is_none() && self.shard.is_none() && self.skip.is_none()
    }

    pub fn of<L: Listing>(&self, listing: &L) -> CommandResult<Span<L>> {
        Ok(self.part_of(listing)?.skip(self.skip.clone().unwrap_or_default()))
    }

    /// The rows to print from the last to the first, so that `--skip` drops them from the end.
    pub fn reversed_of<L: Listing>(&self, listing: &L) -> CommandResult<Span<L>> {
        let part = self.part_of(listing)?;
        let Some(done) = &self.skip else { return Ok(part) };
        Ok(part.take(part.len().checked_sub(done).unwrap_or_default()))
    }

    fn part_of<L: Listing>(&self, listing: &L) -> CommandResult<Span<L>> {
        let mut span = listing.span();
        if let Some(rank) = &self.from {
            span = span.skip(rank);
            if span.is_empty() {
                // Unranking it gives the error that names the valid ranks.
                listing.unrank(rank)?;
            }
        }
        if let Some(rows) = &self.count {
            span = span.take(rows);
        }
        if let Some(Shard { index, parts }) = self.shard {
            span = span.shard(index, parts)?;
        }
        Ok(span)
    }
}
