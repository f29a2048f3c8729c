//! Single rows of a listing, by their ranks.

use touton::author::{Converter, Source};
use touton::catalog::AnyListing;
use touton::listing::Listing;
use touton::{Move, Rank};
use touton_notation::{Parsed, RankCounter};

use crate::options::Request;
use crate::outcome::Outcome;
use crate::output::{Printer, Sink};

/// A listing, and what is kept from one of its rows to the next.
pub struct Lookup {
    pub listing: AnyListing,
    /// The number of rows, if that fits 128 bits.
    pub small_count: Option<u128>,
    converter: Box<dyn Converter>,
    /// The number of values.
    n: usize,
    entries: Vec<usize>,
    rank_text: RankCounter,
}

impl Lookup {
    pub fn new(listing: AnyListing) -> Self {
        Self {
            small_count: listing.small_count(),
            converter: listing.converter(),
            n: listing.value_count() / listing.k(),
            entries: vec![0; listing.width()],
            rank_text: RankCounter::new(&Rank::ZERO),
            listing,
        }
    }

    /// The lookup for a row. It is the one that is kept, unless the row has another length.
    #[inline]
    pub fn of_row<'a>(
        kept: &'a mut Option<Self>,
        request: &Request,
        row: &Parsed,
    ) -> Outcome<&'a mut Self> {
        kept.take_if(|lookup| lookup.entries.len() != row.entries().len());
        match kept {
            Some(lookup) => Ok(lookup),
            None => Ok(kept.insert(Self::new(request.listing_of(row)?))),
        }
    }

    #[inline]
    pub fn rank(&mut self, row: &[usize]) -> Outcome<Rank> {
        Ok(self.converter.rank(row)?)
    }

    /// As [`AnyListing::rank_after`], which counts the rows each time.
    #[inline]
    pub fn rank_after(&self, rank: &Rank) -> Option<Rank> {
        match rank.to_u128().zip(self.small_count) {
            Some((rank, count)) if rank + 1 < count => Some((rank + 1).into()),
            _ => self.listing.rank_after(rank),
        }
    }

    /// Prints the row that has this rank.
    #[inline]
    pub fn print(&mut self, rank: &Rank, printer: &mut Printer, sink: &mut Sink) -> Outcome<()> {
        self.converter.unrank(rank, &mut self.entries)?;
        if printer.ranks {
            self.rank_text.set(rank);
        }
        let step = if printer.moves { self.move_into(rank)? } else { None };
        printer.entries(&self.entries, self.n, self.rank_text.as_str(), step, sink)
    }

    fn move_into(&self, rank: &Rank) -> Outcome<Option<Move>> {
        Ok(AnyListing::moves_into(&self.listing.span().skip(rank))?.next().flatten())
    }
}
