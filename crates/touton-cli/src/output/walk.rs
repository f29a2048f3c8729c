//! Printing many rows, a buffer at a time.

use std::io::Write;

use touton::catalog::AnyListing;
use touton::listing::Listing;
use touton::{Move, OrderError, Rank, Span};
use touton_notation::RankCounter;

use super::printer::{OutputFormat, Printer};
use super::progress::ProgressMeter;
use super::sink::{CHUNK, Sink};
use crate::outcome::CommandResult;

/// Which way to go through a listing.
#[derive(Clone, Copy, PartialEq)]
pub enum WalkDirection {
    Forwards,
    Backwards,
}

/// Prints a span's rows, with their ranks and moves if the printer shows them.
pub fn print_span(
    span: &Span<AnyListing>,
    direction: WalkDirection,
    printer: &mut Printer,
    sink: &mut Sink,
) -> CommandResult<()> {
    let listing = span.order();
    let progress = ProgressMeter::beside(sink, || span.len(), "rows");
    let mut annotations = Annotations::new(span, direction, printer)?;
    if listing.value_count() > 256 && printer.format != OutputFormat::Bytes {
        let rows = span.entries();
        let mut rows = if direction == WalkDirection::Backwards { rows.rev() } else { rows };
        let fill = |buffer: &mut [usize]| rows.fill(buffer);
        return print_lines(listing, fill, &mut annotations, printer, &progress, sink);
    }
    let rows = span.rows()?;
    let mut rows = if direction == WalkDirection::Backwards { rows.rev() } else { rows };
    let fill = |buffer: &mut [u8]| rows.fill(buffer);
    if printer.ranks || printer.moves {
        return print_lines(listing, fill, &mut annotations, printer, &progress, sink);
    }
    print_rows(listing, fill, printer, &progress, sink)
}

/// Prints byte rows with no ranks or moves, until `fill` makes no more.
pub fn print_rows(
    listing: &AnyListing,
    mut fill: impl FnMut(&mut [u8]) -> Result<usize, OrderError>,
    printer: &mut Printer,
    progress: &ProgressMeter,
    sink: &mut Sink,
) -> CommandResult<()> {
    let width = listing.width();
    let mut text = match printer.format {
        OutputFormat::Bytes => None,
        _ => match printer.writer.bulk(width, listing.value_count() / listing.k()) {
            None => {
                return print_lines(
                    listing,
                    fill,
                    &mut Annotations::none(),
                    printer,
                    progress,
                    sink,
                );
            }
            text => text,
        },
    };
    let rows_at_once = text.as_ref().map_or(rows_in_chunk(width), |text| text.most_rows());
    let mut buffer = vec![0; rows_at_once * width];
    while let rows @ 1.. = fill(&mut buffer)? {
        printer.begin(width)?;
        printer.send(sink)?;
        let bytes = &buffer[..rows * width];
        sink.write_all(text.as_mut().map_or(bytes, |text| text.spell(bytes)))?;
        progress.advance(rows as u64);
    }
    Ok(())
}

fn print_lines<E: Copy + Default + Into<usize>>(
    listing: &AnyListing,
    mut fill: impl FnMut(&mut [E]) -> Result<usize, OrderError>,
    annotations: &mut Annotations,
    printer: &mut Printer,
    progress: &ProgressMeter,
    sink: &mut Sink,
) -> CommandResult<()> {
    let (width, n) = (listing.width(), listing.value_count() / listing.k());
    let mut buffer = vec![E::default(); rows_in_chunk(width).min(MOST_LINES) * width];
    let mut moves = Vec::new();
    while let rows @ 1.. = fill(&mut buffer)? {
        printer.begin(width)?;
        annotations.next_moves(rows, &mut moves)?;
        for at in 0..rows {
            let step = moves.get(at).copied().flatten();
            printer.writer.row(&buffer[at * width..][..width], n, annotations.rank.as_str(), step);
            if printer.ranks {
                annotations.count_row();
            }
            printer.send_if_full(sink)?;
        }
        progress.advance(rows as u64);
    }
    printer.send(sink)
}

/// Few enough for their moves to stay in the nearest caches.
const MOST_LINES: usize = 1024;

fn rows_in_chunk(width: usize) -> usize {
    (CHUNK / width.max(1)).max(1)
}

/// The rank and the moves of the rows to come.
struct Annotations {
    direction: WalkDirection,
    rank: RankCounter,
    moves: MoveSource,
}

/// Overwrites the list with the moves into this many more rows.
type MoveSource = Box<dyn FnMut(usize, &mut Vec<Option<Move>>) -> CommandResult<()>>;

impl Annotations {
    fn none() -> Self {
        let rank = RankCounter::new(&Rank::ZERO);
        Self { direction: WalkDirection::Forwards, rank, moves: Box::new(|_, _| Ok(())) }
    }

    fn new(
        span: &Span<AnyListing>,
        direction: WalkDirection,
        printer: &Printer,
    ) -> CommandResult<Self> {
        let mut annotations = Self { direction, ..Self::none() };
        if printer.ranks {
            annotations.rank.set(&match direction {
                WalkDirection::Forwards => span.start(),
                WalkDirection::Backwards => span.end().checked_sub(1_u8).unwrap_or_default(),
            });
        }
        if printer.moves {
            annotations.moves = match direction {
                WalkDirection::Forwards => forward_moves(span)?,
                WalkDirection::Backwards => backward_moves(span.clone()),
            };
        }
        Ok(annotations)
    }

    fn next_moves(&mut self, rows: usize, moves: &mut Vec<Option<Move>>) -> CommandResult<()> {
        (self.moves)(rows, moves)
    }

    #[inline]
    fn count_row(&mut self) {
        match self.direction {
            WalkDirection::Forwards => self.rank.increment(),
            WalkDirection::Backwards => self.rank.decrement(),
        }
    }
}

fn forward_moves(span: &Span<AnyListing>) -> CommandResult<MoveSource> {
    let mut all = AnyListing::moves_into(span)?;
    Ok(Box::new(move |rows, moves| {
        moves.resize(rows, None);
        for slot in moves {
            *slot = all.next().flatten();
        }
        Ok(())
    }))
}

/// Moves are made only forwards, so it walks each run of rows from its start and turns that round.
fn backward_moves(mut rest: Span<AnyListing>) -> MoveSource {
    // Finding the start of a run costs as much as thousands of its moves when the rows are long.
    const RUN: usize = 1 << 14;
    let mut run = Vec::new();
    Box::new(move |rows, moves| {
        moves.clear();
        for _ in 0..rows {
            if run.is_empty() {
                let kept = rest.len().checked_sub(RUN).unwrap_or_default();
                AnyListing::moves_into(&rest.skip(&kept))?.for_each(|step| run.push(step));
                rest = rest.take(kept);
            }
            moves.extend(run.pop());
        }
        Ok(())
    })
}
