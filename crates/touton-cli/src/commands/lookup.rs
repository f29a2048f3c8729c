//! Single rows of a listing.

use touton::Rank;
use touton::catalog::AnyListing;
use touton::listing::Way;
use touton::listing::{Listing, Ranker};
use touton_notation::{Parsed, RankCounter};

use crate::options::ListingRequest;
use crate::outcome::CommandResult;
use crate::output::{Printer, Sink};

/// What is kept from one row of a listing to the next.
pub struct Lookup {
    ranker: Ranker,
    /// The number of values.
    n: usize,
    /// The row to print.
    entries: Vec<usize>,
    rank_text: RankCounter,
}

impl Lookup {
    pub fn new(listing: &AnyListing) -> Self {
        Self {
            ranker: Ranker::new(listing),
            n: listing.value_count() / listing.k(),
            entries: vec![0; listing.width()],
            rank_text: RankCounter::new(&Rank::ZERO),
        }
    }

    /// The lookup for a row. It is the one that is kept, unless the row has another length.
    #[inline]
    pub fn of_row<'a>(
        kept: &'a mut Option<Self>,
        request: &ListingRequest,
        row: &Parsed,
    ) -> CommandResult<&'a mut Self> {
        kept.take_if(|lookup| lookup.entries.len() != row.entries().len());
        match kept {
            Some(lookup) => Ok(lookup),
            None => Ok(kept.insert(Self::new(&request.listing_of(row)?))),
        }
    }

    /// A row's rank, in decimal.
    #[inline]
    pub fn rank_text(&mut self, row: &[usize]) -> CommandResult<&str> {
        self.rank_text.set(&self.ranker.rank(row)?);
        Ok(self.rank_text.as_str())
    }

    /// Prints the row that has this rank.
    #[inline]
    pub fn print_at(
        &mut self,
        rank: &Rank,
        printer: &mut Printer,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        self.ranker.unrank(rank, &mut self.entries)?;
        if printer.ranks {
            self.rank_text.set(rank);
        }
        self.print(printer, sink)
    }

    /// Prints a row, with its rank and its move if the printer shows them.
    pub fn print_row(
        &mut self,
        row: &[usize],
        printer: &mut Printer,
        sink: &mut Sink,
    ) -> CommandResult<()> {
        if printer.ranks || printer.moves {
            self.rank_text(row)?;
        }
        row.clone_into(&mut self.entries);
        self.print(printer, sink)
    }

    /// Prints the row beside this one, and says whether there is one.
    #[inline]
    pub fn print_beside(
        &mut self,
        row: &[usize],
        direction: Way,
        printer: &mut Printer,
        sink: &mut Sink,
    ) -> CommandResult<bool> {
        row.clone_into(&mut self.entries);
        let has_neighbour = match direction {
            Way::Forwards => self.ranker.next(&mut self.entries)?,
            Way::Backwards => self.ranker.prev(&mut self.entries)?,
        };
        if !has_neighbour {
            return Ok(false);
        }
        if printer.ranks {
            self.rank_text.set(&self.ranker.rank(&self.entries)?);
        }
        self.print(printer, sink).map(|()| true)
    }

    #[inline]
    fn print(&self, printer: &mut Printer, sink: &mut Sink) -> CommandResult<()> {
        let step = if printer.moves { self.ranker.move_into() } else { None };
        printer.entries(&self.entries, self.n, self.rank_text.as_str(), step, sink)
    }
}
