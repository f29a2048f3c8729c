use touton::listing::{Listing, Way};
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
    #[arg(long, value_name = "I/M", value_parser = shard)]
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

pub fn shard(text: &str) -> Result<Shard, &'static str> {
    match text.split_once('/').map(|(part, parts)| (whole(part), whole(parts))) {
        Some((Ok(part @ 1..), Ok(parts))) if part <= parts => Ok(Shard { index: part - 1, parts }),
        _ => Err("expected I/M with I from 1 to M, as in 2/8"),
    }
}

impl SelectionOptions {
    pub fn is_whole(&self) -> bool {
        self.from.is_none() && self.count.is_none() && self.shard.is_none() && self.skip.is_none()
    }

    pub fn of<L: Listing>(&self, listing: &L) -> CommandResult<Span<L>> {
        self.going(Way::Forwards, listing)
    }

    /// The rows to walk this way. `--skip` drops those that the walk would meet first.
    pub fn going<L: Listing>(&self, way: Way, listing: &L) -> CommandResult<Span<L>> {
        let mut span = self.from.iter().fold(listing.span(), |span, rank| span.skip(rank));
        if let Some(rank) = self.from.as_ref().filter(|_| span.is_empty()) {
            listing.check_rank(rank)?;
        }
        span = self.count.iter().fold(span, |span, rows| span.take(rows));
        span = self.shard.iter().try_fold(span, |span, it| span.shard(it.index, it.parts))?;
        Ok(self.skip.iter().fold(span, |span, done| match way {
            Way::Forwards => span.skip(done),
            Way::Backwards => span.take(span.len().checked_sub(done).unwrap_or_default()),
        }))
    }
}
