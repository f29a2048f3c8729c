use std::io::Write;
use std::time::{Duration, Instant};

use touton::network::Sorting;
use touton::{Network, Perm};

use super::each::{Negative, answer_each};
use crate::options::{Colours, HeaderOption, Names, NotationOption};
use crate::outcome::Outcome;
use crate::output::{Printer, Progress, Sink};

#[derive(clap::Args)]
pub struct Sort {
    /// A stack in any notation, top first [default: each line of standard input]
    perm: Vec<String>,
    #[command(flatten)]
    colours: Colours,
    /// Show each stack, with the flip that made it
    #[arg(long)]
    steps: bool,
    /// Settle for the best way known after this long, for each stack
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten)]
    notation: NotationOption,
    #[command(flatten)]
    header: HeaderOption,
    #[command(flatten)]
    names: Names,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

impl Sort {
    pub fn run(self, sink: &mut Sink) -> Outcome {
        let mut size = self.colours.size()?;
        let spelling = self.names.spelling(&mut size)?;
        let mut printer = Printer::steps(&spelling, sink);
        let parser = self.notation.parser(&size, &spelling);
        answer_each(&self.perm, parser, &self.header, sink, |parsed, sink| {
            let mut stack = parsed.to_perm()?;
            size.admit(stack.n())?;
            let network = Network::with_spin(stack.n(), size.k, size.spin)?;
            let Some(sorting) = self.search(&network, &stack)? else {
                let reason = format!(
                    "no flips with spin {} sort that stack: it is in another component",
                    size.spin
                );
                return Ok(Some(Negative { reason, filler: "none\n" }));
            };
            if self.steps {
                printer.set_zero_based(self.names.zero_based || parsed.is_zero_based());
                printer.row(&stack, "", None, sink)?;
                for &flip in sorting.flips() {
                    stack.apply(flip)?;
                    printer.row(&stack, "", Some(flip.into()), sink)?;
                }
            } else {
                for (place, flip) in sorting.flips().iter().enumerate() {
                    write!(sink, "{}{}", if place > 0 { " " } else { "" }, flip.len())?;
                }
                writeln!(sink)?;
            }
            let (flips, least) = (sorting.flips().len(), sorting.lower_bound());
            Ok((!sorting.is_shortest()).then(|| Negative {
                reason: format!(
                    "these {flips} flips are not proved shortest: at least {least} are needed. \
                     Raise --time-limit to search longer"
                ),
                filler: "",
            }))
        })
    }

    fn search(&self, network: &Network, stack: &Perm) -> Outcome<Option<Sorting>> {
        let (start, mut shown) = (Instant::now(), 0);
        let progress = Progress::new(&self.time_limit.as_millis().into(), "ms allowed");
        Ok(network.sort_until(stack, || {
            let (elapsed, before) = (start.elapsed(), shown);
            shown = elapsed.as_millis() as u64;
            progress.advance(shown - before);
            elapsed >= self.time_limit
        })?)
    }
}
