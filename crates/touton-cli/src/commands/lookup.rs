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
    /// Whether its ranks pass 128 bits.
    pub is_huge: bool,
    converter: Box<dyn Converter>,
    /// The number of values.
    n: usize,
    entries: Vec<usize>,
    rank_text: RankCounter,
}

impl Lookup {
    pub fn new(listing: AnyListing) -> Self {
        Self {
            is_huge: listing.small_count().is_none(),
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
