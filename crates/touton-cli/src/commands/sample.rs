use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use touton::listing::Listing;
use touton_notation::parse_count;

use super::ranks::Lookup;
use crate::options::{OrderOptions, OutputOptions, Shard, shard};
use crate::outcome::{CommandResult, Verdict, tell};
use crate::output::{ProgressMeter, Sink};

#[derive(clap::Args)]
pub struct SampleArgs {
    #[command(flatten)]
    order: OrderOptions,
    #[command(flatten)]
    draws: DrawOptions,
    #[command(flatten)]
    style: OutputOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Which rows")]
struct DrawOptions {
    /// Draw C rows
    #[arg(long, value_name = "C", default_value = "1", value_parser = word)]
    count: u64,
    /// The same seed gives the same rows [default: a random seed, which is printed]
    #[arg(long, value_name = "S", value_parser = word)]
    seed: Option<u64>,
    /// Split those draws into M nearly equal parts, and keep part I, counting from 1
    #[arg(long, value_name = "I/M", value_parser = shard)]
    shard: Option<Shard>,
    /// Drop the first C draws of that part, to resume it
    #[arg(long, value_name = "C", default_value = "0", hide_default_value = true, value_parser = word)]
    skip: u64,
}

fn word(text: &str) -> Result<u64, String> {
    let number = parse_count(text).map_err(|error| error.to_string())?;
    number.to_u64().ok_or_else(|| "it must be below 2^64".into())
}

impl DrawOptions {
    /// The numbers of the draws to print. Shards cut them as they cut a listing's rows.
    fn numbers(&self) -> Range<u64> {
        let Shard { index, parts } = self.shard.unwrap_or(Shard { index: 0, parts: 1 });
        let cut = |index: usize| (u128::from(self.count) * index as u128 / parts as u128) as u64;
        let end = cut(index + 1);
        cut(index).saturating_add(self.skip).min(end)..end
    }
}

impl SampleArgs {
    pub fn run(self, sink: &mut Sink) -> CommandResult {
        let (request, mut printer) = self.style.request_and_printer(&self.order, sink)?;
        let listing = request.listing()?;
        // The standard library seeds each of its hashers from the system.
        let seed = self.draws.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let numbers = self.draws.numbers();
        let mut draws = listing.span().sample(seed)?.starting_at(numbers.start);
        if self.draws.seed.is_none() {
            tell(format_args!("note: to draw these rows again, give --seed {seed}"));
        }
        let mut left = numbers.end - numbers.start;
        let mut progress = ProgressMeter::beside(printer.sink, || left.into(), "rows");
        let width = listing.width();

        if !printer.ranks && !printer.moves && width > 0 && listing.value_count() <= 256 {
            let fill = |buffer: &mut [u8]| {
                let rows = left.min((buffer.len() / width) as u64);
                left -= rows;
                if rows == 0 { Ok(0) } else { draws.fill(&mut buffer[..rows as usize * width]) }
            };
            return printer.bare_rows(&listing, &progress, fill).map(|()| Verdict::Yes);
        }
        let mut lookup = Lookup::new(&listing);
        for (_, row) in numbers.zip(draws) {
            let rank = printer.moves.then(|| lookup.ranker.rank(&row)).transpose()?;
            lookup.row.copy_from_slice(&row);
            lookup.print(rank.as_ref(), &mut printer)?;
            progress.count_row();
        }
        Ok(Verdict::Yes)
    }
}
