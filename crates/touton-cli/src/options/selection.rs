use touton::prelude::*;

use super::whole;
use crate::notation::parse_rank;
use crate::outcome::Outcome;

/// Which rows of a listing to take. The options apply in this order.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Which rows")]
pub struct Selection {
    /// Start at this rank, from 0, without walking to it
    #[arg(long, value_name = "RANK", value_parser = parse_rank)]
    pub from: Option<Rank>,
    /// Stop after C rows
    #[arg(long, value_name = "C", value_parser = parse_rank)]
    pub count: Option<Rank>,
    /// Part I, from 1, of M nearly equal parts of those rows
    #[arg(long, value_name = "I/M", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Drop the first C rows of that part, to resume it
    #[arg(long, value_name = "C", value_parser = parse_rank)]
    pub skip: Option<Rank>,
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text.split_once('/').and_then(|(part, of)| whole(part).ok().zip(whole(of).ok()));
    let valid = parts.filter(|(part, parts)| (1..=*parts).contains(part));
    valid.map(|(part, parts)| (part - 1, parts)).ok_or("expected I/M with I from 1 to M, as in 2/8")
}

impl Selection {
    pub fn one_row(rank: Rank) -> Self {
        Self { from: Some(rank), count: Some(1_u8.into()), ..Self::default() }
    }

    pub fn of<O: Order>(&self, order: &O) -> Outcome<Span<O>> {
        let mut span = order.span();
        if let Some(rank) = &self.from {
            span = span.skip(rank);
            if span.is_empty() {
                // Unranking it gives the error that names the valid ranks.
                order.unrank(rank)?;
            }
        }
        if let Some(rows) = &self.count {
            span = span.take(rows);
        }
        if let Some((index, shards)) = self.shard {
            span = span.shard(index, shards)?;
        }
        if let Some(rows) = &self.skip {
            span = span.skip(rows);
        }
        Ok(span)
    }
}
