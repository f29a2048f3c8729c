//! Printing many rows, a buffer at a time.

use std::io::Write;

use touton::catalog::AnyListing;
use touton::listing::{Listing, Way};
use touton::{Move, OrderError, Rank, Span};
use touton_notation::RankCounter;

use super::printer::{OutputFormat, Printer};
use super::progress::ProgressMeter;
use super::sink::CHUNK;
use crate::outcome::CommandResult;

/// Few enough for their moves to stay in the nearest caches.
const MOST_LINES: usize = 1024;

/// Overwrites a list with the moves into the rows to come.
type MoveSource = Box<dyn FnMut(&mut [Option<Move>]) -> CommandResult<()>>;

impl Printer<'_> {
    /// Prints a span's rows, with their ranks and moves if those are shown.
    pub fn span(&mut self, span: &Span<AnyListing>, way: Way) -> CommandResult<()> {
        let (listing, is_backwards) = (span.order(), way == Way::Backwards);
        let progress = &ProgressMeter::beside(self.sink, || span.len(), "rows");
        let last = || span.end().checked_sub(1_u8).unwrap_or_default();
        let first = || RankCounter::new(&if is_backwards { last() } else { span.start() });
        let ranks = self.ranks.then(|| (first(), way));
        let moves = self.moves.then(|| moves_into(span, way)).transpose()?;
        if listing.value_count() > 256 && self.format != OutputFormat::Bytes {
            let mut rows = if is_backwards { span.entries().rev() } else { span.entries() };
            return self.lines(listing, progress, |it: &mut [usize]| rows.fill(it), ranks, moves);
        }
        let mut rows = if is_backwards { span.rows()?.rev() } else { span.rows()? };
        match self.ranks || self.moves {
            true => self.lines(listing, progress, |buffer| rows.fill(buffer), ranks, moves),
            false => self.bare_rows(listing, progress, |buffer| rows.fill(buffer)),
        }
    }

    /// Prints byte rows with no ranks or moves, until `fill` makes no more.
    pub fn bare_rows(
        &mut self,
        listing: &AnyListing,
        progress: &ProgressMeter,
        mut fill: impl FnMut(&mut [u8]) -> Result<usize, OrderError>,
    ) -> CommandResult<()> {
        let (width, is_text) = (listing.width(), self.format != OutputFormat::Bytes);
        let mut text = is_text.then(|| self.writer.bulk(width, listing.n())).flatten();
        if is_text && text.is_none() {
            return self.lines(listing, progress, fill, None, None);
        }
        let rows_at_once = text.as_ref().map_or(rows_in_chunk(width), |text| text.most_rows());
        let mut buffer = vec![0; rows_at_once * width];
        while let rows @ 1.. = fill(&mut buffer)? {
            self.begin(width)?;
            self.send()?;
            let bytes = &buffer[..rows * width];
            self.sink.write_all(text.as_mut().map_or(bytes, |text| text.spell(bytes)))?;
            progress.advance(rows as u64);
        }
        Ok(())
    }

    fn lines<E: Copy + Default + Into<usize>>(
        &mut self,
        listing: &AnyListing,
        progress: &ProgressMeter,
        mut fill: impl FnMut(&mut [E]) -> Result<usize, OrderError>,
        mut ranks: Option<(RankCounter, Way)>,
        mut moves: Option<MoveSource>,
    ) -> CommandResult<()> {
        let (width, n, mut steps) = (listing.width(), listing.n(), vec![None; MOST_LINES]);
        let mut buffer = vec![E::default(); rows_in_chunk(width).min(MOST_LINES) * width];
        while let rows @ 1.. = fill(&mut buffer)? {
            self.begin(width)?;
            moves.iter_mut().try_for_each(|moves| moves(&mut steps[..rows]))?;
            for (at, &step) in steps[..rows].iter().enumerate() {
                let rank = ranks.as_ref().map_or("", |(rank, _)| rank.as_str());
                self.writer.row(&buffer[at * width..][..width], n, rank, step);
                match &mut ranks {
                    Some((rank, Way::Forwards)) => rank.increment(),
                    Some((rank, Way::Backwards)) => rank.decrement(),
                    None => {}
                }
                if self.writer.bytes().len() >= CHUNK {
                    self.send()?;
                }
            }
            progress.advance(rows as u64);
        }
        self.send()
    }
}

fn rows_in_chunk(width: usize) -> usize {
    (CHUNK / width.max(1)).max(1)
}

fn moves_into(span: &Span<AnyListing>, way: Way) -> CommandResult<MoveSource> {
    // Finding the start of a run costs as much as thousands of its moves when the rows are long.
    const RUN: usize = 1 << 14;
    if way == Way::Forwards {
        let mut all = AnyListing::moves_into(span)?;
        return Ok(Box::new(move |moves| {
            moves.iter_mut().for_each(|slot| *slot = all.next().flatten());
            Ok(())
        }));
    }
    // Moves are made only forwards, so it walks each run of rows from its start and turns that round.
    let (mut rest, mut run) = (span.clone(), Vec::new());
    Ok(Box::new(move |moves| {
        for slot in moves {
            if run.is_empty() {
                let kept: Rank = rest.len().checked_sub(RUN).unwrap_or_default();
                AnyListing::moves_into(&rest.skip(&kept))?.for_each(|step| run.push(step));
                rest = rest.take(kept);
            }
            *slot = run.pop().flatten();
        }
        Ok(())
    }))
}
