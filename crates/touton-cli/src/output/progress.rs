use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use touton::Rank;
use touton::limits::Limits;
use touton::search::Search;

use super::sink::Sink;
use crate::advice::with_option_names;
use crate::outcome::tell;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const SHARE_STEPS: u64 = 1_000_000;

/// A bar with the time left, on standard error if that is a terminal. Dropping it clears it.
pub struct ProgressMeter {
    bar: Option<ProgressBar>,
    rows: u64,
}

impl ProgressMeter {
    /// A bar for this many units of work, such as rows.
    pub fn new(total: &Rank, units: &str) -> Self {
        let template = match total.to_u64() {
            Some(_) => format!("{{wide_bar}} {{percent}}% of {{human_len}} {units}, {{eta}} left"),
            None => format!("{{human_pos}} of {} {units}, centuries left", total.brief()),
        };
        Self::with_template(total.to_u64(), &template)
    }

    fn with_template(total: Option<u64>, template: &str) -> Self {
        let style = io::stderr().is_terminal().then(|| ProgressStyle::with_template(template).ok());
        let bar =
            |it| ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(it);
        Self { bar: style.flatten().map(bar), rows: 0 }
    }

    /// A bar for work whose total is not known yet, or may be huge. See [`Self::set_share`].
    pub fn of_share() -> Self {
        Self::with_template(Some(SHARE_STEPS), "{wide_bar} {percent}%, {eta} left")
    }

    /// Does some work within limits that show its progress.
    pub fn watch<R>(limits: Limits<'_>, work: impl FnOnce(Limits<'_>, &Self) -> R) -> R {
        let meter = Self::of_share();
        work(limits.progress(&|done, total| meter.set_share(done, total)), &meter)
    }

    pub fn set_share(&self, done: &Rank, total: &Rank) {
        let Some(bar) = self.bar.as_ref().filter(|_| *total > Rank::ZERO) else { return };
        let steps = (done.clone() * SHARE_STEPS / total.clone()).to_u64().unwrap_or(SHARE_STEPS);
        self.advance(steps.saturating_sub(bar.position()));
    }

    /// A bar for rows that go to the sink. On a terminal they show the progress themselves.
    pub fn beside(sink: &Sink, total: impl FnOnce() -> Rank, units: &str) -> Self {
        let is_shown = !sink.is_terminal && io::stderr().is_terminal();
        if is_shown { Self::new(&total(), units) } else { Self { bar: None, rows: 0 } }
    }

    pub fn advance(&self, units: u64) {
        let Some(bar) = &self.bar else { return };
        if bar.is_hidden() && bar.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc(units);
    }

    /// Counts rows in batches, as reading the clock costs more than a row does.
    #[inline]
    pub fn count_row(&mut self) {
        const BATCH: u64 = 64;
        self.rows += 1;
        if self.rows.is_multiple_of(BATCH) {
            self.advance(BATCH);
        }
    }

    /// Keeps the bar out of the way of some output.
    pub fn suspend<R>(&self, write: impl FnOnce() -> R) -> R {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// Runs a search with a bar, and with a warning if it will take long.
pub fn search_within<T>(max_memory: u64, run: impl FnOnce(Search<'_>) -> T) -> T {
    ProgressMeter::watch(max_memory.into(), |limits, meter| {
        let warning = |text: &str| tell(format_args!("warning: {}", with_option_names(text)));
        run(Search::new().limits(limits).warn_with(&|text| meter.suspend(|| warning(text))))
    })
}
